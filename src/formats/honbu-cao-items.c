/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-cao-items.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-record.h"

#define MAX_DEPTH 16
#define SHAPES                                                                                     \
  "Point|MultiPoint|LineString|Curve|OrientableCurve|CompositeCurve|MultiCurve|Polygon|Surface|MultiSurface"
#define REPEATED                                                                                   \
  "DamageReport|RefugeEmergencyResponse|MedicalInstitutionEmergencyResponse|StockpileEmergencyResponse|IsoseismalMapData"

/* Others only refer to these. */
#define INDEPENDENT "EarthquakeInformation|DisasterInformation"

typedef struct
{
  GHashTable *ids;     /* gml:id → element */
  GHashTable *linked;  /* the elements that links lead to */
  GHashTable *read;    /* the elements that some item has */
  GHashTable *visited; /* those that this feature's have */
  GPtrArray *repeats;  /* this feature's parts that are items of their own */
  GArray *items;
  gint64 budget; /* of elements, since links may repeat them */
} Reader;

static gboolean
is_gml (const xmlNode *element)
{
  return element->ns != NULL
         && strstr ((const char *) element->ns->href, "opengis.net/gml") != NULL;
}

static gboolean
is_feature (const xmlNode *element)
{
  return !is_gml (element) && g_ascii_isupper (*element->name);
}

static void
value_clear (gpointer value)
{
  g_free (((HonbuCaoValue *) value)->text);
}

static void
item_clear (gpointer item)
{
  g_array_unref (((HonbuCaoItem *) item)->values);
}

static const xmlNode *
follow_link (const Reader *self, const xmlNode *property)
{
  g_autofree char *link = honbu_xml_get_attribute (property, "href");

  return link != NULL && *link == '#' ? g_hash_table_lookup (self->ids, link + 1) : NULL;
}

/* The element after @element in the document, or NULL. */
static const xmlNode *
step (const xmlNode *element)
{
  const xmlNode *next = honbu_xml_get_first (element);

  for (; next == NULL && element->type == XML_ELEMENT_NODE; element = element->parent)
    next = honbu_xml_get_next (element);
  return next;
}

static void
index_links (Reader *self, const xmlNode *root)
{
  for (const xmlNode *element = root; element != NULL; element = step (element))
    {
      char *id = honbu_xml_get_attribute (element, "id");

      if (id != NULL)
        g_hash_table_insert (self->ids, id, (gpointer) element);
    }

  for (const xmlNode *element = root; element != NULL; element = step (element))
    g_hash_table_add (self->linked, (gpointer) follow_link (self, element));
}

static void
add_value (HonbuCaoItem *item, const xmlNode *property, const xmlNode *holder)
{
  HonbuCaoValue value = { (const char *) property->parent->name, (const char *) property->name,
                          honbu_xml_get_content (holder) };

  if (value.text != NULL)
    g_array_append_val (item->values, value);
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
flatten (Reader *self, HonbuCaoItem *item, const xmlNode *parent, guint depth)
{
  if (depth > MAX_DEPTH || !g_hash_table_add (self->visited, (gpointer) parent))
    return;

  g_hash_table_add (self->read, (gpointer) parent);
  for (const xmlNode *child = honbu_xml_get_first (parent); child != NULL && self->budget-- > 0;
       child = honbu_xml_get_next (child))
    {
      const xmlNode *link = follow_link (self, child);
      const xmlNode *inner = link != NULL ? link : honbu_xml_get_first (child);

      if (is_gml (child) || honbu_xml_is (inner, INDEPENDENT))
        continue;

      if (inner == NULL)
        add_value (item, child, child);
      else if (honbu_xml_is (child, REPEATED) || (link != NULL && honbu_xml_is (link, REPEATED)))
        g_ptr_array_add (self->repeats, (gpointer) (link != NULL ? link : child));
      else if (!is_gml (inner))
        flatten (self, item, link != NULL ? link : child, depth + 1);
      else if (!honbu_xml_is (inner, SHAPES))
        add_value (item, child, honbu_xml_find (inner, "timePosition"));
      else if (item->shape == NULL)
        item->shape = inner;
    }
}

static HonbuCaoItem
new_item (const xmlNode *feature, const xmlNode *start)
{
  HonbuCaoItem item = { (const char *) feature->name, (guint) xmlGetLineNo (start),
                        g_array_new (FALSE, FALSE, sizeof (HonbuCaoValue)) };

  g_array_set_clear_func (item.values, value_clear);
  return item;
}

static void
read_feature (Reader *self, const xmlNode *feature)
{
  HonbuCaoItem whole = new_item (feature, feature);

  g_hash_table_remove_all (self->visited);
  g_ptr_array_set_size (self->repeats, 0);
  flatten (self, &whole, feature, 0);
  if (self->repeats->len == 0)
    {
      g_array_append_val (self->items, whole);
      return;
    }

  for (guint i = 0; i < self->repeats->len && self->budget > 0; i++)
    {
      HonbuCaoItem item = new_item (feature, self->repeats->pdata[i]);

      flatten (self, &item, self->repeats->pdata[i], 0);
      item.shape = item.shape != NULL ? item.shape : whole.shape;
      for (guint v = 0; v < whole.values->len; v++)
        {
          HonbuCaoValue value = g_array_index (whole.values, HonbuCaoValue, v);

          value.text = g_strdup (value.text);
          self->budget -= 1 + (gint64) strlen (value.text) / 64;
          g_array_append_val (item.values, value);
        }
      g_array_append_val (self->items, item);
    }
  item_clear (&whole);
}

const xmlNode *
honbu_cao_find_feature (const xmlNode *member)
{
  const xmlNode *element = is_feature (member) ? member : honbu_xml_get_first (member);

  return element != NULL && is_feature (element) ? element : NULL;
}

GArray *
honbu_cao_items_read (const xmlDoc *document, gsize n_bytes, GError **error)
{
  g_autoptr (GHashTable) ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) linked = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) read = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) visited = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) repeats = g_ptr_array_new ();
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (HonbuCaoItem));
  Reader self = { ids, linked, read, visited, repeats, items, (gint64) n_bytes };
  const xmlNode *root = xmlDocGetRootElement (document);

  g_array_set_clear_func (items, item_clear);
  index_links (&self, root);

  /* What is linked to is likely a part of something else, so it waits for the second pass. */
  for (guint pass = 0; pass < 2; pass++)
    for (const xmlNode *child = honbu_xml_get_first (root); child != NULL;
         child = honbu_xml_get_next (child))
      {
        const xmlNode *feature = honbu_cao_find_feature (child);

        if (feature != NULL && !g_hash_table_contains (read, feature)
            && (pass > 0 || !g_hash_table_contains (linked, feature)))
          read_feature (&self, feature);
      }

  if (self.budget <= 0)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("Its links repeat the same parts too many times"));
  return g_steal_pointer (&items);
}

const char *
honbu_cao_item_get (const HonbuCaoItem *self, const char *tags)
{
  g_auto (GStrv) wanted = g_strsplit (tags, "|", -1);

  for (GStrv tag = wanted; *tag != NULL; tag++)
    for (guint i = 0; i < self->values->len; i++)
      if (g_str_equal (g_array_index (self->values, HonbuCaoValue, i).tag, *tag))
        return g_array_index (self->values, HonbuCaoValue, i).text;
  return NULL;
}
