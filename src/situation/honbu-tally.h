/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-query.h"

/* How many records there are of each style: the counts of the legend and the status bar. */
typedef struct HonbuTally HonbuTally;

typedef struct
{
  guint damage;
  guint closed_roads;
  guint open_shelters; /* full ones included */
  gint64 evacuees;     /* in those, where the number is known; -1 if it is in none */
} HonbuHeadline;

/* What so many @records of @style, with @people in them, come to. */
HonbuHeadline honbu_headline_of (const HonbuStyle *style, guint records, gint64 people);

/* With commas, as in both Japanese and English. Below zero, it is not known. */
char *honbu_tally_format (gint64 count);

/* The filter's bounds must be NULL. */
HonbuTally *honbu_tally_new (HonbuStore *store, const HonbuFilter *filter, GError **error);
void honbu_tally_free (HonbuTally *self);

guint honbu_tally_get_style (const HonbuTally *self, const HonbuStyle *style);
guint honbu_tally_get_theme (const HonbuTally *self, const HonbuTheme *theme);
guint honbu_tally_get_total (const HonbuTally *self);
HonbuHeadline honbu_tally_get_headline (const HonbuTally *self);

/* For a list that shows no more than @limit of its @total. */
char *honbu_tally_describe_listed (guint limit, guint total);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTally, honbu_tally_free)
