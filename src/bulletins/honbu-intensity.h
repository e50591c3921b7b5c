/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-theme.h"

/* The JMA's scale of seismic intensity, in order. */
typedef enum
{
  HONBU_INTENSITY_UNKNOWN,
  HONBU_INTENSITY_1,
  HONBU_INTENSITY_2,
  HONBU_INTENSITY_3,
  HONBU_INTENSITY_4,
  HONBU_INTENSITY_UNREPORTED, /* 震度５弱以上未入電: thought to be 5 lower or more, and may be 7 */
  HONBU_INTENSITY_5_LOWER,
  HONBU_INTENSITY_5_UPPER,
  HONBU_INTENSITY_6_LOWER,
  HONBU_INTENSITY_6_UPPER,
  HONBU_INTENSITY_7,
  HONBU_N_INTENSITIES,
} HonbuIntensity;

/* Reads "5-", "5弱", "震度６強" and the like. */
HonbuIntensity honbu_intensity_parse (const char *text_or_null);
/* "5-", as mlit:SeismicIntensity has it; NULL for one that is no figure. */
const char *honbu_intensity_get_code (HonbuIntensity intensity);
/* "震度5弱", whatever the user's language. */
const char *honbu_intensity_get_japanese (HonbuIntensity intensity);
/* Its colour, symbol and label; NULL if it is not known. */
const HonbuStyle *honbu_intensity_get_style (HonbuIntensity intensity);
HonbuIntensity honbu_intensity_from_style (const HonbuStyle *style_or_null);
