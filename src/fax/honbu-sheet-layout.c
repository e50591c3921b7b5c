/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet-layout.h"

#include <glib/gi18n.h>

#define BOX_SIDE 5.6
#define BOXES_LEFT 42
#define BOXES_TOP 207.5
#define COLUMN_PITCH 27
#define ROW_PITCH 8.2

const HonbuPoint honbu_sheet_anchors[HONBU_SHEET_N_ANCHORS] = {
  { 15, 19 },  { 15, 100 }, { 15, 200 },  { 15, 278 },
  { 195, 19 }, { 195, 60 }, { 195, 160 }, { 195, 278 },
};

const HonbuPoint honbu_sheet_codes[HONBU_SHEET_N_CODES] = { { 25, 13 }, { 153.5, 211 } };

static const HonbuSheetField kind = { "kind", NC_ ("sheet", "Kind"), TRUE };
static const HonbuSheetField scale = { "scale", NC_ ("sheet", "Scale") };
static const HonbuSheetField human = { "human", NC_ ("sheet", "Casualties") };
static const HonbuSheetField restriction = { "restriction", NC_ ("sheet", "Traffic") };

const HonbuSheetBox honbu_sheet_boxes[HONBU_SHEET_N_BOXES] = {
  { &kind, "landslide", NC_ ("sheet", "Landslide"), 0, 0 },
  { &kind, "flooding", NC_ ("sheet", "Flooding"), 0, 1 },
  { &kind, "building", NC_ ("sheet", "Building"), 0, 2 },
  { &kind, "fire", NC_ ("sheet", "Fire"), 0, 3 },
  { &kind, "road", NC_ ("sheet", "Road, bridge"), 1, 0 },
  { &kind, "damage", NC_ ("sheet", "Other harm"), 1, 1 },
  { &kind, "restriction", NC_ ("sheet", "Restriction"), 1, 2 },
  { &kind, "shelter", NC_ ("sheet", "Shelter"), 1, 3 },
  { &scale, "1", NC_ ("sheet", "Critical"), 2, 0 },
  { &scale, "2", NC_ ("sheet", "Major"), 2, 1 },
  { &scale, "3", NC_ ("sheet", "Moderate"), 2, 2 },
  { &scale, "4", NC_ ("sheet", "Minor"), 2, 3 },
  { &human, "true", NC_ ("sheet", "Yes"), 3, 0 },
  { &human, "false", NC_ ("sheet", "None"), 3, 1 },
  { &restriction, "1", NC_ ("sheet", "Closed"), 4, 0 },
  { &restriction, "5", NC_ ("sheet", "One side"), 4, 1 },
  { &restriction, "8", NC_ ("sheet", "No lorries"), 4, 2 },
  { &restriction, "0", NC_ ("sheet", "Open"), 4, 3 },
};

cairo_rectangle_t
honbu_sheet_box_get_rect (const HonbuSheetBox *self)
{
  return (cairo_rectangle_t){ BOXES_LEFT + self->column * COLUMN_PITCH,
                              BOXES_TOP + self->row * ROW_PITCH, BOX_SIDE, BOX_SIDE };
}

const char *
honbu_sheet_translate (const char *label)
{
  return g_dpgettext2 (NULL, "sheet", label);
}
