/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-query.h"

/* The way from the first report to now, as a slider has it. Time runs evenly along it, but for
 * quiet spells, which are cut short so that a busy day long ago is not lost in one pixel. */
typedef struct HonbuTimeline HonbuTimeline;

/* Where a workspace has too long a past for one, it is the part round the filter's moment. */
HonbuTimeline *honbu_timeline_new (HonbuStore *store, const HonbuFilter *filter, GError **error);
void honbu_timeline_free (HonbuTimeline *self);

gboolean honbu_timeline_is_empty (const HonbuTimeline *self);
gboolean honbu_timeline_covers (const HonbuTimeline *self, HonbuTime time);

/* A share is from 0 to 1. Times are whole minutes, and HONBU_TIME_LAST stands for now. */
double honbu_timeline_get_share (const HonbuTimeline *self, HonbuTime time);
HonbuTime honbu_timeline_get_time (const HonbuTimeline *self, double share);

/* The nearest moment before or after @time at which something was reported. */
HonbuTime honbu_timeline_step (const HonbuTimeline *self, HonbuTime time, gboolean forward);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTimeline, honbu_timeline_free)
