/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "store/honbu-store.h"

/* The way from one kilometre post to the next. */
typedef struct
{
  GArray *positions; /* both posts, and the bends between */
  double length_m;
  gboolean on_road; /* rather than straight */
} HonbuTrack;

void honbu_track_init_straight (HonbuTrack *self, HonbuPosition from, HonbuPosition to);
void honbu_track_clear (HonbuTrack *self);

/* Lays a straight track along the base map's roads, if they join its ends by a way of about
 * @length_m. Returns whether the map has any exact roads there. */
gboolean honbu_track_lay_on_road (HonbuTrack *self, HonbuStore *store, double length_m);

/* Shares are of its length, from 0 to 1. */
HonbuPosition honbu_track_get_position (const HonbuTrack *self, double share);

/* Appends the bends after the share @from, and then the position at @to. */
void honbu_track_append_part (const HonbuTrack *self, double from, double to, GArray *positions);

/* How far along the straight line from @from to @to the spot nearest to @position is, as a share.
 */
double honbu_segment_project (HonbuPosition from, HonbuPosition to, HonbuPosition position);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuTrack, honbu_track_clear)
