/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-mark.h"
#include "fax/honbu-pen.h"

/* Each of these adds what it finds to @marks, in the map's pixels, and erases it from @pen. Crosses
 * are to be taken out first. */

/* An area for each closed loop. */
void honbu_traces_find_loops (HonbuPen *pen, GArray *marks);

/* A line for each stroke, an area for one that nearly closes, and a point for a dot or a small
 * scribble. */
void honbu_traces_find_strokes (HonbuPen *pen, GArray *marks);
