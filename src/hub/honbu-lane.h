/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"

/* What a request looks like at a glance. A wrong guess costs time, and never changes the answer. */
typedef enum
{
  HONBU_LANE_SMALL_WRITES,
  HONBU_LANE_LARGE_WRITES,
  HONBU_LANE_OTHER_WRITES,
  HONBU_LANE_LOCKS, /* which in PostgreSQL take a writer's turn */
  HONBU_LANE_SYNC,  /* what consoles ask all day, each of which takes a bounded time */
  HONBU_LANE_SPARQL,
  HONBU_LANE_OTHER,
  HONBU_N_LANES,
} HonbuLane;

#define HONBU_LANE_SMALL_BYTES ((gsize) 32 * 1024)

/* The body is looked at only if it @is_small. */
HonbuLane honbu_lane_choose (const HonbuRequest *request, gboolean is_small);
