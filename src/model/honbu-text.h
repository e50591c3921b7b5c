/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <string.h>

/* Valid, trimmed UTF-8 with \n line ends and none of the control characters that XML forbids.
 * Returns NULL when @text is NULL or nothing is left. */
char *honbu_text_clean (const char *text);

/* g_str_equal(), for searches in which nearly every try fails at once. */
static inline gboolean
honbu_text_equal (const char *a, const char *b)
{
  return a[0] == b[0] && (a[0] == '\0' || (a[1] == b[1] && strcmp (a, b) == 0));
}

/* A quick test that @text is one line which needs no cleaning. Some clean text fails it too. */
gboolean honbu_text_is_plain (const char *text);

/* NFKC, lower case and trimmed: the form in which typed text is compared. */
char *honbu_text_fold (const char *text);

/* The same, but not trimmed. */
void honbu_text_append_folded (GString *folded, const char *text);

/* Rewrites @folded in the form in which it is searched: katakana for hiragana, and no spaces. Line
 * breaks stay. Returns @folded. */
char *honbu_text_loosen (char *folded);

/* The first line of @text, cut to @max_chars with an ellipsis. */
char *honbu_text_shorten (const char *text, glong max_chars);

/* Names the encoding of Japanese text: UTF-8, UTF-16, CP932 or EUC-JP; or the Latin one that XML
 * declares. NULL if none fits. */
const char *honbu_text_detect_encoding (const char *data, gsize length);

/* The one that a byte-order mark or an XML declaration at the start of @data stands for, if it is
 * none of UTF-8, CP932 and EUC-JP; else NULL. */
const char *honbu_text_find_named_encoding (const char *data, gsize length);

/* How many kana, kanji and Japanese marks @text has. Half-width katakana do not count. */
gsize honbu_text_count_japanese (const char *text);

/* @bytes as UTF-8 with no byte-order mark. */
char *honbu_text_decode (GBytes *bytes, GError **error);

/* Reads a finite number in any width of digit, with or without thousands separators. */
gboolean honbu_text_to_number (const char *text, double *number);

/* Reads exactly @count numbers separated by commas or spaces. */
gboolean honbu_text_to_numbers (const char *text, double *numbers, guint count);

/* The shortest decimal that reads back as @number. */
const char *honbu_text_from_number (char buffer[static G_ASCII_DTOSTR_BUF_SIZE], double number);

/* Frees *@slot and stores a copy of @value, which may be NULL or the same string. */
void honbu_text_replace (char **slot, const char *value);

/* The one lasting copy of @text, so that equal texts have equal pointers. NULL gives NULL. */
const char *honbu_text_intern (const char *text);

/* "1,234,567" */
char *honbu_text_group_digits (guint64 number);
