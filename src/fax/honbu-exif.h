/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

/* Where a JPEG photograph says that it was taken; NULL if it does not say, or is no JPEG. */
HonbuGeometry *honbu_exif_read_position (const char *path);
