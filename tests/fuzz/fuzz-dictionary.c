/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"
#include "model/honbu-dictionary-private.h"

/* JSON, and an office's dictionary with a new record of each of its classes. */

static void
try_class (const HonbuClass *klass)
{
  g_autoptr (HonbuRecord) record = honbu_record_new (klass, FALSE);

  honbu_record_fill_in (record, "輪島市", "防災課");
  for (guint i = 0; i < klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->fields, i);

      g_free (honbu_field_describe_expected (field));
      if (honbu_record_set (record, field->name, "1", NULL))
        g_free (honbu_field_display (field, honbu_record_get (record, field->name)));
    }
  g_assert_nonnull (honbu_record_get_style (record));
  honbu_record_get_time (record);
}

static HonbuLibrary *
load_base (void)
{
  g_autoptr (GBytes) json = NULL;
  HonbuLibrary *base = honbu_library_new (NULL);

  /* This registers the resources. */
  honbu_dictionary_get_classes ();
  json = g_resources_lookup_data ("/org/honbu/Honbu/dictionaries/mlit.json", 0, NULL);
  g_assert_true (honbu_library_read (base, g_bytes_get_data (json, NULL), FALSE, NULL));
  return base;
}

void
fuzz_one (GBytes *input)
{
  static HonbuLibrary *base;

  if (base == NULL)
    base = load_base ();

  /* A library of its own can be freed, unlike one that is put in use. */
  g_autoptr (HonbuLibrary) library = honbu_library_new (base);
  g_autofree char *text = fuzz_get_text (input);
  g_autoptr (GError) error = NULL;
  gboolean valid = honbu_library_read (library, text, TRUE, &error);

  fuzz_check_outcome (valid, error);
  for (guint i = base->classes->len; valid && i < library->classes->len; i++)
    try_class (g_ptr_array_index (library->classes, i));
}
