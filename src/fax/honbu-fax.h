/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-mark.h"
#include "fax/honbu-registration.h"
#include "fax/honbu-sheet-code.h"
#include "fax/honbu-sheet-layout.h"
#include "model/honbu-record.h"

/* A received page is a record of the class honbu:Fax, with its file attached. It syncs like any
 * other, and so does what was read from it. These are its fields. A page that is pinned to a place
 * has that place as the record's own geometry. */

#define HONBU_FAX_CLASS "honbu:Fax"

typedef enum
{
  HONBU_FAX_UNREAD,
  HONBU_FAX_SHEET,      /* a report sheet, placed and read */
  HONBU_FAX_SKETCH,     /* anything that is no report sheet */
  HONBU_FAX_NUMBER,     /* a sheet whose codes are destroyed, so its number must be typed */
  HONBU_FAX_DOUBTFUL,   /* a sheet that cannot be placed with confidence */
  HONBU_FAX_UNREADABLE, /* there is no picture */
  HONBU_N_FAX_READINGS,
} HonbuFaxReading;

/* What a clerk should check on a sheet. */
typedef enum
{
  HONBU_DOUBT_INK = 1 << 0,   /* the map has writing that is no cross, stroke or loop */
  HONBU_DOUBT_PRINT = 1 << 1, /* what was printed on the map is not known here */
  HONBU_DOUBT_TICKS = 1 << 2, /* answers contradict each other, or are not in their boxes */
  HONBU_DOUBT_SHAPE = 1 << 3, /* part of the map is out of place */
} HonbuFaxDoubts;

HonbuFaxReading honbu_fax_get_reading (const HonbuRecord *fax);
void honbu_fax_set_reading (HonbuRecord *fax, HonbuFaxReading reading, HonbuFaxDoubts doubts);

HonbuFaxDoubts honbu_fax_get_doubts (const HonbuRecord *fax);

gboolean honbu_fax_is_done (const HonbuRecord *fax);
void honbu_fax_set_done (HonbuRecord *fax, gboolean done);

/* FALSE unless it is a sheet whose code is known. It may still be too doubtful to be placed. */
gboolean honbu_fax_get_code (const HonbuRecord *fax, HonbuSheetCode *code);

/* Whether it is a drill's sheet among real faxes. */
gboolean honbu_fax_is_stray_drill (const HonbuRecord *fax);

/* An array of HonbuControlPoint. */
GArray *honbu_fax_get_points (const HonbuRecord *fax);
void honbu_fax_set_points (HonbuRecord *fax, const GArray *points);

/* Fits those points. */
gboolean honbu_fax_register (const HonbuRecord *fax,
                             const HonbuPage *page,
                             HonbuRegistration *registration,
                             GError **error);

/* An array of HonbuMark, in the page's pixels. */
GArray *honbu_fax_get_marks (const HonbuRecord *fax);
void honbu_fax_set_marks (HonbuRecord *fax, const GArray *marks);

gboolean honbu_fax_has_tick (const HonbuRecord *fax, const HonbuSheetBox *box);
void honbu_fax_add_tick (HonbuRecord *fax, const HonbuSheetBox *box);

/* The answer to the question named @field, or NULL if it has none or several. Of several kinds,
 * which do not contradict each other, it is the first. */
const HonbuSheetBox *honbu_fax_get_answer (const HonbuRecord *fax, const char *field);

/* Clockwise degrees by which the page is turned to stand upright. */
double honbu_fax_get_turn (const HonbuRecord *fax);
void honbu_fax_set_turn (HonbuRecord *fax, double degrees);

/* Why the page was not placed, or what to check on it, in sentences. NULL if all is well. */
char *honbu_fax_describe (const HonbuRecord *fax);
