/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "model/honbu-describe.h"
#include "render/honbu-paint.h"

static const HonbuField *
find_field (const char *class_name, const char *name)
{
  const HonbuField *field = honbu_class_find_field (honbu_dictionary_resolve (class_name), name);

  g_assert_nonnull (field);
  return field;
}

static GBytes *
stamp (const HonbuStyle *style)
{
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 32, 32);
  g_autoptr (cairo_t) cr = cairo_create (surface);

  honbu_paint_symbol (cr, style, (HonbuPoint){ 16, 16 }, HONBU_SYMBOL_PIXELS);
  cairo_surface_flush (surface);
  return g_bytes_new (cairo_image_surface_get_data (surface),
                      (gsize) cairo_image_surface_get_stride (surface) * 32);
}

/* A symbol that is missing or will not render is a critical, which ends the test. */
static void
test_every_style_has_a_symbol_of_its_own (void)
{
  for (guint t = 0; t < honbu_theme_count (); t++)
    {
      const HonbuTheme *theme = honbu_theme_get (t);
      g_autoptr (GHashTable) seen = g_hash_table_new_full (g_bytes_hash, g_bytes_equal,
                                                           (GDestroyNotify) g_bytes_unref, NULL);

      for (guint s = 0; s < theme->n_styles; s += 1 + theme->styles[s].n_grades)
        g_assert_true (g_hash_table_add (seen, stamp (&theme->styles[s])));
      g_assert_cmpstr (honbu_theme_get_style (theme, NULL)->name, ==, "unknown");
    }
}

static void
check_codes (const HonbuClass *klass, const HonbuField *field)
{
  for (guint c = 0; field->codes != NULL && c < field->codes->len; c++)
    {
      const HonbuCode *code = g_ptr_array_index (field->codes, c);

      if (code->style != NULL)
        g_assert_cmpstr (honbu_theme_get_style (klass->theme, code->style)->name, ==, code->style);
      for (GStrv spelling = code->spellings; *spelling != NULL; spelling++)
        {
          g_autofree char *value = NULL;

          g_assert_true (honbu_field_parse (field, *spelling, FALSE, &value, NULL));
          g_assert_cmpstr (value, ==, code->value);
        }
    }
}

static void
test_codes_are_unambiguous_and_name_real_styles (void)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();

  g_assert_cmpuint (classes->len, >, 0);
  for (guint k = 0; k < classes->len; k++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, k);

      for (guint f = 0; f < klass->fields->len; f++)
        check_codes (klass, g_ptr_array_index (klass->fields, f));
    }
}

static void
test_no_field_takes_a_name_that_records_use (void)
{
  static const char *const taken[] = { "id",      "class",    "theme",   "title",   "version",
                                       "updated", "geometry", "deleted", "disaster" };
  const GPtrArray *classes = honbu_dictionary_get_classes ();

  for (guint k = 0; k < classes->len; k++)
    for (gsize i = 0; i < G_N_ELEMENTS (taken); i++)
      g_assert_null (honbu_class_find_field (g_ptr_array_index (classes, k), taken[i]));
}

static void
test_a_class_inherits_and_overrides (void)
{
  const HonbuClass *restriction = honbu_dictionary_resolve (RESTRICTION);

  g_assert_true (honbu_class_is_a (restriction, honbu_dictionary_resolve ("mlit:Damage")));
  g_assert_false (honbu_class_is_a (restriction, honbu_dictionary_resolve (DAMAGE)));
  g_assert_cmpstr (restriction->theme->name, ==, "restriction");
  g_assert_cmpstr (restriction->roles[HONBU_ROLE_TITLE], ==, "name");
  g_assert_cmpstr (find_field (RESTRICTION, "name")->label, ==, "Road");
  g_assert_true (find_field (RESTRICTION, "registant.org")->required);
  g_assert_false (find_field (RESTRICTION, "resource.org")->required);
}

static void
test_a_class_from_a_newer_release_is_kept (void)
{
  const HonbuClass *stranger = honbu_dictionary_resolve ("later:Thing");

  g_assert_cmpstr (stranger->name, ==, "later:Thing");
  g_assert_true (honbu_dictionary_resolve ("later:Thing") == stranger);
  ASSERT_FAILS (honbu_dictionary_find ("later:Thing", &error), HONBU_ERROR_NOT_FOUND);
}

static void
test_typed_values_have_one_stored_form (void)
{
  static const char *const cases[][4] = { { SHELTER, "evacuees", "１，２００名", "1200" },
                                          { SHELTER, "evacuees", "0", "0" },
                                          { SHELTER, "evacuees", "　", NULL },
                                          { SHELTER, "status", "ＯＰＥＮ", "open" },
                                          { DAMAGE, "human", "○", "true" },
                                          { DAMAGE, "human", "なし", "false" },
                                          { DAMAGE, "scale", "甚大", "1" },
                                          { DAMAGE, "date", "2024/1/1 16:10",
                                            "2024-01-01T07:10:00Z" },
                                          { DAMAGE, "name", " Ｒ２４９ ", "Ｒ２４９" },
                                          { RESTRICTION, "restriction", "全面通行止め", "1" } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *value = NULL;

      g_assert_true (honbu_field_parse (find_field (cases[i][0], cases[i][1]), cases[i][2], FALSE,
                                        &value, NULL));
      g_assert_cmpstr (value, ==, cases[i][3]);
    }
}

static void
test_wrong_values_are_refused_by_name (void)
{
  g_autofree char *too_long = g_strnfill (HONBU_FIELD_MAX_CHARS + 1, 'x');
  const char *const cases[][3] = {
    { SHELTER, "evacuees", "-1" }, { SHELTER, "evacuees", "1.5" }, { SHELTER, "evacuees", "1e30" },
    { SHELTER, "evacuees", "人" }, { DAMAGE, "human", "2" },       { DAMAGE, "scale", "5" },
    { DAMAGE, "date", "16:10" },   { SHELTER, "notes", too_long }
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      char *value = NULL;

      g_assert_false (honbu_field_parse (find_field (cases[i][0], cases[i][1]), cases[i][2], FALSE,
                                         &value, &error));
      g_assert_nonnull (strstr (error->message, cases[i][1]));
    }
}

static void
test_a_change_is_told_in_words (void)
{
  g_autoptr (HonbuRecord) before = support_record (DAMAGE, "POINT(136 37)", "scale", "4", NULL);
  g_autoptr (HonbuRecord) after = support_record (DAMAGE, "POINT(137 37)", "scale", "1", NULL);
  g_autofree char *change = honbu_describe_change (before, after);

  g_assert_cmpstr (change, ==, "Scale: Minor → Critical\nPosition changed");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/dictionary/every-style-has-a-symbol-of-its-own",
                   test_every_style_has_a_symbol_of_its_own);
  g_test_add_func ("/dictionary/codes-are-unambiguous-and-name-real-styles",
                   test_codes_are_unambiguous_and_name_real_styles);
  g_test_add_func ("/dictionary/no-field-takes-a-name-that-records-use",
                   test_no_field_takes_a_name_that_records_use);
  g_test_add_func ("/dictionary/a-class-inherits-and-overrides",
                   test_a_class_inherits_and_overrides);
  g_test_add_func ("/dictionary/a-class-from-a-newer-release-is-kept",
                   test_a_class_from_a_newer_release_is_kept);
  g_test_add_func ("/dictionary/typed-values-have-one-stored-form",
                   test_typed_values_have_one_stored_form);
  g_test_add_func ("/dictionary/wrong-values-are-refused-by-name",
                   test_wrong_values_are_refused_by_name);
  g_test_add_func ("/dictionary/a-change-is-told-in-words", test_a_change_is_told_in_words);

  return g_test_run ();
}
