/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"
#include "model/honbu-text.h"

/* Encodings, numbers, times, paths, and a value of each type of field. */

#define NOW G_GINT64_CONSTANT (1704093000000)

static GPtrArray *
list_one_field_of_each_type (void)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  GPtrArray *fields = g_ptr_array_new ();
  gboolean seen[HONBU_N_FIELD_TYPES] = { FALSE };

  for (guint c = 0; c < classes->len; c++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, c);

      for (guint i = 0; i < klass->fields->len; i++)
        {
          HonbuField *field = g_ptr_array_index (klass->fields, i);

          if (!seen[field->type])
            g_ptr_array_add (fields, field);
          seen[field->type] = TRUE;
        }
    }
  return fields;
}

/* A stored value must read back as itself, or it would change on its way to the hub. */
static void
try_field (const HonbuField *field, const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *value = NULL;
  g_autofree char *again = NULL;
  gboolean parsed = honbu_field_parse (field, text, TRUE, &value, &error);

  fuzz_check_outcome (parsed, error);
  if (value == NULL)
    return;

  g_free (honbu_field_display (field, value));
  honbu_field_parse (field, value, FALSE, &again, NULL);
  g_assert_cmpstr (again, ==, value);
}

static void
try_text (const char *text)
{
  static GPtrArray *fields;
  HonbuTime time = honbu_time_parse (text, NOW);
  double numbers[4] = { 0 };

  if (fields == NULL)
    fields = list_one_field_of_each_type ();
  for (guint i = 0; i < fields->len; i++)
    try_field (g_ptr_array_index (fields, i), text);

  if (time != HONBU_TIME_NONE)
    {
      g_autofree char *written = honbu_time_to_jst (time);

      g_assert_cmpint (honbu_time_parse (written, HONBU_TIME_NONE), ==, time);
      g_free (honbu_time_to_age (time));
    }

  g_free (honbu_text_fold (text));
  g_free (honbu_text_shorten (text, 3));
  honbu_text_to_numbers (text, numbers, G_N_ELEMENTS (numbers));
  honbu_class_find_field (honbu_dictionary_resolve ("applic:被害状況_詳細情報"), text);
}

void
fuzz_one (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *decoded = honbu_text_decode (input, &error);
  g_autofree char *text = decoded != NULL ? g_strdup (decoded) : fuzz_get_text (input);

  fuzz_check_outcome (decoded != NULL, error);
  g_assert_true (g_utf8_validate (text, -1, NULL));
  try_text (text);
}
