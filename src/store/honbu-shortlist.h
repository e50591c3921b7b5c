/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The best few of any number of pins, so that only their rows need be read. */
typedef struct HonbuShortlist HonbuShortlist;

/* The weightier is better, then the later, then the one stored first. */
typedef struct
{
  gint64 weight;
  gint64 time;
  gint64 seq;
} HonbuRanking;

HonbuShortlist *honbu_shortlist_new (guint limit);
void honbu_shortlist_free (HonbuShortlist *self);

void honbu_shortlist_offer (HonbuShortlist *self, HonbuRanking ranking);

/* Of gint64, in no order. */
GArray *honbu_shortlist_get_seqs (const HonbuShortlist *self);

/* Negative if @a is better. */
int honbu_ranking_compare (const HonbuRanking *a, const HonbuRanking *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuShortlist, honbu_shortlist_free)
