/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-features.h"

/* Publishers cut a road at every crossing. Joined up again it is far quicker to draw from afar, and
 * long enough to bear its name. */

typedef struct HonbuLineJoiner HonbuLineJoiner;

HonbuLineJoiner *honbu_line_joiner_new (void);
void honbu_line_joiner_free (HonbuLineJoiner *self);

/* Keeps the paths of @lines, to be joined to those of the same layer, flags and name. */
void honbu_line_joiner_add (HonbuLineJoiner *self,
                            const HonbuMapShape *model,
                            const HonbuGeometryBuilder *lines);

/* Stores them all, joined wherever exactly two end at one position. */
gboolean honbu_line_joiner_finish (HonbuLineJoiner *self, HonbuPackLoad *load, GError **error);
