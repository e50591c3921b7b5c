/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-places.h"

/* The posts of one branch of a road, or of one bank of a river, joined into runs.
 *
 * Tables give only each post's distance, and one route may count the same kilometres twice: on a
 * bypass, or from a second origin far away. So a post is joined to the next one that it can have
 * been measured to, which is no further off than their difference. */
typedef struct HonbuPostLine HonbuPostLine;

/* No position is given between posts that are further apart. */
#define HONBU_POST_MAX_GAP_KM 20

/* Somewhere on a line. */
typedef struct
{
  double km;
  HonbuPosition position;
  double precision_m;
  double gap_km; /* between the posts on either side; 0 at a post */
  guint before;  /* which posts those are */
  guint after;
} HonbuSpot;

/* Takes those of @entries, which are in order of km and must outlive it, that have @spelling.
 * From one post to the next it follows the base map of @roads_or_null, or else goes straight. */
HonbuPostLine *
honbu_post_line_new (const GPtrArray *entries, const char *spelling, HonbuStore *roads_or_null);
void honbu_post_line_free (HonbuPostLine *self);

/* Of HonbuSpot, likeliest first: one for each run that has @km. */
GArray *honbu_post_line_find (HonbuPostLine *self, double km);

/* The post whose distance is nearest to @km. FALSE if none is within @reach_km. */
gboolean
honbu_post_line_find_post (const HonbuPostLine *self, double km, double reach_km, HonbuSpot *spot);

/* The spot that is nearest to @position, to a tenth of a kilometre. FALSE if there are no posts. */
gboolean honbu_post_line_project (HonbuPostLine *self, HonbuPosition position, HonbuSpot *spot);

/* The line through every post from @start up to the higher @end_km, or down from there if
 * @backwards. Raises the precision of @start to that of the whole. NULL if the run ends first. */
HonbuGeometry *
honbu_post_line_follow (HonbuPostLine *self, HonbuSpot *start, double end_km, gboolean backwards);

/* Adds a path for each run. */
void honbu_post_line_trace (const HonbuPostLine *self, HonbuGeometryBuilder *builder);

/* The id of the row of the post before @spot. */
gint64 honbu_post_line_get_row (const HonbuPostLine *self, const HonbuSpot *spot);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPostLine, honbu_post_line_free)
