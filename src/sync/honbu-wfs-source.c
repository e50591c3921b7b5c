/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "sync/honbu-layer-sync.h"
#include "sync/honbu-services.h"
#include "sync/honbu-wfs-source-private.h"

/* What a WFS says of itself and its layers. */

#define OLD_NAMESPACES                                                                             \
  "xmlns:wfs=\"http://www.opengis.net/wfs\" xmlns:gml=\"http://www.opengis.net/gml\""              \
  " xmlns:fes=\"http://www.opengis.net/ogc\""
#define NEW_NAMESPACES                                                                             \
  "xmlns:wfs=\"http://www.opengis.net/wfs/2.0\" xmlns:gml=\"http://www.opengis.net/gml/3.2\""      \
  " xmlns:fes=\"http://www.opengis.net/fes/2.0\""

static const HonbuWfsDialect dialects[] = {
  { "1.0.0", "TYPENAME", "MAXFEATURES", "FEATUREID", OLD_NAMESPACES, "wfs:Name", "FeatureId fid",
    "FORMAT=GML2" },
  { "1.1.0", "TYPENAME", "MAXFEATURES", "FEATUREID", OLD_NAMESPACES, "wfs:Name", "FeatureId fid",
    "FORMAT=GML3" },
  { "2.0.0", "TYPENAMES", "COUNT", "RESOURCEID", NEW_NAMESPACES, "wfs:ValueReference",
    "ResourceId rid", "FORMAT=GML32" },
};

static const char *const verbs[HONBU_N_VERBS] = { "Insert", "Update", "Delete" };

static void
free_details (gpointer data)
{
  HonbuWfsSource *wfs = data;

  xmlFreeDoc (wfs->capabilities);
  g_ptr_array_unref (wfs->type_nodes);
  g_clear_pointer (&wfs->required, g_hash_table_unref);
  g_free (wfs->namespace_uri);
  g_free (wfs->geometry_column);
  g_free (wfs->geometry_type);
  g_free (wfs);
}

static const HonbuWfsDialect *
find_dialect (const char *version)
{
  for (gsize i = 0; version != NULL && i < G_N_ELEMENTS (dialects); i++)
    if (strncmp (version, dialects[i].number, strlen ("1.0")) == 0)
      return &dialects[i];
  return NULL;
}

/* The Operation or Constraint of this name. */
static const xmlNode *
find_metadata (const xmlNode *root, const char *element, const char *wanted)
{
  FOR_EACH_CHILD (node, honbu_xml_find (root, "OperationsMetadata"), element)
    {
      g_autofree char *name = honbu_xml_get_attribute (node, "name");

      if (g_strcmp0 (name, wanted) == 0)
        return node;
    }
  return NULL;
}

static gboolean
constraint_is (const xmlNode *root, const char *name, const char *value)
{
  g_autofree char *given = honbu_xml_get_text (find_metadata (root, "Constraint", name),
                                               "DefaultValue");

  return given != NULL && g_ascii_strcasecmp (given, value) == 0;
}

static gboolean
lists_verb (const xmlNode *operations, HonbuVerb verb)
{
  for (const xmlNode *node = honbu_xml_get_first (operations); node != NULL;
       node = honbu_xml_get_next (node))
    {
      g_autofree char *text = honbu_xml_get_content (node);

      if (honbu_xml_is (node, verbs[verb]) || g_strcmp0 (text, verbs[verb]) == 0)
        return TRUE;
    }
  return FALSE;
}

/* WFS 2.0 says only whether the server takes Transactions at all. */
static gboolean
allows (const xmlNode *root, const xmlNode *type, HonbuVerb verb)
{
  const xmlNode *own = honbu_xml_find (type, "Operations");
  const xmlNode *common = honbu_xml_find (type->parent, "Operations");

  if (own != NULL || common != NULL)
    return lists_verb (own, verb) || lists_verb (common, verb);
  return !constraint_is (root, "ImplementsTransactionalWFS", "false")
         && (find_metadata (root, "Operation", "Transaction") != NULL
             || honbu_xml_find (honbu_xml_find (honbu_xml_find (root, "Capability"), "Request"),
                                "Transaction")
                    != NULL);
}

static const char *
drop_prefix (const char *name)
{
  return strchr (name, ':') != NULL ? strchr (name, ':') + 1 : name;
}

/* A prefix may come and go with the version, so an address has it only if it is needed. */
static void
give_addresses (HonbuService *self, const GPtrArray *layers)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) shared = g_hash_table_new (g_str_hash, g_str_equal);
  const HonbuWfsDialect *asked = find_dialect (self->address.version);

  for (guint i = 0; i < layers->len; i++)
    {
      gpointer local = (gpointer) drop_prefix (((const HonbuLayer *) layers->pdata[i])->name);

      if (!g_hash_table_add (seen, local))
        g_hash_table_add (shared, local);
    }

  for (guint i = 0; i < layers->len; i++)
    {
      HonbuLayer *layer = g_ptr_array_index (layers, i);
      const char *local = drop_prefix (layer->name);
      const char *name = g_hash_table_contains (shared, local) ? layer->name : local;
      g_autofree char *escaped = g_uri_escape_string (name, ":", FALSE);
      g_autofree char *parameters = g_strconcat ("TYPENAME=", escaped,
                                                 asked != NULL ? "&VERSION=" : NULL,
                                                 asked != NULL ? asked->number : NULL, NULL);

      layer->address = honbu_service_address_join (&self->address, "", parameters);
      layer->named = g_strcmp0 (self->address.layer, name) == 0
                     || g_strcmp0 (self->address.layer, layer->name) == 0;
    }
}

static xmlDoc *
get_capabilities (HonbuService *self, const char *version, GError **error)
{
  g_autofree char *parameters = g_strconcat ("SERVICE=WFS&REQUEST=GetCapabilities",
                                             version != NULL ? "&VERSION=" : NULL, version, NULL);
  g_autofree char *target = honbu_service_address_get_target (&self->address, "", FALSE,
                                                              parameters);
  g_autoptr (GBytes) reply = honbu_service_send (
      self, &(HonbuHttpRequest){ SOUP_METHOD_GET, target }, error);
  g_autoptr (xmlDoc) document = reply != NULL ? honbu_xml_parse (reply, NULL) : NULL;

  if (document != NULL && honbu_xml_is (xmlDocGetRootElement (document), "WFS_Capabilities"))
    return g_steal_pointer (&document);
  return reply != NULL ? honbu_service_fail_misaddressed (self, error) : NULL;
}

static GPtrArray *
list_layers (HonbuService *self, GError **error)
{
  const HonbuWfsDialect *asked = find_dialect (self->address.version);
  xmlDoc *capabilities = get_capabilities (self, asked != NULL ? asked->number : NULL, error);

  if (capabilities == NULL)
    return NULL;

  const xmlNode *root = xmlDocGetRootElement (capabilities);
  g_autofree char *version = honbu_xml_get_attribute (root, "version");
  HonbuWfsSource wfs = { find_dialect (version), capabilities, g_ptr_array_new (),
                         constraint_is (root, "ImplementsResultPaging", "true") };

  self->details = g_memdup2 (&wfs, sizeof wfs);
  if (wfs.dialect == NULL)
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("The server’s WFS is not version 1.0, 1.1 or 2.0"));

  GPtrArray *layers = honbu_layer_array_new ();

  FOR_EACH_CHILD (type, honbu_xml_find (root, "FeatureTypeList"), "FeatureType")
    {
      HonbuLayer layer = { honbu_xml_get_text (type, "Name") };

      if (layer.name == NULL)
        continue;

      layer.title = honbu_xml_get_text (type, "Title");
      for (guint verb = 0; verb < HONBU_N_VERBS; verb++)
        layer.writable |= allows (root, type, verb);
      g_ptr_array_add (layers, g_memdup2 (&layer, sizeof layer));
      g_ptr_array_add (wfs.type_nodes, (gpointer) type);
    }

  give_addresses (self, layers);
  return layers;
}

static void
read_extent (const xmlNode *type, HonbuBounds *extent)
{
  const xmlNode *box = honbu_xml_find (type, "WGS84BoundingBox");
  const xmlNode *old_box = honbu_xml_find (type, "LatLongBoundingBox");
  g_autofree char *west = box != NULL ? honbu_xml_get_text (box, "LowerCorner")
                                      : honbu_xml_get_attribute (old_box, "minx");
  g_autofree char *east = box != NULL ? honbu_xml_get_text (box, "UpperCorner")
                                      : honbu_xml_get_attribute (old_box, "maxx");
  g_autofree char *south = honbu_xml_get_attribute (old_box, "miny");
  g_autofree char *north = honbu_xml_get_attribute (old_box, "maxy");
  g_autofree char *text = box != NULL ? g_strjoin (" ", west, east, NULL)
                                      : g_strjoin (" ", west, south, east, north, NULL);
  double numbers[4];

  if (honbu_text_to_numbers (text, numbers, G_N_ELEMENTS (numbers)))
    *extent = (HonbuBounds){ numbers[0], numbers[1], numbers[2], numbers[3] };
}

static gboolean
describe (HonbuService *self, GError **error)
{
  static const char *const systems[] = { "DefaultCRS", "DefaultSRS", "SRS" };
  const HonbuWfsSource *wfs = self->details;
  guint index = 0;

  g_ptr_array_find (self->layers, self->layer, &index);

  const xmlNode *type = g_ptr_array_index (wfs->type_nodes, index);

  for (guint verb = 0; verb < HONBU_N_VERBS; verb++)
    self->may[verb] = allows (xmlDocGetRootElement (wfs->capabilities), type, verb);
  for (gsize i = 0; i < G_N_ELEMENTS (systems) && self->srs_name == NULL; i++)
    self->srs_name = honbu_xml_get_text (type, systems[i]);
  if (self->srs_name == NULL)
    self->srs_name = g_strdup ("EPSG:4326");

  read_extent (type, &self->extent);
  return honbu_wfs_source_read_schema (self, error) && honbu_wfs_source_learn_names (self, error);
}

static const HonbuServiceKind kind = { list_layers,
                                       describe,
                                       honbu_wfs_source_locate_page,
                                       honbu_wfs_source_read_page,
                                       honbu_wfs_source_read_one,
                                       honbu_wfs_source_write,
                                       free_details };

char *
honbu_wfs_source_locate (HonbuService *self,
                         const char *request,
                         gboolean selecting,
                         const char *parameters)
{
  const HonbuWfsDialect *dialect = ((const HonbuWfsSource *) self->details)->dialect;
  g_autofree char *name = g_uri_escape_string (self->layer->name, ":", FALSE);
  g_autofree char *all = g_strdup_printf ("SERVICE=WFS&VERSION=%s&REQUEST=%s&%s=%s%s",
                                          dialect->number, request, dialect->type_names, name,
                                          parameters);

  return honbu_service_address_get_target (&self->address, "", selecting, all);
}

xmlDoc *
honbu_wfs_source_ask (HonbuService *self,
                      const HonbuHttpRequest *request,
                      const char *roots,
                      GError **error)
{
  g_autoptr (GBytes) reply = honbu_service_send (self, request, error);
  g_autoptr (xmlDoc) document = reply != NULL ? honbu_xml_parse (reply, NULL) : NULL;

  if (document != NULL && honbu_xml_is (xmlDocGetRootElement (document), roots))
    return g_steal_pointer (&document);
  if (reply != NULL)
    honbu_service_fail_garbled (error);
  return NULL;
}

GPtrArray *
honbu_wfs_source_list_layers (HonbuClient *client, GError **error)
{
  g_autoptr (HonbuService) service = honbu_service_new (&kind, client);

  return list_layers (service, error);
}

gboolean
honbu_wfs_source_sync (HonbuStore *store,
                       HonbuClient *client,
                       gboolean training,
                       HonbuSyncResult *result,
                       GError **error)
{
  g_autoptr (HonbuService) service = honbu_service_new (&kind, client);

  return honbu_layer_sync (store, service, training, result, error);
}
