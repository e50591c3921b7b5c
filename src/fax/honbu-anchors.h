/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-ink.h"
#include "fax/honbu-sheet-layout.h"

/* One way in which discs on a page fit the anchors of a report sheet. */
typedef struct
{
  HonbuPoint places[HONBU_SHEET_N_ANCHORS]; /* in the page's millimetres */
  gboolean found[HONBU_SHEET_N_ANCHORS];
  guint n_found;
  HonbuHomography to_paper; /* from the sheet's millimetres */
  double miss;              /* of the worst anchor, in those */
} HonbuAnchors;

/* The best fit of at least six of the eight, at any size, angle and perspective. */
gboolean honbu_anchors_find (HonbuAnchors *self, const HonbuInk *ink);
