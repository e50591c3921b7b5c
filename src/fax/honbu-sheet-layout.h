/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "render/honbu-viewport.h"

/* Where everything is on a report sheet, in millimetres from the top left corner of A4. Larger
 * paper has the same layout enlarged.
 *
 * Sheets lie in drawers for years. To move anything here, give the code a new format, and keep
 * reading this one. */

#define HONBU_SHEET_WIDTH 210
#define HONBU_SHEET_HEIGHT 297

#define HONBU_SHEET_MAP ((cairo_rectangle_t){ 24, 50, 162, 146 })
#define HONBU_SHEET_SENDER ((cairo_rectangle_t){ 24, 249, 104, 12 })
#define HONBU_SHEET_TIME ((cairo_rectangle_t){ 128, 249, 58, 12 })
#define HONBU_SHEET_NOTES ((cairo_rectangle_t){ 24, 261, 162, 23 })

/* The map's frame lies this far outside the map, and is this thick. */
#define HONBU_SHEET_FRAME_GAP 0.6
#define HONBU_SHEET_FRAME_WIDTH 0.6

/* Discs down each margin, the left first. Their spacing tells which way up the sheet is. */
#define HONBU_SHEET_N_ANCHORS 8
#define HONBU_SHEET_ANCHOR_RADIUS 3.5
extern const HonbuPoint honbu_sheet_anchors[HONBU_SHEET_N_ANCHORS];

/* The top left corner of each copy of the code. They share no row or column, so that one streak
 * cannot cross both. A module is five lines of a standard fax. */
#define HONBU_SHEET_N_CODES 2
#define HONBU_SHEET_MODULE 1.3
extern const HonbuPoint honbu_sheet_codes[HONBU_SHEET_N_CODES];

/* A question that is answered by ticking one box. */
typedef struct
{
  const char *name;
  const char *label; /* not yet translated, with the context "sheet" */
  gboolean several;  /* more than one of its answers can be true */
} HonbuSheetField;

typedef struct
{
  const HonbuSheetField *field;
  const char *value;
  const char *label; /* likewise */
  guint row;
  guint column;
} HonbuSheetBox;

#define HONBU_SHEET_N_BOXES 18
extern const HonbuSheetBox honbu_sheet_boxes[HONBU_SHEET_N_BOXES];

cairo_rectangle_t honbu_sheet_box_get_rect (const HonbuSheetBox *self);
const char *honbu_sheet_translate (const char *label);
