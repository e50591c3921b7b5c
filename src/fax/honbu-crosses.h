/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-mark.h"
#include "fax/honbu-pen.h"

/* Adds a point to @marks for each cross, in the map's pixels, and erases it from @pen. */
void honbu_crosses_find (HonbuPen *pen, GArray *marks);
