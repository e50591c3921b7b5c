/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

/* How another system writes a position as a pair x, y: a coordinate reference system, and the
 * order of axes that its name implies. Use one from one thread at a time. */
typedef struct HonbuFrame HonbuFrame;

/* Our own: JGD2011, with the longitude in x. */
#define HONBU_FRAME_NATIVE "EPSG:6668"

/* "EPSG:6675" puts east in x. An OGC URN or URL follows the system's definition, and a JIS X 7115
 * name such as "JGD2000 / (B, L)" the order that it spells out. NULL is the native frame. */
HonbuFrame *honbu_frame_new (const char *name_or_null, GError **error);
void honbu_frame_free (HonbuFrame *self);

const char *honbu_frame_get_name (const HonbuFrame *self);

/* Both give FALSE for a position outside the system's range. */
gboolean honbu_frame_to_position (HonbuFrame *self, double x, double y, HonbuPosition *position);
gboolean honbu_frame_from_position (HonbuFrame *self, HonbuPosition position, double *x, double *y);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuFrame, honbu_frame_free)
