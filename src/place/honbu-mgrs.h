/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"

/* The Military Grid Reference System, which the Self-Defense Forces call the UTM grid. */

/* The middle of the square that @text names: "53SPB6834440325", with or without spaces, and to any
 * precision. Without its zone, or with digits alone, it is the one nearest to @near_or_null; with
 * no zone and nothing near, each in Japan. NULL if @text is no reference. */
GPtrArray *honbu_mgrs_locate (const char *text, const HonbuPosition *near_or_null);

/* The 10 m square that holds @position, or NULL near the poles. */
HonbuPlace *honbu_mgrs_reverse (HonbuPosition position);
