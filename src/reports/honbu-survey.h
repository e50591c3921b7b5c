/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "answers/honbu-municipalities.h"
#include "reports/honbu-figures.h"
#include "store/honbu-query.h"

G_BEGIN_DECLS

/* The records that reports are filled from, read once. */

typedef struct
{
  HonbuRecord *record; /* without its personal values */
  const HonbuStyle *style;
  const HonbuMunicipality *municipality; /* or NULL */
  HonbuFigures *figures;                 /* what it counts for; NULL if for nothing */
} HonbuFact;

typedef struct
{
  HonbuMunicipalities *municipalities;
  GPtrArray *facts;       /* by municipality, and there the worst first */
  GPtrArray *table_rows;  /* of HonbuFact too, oldest first; no count takes them */
  guint n_repeats;        /* records that only repeat one of the facts */
  const HonbuFact *quake; /* the one that the disaster is about, or NULL */
  GPtrArray *bulletins;   /* of HonbuBulletin: the warnings in force, and that earthquake */
} HonbuSurvey;

/* Some of the facts, and what is to be known of them. */
typedef struct
{
  const char *label; /* not yet translated; its context is "report" */
  const char *theme;
  const char *styles[4];    /* none for all */
  const HonbuRole *measure; /* NULL to count the records */
  const char *figure;       /* in a tally, this one of the ledger stands in place of all that */
  gboolean needs_word;      /* none is not known, unless some record of the theme gives its state */
} HonbuCount;

/* @for_public leaves out all that is not confirmed. Records that last, or that name no disaster,
 * come with any disaster. */
HonbuSurvey *honbu_survey_new (HonbuStore *store,
                               const HonbuFilter *filter,
                               gboolean for_public,
                               GCancellable *cancellable,
                               GError **error);
void honbu_survey_free (HonbuSurvey *self);

/* The filter that lets in what the JMA says of this disaster. It points into @self. */
HonbuFilter honbu_survey_narrow_to_bulletins (const HonbuSurvey *self, const HonbuFilter *filter);

/* The municipality that an office's name begins with, or NULL. */
const HonbuMunicipality *honbu_survey_find_municipality (const HonbuSurvey *self,
                                                         const char *prefecture_or_null,
                                                         const char *name_or_null);

/* The one prefecture that all the facts that tell are in, or NULL. */
const HonbuPrefecture *honbu_survey_find_prefecture (const HonbuSurvey *self);

/* Their names if there are several, or else NULL. */
char *honbu_survey_name_prefectures (const HonbuSurvey *self);

/* These give arrays that do not own their facts. */
GPtrArray *honbu_facts_select (const GPtrArray *facts, const HonbuCount *count);
GPtrArray *honbu_facts_select_class (const GPtrArray *facts, const char *class_name);

/* A measure is HONBU_FIGURE_UNKNOWN unless a record gives it, or the records show that there is
 * nothing to measure. */
gint64 honbu_facts_count (const GPtrArray *facts, const HonbuCount *count);

/* For sorting an array of facts with the worst first, or the oldest. */
int honbu_facts_compare_by_time (gconstpointer a, gconstpointer b);
int honbu_facts_compare_by_rank (gconstpointer a, gconstpointer b);

gboolean honbu_fact_is_counted (const HonbuFact *fact, const HonbuCount *count);
gboolean honbu_fact_has_casualties (const HonbuFact *self);
gboolean honbu_fact_is_a (const HonbuFact *self, const char *class_name);

/* The value of a field, as people read it. NULL if it is not known, or @name is NULL. */
char *honbu_fact_display (const HonbuFact *self, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSurvey, honbu_survey_free)

G_END_DECLS
