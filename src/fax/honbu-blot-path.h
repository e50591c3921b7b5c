/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-plane.h"

/* The longest way through @blot that starts and ends on @evidence, a mask of the whole picture. It
 * is an array of HonbuPoint in that picture's pixels, along the middle of the ink. Empty if the
 * blot has no evidence. */
GArray *honbu_blot_find_path (const HonbuBlot *blot, PIX *evidence);

/* A mask like @like, of all that a pen along @path could have inked. */
PIX *honbu_path_draw (const GArray *path, PIX *like);

double honbu_path_get_length (const GArray *path);

/* A copy without the points that lie within @tolerance of the line through the rest. */
GArray *honbu_path_simplify (const GArray *path, double tolerance);
