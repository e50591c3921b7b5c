/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* One coordinate, as a table's cell gives it. */

typedef enum
{
  HONBU_NOTATION_DEGREES, /* 136.9, 136,9, E136°54′00″, 136度54分, 136.54.00.0 */
  HONBU_NOTATION_PACKED,  /* 1365400.0 or 136.54000, for 136°54′00″ */
  HONBU_NOTATION_METRES,  /* -23,456.7 */
} HonbuNotation;

/* A number too large for degrees is given as it is, whatever @notation says. */
gboolean honbu_ordinate_parse (const char *text, HonbuNotation notation, double *ordinate);
