/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/fax/honbu-fax-review.h"
#include "app/honbu-job-queue.h"

struct _HonbuFaxReview
{
  GObject parent_instance;

  HonbuConsole *console;
  HonbuJobQueue *writing; /* so that a claim, the edits and the release keep their order */
  HonbuJobQueue *loading; /* NULL unless a page is open */
  GHashTable *passed;     /* the ids of the pages that this run has come to */

  HonbuOpenFax open;
  HonbuRecord *loaded;     /* the version whose picture and text are in, or on their way */
  const HonbuClass *klass; /* that the clerk chose, or NULL */
  gboolean claimed;        /* it has been asked for since it was last free */

  HonbuSketch *form_sketch;
  gboolean held_up;
};

void honbu_fax_review_emit_changed (HonbuFaxReview *self);
void honbu_fax_review_emit_notice (HonbuFaxReview *self, const char *text);

/* Works out again what follows from the open page's record. */
void honbu_fax_review_derive (HonbuFaxReview *self);

/* The same after an edit, which is also stored. */
void honbu_fax_review_commit (HonbuFaxReview *self);

/* The tool that the page most likely needs. */
HonbuFaxTool honbu_fax_review_choose_tool (HonbuFaxReview *self);
