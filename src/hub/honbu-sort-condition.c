/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-sort-condition.h"

#include <glib/gi18n.h>

#include "hub/honbu-attribute.h"
#include "model/honbu-error.h"

#define MAX_KEYS 8

struct HonbuSortCondition
{
  guint n_keys;
  char *names[MAX_KEYS];
  int directions[MAX_KEYS]; /* 1 or -1 */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSortCondition, honbu_sort_condition_free)

typedef struct
{
  HonbuRecord *record;
  gboolean known[MAX_KEYS];
  HonbuOrdinal keys[MAX_KEYS];
} Row;

/* Of several occurrences, the one that would come first stands for the record. */
static void
fill_key (const HonbuSortCondition *self, Row *row, guint key)
{
  const HonbuField *field = honbu_class_find_field (row->record->klass, self->names[key]);
  const char *value = NULL;
  guint cursor = 0;

  while ((value = honbu_attribute_next (row->record, self->names[key], &cursor)) != NULL)
    {
      HonbuOrdinal ordinal = honbu_attribute_get_ordinal (field, value);

      if (!row->known[key]
          || honbu_ordinal_compare (&ordinal, &row->keys[key]) * self->directions[key] < 0)
        row->keys[key] = ordinal;
      row->known[key] = TRUE;
    }
}

static int
compare_rows (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const HonbuSortCondition *self = user_data;
  const Row *first = a;
  const Row *second = b;
  int order = 0;

  for (guint i = 0; order == 0 && i < self->n_keys; i++)
    order = first->known[i] && second->known[i]
                ? honbu_ordinal_compare (&first->keys[i], &second->keys[i]) * self->directions[i]
                : second->known[i] - first->known[i];
  return order;
}

static gboolean
read_key (HonbuSortCondition *self,
          const xmlNode *element,
          const GPtrArray *classes,
          GError **error)
{
  g_autofree char *type = honbu_xml_get_text (element, "sortType");
  gboolean ascending = type == NULL || g_ascii_strcasecmp (type, "asc") == 0;

  if (self->n_keys == MAX_KEYS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A search has at most %d sort conditions"), MAX_KEYS);
  if (!ascending && g_ascii_strcasecmp (type, "desc") != 0)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("<sortType> must be asc or desc"));

  self->directions[self->n_keys] = ascending ? 1 : -1;
  self->names[self->n_keys] = honbu_attribute_read_name (element, classes, error);
  return self->names[self->n_keys++] != NULL;
}

HonbuSortCondition *
honbu_sort_condition_read (const xmlNode *feature_condition,
                           const GPtrArray *classes,
                           GError **error)
{
  g_autoptr (HonbuSortCondition) self = g_new0 (HonbuSortCondition, 1);

  for (const xmlNode *node = honbu_xml_find (feature_condition, "sortConditions"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *content = honbu_xml_get_content (node);

      if (content != NULL && !read_key (self, node, classes, error))
        return NULL;
    }
  return g_steal_pointer (&self);
}

void
honbu_sort_condition_free (HonbuSortCondition *self)
{
  for (guint i = 0; i < self->n_keys; i++)
    g_free (self->names[i]);
  g_free (self);
}

gboolean
honbu_sort_condition_is_empty (const HonbuSortCondition *self)
{
  return self->n_keys == 0;
}

void
honbu_sort_condition_apply (const HonbuSortCondition *self, GPtrArray *records)
{
  g_autoptr (GArray) rows = g_array_sized_new (FALSE, FALSE, sizeof (Row), records->len);

  for (guint i = 0; i < records->len; i++)
    {
      Row row = { g_ptr_array_index (records, i) };

      for (guint key = 0; key < self->n_keys; key++)
        fill_key (self, &row, key);
      g_array_append_val (rows, row);
    }

  g_array_sort_with_data (rows, compare_rows, (gpointer) self);
  for (guint i = 0; i < records->len; i++)
    records->pdata[i] = g_array_index (rows, Row, i).record;
}
