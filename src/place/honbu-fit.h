/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "place/honbu-spelling.h"

/* How well the name of one part of an address fits a typed text at some offset. Names are spelled,
 * as by honbu_spell(). */

/* What each character that is the same adds to a score. */
#define HONBU_FIT_CHARACTER 10

typedef struct
{
  gsize end; /* of the text that the name accounts for */
  int score;
  gboolean clipped;  /* the text leaves off the name's last 町 or 市 */
  gboolean numbered; /* it has the name's 丁目 */
  gboolean stem;     /* it fits only the part before the name's 丁目 */
  gboolean mistyped; /* one character is another */
} HonbuFit;

/* FALSE if it does not fit, or only with a mistake while @forgiving is FALSE. */
gboolean honbu_fit (const char *name,
                    HonbuPlaceLevel level,
                    const HonbuSpelling *typed,
                    gsize offset,
                    gboolean forgiving,
                    HonbuFit *fit);

/* The length of @name before its 丁目, 番町 or 地割, or else all of it. */
gsize honbu_fit_measure_stem (const char *name);

/* What a name is indexed under. If it fits a text with no mistake, then honbu_fit_skeleton() of the
 * text begins with this. */
char *honbu_fit_key (const char *name, HonbuPlaceLevel level);

/* The start of @text, without the characters that people put in or leave out at will. */
char *honbu_fit_skeleton (const char *text);

/* Whether what follows @offset is plainly no more of a name: nothing, a gap, or a lot's number. */
gboolean honbu_fit_ends_name (const HonbuSpelling *typed, gsize offset);
