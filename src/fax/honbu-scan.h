/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-anchors.h"
#include "fax/honbu-sheet-map.h"

/* A returned sheet, put back into the shape in which it was printed, at HONBU_SCAN_DENSITY. It is
 * slightly blurred, which fades specks more than lines. */
typedef struct
{
  PIX *grey;
  PIX *streaks; /* a mask */
  int black;    /* the ink of solid print */
} HonbuScan;

#define HONBU_SCAN_MM(millimetres) ((int) ((millimetres) *HONBU_SCAN_DENSITY))
#define HONBU_SCAN_AREA(square_mm) ((int) ((square_mm) *HONBU_SCAN_DENSITY * HONBU_SCAN_DENSITY))

HonbuScan *honbu_scan_new (const HonbuInk *ink, const HonbuAnchors *anchors);
void honbu_scan_free (HonbuScan *self);

cairo_rectangle_int_t honbu_scan_get_map_rect (void);

/* Reads either copy of the code, or what is left of both. */
gboolean honbu_scan_read_code (const HonbuScan *self, HonbuSheetCode *code);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuScan, honbu_scan_free)
