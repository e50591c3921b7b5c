/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-plane.h"
#include "fax/honbu-sheet-code.h"
#include "store/honbu-store.h"

/* The map of one report sheet: the base map, a lettered grid, and shelters as landmarks. */
typedef struct
{
  cairo_surface_t *drawing; /* a recording, in the pixels of the code's viewport */
  char *credit;
  gboolean pictured;
  double grid_m; /* the side of a square */
} HonbuSheetMap;

/* Pixels to the millimetre at which sheets are read. */
#define HONBU_SCAN_DENSITY 6

/* The key to an atlas outlines and numbers the other sheets, its @parts. */
HonbuSheetMap *honbu_sheet_map_new (HonbuStore *store,
                                    const HonbuSheetCode *code,
                                    const HonbuSheetCode *parts,
                                    guint n_parts);
void honbu_sheet_map_free (HonbuSheetMap *self);

/* A mask of where it has print, at HONBU_SCAN_DENSITY. */
PIX *honbu_sheet_map_to_mask (const HonbuSheetMap *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSheetMap, honbu_sheet_map_free)
