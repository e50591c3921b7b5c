/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-as-of.h"

#include "model/honbu-text.h"
#include "place/honbu-pattern.h"

#define MOMENT                                                                                      \
  "((?:(?:令和|平成|[rh])?(?:\\d{1,4}|元)[年./-]\\d{1,2}[月./-]|\\d{1,2}[月/])\\d{1,2}日?" \
  "(?: ?\\(.\\))?(?: ?(?:午前|午後)?\\d{1,2}(?::\\d\\d(?::\\d\\d)?|時(?:\\d{1,2}分)?))?)"

/* honbu_time_parse() lets a date with no year lie this far ahead. */
#define LOOK_AHEAD (60 * HONBU_TIME_DAY)

static HonbuPattern labelled = {
  "(?|" MOMENT " ?(?:時点|現在|更新)|(?:更新|集計|基準)(?:日時?|時刻)?[: ]*" MOMENT ")"
};
static HonbuPattern any = { MOMENT };

static char *
find (HonbuPattern *pattern, const char *text)
{
  g_autofree char *folded = g_strdelimit (honbu_text_fold (text), "\n", ' ');
  g_autoptr (GMatchInfo) match = honbu_pattern_match (pattern, folded);

  return match != NULL ? g_match_info_fetch (match, 1) : NULL;
}

char *
honbu_as_of_find (const char *text_or_null)
{
  return text_or_null != NULL ? find (&labelled, text_or_null) : NULL;
}

char *
honbu_as_of_find_date (const char *text)
{
  return find (&any, text);
}

HonbuTime
honbu_as_of_parse (const char *words_or_null, gboolean *guessed)
{
  HonbuTime time = honbu_time_parse (words_or_null, HONBU_TIME_NONE);
  g_autofree char *date = time == HONBU_TIME_NONE && words_or_null != NULL
                              ? honbu_as_of_find_date (words_or_null)
                              : NULL;

  if (guessed != NULL)
    *guessed = date != NULL && honbu_time_parse (date, HONBU_TIME_NONE) == HONBU_TIME_NONE;
  return date != NULL ? honbu_time_parse (date, honbu_time_now () - LOOK_AHEAD) : time;
}
