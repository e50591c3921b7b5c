/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-row.h"

#include "formats/honbu-geojson.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"

static const char *
get_cell (const HonbuImportRow *row, const char *column)
{
  return honbu_mapping_get_cell (row->mapping, row->cells, column);
}

gboolean
honbu_import_row_is_drill (const HonbuImportRow *row)
{
  const char *flag = get_cell (row, HONBU_GEOJSON_TRAINING);

  /* A spreadsheet saves it in capitals, and a GIS as a number. */
  return flag != NULL && (g_ascii_strcasecmp (flag, "true") == 0 || g_str_equal (flag, "1"));
}

HonbuRecord *
honbu_import_row_read (const HonbuImportRow *row, gboolean training, GError **error)
{
  const HonbuClass *klass = honbu_mapping_get_class (row->mapping, row->cells, error);

  if (klass == NULL)
    return NULL;

  g_autoptr (HonbuRecord) record = honbu_record_new (klass, training);
  const char *precision = get_cell (row, HONBU_GEOJSON_PRECISION);
  double precision_m = 0;

  if (precision != NULL && !honbu_text_to_number (precision, &precision_m))
    precision_m = 0;

  honbu_record_place (record, row->geometry,
                      honbu_placement_from_name (get_cell (row, HONBU_GEOJSON_PLACEMENT)),
                      precision_m);
  honbu_mapping_fill (row->mapping, row->cells, row->geometry != NULL, record);
  return honbu_record_check_size (record, error) ? g_steal_pointer (&record) : NULL;
}

char *
honbu_import_row_derive_id (const char *identity, guint occurrence, gboolean training)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *name = g_strconcat (identity, " ", honbu_text_from_number (number, occurrence),
                                       NULL);

  return honbu_id_derive ("import", training, name);
}

/* Returns the row's identity, unless it gives its id. */
static char *
choose_id (const HonbuImportRow *row, HonbuRecord *record)
{
  const char *own_id = row->plan->own_export ? get_cell (row, "id") : NULL;
  char *identity = honbu_id_is_valid (own_id)
                       ? NULL
                       : honbu_mapping_identify (row->mapping, row->cells, record);

  g_free (record->id);
  if (identity != NULL)
    record->id = honbu_import_row_derive_id (identity, 1, record->training);
  else if (honbu_import_row_is_drill (row) == record->training)
    record->id = g_strdup (own_id);
  else
    record->id = honbu_id_derive ("import", record->training, own_id);
  return identity;
}

static gsize
measure (const char *text_or_null)
{
  return text_or_null != NULL ? strlen (text_or_null) + 1 : 0;
}

static const char *
place (char **end, const char *text_or_null)
{
  char *copy = text_or_null != NULL ? *end : NULL;

  if (copy != NULL)
    *end = stpcpy (copy, text_or_null) + 1;
  return copy;
}

HonbuReadyRow *
honbu_ready_row_new (const HonbuImportRow *row,
                     HonbuRecord *record,
                     const char *file_name,
                     const char *disaster_or_null)
{
  g_autofree char *identity = choose_id (row, record);
  guint n_cells = row->plan->n_columns;
  gsize size = sizeof (HonbuReadyRow) + n_cells * sizeof (char *) + measure (record->id)
               + measure (identity);

  for (guint i = 0; i < n_cells; i++)
    size += measure (row->cells[i]);

  HonbuReadyRow *self = g_malloc (size);
  const char **cells = (const char **) (self + 1);
  char *end = (char *) (cells + n_cells);

  *self = (HonbuReadyRow){ *row };
  self->id = place (&end, record->id);
  self->identity = place (&end, identity);
  for (guint i = 0; i < n_cells; i++)
    cells[i] = place (&end, row->cells[i]);
  self->row.cells = cells;
  self->row.geometry = honbu_geometry_ref (row->geometry);

  honbu_timeline_stamp (record, file_name, row->as_of);
  if (record->disaster == NULL && !record->klass->lasting)
    record->disaster = honbu_text_clean (disaster_or_null);
  self->newcomer = honbu_newcomer_new (record);
  self->size = size + (self->newcomer != NULL ? self->newcomer->size : 0)
               + (row->geometry != NULL ? row->geometry->n_positions * sizeof (HonbuPosition) : 0);
  return self;
}

void
honbu_ready_row_free (gpointer self)
{
  g_clear_pointer (&((HonbuReadyRow *) self)->row.geometry, honbu_geometry_unref);
  g_free (((HonbuReadyRow *) self)->newcomer);
  g_free (self);
}
