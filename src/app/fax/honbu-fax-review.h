/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-console.h"
#include "fax/honbu-fax-handling.h"
#include "fax/honbu-placer.h"
#include "model/honbu-place.h"
#include "model/honbu-sketch.h"

/* The page that a clerk has open, as every widget that shows it sees it. It is claimed while it is
 * open. An edit shows at once, and is stored in the background.
 *
 * Signals: "changed"; "loaded" when a page's picture is in, or it has been read anew; and "notice"
 * (a sentence) when something has happened that the clerk did not ask for. */

/* What a click on the page or the map does. */
typedef enum
{
  HONBU_FAX_TOOL_PIN,
  HONBU_FAX_TOOL_MATCH,
  HONBU_FAX_TOOL_TRACE,
  HONBU_FAX_TOOL_ADD_MARK,
} HonbuFaxTool;

typedef struct
{
  HonbuRecord *fax;
  HonbuFaxState state;
  char *problem;        /* why there is no picture */
  char *number_problem; /* why the typed sheet number was refused */
  GPtrArray *places;    /* that its text names; NULL until they are found */
  GPtrArray *records;   /* that were made from it; another array whenever they change */

  /* NULL until the picture is in */
  HonbuPage *original;
  HonbuPage *clean;
  HonbuPage *notes; /* only a sheet has them */
  HonbuPlacer *placer;
  GPtrArray *proposals;
  HonbuRecord *report; /* for the form; NULL if the page can make none */

  HonbuFaxTool tool;
  HonbuSketch *new_mark; /* while one is being added */
} HonbuOpenFax;

#define HONBU_TYPE_FAX_REVIEW (honbu_fax_review_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFaxReview, honbu_fax_review, HONBU, FAX_REVIEW, GObject)

HonbuFaxReview *honbu_fax_review_new (HonbuConsole *console);

/* NULL unless a page is open. It is valid until the next call that changes anything. */
const HonbuOpenFax *honbu_fax_review_get (HonbuFaxReview *self);

/* Starts a new run through the inbox at the page @id. */
void honbu_fax_review_open (HonbuFaxReview *self, const char *id);

/* Goes to the oldest free page that this run has not come to. With none, it closes and says so. */
gboolean honbu_fax_review_open_next (HonbuFaxReview *self);
void honbu_fax_review_close (HonbuFaxReview *self);

void honbu_fax_review_take_over (HonbuFaxReview *self);
void honbu_fax_review_set_handled (HonbuFaxReview *self, const char *id, gboolean done);
void honbu_fax_review_read_as (HonbuFaxReview *self, const char *number);

/* Says what the form beside the map is: this page's, with its @sketch; that of another report,
 * which the map then belongs to; or neither. */
void honbu_fax_review_set_form (HonbuFaxReview *self, HonbuSketch *sketch, gboolean is_other);
gboolean honbu_fax_review_is_held_up (HonbuFaxReview *self);

/* Whether a page is open whose picture is still to come. */
gboolean honbu_fax_review_is_loading (HonbuFaxReview *self);

/* Whether a page is open that is neither done nor someone else's. */
gboolean honbu_fax_review_is_ours (HonbuFaxReview *self);

/* Whether it is also on show and not held up. The edits below do nothing otherwise. */
gboolean honbu_fax_review_can_edit (HonbuFaxReview *self);

/* NULL unless the page is placed. */
const HonbuRegistration *honbu_fax_review_get_registration (HonbuFaxReview *self);

/* What the tool draws in, or NULL if it does not draw. */
HonbuSketch *honbu_fax_review_get_sketch (HonbuFaxReview *self);

/* A HonbuGeometry or NULL for each record that accepting would make, the form's first. */
GPtrArray *honbu_fax_review_list_shapes (HonbuFaxReview *self);

void honbu_fax_review_set_tool (HonbuFaxReview *self, HonbuFaxTool tool);
void honbu_fax_review_set_class (HonbuFaxReview *self, const HonbuClass *klass);
void honbu_fax_review_turn (HonbuFaxReview *self, double degrees);

/* Clicks, which go to the tool. One on the map may be off by @precision_m. */
void honbu_fax_review_pick_pixel (HonbuFaxReview *self, HonbuPoint pixel);
void
honbu_fax_review_pick_position (HonbuFaxReview *self, HonbuPosition position, double precision_m);

void honbu_fax_review_remove_point (HonbuFaxReview *self, guint index);

/* Stores the points after the placer has been changed. */
void honbu_fax_review_keep_points (HonbuFaxReview *self);

/* NULL takes the pin out. */
void honbu_fax_review_pin (HonbuFaxReview *self, const HonbuPlace *place_or_null);

void honbu_fax_review_drop_mark (HonbuFaxReview *self, guint index);
void honbu_fax_review_drop_all_marks (HonbuFaxReview *self);

/* A point is finished by its one click. FALSE if the mark is refused, and is still being drawn. */
void honbu_fax_review_begin_mark (HonbuFaxReview *self, HonbuShape shape);
gboolean honbu_fax_review_finish_mark (HonbuFaxReview *self);
