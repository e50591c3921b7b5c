/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-post-phrase.h"

#include <math.h>

#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "place/honbu-spelling.h"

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

/* The names of numbered routes are taken out first, so that their numbers are no distances. */
static HonbuPattern national_route = {
  "(?:一般)?(?:国道|(?<![^\\x00-\\x7F])(?:国|ルート)|^(?:route|rt\\.?|r))[ -]?第?(?<number>[0-9]{1,4}|[〇一二三四五六七八九十百]+)(?![0-9.]|" UNIT
  ") ?(?:号線?)?"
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
static HonbuPattern bare_number = { "^ *([0-9]+) *$" };
static HonbuPattern dashed_range = { "(?<=[0-9kmpロト]) ?[-−–—ー] ?(?=[0-9k])" };

/* Cuts the name of a national route out of @text, and gives it as we write it. */
static char *
take_national_route (GString *text)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&national_route, text->str);
  int start = 0;
  int end = 0;

  if (match == NULL || !g_match_info_fetch_pos (match, 0, &start, &end))
    return NULL;

  g_autofree char *number = honbu_match_get_text (match, "number");
  g_autofree char *name = g_strconcat ("国道", number, "号", NULL);

  g_string_insert_c (g_string_erase (text, start, end - start), start, ' ');
  return honbu_spell (name);
}

char *
honbu_route_get_name (const char *text)
{
  g_autofree char *folded = honbu_text_fold (text);
  g_autoptr (GString) rest = g_string_new (folded);
  g_autofree char *national = take_national_route (rest);

  return national != NULL && *g_strstrip (rest->str) == '\0' ? g_steal_pointer (&national)
                                                             : g_strdup (text);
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

/* Puts the distances into @self and the rest into @words. Returns whether any is marked as one. */
static gboolean
take_distances (HonbuPostPhrase *self, const char *text, GString *words)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&distance, text);
  gboolean marked = FALSE;
  int copied = 0;

  for (; match != NULL && g_match_info_matches (match); g_match_info_next (match, NULL))
    {
      int start = 0;
      int end = 0;
      g_autofree char *number = honbu_match_get_text (match, "km");
      gboolean has_mark = has_group (match, "unit") || has_group (match, "label")
                          || has_group (match, "plus") || strchr (number, '.') != NULL;

      g_match_info_fetch_pos (match, 0, &start, &end);
      if (self->n_km == G_N_ELEMENTS (self->km))
        break;

      /* A bare number counts as one end of a range. */
      gboolean opens_range =
          honbu_text_skip_word (text + end + strspn (text + end, " "), "~ 〜 から →") > 0;
      gboolean closes_range =
          self->n_km == 1 && start - copied <= 8
          && honbu_text_skip_word (text + copied + strspn (text + copied, " "), "~ 〜 から →") > 0;

      if ((!has_mark && !opens_range && !closes_range) || is_in_name (text, start))
        continue;

      marked = marked || has_mark;
      self->km[self->n_km++] = get_km (match);
      g_string_append_c (g_string_append_len (words, text + copied, start - copied), ' ');
      copied = end;
    }
  g_string_append (words, text + copied);
  return marked;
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
  g_autoptr (GString) rest = g_string_new (arabic);
  g_autofree char *national = take_national_route (rest);
  g_autofree char *marked = honbu_pattern_replace (&bare_number, rest->str, "\\1kp");
  g_autofree char *ranged = honbu_pattern_replace (&dashed_range,
                                                   national != NULL ? marked : rest->str, "~");
  g_autoptr (GString) words = g_string_new (national);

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
}
