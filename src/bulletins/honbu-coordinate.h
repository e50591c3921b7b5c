/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <libxml/tree.h>

#include "model/honbu-geometry.h"

/* The JMA's positions, in the manner of ISO 6709: "+37.5+137.2-10000/" in degrees, or
 * "+3729.7+13716.2-16000/" in degrees and minutes. An element's datum attribute is honoured. */

/* The most precise of the children of @parent called @name, or NULL if none gives a position.
 * @height_m, which may be NULL, is NAN unless that one has a third figure. */
HonbuGeometry *
honbu_coordinate_read_point (const xmlNode *parent, const char *name, double *height_m);
/* NULL unless @polygon holds a ring. */
HonbuGeometry *honbu_coordinate_read_area (const xmlNode *polygon);
