/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-post-phrase.h"

#include <math.h>

#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "place/honbu-spelling.h"

/* Two ends that are further apart than this are believed only if they are written alike. */
#define USUAL_STRETCH_KM 20

/* The patterns are for folded text. */
#define UNIT "(?:キロポスト|キロメートル|キロ|きろ|粁|k\\.?p\\.?|km|k(?![a-z]))"
#define LABEL "(?:k\\.?p\\.?|距離標|キロポスト)"

/* 123.4kp, kp123.4, 123k400, 123k+400m, 123+400, or a bare number. */
static HonbuPattern distance = {
  "(?<label>" LABEL
  " ?:? ?)?(?<minus>(?<![0-9a-zロト])[-−▲△])?(?<![0-9.])(?<km>[0-9]{1,4}(?:\\.[0-9]{1,4})?)(?![0-9])"
  "(?: ?(?<unit>" UNIT "))?"
  "(?:(?: ?\\+ ?(?<plus>[0-9]{1,3}(?:\\.[0-9]+)?)|(?<=[kmロ])(?<metres>[0-9]{1,3}))(?![0-9])(?:m|メートル|kp)?)?"
};

/* What is said before and after a length, a width or a time, unless it is plainly a post. */
static HonbuPattern before_length = {
  "(?:延長|渋滞|長さ|幅員?|段差|高さ|深さ|水位|[lwh] ?=|[東西南北流側][へに])[ :はが約]*$"
};
static HonbuPattern after_length = {
  "^ ?(?:c?m(?![a-z])|メートル|センチ|[時台人名先]|:[0-9]|手前|ほど|程度|にわた|に渡)"
};
static HonbuPattern from_elsewhere = { "(?<!起点|河口|流点)(?:から|より)[ 約]*$" };
static HonbuPattern offset_follows = {
  "^(?:[ ~〜→の約]|から|より)*+(?:[東西南北上下流側へに]+[ 約]*)?[0-9.]+ ?(?:m|メートル|km|キロ)"
};
static HonbuPattern decimal_point = { "(?<=[0-9])(?: ?[.。・] ?(?=[0-9]{1,3} ?" UNIT
                                      ")|[,、](?=[0-9] ?" UNIT ")|[。・](?=[0-9]+$))" };

/* The names of numbered routes are put in order first, so that their numbers are no distances. */
static HonbuPattern national_route = {
  "(?:一般)?(?:国道|(?<![^\\x00-\\x7F])(?:国|ルート)|^(?:route|rt\\.?|r))[ -]?第?(?<number>[0-9]{1,4}|[〇一二三四五六七八九十百]+)(?![0-9.]|" UNIT
  ")(?:-(?=[0-9])| ?(?:号線?)?)"
  "|^(?<number>[0-9]{1,4}|[〇一二三四五六七八九十百]+) ?号線?"
  "|^(?<number>[0-9]{1,4})(?= [^0-9]{0,6}[0-9.]+ ?" UNIT "|$)"
  "|(?<= )r(?<number>[0-9]{1,4})(?= |$)"
};
static HonbuPattern numbered_name = {
  "[0-9]+(?:号|丁目|番|車線|条)|(?<![a-z])[ec][0-9]+a?(?![0-9.k])"
};
static HonbuPattern bank_letter = {
  "(?<![a-z])(?<side>[lr左右])(?= ?[-0-9])|[0-9kmp] ?(?<side>[lr左右])$"
};
static HonbuPattern thousands_comma = { "(?<=^[0-9]),(?=[0-9]{3}\\.)" };
static HonbuPattern bare_number = { "^(国道[0-9]+号 +[0-9]+) *$" };
static HonbuPattern route_alone = { "^国道[0-9]+号$" };
static HonbuPattern dashed_range = { "(?<=[0-9kmpロト]) ?[-−–—ー] ?(?=[0-9k])" };

static gboolean
name_route_cb (const GMatchInfo *match, GString *result, gpointer user_data)
{
  g_autofree char *number = honbu_match_get_text (match, "number");
  g_autofree char *name = g_strconcat ("国道", number, "号", NULL);
  g_autofree char *spelled = honbu_spell (name);

  g_string_append_printf (result, "%s ", spelled);
  return FALSE;
}

/* Writes each national route in @text as we do, with a space after it. */
static char *
name_national_routes (const char *text)
{
  char *named = g_regex_replace_eval (honbu_pattern_get (&national_route), text, -1, 0, 0,
                                      name_route_cb, NULL, NULL);

  return named != NULL ? named : g_strdup (text);
}

char *
honbu_route_get_name (const char *text)
{
  g_autofree char *folded = honbu_text_fold (text);
  g_autofree char *named = g_strstrip (name_national_routes (folded));

  return g_strdup (honbu_pattern_is_in (&route_alone, named) ? named : text);
}

char *
honbu_route_spell (const char *text)
{
  g_autofree char *name = honbu_route_get_name (text);

  return honbu_spell (name);
}

static double
get_km (const GMatchInfo *match)
{
  g_autofree char *minus = honbu_match_get_text (match, "minus");
  g_autofree char *metres = honbu_match_get_text (match, "metres");
  double km = honbu_match_get_number (match, "km", 0);
  double beyond_m = honbu_match_get_number (match, "plus", 0);

  /* As a decimal point would: 12k4 and 12k400 are both 12.4. But 12km40m is 12.04. */
  if (metres != NULL)
    {
      g_autofree char *whole = g_match_info_fetch (match, 0);
      gboolean in_metres = g_str_has_suffix (whole, "m") || g_str_has_suffix (whole, "メートル");

      km += g_ascii_strtod (metres, NULL) / (in_metres ? 1000 : pow (10, (double) strlen (metres)));
    }
  return round ((minus != NULL ? -km : km) * 1000 + beyond_m) / 1000;
}

gboolean
honbu_km_parse (const char *text, double *km)
{
  g_autofree char *grouped = honbu_text_fold (text);
  g_autofree char *folded = honbu_pattern_replace (&thousands_comma, grouped, "");
  char *end = NULL;

  *km = g_ascii_strtod (folded, &end);
  if (end > folded && *end == '\0')
    return fabs (*km) <= HONBU_PLACE_MAX_KM;

  g_autoptr (GMatchInfo) match = honbu_pattern_match (&distance, folded);
  g_autofree char *whole = match != NULL ? g_match_info_fetch (match, 0) : NULL;

  if (whole == NULL || !g_str_equal (whole, folded))
    return FALSE;

  *km = get_km (match);
  return fabs (*km) <= HONBU_PLACE_MAX_KM;
}

static gboolean
has_group (const GMatchInfo *match, const char *group)
{
  g_autofree char *text = honbu_match_get_text (match, group);

  return text != NULL;
}

static gboolean
is_in_name (const char *text, int offset)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&numbered_name, text);
  int start = 0;
  int end = 0;

  for (; match != NULL && g_match_info_fetch_pos (match, 0, &start, &end) && start <= offset;)
    if (offset < end || !g_match_info_next (match, NULL))
      break;
  return start <= offset && offset < end;
}

/* How a distance is written. */
typedef enum
{
  STYLE_BARE,
  STYLE_DECIMAL,
  STYLE_KM, /* as any length may be */
  STYLE_POST,
} Style;

static Style
get_style (const GMatchInfo *match)
{
  g_autofree char *number = honbu_match_get_text (match, "km");
  g_autofree char *unit = honbu_match_get_text (match, "unit");

  if (has_group (match, "label") || has_group (match, "plus") || has_group (match, "metres"))
    return STYLE_POST;
  if (unit == NULL)
    return strchr (number, '.') != NULL ? STYLE_DECIMAL : STYLE_BARE;
  return *unit == 'k' ? (g_str_equal (unit, "km") ? STYLE_KM : STYLE_POST)
                      : (g_str_equal (unit, "キロポスト") ? STYLE_POST : STYLE_KM);
}

static gboolean
is_at_range_mark (const char *text)
{
  return honbu_text_skip_word (text + strspn (text, " "), "~ 〜 から →") > 0;
}

/* Whether a number is a distance along the route. @before goes back to the last one that was. */
static gboolean
is_distance (const HonbuPostPhrase *self, Style style, const char *before, const char *after)
{
  if (style == STYLE_POST)
    return TRUE;
  if (honbu_pattern_is_in (&before_length, before) || honbu_pattern_is_in (&after_length, after)
      || (self->n_km == 0 && honbu_pattern_is_in (&from_elsewhere, before)))
    return FALSE;

  /* A bare number counts as one end of a range. */
  return style != STYLE_BARE || is_at_range_mark (after)
         || (self->n_km == 1 && strlen (before) <= 8 && is_at_range_mark (before));
}

/* "10kpから2km" may be 2 km long, and "123.4～5kp" ends at 123.5. */
static gboolean
is_odd_stretch (const double *km, const Style *styles)
{
  return (styles[0] == STYLE_POST && styles[1] == STYLE_KM)
         || (styles[0] != styles[1] && fabs (km[0] - km[1]) > USUAL_STRETCH_KM);
}

/* Puts the distances into @self and the rest into @words. Returns whether any is marked as one. */
static gboolean
take_distances (HonbuPostPhrase *self, const char *text, GString *words)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&distance, text);
  Style styles[G_N_ELEMENTS (self->km)] = { STYLE_BARE, STYLE_BARE };
  int copied = 0;

  for (; match != NULL && g_match_info_matches (match) && self->n_km < G_N_ELEMENTS (self->km);
       g_match_info_next (match, NULL))
    {
      int start = 0;
      int end = 0;

      g_match_info_fetch_pos (match, 0, &start, &end);

      g_autofree char *before = g_strndup (text + copied, (gsize) (start - copied));
      Style style = get_style (match);

      if (is_in_name (text, start) || !is_distance (self, style, before, text + end))
        continue;

      styles[self->n_km] = style;
      self->km[self->n_km++] = get_km (match);
      g_string_append_c (g_string_append (words, before), ' ');
      copied = end;
    }

  self->lead = honbu_spell (words->str);
  self->vague = self->n_km == 2 ? is_odd_stretch (self->km, styles)
                                : honbu_pattern_is_in (&offset_follows, text + copied);
  g_string_append (words, text + copied);
  return styles[0] != STYLE_BARE || styles[1] != STYLE_BARE;
}

static HonbuBank
read_bank (const char *text)
{
  gboolean left = strstr (text, "左岸") != NULL;
  gboolean right = strstr (text, "右岸") != NULL;
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&bank_letter, text);
  g_autofree char *side = match != NULL ? honbu_match_get_text (match, "side") : NULL;

  if (left != right)
    return left ? HONBU_BANK_LEFT : HONBU_BANK_RIGHT;
  if (left || side == NULL)
    return HONBU_BANK_NONE;
  return honbu_text_starts_among (side, "l左") ? HONBU_BANK_LEFT : HONBU_BANK_RIGHT;
}

gboolean
honbu_post_phrase_parse (HonbuPostPhrase *self, const char *text)
{
  g_autofree char *folded = honbu_text_fold (text);
  g_autofree char *arabic = honbu_spell_quantities (folded, "キロ 粁");
  g_autofree char *named = name_national_routes (arabic);
  g_autofree char *pointed = honbu_pattern_replace (&decimal_point, named, ".");
  g_autofree char *marked = honbu_pattern_replace (&bare_number, pointed, "\\1kp");
  g_autofree char *ranged = honbu_pattern_replace (&dashed_range, marked, "~");
  g_autoptr (GString) words = g_string_new (NULL);

  *self = (HonbuPostPhrase){ .bank = read_bank (ranged) };
  if (!take_distances (self, ranged, words))
    return FALSE;

  self->words = honbu_spell (words->str);
  return TRUE;
}

void
honbu_post_phrase_clear (HonbuPostPhrase *self)
{
  g_clear_pointer (&self->words, g_free);
  g_clear_pointer (&self->lead, g_free);
}
