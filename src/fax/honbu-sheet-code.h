/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-viewport.h"

/* What a report sheet says of itself in its QR code: enough to place it with no look-up. */
typedef struct
{
  gboolean training;
  gboolean pictured; /* its map has raster tiles, whose print cannot be told from pen unaided */
  guint x;           /* the map's centre in Web Mercator, in billionths */
  guint y;
  guint span;   /* the map's width, on a logarithmic scale */
  guint number; /* six digits, the last of which checks the others */
} HonbuSheetCode;

/* Logical pixels to the millimetre of the printed map. */
#define HONBU_SHEET_MAP_DENSITY 3

#define HONBU_SHEET_CODE_MODULES 25

typedef enum
{
  HONBU_MODULE_DARK = 1 << 0,
  HONBU_MODULE_FIXED = 1 << 1, /* the same in every code */
} HonbuModuleFlags;

typedef struct
{
  guint8 flags[HONBU_SHEET_CODE_MODULES][HONBU_SHEET_CODE_MODULES]; /* by row */
} HonbuModules;

/* The closest map that shows all of @bounds. It has no number yet. */
HonbuSheetCode honbu_sheet_code_cover (const HonbuBounds *bounds, gboolean training);

HonbuViewport honbu_sheet_code_get_viewport (const HonbuSheetCode *self);
HonbuBounds honbu_sheet_code_get_bounds (const HonbuSheetCode *self);

/* The place that a point of the sheet stands for, whether on the map or beside it. */
HonbuPosition honbu_sheet_code_locate (const HonbuSheetCode *self, HonbuPoint point);

/* Metres on the ground to a millimetre of an A4 sheet. */
double honbu_sheet_code_get_metres (const HonbuSheetCode *self);

char *honbu_sheet_code_to_text (const HonbuSheetCode *self);
gboolean honbu_sheet_code_parse (HonbuSheetCode *self, const char *text_or_null);

HonbuModules honbu_sheet_code_to_modules (const HonbuSheetCode *self);
gboolean honbu_sheet_code_from_modules (HonbuSheetCode *self, const HonbuModules *modules);

/* Looks for a code anywhere in @picture, which has a byte of brightness to a pixel. */
gboolean honbu_sheet_code_from_picture (HonbuSheetCode *self,
                                        const guint8 *picture,
                                        guint width,
                                        guint height);

/* The sheet number for any @seed. */
guint honbu_sheet_number_make (guint seed);
char *honbu_sheet_number_to_text (guint number);

/* Takes any width of digit, with spaces or a dash. Refuses one that is mistyped. */
gboolean honbu_sheet_number_parse (const char *text, guint *number, GError **error);
