/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-gdal.h"
#include "model/honbu-text.h"
#include "sync/honbu-wfs-source-private.h"

/* A Transaction of one edit, so that what became of it is never partly known. */

#define REASON_CHARS 300

static const char *const totals[HONBU_N_VERBS] = { "totalInserted", "totalUpdated",
                                                   "totalDeleted" };

static gboolean
check_shape (const HonbuWfsSource *wfs, const HonbuGeometry *geometry, GError **error)
{
  static const char *const takers[] = { "Geometry|Point", "Geometry|Line|Curve",
                                        "Geometry|Polygon|Surface" };

  return g_regex_match_simple (takers[geometry->shape], wfs->geometry_type, 0, 0)
         || honbu_fail (error, HONBU_ERROR_INVALID, "%s",
                        geometry->shape == HONBU_SHAPE_POINT ? _("The layer cannot hold a point")
                                                             : geometry->shape == HONBU_SHAPE_LINE
                        ? _("The layer cannot hold a line")
                        : _("The layer cannot hold an area"));
}

/* QGIS Server takes only the older names of these, which GML 3.1 still has. */
static void
use_older_names (GString *gml)
{
  g_string_replace (gml, "gml:MultiCurve", "gml:MultiLineString", 0);
  g_string_replace (gml, "gml:curveMember", "gml:lineStringMember", 0);
  g_string_replace (gml, "gml:MultiSurface", "gml:MultiPolygon", 0);
  g_string_replace (gml, "gml:surfaceMember", "gml:polygonMember", 0);
}

static char *
write_geometry (HonbuService *self, const HonbuGeometry *geometry, GError **error)
{
  const HonbuWfsSource *wfs = self->details;
  const HonbuAxes *axes = check_shape (wfs, geometry, error) ? honbu_service_get_axes (self, error)
                                                             : NULL;
  g_autoptr (HonbuOgrGeometry) shape = axes != NULL ? honbu_axes_write (axes, geometry, error)
                                                    : NULL;
  const char *options[] = { wfs->dialect->gml,
                            g_str_has_prefix (wfs->dialect->number, "2.") ? "GMLID=shape" : NULL,
                            NULL };

  if (shape == NULL)
    return NULL;
  if (strstr (wfs->geometry_type, "Multi") != NULL && honbu_geometry_count_parts (geometry) == 1)
    shape = OGR_G_ForceTo (shape, OGR_GT_GetCollection (OGR_G_GetGeometryType (shape)), NULL);

  char *written = OGR_G_ExportToGMLEx (shape, (char **) options);
  GString *gml = g_string_new (written);
  g_autofree char *system = g_markup_printf_escaped (" srsName=\"%s\"", axes->srs_name);

  CPLFree (written);
  g_string_insert (gml, (gssize) strcspn (gml->str, " >"), system);
  if (g_str_equal (wfs->dialect->number, "1.1.0"))
    use_older_names (gml);
  return g_string_free (gml, FALSE);
}

/* @content is XML. */
static void
write_property (const HonbuService *self,
                GString *xml,
                const char *prefix,
                const char *column,
                const char *content)
{
  const HonbuWfsSource *wfs = self->details;

  if (prefix != NULL)
    {
      if (content != NULL)
        g_string_append_printf (xml, "<%s:%s>%s</%s:%s>", prefix, column, content, prefix, column);
      return;
    }

  honbu_xml_open (xml, "wfs:Property");
  honbu_xml_add_text (xml, wfs->dialect->property_name, honbu_service_get_true_name (self, column));
  if (content != NULL)
    g_string_append_printf (xml, "<wfs:Value>%s</wfs:Value>", content);
  honbu_xml_close (xml, "wfs:Property");
}

/* In the order of the schema: as elements with @prefix, or if that is NULL, as an Update's. */
static gboolean
write_properties (HonbuService *self,
                  GString *xml,
                  const HonbuServiceEdit *edit,
                  const char *prefix,
                  GError **error)
{
  const HonbuWfsSource *wfs = self->details;
  gboolean moved = edit->moved;
  g_autofree char *gml = moved && edit->geometry != NULL
                             ? write_geometry (self, edit->geometry, error)
                             : NULL;

  if (moved && edit->geometry != NULL && gml == NULL)
    return FALSE;

  for (guint i = 0; i <= self->columns->len; i++)
    {
      const char *column = self->columns->pdata[i];
      gpointer text = NULL;

      if (moved && i == wfs->geometry_index)
        write_property (self, xml, prefix, wfs->geometry_column, gml);
      if (column == NULL || !g_hash_table_lookup_extended (edit->cells, column, NULL, &text))
        continue;

      g_autofree char *content = text != NULL ? g_markup_escape_text (text, -1) : NULL;

      write_property (self, xml, prefix, column, content);
    }
  return TRUE;
}

static GString *
write_request (HonbuService *self, const HonbuServiceEdit *edit, GError **error)
{
  const HonbuWfsSource *wfs = self->details;
  const char *colon = strchr (self->layer->name, ':');
  g_autofree char *prefix = colon != NULL
                                ? g_strndup (self->layer->name, (gsize) (colon - self->layer->name))
                                : g_strdup ("layer");
  g_autofree char *type = g_strconcat (prefix, ":", colon != NULL ? colon + 1 : self->layer->name,
                                       NULL);
  const char *verb = edit->verb == HONBU_VERB_UPDATE ? "wfs:Update" : "wfs:Delete";
  g_autoptr (GString) xml = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

  if (wfs->namespace_uri == NULL || xmlValidateQName ((const xmlChar *) type, 0) != 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("The server does not describe the layer, so it cannot be edited"));

  g_autofree char *declaration = g_markup_printf_escaped ("xmlns:%s=\"%s\"", prefix,
                                                          wfs->namespace_uri);
  g_autofree char *id = g_markup_escape_text (edit->id != NULL ? edit->id : "", -1);

  g_string_append_printf (xml, "<wfs:Transaction service=\"WFS\" version=\"%s\" %s %s>",
                          wfs->dialect->number, wfs->dialect->namespaces, declaration);
  if (edit->verb == HONBU_VERB_INSERT)
    g_string_append_printf (xml, "<wfs:Insert><%s%s>", type,
                            g_str_has_prefix (wfs->dialect->number, "2.") ? " gml:id=\"new\"" : "");
  else
    g_string_append_printf (xml, "<%s typeName=\"%s\">", verb, type);

  if (edit->verb != HONBU_VERB_DELETE
      && !write_properties (self, xml, edit, edit->verb == HONBU_VERB_INSERT ? prefix : NULL,
                            error))
    return NULL;

  if (edit->verb == HONBU_VERB_INSERT)
    g_string_append_printf (xml, "</%s></wfs:Insert>", type);
  else
    g_string_append_printf (xml, "<fes:Filter><fes:%s=\"%s\"/></fes:Filter></%s>",
                            wfs->dialect->id_filter, id, verb);
  honbu_xml_close (xml, "wfs:Transaction");
  return g_steal_pointer (&xml);
}

/* GeoServer says "none" when there is none. */
static char *
read_new_id (const xmlNode *root)
{
  const xmlNode *result = honbu_xml_find (honbu_xml_find (root, "InsertResults"), "Feature");
  const xmlNode *named = honbu_xml_get_first (
      result != NULL ? result : honbu_xml_find (root, "InsertResult"));
  g_autofree char *id = honbu_xml_get_attribute (named, honbu_xml_is (named, "ResourceId") ? "rid"
                                                                                           : "fid");

  return g_strcmp0 (id, "none") != 0 ? g_steal_pointer (&id) : NULL;
}

static gboolean
read_outcome (const xmlNode *root, HonbuVerb verb, GError **error)
{
  const xmlNode *summary = honbu_xml_find (root, "TransactionSummary");
  const xmlNode *result = honbu_xml_find (root, "TransactionResult");
  const xmlNode *action = honbu_xml_find (honbu_xml_find (root, "TransactionResults"), "Action");
  g_autofree char *message = honbu_xml_get_text (action != NULL ? action : result, "Message");
  g_autofree char *count = NULL;

  /* QGIS Server 3.22 writes TotalInserted. */
  for (const xmlNode *total = honbu_xml_get_first (summary); total != NULL;
       total = honbu_xml_get_next (total))
    if (count == NULL && g_ascii_strcasecmp ((const char *) total->name, totals[verb]) == 0)
      count = honbu_xml_get_content (total);

  if (summary != NULL ? count != NULL && !g_str_equal (count, "0")
                      : honbu_xml_find (honbu_xml_find (result, "Status"), "SUCCESS") != NULL)
    return TRUE;
  if (message == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The server changed nothing, and gave no reason"));

  g_autofree char *reason = honbu_text_shorten (g_strdelimit (message, "\n", ' '), REASON_CHARS);

  return honbu_fail (error, HONBU_ERROR_INVALID, _("The server reports: %s"), reason);
}

gboolean
honbu_wfs_source_write (HonbuService *self,
                        const HonbuServiceEdit *edit,
                        char **new_id,
                        GError **error)
{
  const HonbuWfsSource *wfs = self->details;

  if (wfs->names_unseen && edit->verb == HONBU_VERB_UPDATE
      && !honbu_wfs_source_learn_names (self, error))
    return FALSE;

  GString *request = write_request (self, edit, error);

  if (request == NULL)
    return FALSE;

  g_autoptr (GBytes) body = g_string_free_to_bytes (request);
  g_autofree char *parameters = g_strconcat ("SERVICE=WFS&VERSION=", wfs->dialect->number, NULL);
  g_autofree char *target = honbu_service_address_get_target (&self->address, "", FALSE,
                                                              parameters);
  g_autoptr (xmlDoc) reply = honbu_wfs_source_ask (
      self, &(HonbuHttpRequest){ SOUP_METHOD_POST, target, "text/xml; charset=UTF-8", body },
      "TransactionResponse|WFS_TransactionResponse", error);

  if (reply == NULL || !read_outcome (xmlDocGetRootElement (reply), edit->verb, error))
    return FALSE;

  *new_id = read_new_id (xmlDocGetRootElement (reply));
  return TRUE;
}
