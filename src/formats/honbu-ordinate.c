/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-ordinate.h"

#include <math.h>

#include "model/honbu-text.h"
#include "place/honbu-pattern.h"

#define MAX_LENGTH 60
#define SIDE "(?:[nesw]|[北南]緯|[東西]経)?"
#define DECIMAL "\\d{1,2}(?:\\.\\d+)?"

static HonbuPattern decimal_degrees = { "^" SIDE " ?([-+]?\\d{1,3})(?:[.,](\\d+))? ?[°度]? ?" SIDE
                                        "$" };

/* NFKC makes two primes of ″, and an o of º. */
static HonbuPattern sexagesimal = {
  "^" SIDE " ?(\\d{1,3})(?: ?[°o度d:] ?|[ /-]|\\.(?=\\d+\\.))(\\d{1,2}(?=\\.\\d+\\.)|" DECIMAL ")"
  "(?:(?: ?['′’分m:] ?|[ /.-])(" DECIMAL ")(?:[\"”秒]|''|′′)?(\\d*)|['′’分])? ?" SIDE "$"
};

static double
get_number (const GMatchInfo *match, int whole, int fraction)
{
  g_autofree char *before = g_match_info_fetch (match, whole);
  g_autofree char *after = fraction > 0 ? g_match_info_fetch (match, fraction) : NULL;
  g_autofree char *text = g_strjoin (".", before != NULL ? before : "0", after, NULL);

  return g_ascii_strtod (text, NULL);
}

static gboolean
add_up (double degrees, double minutes, double seconds, double *ordinate)
{
  *ordinate = degrees + minutes / 60 + seconds / 3600;
  return minutes < 60 && seconds < 60;
}

static gboolean
unpack (double number, double *ordinate)
{
  double packed = round ((number <= 180 ? number * 1e4 : number) * 1e5) / 1e5;

  return number >= 0
         && add_up (floor (packed / 1e4), floor (fmod (packed, 1e4) / 100), fmod (packed, 100),
                    ordinate);
}

static gboolean
parse_degrees (const char *folded, double *ordinate)
{
  g_autoptr (GMatchInfo) decimal = honbu_pattern_match (&decimal_degrees, folded);
  g_autoptr (GMatchInfo) parts = decimal == NULL ? honbu_pattern_match (&sexagesimal, folded)
                                                 : NULL;

  if (decimal != NULL)
    *ordinate = get_number (decimal, 1, 2);
  else if (parts == NULL
           || !add_up (get_number (parts, 1, 0), get_number (parts, 2, 0), get_number (parts, 3, 4),
                       ordinate))
    return FALSE;

  if (strpbrk (folded, "sw") != NULL || strstr (folded, "南") != NULL
      || strstr (folded, "西") != NULL)
    *ordinate = -fabs (*ordinate);
  return TRUE;
}

gboolean
honbu_ordinate_parse (const char *text, HonbuNotation notation, double *ordinate)
{
  if (text == NULL || strlen (text) > MAX_LENGTH)
    return FALSE;

  double number = 0;
  gboolean is_number = honbu_text_to_number (text, &number);

  *ordinate = number;
  if (is_number && notation == HONBU_NOTATION_PACKED)
    return unpack (number, ordinate);
  if (notation == HONBU_NOTATION_METRES
      || (is_number && g_str_is_ascii (text) && !strchr (text, ',')))
    return is_number;

  g_autofree char *folded = honbu_text_fold (text);

  return parse_degrees (folded, ordinate) || is_number;
}
