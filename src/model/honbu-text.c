/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-text.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"

#define HIRAGANA_TO_KATAKANA 0x60
#define WIDE_TO_ASCII 0xFEE0
#define IDEOGRAPHIC_SPACE 0x3000
#define LAST_ODD_SPACE 0x205F

static gboolean
is_forbidden (gunichar c)
{
  return (c < ' ' && c != '\n' && c != '\t') || c == 0xFEFF || c == 0xFFFE || c == 0xFFFF;
}

/* The character at @text if it takes three bytes, as kana and kanji do; else 0. */
static inline gunichar
get_wide_char (const char *text)
{
  const guchar *bytes = (const guchar *) text;

  if (bytes[0] < 0xE1 || bytes[0] > 0xEF || bytes[0] == 0xED || (bytes[1] & 0xC0) != 0x80
      || (bytes[2] & 0xC0) != 0x80)
    return 0;
  return (bytes[0] & 0x0FU) << 12 | (bytes[1] & 0x3FU) << 6 | (bytes[2] & 0x3FU);
}

gboolean
honbu_text_is_plain (const char *text)
{
  gboolean after_space = TRUE;

  while (*text != '\0')
    {
      gboolean ascii = *text >= ' ' && *text <= '~';
      gunichar c = ascii ? (gunichar) *text : get_wide_char (text);
      gboolean space = c == ' ' || c == IDEOGRAPHIC_SPACE;

      if ((!ascii && (c <= LAST_ODD_SPACE || is_forbidden (c))) || (space && after_space))
        return FALSE;
      after_space = space;
      text += ascii ? 1 : 3;
    }
  return !after_space;
}

char *
honbu_text_clean (const char *text)
{
  if (text == NULL || *text == '\0')
    return NULL;
  if (honbu_text_is_plain (text))
    return g_strdup (text);

  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GString) clean = g_string_sized_new (strlen (valid));
  gsize visible_length = 0;

  for (const char *p = valid; *p != '\0'; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if (c == '\v' || c == '\f' || (c == '\r' && p[1] != '\n'))
        c = '\n';
      if (is_forbidden (c) || (clean->len == 0 && g_unichar_isspace (c)))
        continue;

      g_string_append_unichar (clean, c);
      if (!g_unichar_isspace (c))
        visible_length = clean->len;
    }

  return visible_length > 0 ? g_strndup (clean->str, visible_length) : NULL;
}

/* What NFKC makes of the character at @text if that is ASCII, a usual kana or kanji, or a wide form
 * of ASCII; else 0. None of these ever joins the character before it. */
static inline gunichar
fold_usual (const char *text)
{
  gunichar c = (guchar) *text < 0x80 ? (gunichar) *text : get_wide_char (text);

  if (c < 0x80 || (c >= 0x4E00 && c <= 0x9FFF) || (c >= 0x30A1 && c <= 0x30FE)
      || (c >= 0x3041 && c <= 0x3096) || (c >= 0x3001 && c <= 0x3029))
    return c;
  if (c >= 0xFF01 && c <= 0xFF5E)
    return c - WIDE_TO_ASCII;
  return c == IDEOGRAPHIC_SPACE ? ' ' : 0;
}

/* Folds @text to *@end, up to the first character that is not usual. Returns where that is. */
static const char *
copy_usual (const char *text, char **end)
{
  char *out = *end;

  for (gunichar c = 0; (c = fold_usual (text)) != 0; text += (guchar) *text < 0x80 ? 1 : 3)
    if (c < 0x80)
      *out++ = (char) (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    else
      out = mempcpy (out, text, 3);
  *end = out;
  return text;
}

/* g_utf8_normalize() is slow, so it is given only the runs that need it, each with the character
 * before it, to which it may belong. */
void
honbu_text_append_folded (GString *folded, const char *text)
{
  const char *limit = text + strlen (text);

  while (text < limit)
    {
      gsize start = folded->len;
      char *end = g_string_set_size (folded, start + (gsize) (limit - text))->str + start;
      const char *odd = copy_usual (text, &end);

      g_string_truncate (folded, (gsize) (end - folded->str));
      if (odd == limit)
        return;

      const char *first = odd > text ? g_utf8_prev_char (odd) : odd;
      if (first < odd)
        g_string_truncate (folded, (gsize) (g_utf8_prev_char (end) - folded->str));
      for (text = odd + 1; text < limit && fold_usual (text) == 0;)
        text++;

      g_autofree char *valid = g_utf8_make_valid (first, text - first);
      g_autofree char *normal = g_utf8_normalize (valid, -1, G_NORMALIZE_NFKC);
      for (const char *p = normal; *p != '\0'; p++)
        g_string_append_c (folded, g_ascii_tolower (*p));
    }
}

char *
honbu_text_fold (const char *text)
{
  g_autofree char *usual = g_malloc (strlen (text) + 1);
  char *end = usual;

  if (*copy_usual (text, &end) == '\0')
    {
      *end = '\0';
      return g_strstrip (g_steal_pointer (&usual));
    }

  GString *folded = g_string_new (NULL);
  honbu_text_append_folded (folded, text);
  return g_strstrip (g_string_free (folded, FALSE));
}

static gboolean
is_hiragana (gunichar c)
{
  return (c >= 0x3041 && c <= 0x3096) || c == 0x309D || c == 0x309E;
}

char *
honbu_text_loosen (char *folded)
{
  char *end = folded;

  for (const char *p = folded; *p != '\0';)
    {
      gunichar c = *p == '\xE3' ? get_wide_char (p) : 0;

      /* Both kinds of kana take three bytes. */
      if (is_hiragana (c))
        {
          end += g_unichar_to_utf8 (c + HIRAGANA_TO_KATAKANA, end);
          p += 3;
        }
      else if (*p == ' ' || *p == '\t')
        p++;
      else
        *end++ = *p++;
    }
  *end = '\0';
  return folded;
}

char *
honbu_text_shorten (const char *text, glong max_chars)
{
  if (strlen (text) <= (gsize) max_chars && honbu_text_is_plain (text))
    return g_strdup (text);

  g_autofree char *line = g_utf8_make_valid (text, (gssize) strcspn (text, "\n"));

  if (g_utf8_strlen (line, -1) <= max_chars)
    return g_steal_pointer (&line);

  *g_utf8_offset_to_pointer (line, max_chars) = '\0';
  return g_strconcat (line, "…", NULL);
}

gsize
honbu_text_count_japanese (const char *text)
{
  gsize count = 0;

  /* These bytes lead the characters from U+3000 to U+9FFF. */
  for (const guchar *p = (const guchar *) text; *p != '\0'; p++)
    count += *p >= 0xE3 && *p <= 0xE9 ? 1 : 0;
  return count;
}

/* How much @data looks like Japanese when read as @encoding; negative if it cannot be read so.
 * EUC-JP is often valid CP932 too, but then comes out as half-width katakana. */
static gssize
score_encoding (const char *data, gsize length, const char *encoding)
{
  g_autofree char *text = g_convert (data, (gssize) length, "UTF-8", encoding, NULL, NULL, NULL);

  return text != NULL ? (gssize) honbu_text_count_japanese (text) : -1;
}

const char *
honbu_text_find_named_encoding (const char *data, gsize length)
{
  if (length >= 2 && (memcmp (data, "\xFF\xFE", 2) == 0 || memcmp (data, "\xFE\xFF", 2) == 0))
    return "UTF-16";
  if (length == 0)
    return NULL;

  /* Latin text can pass for CP932, so XML that says it is Latin is believed. */
  g_autofree char *start = g_ascii_strdown (data, (gssize) MIN (length, 64));

  if (!g_str_has_prefix (start, "<?xml")
      || (strstr (start, "iso-8859-1") == NULL && strstr (start, "windows-1252") == NULL)
      || memchr (data, '\0', length) != NULL || g_utf8_validate_len (data, length, NULL))
    return NULL;
  return strstr (start, "iso-8859-1") != NULL ? "ISO-8859-1" : "CP1252";
}

const char *
honbu_text_detect_encoding (const char *data, gsize length)
{
  const char *named = honbu_text_find_named_encoding (data, length);

  if (named != NULL)
    return named;
  if (length > 0 && memchr (data, '\0', length) != NULL)
    return NULL;
  if (g_utf8_validate_len (data, length, NULL))
    return "UTF-8";

  gssize cp932 = score_encoding (data, length, "CP932");
  gssize euc = score_encoding (data, length, "EUC-JP-MS");

  if (cp932 < 0 && euc < 0)
    return NULL;
  return euc > cp932 ? "EUC-JP-MS" : "CP932";
}

/* Where the encoding that gets furthest stops. */
static guint
find_unreadable_line (const char *data, gsize length)
{
  static const char *const encodings[] = { "UTF-8", "CP932", "EUC-JP-MS" };
  gsize furthest = 0;
  guint line = 1;

  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++)
    {
      gsize used = 0;

      g_free (g_convert (data, (gssize) strnlen (data, length), "UTF-8", encodings[i], &used, NULL,
                         NULL));
      furthest = MAX (furthest, used);
    }
  for (gsize i = 0; i < furthest; i++)
    line += data[i] == '\n' ? 1 : 0;
  return line;
}

char *
honbu_text_decode (GBytes *bytes, GError **error)
{
  gsize length = 0;
  const char *data = g_bytes_get_data (bytes, &length);

  if (length == 0)
    return g_strdup ("");

  const char *encoding = honbu_text_detect_encoding (data, length);
  char *text = encoding != NULL
                   ? g_convert (data, (gssize) length, "UTF-8", encoding, NULL, NULL, NULL)
                   : NULL;

  if (text == NULL)
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("At line %u it is cut short, or is not text in UTF-8, UTF-16, Shift_JIS or EUC-JP"),
           find_unreadable_line (data, length));

  if (g_str_has_prefix (text, "\uFEFF"))
    memmove (text, text + 3, strlen (text) - 2);
  return text;
}

/* Removes commas, provided that each is followed by exactly three digits. */
static gboolean
drop_thousands_separators (char *text)
{
  char *out = text;

  for (const char *p = text; *p != '\0'; p++)
    {
      if (*p != ',')
        *out++ = *p;
      else if (p == text || strspn (p + 1, "0123456789") != 3)
        return FALSE;
    }
  *out = '\0';
  return TRUE;
}

/* Up to 15 digits and a power of ten are both exact, so their quotient is rounded as strtod()
 * would round it. */
static gboolean
read_plain_decimal (const char *text, double *number)
{
  gboolean negative = *text == '-';
  gboolean in_fraction = FALSE;
  gint64 digits = 0;
  guint n_digits = 0;
  double scale = 1;

  for (text += negative ? 1 : 0; *text != '\0'; text++)
    if (*text == '.' && !in_fraction)
      in_fraction = TRUE;
    else if (*text < '0' || *text > '9' || ++n_digits > DBL_DIG)
      return FALSE;
    else
      {
        digits = digits * 10 + (*text - '0');
        scale *= in_fraction ? 10 : 1;
      }
  if (n_digits > 0)
    *number = (negative ? -1.0 : 1.0) * (double) digits / scale;
  return n_digits > 0;
}

gboolean
honbu_text_to_number (const char *text, double *number)
{
  if (read_plain_decimal (text, number))
    return TRUE;

  g_autofree char *folded = honbu_text_fold (text);
  char *end = NULL;

  if (*folded == '\0' || folded[strspn (folded, "0123456789+-.,e")] != '\0'
      || !drop_thousands_separators (folded))
    return FALSE;

  *number = g_ascii_strtod (folded, &end);
  return *end == '\0' && isfinite (*number);
}

gboolean
honbu_text_to_numbers (const char *text, double *numbers, guint count)
{
  g_autofree char *folded = honbu_text_fold (text);
  g_auto (GStrv) words = g_strsplit_set (folded, ", ", -1);
  guint found = 0;

  for (guint i = 0; words[i] != NULL; i++)
    {
      if (*words[i] == '\0')
        continue;
      if (found == count || !honbu_text_to_number (words[i], &numbers[found++]))
        return FALSE;
    }
  return found == count;
}

/* What "%.15g" gives for a whole number, or for one with up to nine places as a position has. */
static gboolean
write_plain_decimal (char *buffer, double number)
{
  double size = fabs (number);
  int places = size == floor (size) ? 0 : 9;
  double scale = places > 0 ? 1e9 : 1;
  char reversed[G_ASCII_DTOSTR_BUF_SIZE];
  int length = 0;

  if (!(size * scale < 1e15) || (size < 1e-3 && (size > 0 || signbit (number)))
      || round (size * scale) / scale != size)
    return FALSE;

  guint64 digits = (guint64) round (size * scale);
  for (; places > 0 && digits % 10 == 0; digits /= 10)
    places--;
  for (; digits > 0 || length <= places; digits /= 10)
    reversed[length++] = (char) ('0' + digits % 10);

  if (number < 0)
    *buffer++ = '-';
  while (length-- > 0)
    {
      *buffer++ = reversed[length];
      if (length == places && places > 0)
        *buffer++ = '.';
    }
  *buffer = '\0';
  return TRUE;
}

const char *
honbu_text_from_number (char buffer[static G_ASCII_DTOSTR_BUF_SIZE], double number)
{
  if (write_plain_decimal (buffer, number))
    return buffer;

  g_ascii_formatd (buffer, G_ASCII_DTOSTR_BUF_SIZE, "%.15g", number);
  if (g_ascii_strtod (buffer, NULL) != number)
    g_ascii_dtostr (buffer, G_ASCII_DTOSTR_BUF_SIZE, number);
  return buffer;
}

void
honbu_text_replace (char **slot, const char *value)
{
  char *copy = g_strdup (value);

  g_free (*slot);
  *slot = copy;
}

/* Not g_intern_string(), which abandons a table each time it has taken in 2,048 more. */
const char *
honbu_text_intern (const char *text)
{
  static GMutex mutex;
  static GStringChunk *texts;

  if (text == NULL)
    return NULL;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (texts == NULL)
    texts = g_string_chunk_new (4096);
  return g_string_chunk_insert_const (texts, text);
}

char *
honbu_text_group_digits (guint64 number)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%" G_GUINT64_FORMAT, number);
  for (gssize at = (gssize) text->len - 3; at > 0; at -= 3)
    g_string_insert_c (text, at, ',');
  return g_string_free (text, FALSE);
}
