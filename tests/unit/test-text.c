/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <math.h>

#include "model/honbu-environment.h"
#include "model/honbu-id.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

static void
test_cleaning (void)
{
  static const char *const cases[][2] = {
    { "　 輪島 市\t\n", "輪島 市" }, { "a\r\nb\rc", "a\nb\nc" }, { "\uFEFFx\1y", "xy" },
    { "x\xFFy", "x\uFFFDy" },        { " 　\n", NULL },          { NULL, NULL }
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *clean = honbu_text_clean (cases[i][0]);

      g_assert_cmpstr (clean, ==, cases[i][1]);
    }
}

static void
test_folding_ignores_width_and_case (void)
{
  g_autofree char *folded = honbu_text_fold ("　Ｒ２４９ ｶﾞｹ ");

  g_assert_cmpstr (folded, ==, "r249 ガケ");
}

static void
test_shortening_counts_characters (void)
{
  g_autofree char *cut = honbu_text_shorten ("能登半島地震", 4);
  g_autofree char *whole = honbu_text_shorten ("能登半島\n地震", 4);

  g_assert_cmpstr (cut, ==, "能登半島…");
  g_assert_cmpstr (whole, ==, "能登半島");
}

static void
test_numbers (void)
{
  static const struct
  {
    const char *text;
    double number;
  } cases[] = { { "0", 0 },
                { " -1.5 ", -1.5 },
                { "１３６．９", 136.9 },
                { "1,234,567", 1234567 },
                { "１，２００", 1200 },
                { "1.2E+3", 1200 } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      double number = NAN;

      g_assert_true (honbu_text_to_number (cases[i].text, &number));
      g_assert_cmpfloat (number, ==, cases[i].number);
    }
}

static void
test_what_is_no_number (void)
{
  static const char *const texts[] = { "",      "-",    "nan", "inf",   "1e999", "0x10",
                                       "136,9", ",100", "1 2", "1.2.3", "約100" };
  double number = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_test_message ("Reading %s", texts[i]);
      g_assert_false (honbu_text_to_number (texts[i], &number));
    }
}

static void
test_a_list_has_exactly_its_count (void)
{
  double pair[2] = { 0 };

  g_assert_true (honbu_text_to_numbers ("１３６．９，　37.39", pair, 2));
  g_assert_cmpfloat (pair[0], ==, 136.9);
  g_assert_cmpfloat (pair[1], ==, 37.39);
  g_assert_false (honbu_text_to_numbers ("1", pair, 2));
  g_assert_false (honbu_text_to_numbers ("1,2,3", pair, 2));
}

static void
test_written_numbers_are_short_and_exact (void)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_assert_cmpstr (honbu_text_from_number (buffer, 136.9), ==, "136.9");
  g_assert_cmpstr (honbu_text_from_number (buffer, 0.1 + 0.2), ==, "0.30000000000000004");
}

static void
test_encodings_are_told_apart (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16", "CP932", "EUC-JP" };
  static const char *const texts[] = { "名称,住所\n輪島市ふれあい健康センター", "避難所",
                                       "表ソ能" };

  for (gsize e = 0; e < G_N_ELEMENTS (encodings); e++)
    for (gsize t = 0; t < G_N_ELEMENTS (texts); t++)
      {
        gsize length = 0;
        char *data = g_convert (texts[t], -1, encodings[e], "UTF-8", NULL, &length, NULL);
        g_autoptr (GBytes) bytes = g_bytes_new_take (data, length);
        g_autofree char *decoded = honbu_text_decode (bytes, NULL);

        g_assert_cmpstr (decoded, ==, texts[t]);
      }
}

static void
test_binary_data_is_not_text (void)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static ("a\0b", 3);

  ASSERT_FAILS (honbu_text_decode (bytes, &error), HONBU_ERROR_INVALID);
}

/* These are only compared as text; nothing is looked up or contacted. */
static void
test_offline_allows_loopback_alone (void)
{
  g_assert_true (honbu_environment_may_contact ("127.0.0.1"));
  g_assert_true (honbu_environment_may_contact ("::1"));
  g_assert_true (honbu_environment_may_contact ("LOCALHOST"));
  g_assert_false (honbu_environment_may_contact ("127.0.0.1.invalid"));
  g_assert_false (honbu_environment_may_contact ("localhost.invalid"));
}

/* The usual characters take short cuts, which must arrive where GLib does. */
static void
test_short_cuts_fold_as_glib_does (void)
{
  static const char *const parts[] = { "A",  "e",  " ",      "　",     "Ａ", "カ", "は",
                                       "ｶ",  "ﾞ",  "\u3099", "\u0301", "山", "㈱", "①",
                                       "﨑", "𠮷", "\xE3",   "\x81",   "ー" };

  for (gunichar c = 1; c < 0x10000 + 20000; c++)
    {
      g_autoptr (GString) text = g_string_append_unichar (g_string_new (NULL), c % 0x10000);

      for (guint i = 0; c >= 0x10000 && i < 5; i++)
        g_string_append (i > 0 ? text : g_string_truncate (text, 0),
                         parts[g_test_rand_int_range (0, G_N_ELEMENTS (parts))]);

      g_autofree char *valid = g_utf8_make_valid (text->str, -1);
      g_autofree char *normal = g_utf8_normalize (valid, -1, G_NORMALIZE_NFKC);
      g_autofree char *expected = g_strstrip (g_ascii_strdown (normal, -1));
      g_autofree char *folded = honbu_text_fold (text->str);
      /* A tab is never plain, and is trimmed. */
      g_autofree char *padded = g_strconcat ("\t", text->str, NULL);
      g_autofree char *slowly = honbu_text_clean (padded);
      g_autofree char *clean = honbu_text_clean (text->str);

      g_assert_cmpstr (folded, ==, expected);
      g_assert_cmpstr (clean, ==, slowly);
    }
}

static void
test_short_cuts_spell_numbers_as_libc_does (void)
{
  for (guint i = 0; i < 20000; i++)
    {
      g_autofree char *text = g_strdup_printf ("%.*f", g_test_rand_int_range (0, 11),
                                               g_test_rand_double_range (-1, 1)
                                                   * pow (10, g_test_rand_int_range (-5, 6)));
      char expected[G_ASCII_DTOSTR_BUF_SIZE];
      char written[G_ASCII_DTOSTR_BUF_SIZE];
      double number = 0;

      g_assert_true (honbu_text_to_number (text, &number));
      g_assert_cmpfloat (number, ==, g_ascii_strtod (text, NULL));
      g_assert_cmpstr (honbu_text_from_number (written, number), ==,
                       g_ascii_formatd (expected, sizeof expected, "%.15g", number));
    }
}

static void
test_stored_json_reads_back (void)
{
  const char *next = "\"a\":\"\\\"\\\\\\n\\u0009\\ud842\\udfb7山\",\"cut\\";
  g_autofree char *name = honbu_json_read_text (&next);
  g_autofree char *value = honbu_json_read_text (&next);

  g_assert_cmpstr (name, ==, "a");
  g_assert_cmpstr (value, ==, "\"\\\n\t𠮷山");
  g_assert_null (honbu_json_read_text (&next));
}

static void
test_ids (void)
{
  g_autofree char *derived = honbu_id_derive ("import", FALSE, "a");
  g_autofree char *first = honbu_id_new_ordered ();

  g_usleep (10);
  g_autofree char *second = honbu_id_new_ordered ();

  g_assert_cmpstr (derived, ==, "6123972a-f7ae-8e8c-8887-68a5f23e07ed");
  g_assert_true (honbu_id_is_valid (first));
  g_assert_cmpstr (first, <, second);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/text/cleaning", test_cleaning);
  g_test_add_func ("/text/folding-ignores-width-and-case", test_folding_ignores_width_and_case);
  g_test_add_func ("/text/shortening-counts-characters", test_shortening_counts_characters);
  g_test_add_func ("/text/short-cuts-fold-as-glib-does", test_short_cuts_fold_as_glib_does);
  g_test_add_func ("/text/short-cuts-spell-numbers-as-libc-does",
                   test_short_cuts_spell_numbers_as_libc_does);
  g_test_add_func ("/text/stored-json-reads-back", test_stored_json_reads_back);
  g_test_add_func ("/text/ids", test_ids);
  g_test_add_func ("/text/numbers", test_numbers);
  g_test_add_func ("/text/what-is-no-number", test_what_is_no_number);
  g_test_add_func ("/text/a-list-has-exactly-its-count", test_a_list_has_exactly_its_count);
  g_test_add_func ("/text/written-numbers-are-short-and-exact",
                   test_written_numbers_are_short_and_exact);
  g_test_add_func ("/text/encodings-are-told-apart", test_encodings_are_told_apart);
  g_test_add_func ("/text/binary-data-is-not-text", test_binary_data_is_not_text);
  g_test_add_func ("/text/offline-allows-loopback-alone", test_offline_allows_loopback_alone);

  return g_test_run ();
}
