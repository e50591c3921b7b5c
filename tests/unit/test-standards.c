/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "export/honbu-export.h"
#include "formats/honbu-import.h"
#include "formats/honbu-validation.h"
#include "model/honbu-path.h"

#define SEED 20240101
#define RECORDS_PER_CLASS 6
#define MAX_OCCURRENCES 3
#define NEW_YEAR_2024 G_GINT64_CONSTANT (1704034800000)

typedef struct
{
  GRand *random;
  GPtrArray *records;
  HonbuRecord *record; /* being filled */
  gboolean complete;   /* or else anything may be missing */
} Generator;

static guint
pick (Generator *self, guint count)
{
  return (guint) g_rand_int_range (self->random, 0, (int) count);
}

static char *
make_text (Generator *self, const HonbuField *field)
{
  static const char *const letters[] = { "輪", "𠮷", "ｱ", "１", "<", "&",
                                         "\"", "'",  "]", ">",  "a", "%" };
  guint longest = field->length > 0 ? MIN (field->length, 200) : 30;
  guint length = pick (self, 3) == 0 ? longest : 1 + pick (self, longest);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < length; i++)
    if (i % 7 == 3 && i + 1 < length)
      g_string_append_c (text, i % 2 == 0 ? '\n' : ' ');
    else
      g_string_append (text, letters[pick (self, G_N_ELEMENTS (letters))]);
  return g_string_free (text, FALSE);
}

static char *
make_reference (Generator *self, const HonbuField *field)
{
  for (guint i = 0, start = pick (self, self->records->len); i < self->records->len; i++)
    {
      const HonbuRecord *other = self->records->pdata[(start + i) % self->records->len];

      if (honbu_class_fits_reference (other->klass, field) && pick (self, 4) > 0)
        return g_strdup (other->id);
    }
  return g_strdup ("5f0c2f0e-2b1a-4c59-9d55-0a6f3c1e7b42"); /* In another file. */
}

static char *
make_value (Generator *self, const HonbuField *field)
{
  gint64 low = MAX (field->minimum, 0);
  gint64 high = MIN (field->maximum, low + 8);

  if (field->depth)
    return g_strdup_printf ("0.5-%u", 1 + pick (self, 20));

  switch (field->type)
    {
    case HONBU_FIELD_INTEGER:
      return g_strdup_printf ("%" G_GINT64_FORMAT, low + pick (self, (guint) (high - low + 1)));
    case HONBU_FIELD_NUMBER:
      return g_strdup_printf ("%" G_GINT64_FORMAT ".%03u", low, pick (self, 1000));
    case HONBU_FIELD_BOOLEAN:
      return g_strdup (pick (self, 2) == 0 ? "true" : "false");
    case HONBU_FIELD_TIME:
      return honbu_time_to_utc (NEW_YEAR_2024 + pick (self, 1000000) * HONBU_TIME_SECOND);
    case HONBU_FIELD_DATE:
      return g_strdup_printf ("%u-%02u-%02u", 1920 + pick (self, 100), 1 + pick (self, 12),
                              1 + pick (self, 28));
    case HONBU_FIELD_CLOCK:
      return g_strdup_printf ("%02u:%02u", pick (self, 24), pick (self, 60));
    case HONBU_FIELD_CODE:
      return g_strdup (
          ((const HonbuCode *) field->codes->pdata[pick (self, field->codes->len)])->value);
    case HONBU_FIELD_REFERENCE:
      return make_reference (self, field);
    default:
      return make_text (self, field);
    }
}

static void
/* NOLINTNEXTLINE(misc-no-recursion) */
fill (Generator *self, const GPtrArray *fields, const char *parent)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (fields, i);
      guint count = 1 + pick (self, MIN (field->max_occurs, MAX_OCCURRENCES));

      for (guint occurrence = 1; occurrence <= count; occurrence++)
        {
          g_autofree char *path = honbu_path_join (parent, field, occurrence);
          g_autofree char *value = field->members == NULL ? make_value (self, field) : NULL;
          g_autoptr (GError) error = NULL;

          if (!self->complete && pick (self, 2) == 0)
            continue;
          if (field->members != NULL)
            fill (self, field->members, path);
          else
            honbu_record_set (self->record, path, value, &error);
          g_assert_no_error (error);
        }
    }
}

static void
place (Generator *self)
{
  static const char *const shapes[] = {
    "POINT (136.123456789 37.987654321)",
    "LINESTRING (136.9 37.39, 136.91 37.4, 136.93 37.4)",
    "POLYGON ((136 37, 137 37, 137 38, 136 38, 136 37), (136.2 37.2, 136.2 37.4, 136.4 37.4, 136.2 37.2))",
    "MULTIPOINT (136.9 37.39, 137.2 37.5)",
    "MULTILINESTRING ((136 37, 136.1 37), (136.2 37, 136.3 37.1))",
    "MULTIPOLYGON (((136 37, 136.1 37, 136.1 37.1, 136 37)), ((137 37, 137.1 37, 137.1 37.1, 137 37)))",
  };
  guint shape = self->complete ? self->record->klass->shape : pick (self, G_N_ELEMENTS (shapes));
  g_autoptr (HonbuGeometry) geometry = support_geometry (shapes[shape]);

  if (self->complete || pick (self, 4) > 0)
    honbu_record_place (self->record, geometry, pick (self, HONBU_N_PLACEMENTS),
                        pick (self, 3) * 12.5);
}

static GPtrArray *
generate (const char *prefix, gboolean complete)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  g_autoptr (GRand) random = g_rand_new_with_seed (SEED);
  Generator generator = { random, honbu_record_array_new (), NULL, complete };

  for (guint i = 0; i < classes->len * RECORDS_PER_CLASS; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i % classes->len);

      if (g_str_equal (klass->dictionary->prefix, prefix) && !klass->abstract && !klass->internal)
        g_ptr_array_add (generator.records, support_record (klass->name, NULL, NULL));
    }

  for (guint i = 0; i < generator.records->len; i++)
    {
      generator.record = g_ptr_array_index (generator.records, i);
      fill (&generator, generator.record->klass->outline, NULL);
      place (&generator);
      if (pick (&generator, 2) == 0)
        generator.record->disaster = g_strdup ("令和6年 <能登> \"地震\"");
      if (pick (&generator, 3) == 0)
        honbu_record_put (generator.record, HONBU_EXTRA_PREFIX "管理 番号", "A<1>");
    }
  return generator.records;
}

static void
export_all (const GPtrArray *records, const char *format, const char *path)
{
  g_autoptr (HonbuStore) store = support_open ("from.honbu");
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, NULL);
  g_auto (HonbuExportReport) report = { 0 };
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < records->len; i++)
    honbu_record_free (support_save (store, g_ptr_array_index (records, i)));
  g_assert_true (honbu_txn_commit (txn, NULL));
  honbu_export (store, &(HonbuExportOrder){ honbu_export_find_format (format, NULL), path },
                &report, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (report.written, ==, records->len);
}

static void
assert_same (const HonbuRecord *written, const HonbuRecord *read)
{
  g_assert_nonnull (read);
  g_assert_cmpstr (read->klass->name, ==, written->klass->name);
  for (guint i = 0; i < written->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (written->values, HonbuValue, i);

      if (g_strcmp0 (honbu_record_get (read, value->name), value->text) != 0)
        g_error ("%s %s: “%s” came back as “%s”", written->klass->name, value->name, value->text,
                 honbu_record_get (read, value->name));
    }
  g_assert_cmpuint (read->values->len, ==, written->values->len);
  g_assert_cmpstr (read->disaster, ==, written->disaster);
  g_assert_true (honbu_geometry_equal (read->geometry, written->geometry));
  g_assert_true (honbu_record_says_same (read, written));
}

static void
round_trip (const char *prefix, gboolean complete)
{
  gboolean standard = honbu_standard_find (prefix) != NULL;
  const char *path = support_path (standard ? "file.xml" : "file.geojson");
  g_autoptr (GPtrArray) records = generate (prefix, complete);
  g_autoptr (HonbuStore) store = support_open ("to.honbu");
  g_auto (HonbuImportReport) report = { 0 };
  g_auto (HonbuValidation) validation = { 0 };
  g_autoptr (GError) error = NULL;

  g_assert_cmpuint (records->len, >, RECORDS_PER_CLASS);
  export_all (records, standard ? prefix : "geojson", path);
  honbu_import (store, (const char *const[]){ path, NULL }, &(HonbuImportOptions){ 0 }, &report,
                NULL, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (report.added, ==, records->len);

  for (guint i = 0; i < records->len; i++)
    {
      const HonbuRecord *written = g_ptr_array_index (records, i);
      g_autoptr (HonbuRecord) read = honbu_store_get (store, written->id, NULL);

      assert_same (written, read);
    }

  if (!standard)
    return;

  g_assert_true (honbu_validate_file (path, &validation, NULL));
  g_assert_cmpuint (validation.n_errors[HONBU_CHECK_DOMAIN], ==, 0);
  g_assert_cmpint (honbu_validation_passed (&validation), ==, complete);
}

static void
test_complete_records (gconstpointer prefix)
{
  round_trip (prefix, TRUE);
}

static void
test_incomplete_records (gconstpointer prefix)
{
  round_trip (prefix, FALSE);
}

int
main (int argc, char **argv)
{
  static const char *const prefixes[] = { "mlit", "cao", "applic", "honbu" };

  support_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (prefixes); i++)
    {
      g_autofree char *complete = g_strdup_printf ("/standards/%s/complete-round-trip",
                                                   prefixes[i]);
      g_autofree char *incomplete = g_strdup_printf ("/standards/%s/incomplete-round-trip",
                                                     prefixes[i]);

      g_test_add_data_func (complete, prefixes[i], test_complete_records);
      g_test_add_data_func (incomplete, prefixes[i], test_incomplete_records);
    }
  return g_test_run ();
}
