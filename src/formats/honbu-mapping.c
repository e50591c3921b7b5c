/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-mapping.h"

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "formats/honbu-profile.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

/* So that one column of free text does not crowd out every other note. */
#define MAX_MISFITS_PER_COLUMN 20

struct HonbuMapping
{
  char *file_name;
  const HonbuClass *klass; /* NULL for Honbu's own export */
  GStrv columns;
  guint n_columns;
  const char **fields;
  GStrv extras; /* the name under which each column is kept if no field takes it */
  HonbuColumnKind *kinds;
  guint *n_misfits;
};

static GStrv
name_extras (const char *const *columns, guint n_columns)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  GStrv extras = g_new0 (char *, n_columns + 1);

  for (guint i = 0; i < n_columns; i++)
    {
      const char *prefix = g_str_has_prefix (columns[i], HONBU_EXTRA_PREFIX) ? ""
                                                                             : HONBU_EXTRA_PREFIX;

      extras[i] = g_hash_table_add (taken, (char *) columns[i])
                      ? g_strconcat (prefix, columns[i], NULL)
                      : g_strdup_printf ("%s%s #%u", prefix, columns[i], i + 1);
      g_strdelimit (extras[i], "\n", ' ');
    }
  return extras;
}

static const char *
get_kind (const HonbuMapping *self, const char *const *cells, HonbuColumnKind kind)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (self->kinds[i] == kind)
      return cells[i];
  return NULL;
}

static void
fill_field (HonbuRecord *record, const char *name, const char *extra, const char *text)
{
  const HonbuField *field = honbu_class_find_field (record->klass, name);
  g_autofree char *value = NULL;
  gboolean fits = honbu_field_parse (field, text, FALSE, &value, NULL);

  /* What does not fit is never lost: the publisher's words stay beside any code they suggest. */
  honbu_record_put (record, name,
                    fits ? value : honbu_profile_find_code (record->klass, name, text));
  honbu_record_put (record, extra, fits ? NULL : text);
}

static void
fill_from_own_export (const HonbuMapping *self, const char *const *cells, HonbuRecord *record)
{
  for (guint i = 0; i < self->n_columns; i++)
    {
      const char *column = self->columns[i];

      if (honbu_class_find_field (record->klass, column) != NULL
          || (cells[i] != NULL && !honbu_geojson_is_own_property (column)))
        honbu_record_set_or_keep (record, column, cells[i]);
    }
  honbu_text_replace (&record->disaster,
                      honbu_mapping_get_cell (self, cells, HONBU_GEOJSON_DISASTER));
}

HonbuMapping *
honbu_mapping_new (const char *file_name,
                   const char *const *columns,
                   const HonbuClass *klass,
                   GError **error)
{
  gboolean own_export = g_strv_contains (columns, "class")
                        && g_strv_contains (columns, HONBU_GEOJSON_TRAINING);

  if (klass == NULL && !own_export)
    klass = honbu_profile_guess_class (file_name, columns);
  if (klass == NULL && !own_export)
    return honbu_fail_null (
        error, HONBU_ERROR_AMBIGUOUS,
        _("Its name and columns do not show what it holds. Say whether it is damage, restriction, shelter or hazard with --as"));

  HonbuMapping *self = g_new0 (HonbuMapping, 1);

  self->file_name = g_strdup (file_name);
  self->klass = own_export ? NULL : klass;
  self->columns = g_strdupv ((GStrv) columns);
  self->n_columns = g_strv_length (self->columns);
  self->fields = own_export ? NULL : honbu_profile_map_columns (klass, columns);
  self->extras = name_extras (columns, self->n_columns);
  self->n_misfits = g_new0 (guint, self->n_columns);
  self->kinds = g_new0 (HonbuColumnKind, self->n_columns);
  for (guint i = 0; i < self->n_columns; i++)
    self->kinds[i] = honbu_profile_get_column_kind (columns[i]);
  return self;
}

void
honbu_mapping_free (HonbuMapping *self)
{
  g_free (self->file_name);
  g_strfreev (self->columns);
  g_free (self->fields);
  g_strfreev (self->extras);
  g_free (self->kinds);
  g_free (self->n_misfits);
  g_free (self);
}

void
honbu_mapping_use_survey_axes (HonbuMapping *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    {
      if (strstr (self->columns[i], "座標") == NULL)
        continue;

      if (self->kinds[i] == HONBU_COLUMN_LONGITUDE)
        self->kinds[i] = HONBU_COLUMN_LATITUDE;
      else if (self->kinds[i] == HONBU_COLUMN_LATITUDE)
        self->kinds[i] = HONBU_COLUMN_LONGITUDE;
    }
}

gboolean
honbu_mapping_is_own_export (const HonbuMapping *self)
{
  return self->klass == NULL;
}

const HonbuClass *
honbu_mapping_get_class (const HonbuMapping *self, const char *const *cells, GError **error)
{
  if (self->klass != NULL)
    return self->klass;

  const char *name = honbu_mapping_get_cell (self, cells, "class");

  return honbu_dictionary_find (name != NULL ? name : "", error);
}

gboolean
honbu_mapping_is_footer (const HonbuMapping *self, const char *const *cells)
{
  guint first = 0;

  while (first < self->n_columns && cells[first] == NULL)
    first++;
  return first < self->n_columns && honbu_profile_is_footer (cells[first]);
}

const char *
honbu_mapping_get_cell (const HonbuMapping *self, const char *const *cells, const char *column)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (g_str_equal (self->columns[i], column))
      return cells[i];
  return NULL;
}

gboolean
honbu_mapping_read_geometry (const HonbuMapping *self,
                             const char *const *cells,
                             OGRGeometryH *geometry,
                             GError **error)
{
  char *wkt = (char *) get_kind (self, cells, HONBU_COLUMN_WKT);
  const char *east = get_kind (self, cells, HONBU_COLUMN_LONGITUDE);
  const char *north = get_kind (self, cells, HONBU_COLUMN_LATITUDE);
  double x = 0;
  double y = 0;

  *geometry = NULL;
  honbu_ogr_quiet ();
  if (wkt != NULL)
    return OGR_G_CreateFromWkt (&wkt, NULL, geometry) == OGRERR_NONE
           || honbu_fail (error, HONBU_ERROR_INVALID, _("Its shape is not in WKT"));
  if (east == NULL && north == NULL)
    return TRUE;
  if (east == NULL || north == NULL || !honbu_text_to_number (east, &x)
      || !honbu_text_to_number (north, &y))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("Its longitude and latitude are not two decimal numbers"));

  /* Spreadsheets write 0, 0 for "no position". */
  if (x != 0 || y != 0)
    {
      *geometry = OGR_G_CreateGeometry (wkbPoint);
      OGR_G_SetPoint_2D (*geometry, 0, x, y);
    }
  return TRUE;
}

void
honbu_mapping_fill (const HonbuMapping *self, const char *const *cells, HonbuRecord *record)
{
  if (honbu_mapping_is_own_export (self))
    {
      fill_from_own_export (self, cells, record);
      return;
    }

  for (guint i = 0; i < self->n_columns; i++)
    {
      gboolean is_position = self->kinds[i] == HONBU_COLUMN_LONGITUDE
                             || self->kinds[i] == HONBU_COLUMN_LATITUDE
                             || self->kinds[i] == HONBU_COLUMN_WKT;

      if (self->fields[i] != NULL)
        fill_field (record, self->fields[i], self->extras[i], cells[i]);
      else if (self->kinds[i] != HONBU_COLUMN_STYLE)
        honbu_record_put (record, self->extras[i],
                          is_position && record->geometry != NULL ? NULL : cells[i]);
    }
  honbu_profile_apply_file_name (record, self->file_name);
}

GStrv
honbu_mapping_list_misfits (HonbuMapping *self, const char *const *cells, const HonbuRecord *record)
{
  g_autoptr (GStrvBuilder) reasons = g_strv_builder_new ();

  for (guint i = 0; i < self->n_columns; i++)
    {
      const char *name = self->fields != NULL ? self->fields[i] : self->columns[i];
      const HonbuField *field = cells[i] != NULL ? honbu_class_find_field (record->klass, name)
                                                 : NULL;
      g_autofree char *value = NULL;
      g_autoptr (GError) cause = NULL;

      if (field == NULL || honbu_record_get (record, name) != NULL
          || honbu_field_parse (field, cells[i], FALSE, &value, &cause))
        continue;

      if (++self->n_misfits[i] <= MAX_MISFITS_PER_COLUMN)
        g_strv_builder_add (reasons, cause->message);
      else if (self->n_misfits[i] == MAX_MISFITS_PER_COLUMN + 1)
        {
          g_autofree char *last = g_strdup_printf (
              _("More values under “%s” do not fit, and are not listed"), self->columns[i]);

          g_strv_builder_add (reasons, last);
        }
    }
  return g_strv_builder_end (reasons);
}

char *
honbu_mapping_identify (const HonbuMapping *self,
                        const char *const *cells,
                        const HonbuRecord *record)
{
  const char *const *identity = honbu_profile_get_identity (record->klass);
  const char *key = get_kind (self, cells, HONBU_COLUMN_KEY);
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autoptr (GString) text = g_string_new (record->klass->name);
  gboolean named = identity[0] != NULL && honbu_record_get (record, identity[0]) != NULL;
  gboolean complete = named;

  g_string_append_printf (text, "\n%s", key != NULL ? key : "");
  for (const char *const *field = identity; *field != NULL; field++)
    {
      const char *value = honbu_record_get (record, *field);

      g_string_append_printf (text, "\n%s", value != NULL ? value : "");
      complete = complete && (value != NULL || key != NULL);
    }

  /* With nothing to go by, any difference makes another record: a double is better than a loss. */
  for (guint i = 0; !named && i < record->values->len; i++)
    g_string_append_printf (text, "\n%s", g_array_index (record->values, HonbuValue, i).text);

  g_autofree char *folded = honbu_text_fold (text->str);

  g_checksum_update (checksum, (const guchar *) folded, -1);
  if (!complete && record->geometry != NULL)
    {
      g_autoptr (GBytes) wkb = honbu_geometry_to_wkb (record->geometry);

      g_checksum_update (checksum, g_bytes_get_data (wkb, NULL), (gssize) g_bytes_get_size (wkb));
    }
  return g_strdup (g_checksum_get_string (checksum));
}
