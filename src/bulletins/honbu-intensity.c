/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-intensity.h"

#include <string.h>

#include "model/honbu-text.h"

#define PREFIX "震度"

static const struct
{
  const char *code;
  const char *japanese;
  const char *style;
} steps[HONBU_N_INTENSITIES] = {
  { NULL, PREFIX "不明", NULL },
  { "1", PREFIX "1", "intensity1" },
  { "2", PREFIX "2", "intensity2" },
  { "3", PREFIX "3", "intensity3" },
  { "4", PREFIX "4", "intensity4" },
  { NULL, PREFIX "5弱以上未入電", "unreported" },
  { "5-", PREFIX "5弱", "intensity5lower" },
  { "5+", PREFIX "5強", "intensity5upper" },
  { "6-", PREFIX "6弱", "intensity6lower" },
  { "6+", PREFIX "6強", "intensity6upper" },
  { "7", PREFIX "7", "intensity7" },
};

HonbuIntensity
honbu_intensity_parse (const char *text_or_null)
{
  g_autofree char *folded = honbu_text_fold (text_or_null != NULL ? text_or_null : "");
  const char *figure = g_str_has_prefix (folded, PREFIX) ? folded + strlen (PREFIX) : folded;

  for (HonbuIntensity step = HONBU_INTENSITY_1; step < HONBU_N_INTENSITIES; step++)
    if (g_strcmp0 (figure, steps[step].code) == 0
        || g_str_equal (figure, steps[step].japanese + strlen (PREFIX)))
      return step;
  return HONBU_INTENSITY_UNKNOWN;
}

const char *
honbu_intensity_get_code (HonbuIntensity intensity)
{
  return steps[intensity].code;
}

const char *
honbu_intensity_get_japanese (HonbuIntensity intensity)
{
  return steps[intensity].japanese;
}

const HonbuStyle *
honbu_intensity_get_style (HonbuIntensity intensity)
{
  return steps[intensity].style != NULL
             ? honbu_theme_get_style (honbu_theme_find ("quake", NULL), steps[intensity].style)
             : NULL;
}

HonbuIntensity
honbu_intensity_from_style (const HonbuStyle *style_or_null)
{
  for (HonbuIntensity step = HONBU_INTENSITY_1; style_or_null != NULL && step < HONBU_N_INTENSITIES;
       step++)
    if (g_str_equal (steps[step].style, style_or_null->name))
      return step;
  return HONBU_INTENSITY_UNKNOWN;
}
