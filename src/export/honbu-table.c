/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-table.h"

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "formats/honbu-import.h"
#include "model/honbu-describe.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

/* The order of the columns. A field's is one of these plus its place in its class. */
enum
{
  RANK_FRONT = 0,
  RANK_PRIMARY = 1 << 20,
  RANK_FIELD = 2 << 20,
  RANK_EXTRA = 3 << 20,
  RANK_BACK = 4 << 20,
};

static char *
spell (double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  return g_strdup (honbu_text_from_number (buffer, number));
}

static char *
read_id (const HonbuRecord *record)
{
  return g_strdup (record->id);
}

static char *
read_class (const HonbuRecord *record)
{
  return g_strdup (record->klass->name);
}

static char *
read_theme (const HonbuRecord *record)
{
  return g_strdup (record->klass->theme->name);
}

static char *
read_kind (const HonbuRecord *record)
{
  return g_strconcat (record->training ? "【訓練】" : "",
                      honbu_class_get_plain_label (record->klass), NULL);
}

static char *
read_state (const HonbuRecord *record)
{
  return g_strdup (honbu_record_get_style (record)->label);
}

static char *
read_version (const HonbuRecord *record)
{
  return spell (record->version);
}

static char *
read_updated (const HonbuRecord *record)
{
  return honbu_time_to_utc (record->reported);
}

static char *
read_training (const HonbuRecord *record)
{
  return g_strdup (record->training ? "true" : "false");
}

static char *
read_disaster (const HonbuRecord *record)
{
  return g_strdup (record->disaster);
}

static char *
read_source (const HonbuRecord *record)
{
  return g_strdup (record->source);
}

static char *
read_placement (const HonbuRecord *record)
{
  return record->geometry != NULL ? g_strdup (honbu_placement_to_name (record->placement)) : NULL;
}

static char *
read_precision (const HonbuRecord *record)
{
  return record->precision_m > 0 ? spell (record->precision_m) : NULL;
}

static char *
read_longitude (const HonbuRecord *record)
{
  return record->geometry != NULL ? spell (honbu_geometry_get_anchor (record->geometry).lon) : NULL;
}

static char *
read_latitude (const HonbuRecord *record)
{
  return record->geometry != NULL ? spell (honbu_geometry_get_anchor (record->geometry).lat) : NULL;
}

static char *
read_wkt (const HonbuRecord *record)
{
  return record->geometry != NULL && record->geometry->n_positions > 1
             ? honbu_geometry_to_wkt (record->geometry)
             : NULL;
}

/* One with no label is for programs alone, and one with no name for people alone. A table that
 * began with ID in capitals would be taken by Excel for SYLK. */
static const struct
{
  const char *name;
  const char *label;
  char *(*read) (const HonbuRecord *record);
  HonbuFieldType type;
  guint rank;
} own_columns[] = {
  { "id", NULL, read_id, HONBU_FIELD_TEXT, RANK_FRONT },
  { "class", NULL, read_class, HONBU_FIELD_TEXT, RANK_FRONT },
  { "theme", NULL, read_theme, HONBU_FIELD_TEXT, RANK_FRONT },
  { NULL, NC_ ("column", "Kind"), read_kind, HONBU_FIELD_TEXT, RANK_FRONT },
  { "title", NC_ ("column", "Title"), honbu_describe_title, HONBU_FIELD_TEXT, RANK_FRONT },
  { HONBU_GEOJSON_PREFIX "state", NC_ ("column", "In the legend"), read_state, HONBU_FIELD_TEXT,
    RANK_FRONT },
  { "version", NC_ ("column", "Report number"), read_version, HONBU_FIELD_INTEGER, RANK_FRONT },
  { "updated", NC_ ("column", "Updated"), read_updated, HONBU_FIELD_TIME, RANK_FRONT },
  { HONBU_GEOJSON_TRAINING, NULL, read_training, HONBU_FIELD_BOOLEAN, RANK_BACK },
  { HONBU_GEOJSON_DISASTER, NC_ ("column", "Disaster"), read_disaster, HONBU_FIELD_TEXT,
    RANK_BACK },
  { HONBU_GEOJSON_PREFIX "source", NC_ ("column", "Source"), read_source, HONBU_FIELD_TEXT,
    RANK_BACK },
  { HONBU_GEOJSON_PLACEMENT, NULL, read_placement, HONBU_FIELD_TEXT, RANK_BACK },
  { HONBU_GEOJSON_PRECISION, NC_ ("column", "Precision (m)"), read_precision, HONBU_FIELD_NUMBER,
    RANK_BACK },
  { "longitude", NC_ ("column", "Longitude"), read_longitude, HONBU_FIELD_NUMBER, RANK_BACK },
  { "latitude", NC_ ("column", "Latitude"), read_latitude, HONBU_FIELD_NUMBER, RANK_BACK },
  { "wkt", NC_ ("column", "Shape (WKT)"), read_wkt, HONBU_FIELD_TEXT, RANK_BACK },
};

static void
column_free (gpointer data)
{
  HonbuTableColumn *column = data;

  g_free (column->name);
  g_free (column->heading);
  g_free (column);
}

static void
cell_clear (gpointer cell)
{
  g_free (((HonbuTableCell *) cell)->text);
}

static void
add_own_columns (HonbuTable *self, gboolean with_position)
{
  for (gsize i = 0;
       i < G_N_ELEMENTS (own_columns) - (with_position ? 0 : HONBU_TABLE_POSITION_COLUMNS); i++)
    {
      const char *heading = self->in_words ? own_columns[i].label : own_columns[i].name;

      if (heading == NULL)
        continue;

      HonbuTableColumn column = { g_strdup (own_columns[i].name),
                                  g_strdup (self->in_words ? g_dpgettext2 (NULL, "column", heading)
                                                           : heading),
                                  own_columns[i].type, own_columns[i].read, own_columns[i].rank };

      g_ptr_array_add (self->columns, g_memdup2 (&column, sizeof column));
    }
}

static guint
rank_field (const HonbuClass *klass, const HonbuField *field)
{
  guint index = 0;

  if (field == NULL)
    return RANK_EXTRA;

  guint of_theme = klass->theme->index << 12;

  if (g_ptr_array_find (klass->primary, field, &index))
    return RANK_PRIMARY + of_theme + index;
  g_ptr_array_find (klass->fields, field, &index);
  return RANK_FIELD + of_theme + index;
}

/* In words, classes that call one field differently each get a column for it. */
static char *
make_heading (const HonbuTable *self, const HonbuField *field, const char *name)
{
  if (!self->in_words)
    return g_strdup (name);
  if (field == NULL)
    return g_strdup (
        name + (g_str_has_prefix (name, HONBU_EXTRA_PREFIX) ? strlen (HONBU_EXTRA_PREFIX) : 0));

  const char *occurrence = strchr (name, '[');

  return occurrence != NULL ? g_strdup_printf ("%s %s", field->label, name)
                            : g_strdup (field->label);
}

static HonbuTableColumn *
find_column (const HonbuTable *self, const HonbuField *field, const char *name)
{
  g_autofree char *heading = self->in_words ? make_heading (self, field, name) : NULL;

  return g_hash_table_lookup (self->by_name, heading != NULL ? heading : name);
}

static void
need_column (HonbuTable *self, const HonbuClass *klass, const char *name)
{
  const HonbuField *field = honbu_class_find_field (klass, name);
  HonbuFieldType type = field != NULL ? field->type : HONBU_FIELD_TEXT;
  HonbuTableColumn *column = find_column (self, field, name);

  if (field == NULL && !g_str_has_prefix (name, HONBU_EXTRA_PREFIX)
      && honbu_geojson_is_own_property (name))
    return;
  if (column == NULL)
    {
      column = g_memdup2 (&(HonbuTableColumn){ g_strdup (name), make_heading (self, field, name),
                                               type, NULL, rank_field (klass, field) },
                          sizeof *column);
      g_ptr_array_add (self->columns, column);
      g_hash_table_insert (self->by_name, column->heading, column);
    }
  column->type = column->type == type ? type : HONBU_FIELD_TEXT;
}

static void
need_fields (HonbuTable *self,
             const HonbuClass *klass,
             const GPtrArray *fields,
             gboolean impersonal)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (fields, i);

      if (field->type != HONBU_FIELD_GROUP && !(impersonal && field->personal))
        need_column (self, klass, field->name);
    }
}

static gboolean
survey_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  HonbuTable *self = user_data;

  if (g_hash_table_add (self->classes, (gpointer) record->klass) && !self->in_words)
    need_fields (self, record->klass, record->klass->primary, TRUE);
  for (guint i = 0; i < record->values->len; i++)
    need_column (self, record->klass, g_array_index (record->values, HonbuValue, i).name);

  self->n_rows++;
  if (record->geometry != NULL)
    self->shapes |= 1U << record->geometry->shape;
  if (record->geometry != NULL && honbu_geometry_count_parts (record->geometry) > 1)
    self->multiparts |= 1U << record->geometry->shape;
  return TRUE;
}

static int
compare_columns (gconstpointer a, gconstpointer b)
{
  guint first = (*(const HonbuTableColumn *const *) a)->rank;
  guint second = (*(const HonbuTableColumn *const *) b)->rank;

  return (first > second) - (first < second);
}

HonbuTable *
honbu_table_new (HonbuStore *store,
                 const HonbuExportOrder *order,
                 const HonbuTheme *theme,
                 gboolean with_position,
                 GError **error)
{
  g_autoptr (HonbuTable) self = g_new0 (HonbuTable, 1);

  self->columns = g_ptr_array_new_with_free_func (column_free);
  self->in_words = order->in_words && (order->format->traits & HONBU_EXPORT_TABLE);
  self->by_name = g_hash_table_new (g_str_hash, g_str_equal);
  self->classes = g_hash_table_new (NULL, NULL);
  add_own_columns (self, with_position);

  for (guint i = 0; order->steady && i < honbu_theme_count (); i++)
    {
      const HonbuTheme *each = honbu_theme_get (i);
      gboolean wanted = theme != NULL ? each == theme
                                      : !(order->filter.hidden_themes & HONBU_THEME_BIT (each));
      const HonbuClass *usual = wanted ? honbu_import_find_class (each->name, NULL) : NULL;

      if (usual != NULL)
        need_fields (self, usual, usual->fields, order->filter.impersonal);
    }

  if (!honbu_export_each (store, order, theme, survey_cb, self, error))
    return NULL;

  g_ptr_array_sort (self->columns, compare_columns);
  for (guint i = 0; i < self->columns->len; i++)
    ((HonbuTableColumn *) self->columns->pdata[i])->rank = i;
  return g_steal_pointer (&self);
}

void
honbu_table_free (HonbuTable *self)
{
  g_ptr_array_unref (self->columns);
  g_hash_table_unref (self->by_name);
  g_hash_table_unref (self->classes);
  g_free (self);
}

static HonbuTableCell
read_value (const HonbuTable *self, const HonbuField *field, const char *text)
{
  HonbuFieldType type = field != NULL ? field->type : HONBU_FIELD_TEXT;

  if (self->in_words && (type == HONBU_FIELD_CODE || type == HONBU_FIELD_BOOLEAN))
    return (HonbuTableCell){ honbu_field_display (field, text), HONBU_FIELD_TEXT };
  return (HonbuTableCell){ g_strdup (text), type };
}

GArray *
honbu_table_read_row (const HonbuTable *self, const HonbuRecord *record)
{
  GArray *row = g_array_sized_new (FALSE, TRUE, sizeof (HonbuTableCell), self->columns->len);

  g_array_set_clear_func (row, cell_clear);
  g_array_set_size (row, self->columns->len);
  for (guint i = 0; i < self->columns->len; i++)
    {
      const HonbuTableColumn *column = g_ptr_array_index (self->columns, i);

      if (column->read != NULL)
        g_array_index (row, HonbuTableCell, i) = (HonbuTableCell){ column->read (record),
                                                                   column->type };
    }

  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (record->klass, value->name);
      const HonbuTableColumn *column = find_column (self, field, value->name);

      if (column == NULL)
        continue;

      HonbuTableCell *cell = &g_array_index (row, HonbuTableCell, column->rank);
      HonbuTableCell next = read_value (self, field, value->text);

      /* In words, a field and the publisher's own wording of it may share a heading. */
      if (cell->text != NULL)
        {
          g_autofree char *first = cell->text;
          g_autofree char *second = next.text;

          next = (HonbuTableCell){ g_strjoin ("\n", first, second, NULL), HONBU_FIELD_TEXT };
        }
      *cell = next;
    }
  return row;
}
