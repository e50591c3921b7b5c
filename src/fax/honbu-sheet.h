/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-sheet-code.h"
#include "store/honbu-store.h"

/* Printing report sheets, one or a whole atlas. */

#define HONBU_ATLAS_MAX_SHEETS 100

typedef enum
{
  HONBU_PAPER_A4,
  HONBU_PAPER_B4, /* JIS */
  HONBU_PAPER_A3,
  HONBU_N_PAPERS,
} HonbuPaper;

typedef struct
{
  HonbuBounds bounds;
  gboolean training;
  HonbuPaper paper;
  guint scale;          /* 25000 for an atlas at 1:25,000; 0 for one sheet that shows it all */
  const char *reply_to; /* the fax number to print on it, or NULL */
  guint *n_done;        /* counts the sheets as they are drawn, atomically, or is NULL */
} HonbuSheetOrder;

const char *honbu_paper_to_name (HonbuPaper paper);

/* A HonbuSheetCode for each page, not yet numbered. An atlas of several sheets starts with one
 * that shows where the others lie. It is quick, and needs no workspace. */
GArray *honbu_sheet_plan (const HonbuSheetOrder *order, GError **error);

/* The denominator of the scale at which a planned sheet prints. */
double honbu_sheet_get_scale (const HonbuSheetCode *code, HonbuPaper paper);

/* Makes the PDF, and registers each sheet in the workspace so that any console can read it. If
 * @layout is not NULL, it is set to JSON that says where the maps and the boxes are. */
GBytes *honbu_sheet_print (HonbuStore *store,
                           const HonbuSheetOrder *order,
                           char **layout,
                           GCancellable *cancellable,
                           GError **error);
