/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"

/* Reads a latitude and a longitude in either order: as decimals or as degrees, minutes and seconds,
 * with or without 北緯, N or "lat", or from a web map's address. Unless they say which is which
 * they must lie around Japan, or be decimals of which one can only be a longitude. NULL if they do
 * not. */
HonbuPlace *honbu_degrees_locate (const char *text);

/* Whether @position is in the box round Japan's islands. */
gboolean honbu_position_is_near_japan (HonbuPosition position);
