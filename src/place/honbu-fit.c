/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-fit.h"

#define MAX_KEY_CHARS 12

/* Scores. A 丁目 that is only implied counts for less than any character, so that 泉町1-2 is a lot
 * in 泉町 and not 泉一丁目; a number that may as well be a lot's loses to the town that has no
 * 丁目. */
#define LOOSE (-4)
#define LOOKALIKE 6
#define IMPLIED_BY_DASH 2
#define PERHAPS_IMPLIED (-1)
#define STEM_ONLY (-3)

#define UNITS "丁目 丁 番町 番丁 地割"
#define DIRECTIONS "東西南北"
#define MUNICIPAL "市区町村"

/* What lots are lettered with, besides kana, where a town is divided by いろは. */
#define LOT_LETTERS "甲乙丙丁戊己庚辛壬癸子丑寅卯辰巳午未申酉戌亥仁義礼智信元亨利貞"

/* @start is where the name begins. Its first character is never optional. */
static gboolean
is_optional (const char *start, const char *character)
{
  if (character == start)
    return FALSE;

  gunichar before = g_utf8_get_char (g_utf8_prev_char (character));

  switch (g_utf8_get_char (character))
    {
    case L'ケ':
    case L'ノ':
    case L'ツ':
    case L'町':
    case L'丁':
    case '-':
      return TRUE;
    case L'リ':
      return before == L'通';
    case L'条':
      return g_unichar_isdigit (before);
    default:
      return FALSE;
    }
}

static gunichar
get_lookalike (const char *character)
{
  switch (g_utf8_get_char (character))
    {
    case L'ニ':
      return '2';
    case L'ハ':
      return '8';
    case L'丁':
      return L'町';
    case L'河':
      return L'川';
    default:
      return g_utf8_get_char (character);
    }
}

gsize
honbu_fit_measure_stem (const char *name)
{
  for (const char *p = name; *p != '\0'; p = g_utf8_next_char (p))
    {
      const char *unit = p + honbu_text_count_digits (p);
      const char *end = unit > p ? unit + honbu_text_skip_word (unit, UNITS) : unit;

      if (p == name || end == unit || g_ascii_isdigit (p[-1]))
        continue;
      if (*end == '\0'
          || (honbu_text_starts_among (end, DIRECTIONS) && *g_utf8_next_char (end) == '\0'))
        return (gsize) (p - name) - (p[-1] == '-' && p - 1 > name ? 1 : 0);
    }
  return strlen (name);
}

/* The part of a name that a text must have. */
static gsize
measure_core (const char *name, HonbuPlaceLevel level)
{
  const char *last = *name != '\0' ? g_utf8_prev_char (name + strlen (name)) : name;

  if (level != HONBU_LEVEL_CITY)
    return honbu_fit_measure_stem (name);
  return last > name && honbu_text_starts_among (last, MUNICIPAL) ? (gsize) (last - name)
                                                                  : strlen (name);
}

char *
honbu_fit_skeleton (const char *text)
{
  GString *skeleton = g_string_new (NULL);
  guint count = 0;

  for (const char *p = text; *p != '\0' && count < MAX_KEY_CHARS; p = g_utf8_next_char (p))
    if (!is_optional (text, p))
      {
        g_string_append_unichar (skeleton, get_lookalike (p));
        count++;
      }
  return g_string_free (skeleton, FALSE);
}

char *
honbu_fit_key (const char *name, HonbuPlaceLevel level)
{
  if (level == HONBU_LEVEL_POINT)
    return g_strdup (name);

  g_autofree char *core = g_strndup (name, measure_core (name, level));

  return honbu_fit_skeleton (core);
}

/* Takes the first @length bytes of @name. */
static gboolean
fit_core (const char *name, gsize length, const char *text, gboolean forgiving, HonbuFit *fit)
{
  const char *start = text + fit->end;
  const char *t = start;

  for (const char *n = name; n < name + length;)
    {
      gboolean step_name = TRUE;
      gboolean step_text = TRUE;

      if (g_utf8_get_char (n) == g_utf8_get_char (t))
        fit->score += HONBU_FIT_CHARACTER;
      else if (get_lookalike (n) == get_lookalike (t) || g_str_has_prefix (t, HONBU_SPELLING_LOST))
        fit->score += LOOKALIKE;
      else if (is_optional (name, n) || is_optional (start, t))
        {
          step_name = is_optional (name, n);
          step_text = !step_name;
          fit->score += LOOSE;
        }
      else if (forgiving && !fit->mistyped && (guchar) *t >= 0x80 && (guchar) *n >= 0x80)
        fit->mistyped = TRUE;
      else
        return FALSE;

      fit->clipped = !step_text;
      n = step_name ? g_utf8_next_char (n) : n;
      t = step_text ? g_utf8_next_char (t) : t;
    }

  fit->end = (gsize) (t - text);
  return t > start && !(g_ascii_isdigit (t[-1]) && g_ascii_isdigit (*t));
}

/* 野々市町 has become 野々市市, and people say 輪島 for 輪島市. */
static void
fit_municipal_ending (const char *ending, const char *text, HonbuFit *fit)
{
  const char *t = text + fit->end;

  fit->clipped = !g_str_has_prefix (t, ending);
  if (!fit->clipped || honbu_text_starts_among (t, "町村"))
    fit->end += strlen (ending);
  if (!fit->clipped)
    fit->score += HONBU_FIT_CHARACTER;
  else if (*t != '\0')
    fit->score += LOOSE;
}

/* @ending is such as "3丁目" or "1丁目南". Leaves @fit alone if the text has another or none. */
static gboolean
fit_number (const char *ending, const HonbuSpelling *typed, gboolean after_oaza, HonbuFit *fit)
{
  gsize digits = honbu_text_count_digits (ending);
  const char *unit = ending + digits;
  const char *direction = unit + honbu_text_skip_word (unit, UNITS);
  gboolean is_chome = g_str_has_prefix (unit, "丁");
  gsize at = fit->end + honbu_text_skip_word (typed->text + fit->end, "- 第");
  const char *t = typed->text + at;

  if (honbu_text_count_digits (t) != digits || strncmp (t, ending, digits) != 0)
    return FALSE;
  t += digits;

  gsize typed_unit = honbu_text_skip_word (t, is_chome ? "丁目 丁" : "番町 番丁 地割");
  int score = PERHAPS_IMPLIED;

  if (typed_unit > 0)
    score = 3 * HONBU_FIT_CHARACTER;
  else if (!honbu_spelling_has_number (typed, at) || honbu_text_starts_among (t, "番号部丁条"))
    return FALSE;
  else if (*t == '-' && is_chome && !after_oaza)
    score = IMPLIED_BY_DASH;

  t += typed_unit;
  if (*direction != '\0')
    {
      t += *t == '-' ? 1 : 0;
      if (!g_str_has_prefix (t, direction))
        return FALSE;
      score += HONBU_FIT_CHARACTER;
    }

  fit->end = (gsize) (t - typed->text) + strlen (direction);
  fit->score += score;
  fit->numbered = TRUE;
  fit->clipped = FALSE;
  return TRUE;
}

gboolean
honbu_fit (const char *name,
           HonbuPlaceLevel level,
           const HonbuSpelling *typed,
           gsize offset,
           gboolean forgiving,
           HonbuFit *fit)
{
  gsize length = measure_core (name, level);
  const char *ending = name + length + (name[length] == '-' ? 1 : 0);

  *fit = (HonbuFit){ .end = offset };
  if (!fit_core (name, length, typed->text, forgiving, fit))
    return FALSE;

  if (level == HONBU_LEVEL_CITY)
    {
      if (*ending != '\0')
        fit_municipal_ending (ending, typed->text, fit);
      return TRUE;
    }

  if (g_str_has_prefix (typed->text + fit->end, "町")
      && honbu_fit_ends_name (typed, fit->end + strlen ("町")))
    {
      fit->end += strlen ("町");
      fit->score += LOOSE;
    }

  gboolean after_oaza = g_str_has_prefix (honbu_spelling_get_source (typed, offset), "大字");

  if (*ending == '\0' || fit_number (ending, typed, after_oaza, fit))
    return TRUE;

  fit->stem = TRUE;
  fit->score += STEM_ONLY;
  return g_str_has_prefix (ending + honbu_text_count_digits (ending), "丁")
         || g_str_has_suffix (ending, "地割");
}

static gboolean
is_lot_letter (const char *character)
{
  gunichar c = g_utf8_get_char (character);

  return (c >= L'ァ' && c <= L'ヺ') || g_ascii_isalpha (*character)
         || honbu_text_starts_among (character, LOT_LETTERS "第");
}

gboolean
honbu_fit_ends_name (const HonbuSpelling *typed, gsize offset)
{
  const char *next = typed->text + offset;

  if (*next == '\0' || *next == '-' || honbu_spelling_has_gap (typed, offset)
      || honbu_spelling_has_number (typed, offset)
      || honbu_text_skip_word (next, "地内 地先 地区 付近 附近 周辺 一帯 全域 番外 無番") > 0)
    return TRUE;
  if (!is_lot_letter (next))
    return FALSE;

  next = g_utf8_next_char (next);
  next += honbu_text_skip_word (next, "ノ部 部 ノ -");
  return honbu_spelling_has_number (typed, (gsize) (next - typed->text))
         && !g_str_has_prefix (next + honbu_text_count_digits (next), "丁目");
}
