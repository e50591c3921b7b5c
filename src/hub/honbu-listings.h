/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* The results of recent searches, so that a client that reads page after page gets each record
 * once, as it was at the first page, and the search is made once. Any thread may call these. */
typedef struct HonbuListings HonbuListings;

/* One version of a record, by its place in the workspace. */
typedef gint64 HonbuListed;

/* A page of the results of one search. */
typedef struct
{
  const char *search; /* the same for every page, and for no other user's search */
  const char *mark;   /* the workspace's, now */
  gint64 start;
  gint64 end;
  HonbuStore *store; /* in PostgreSQL, the next page may be asked of another hub */
} HonbuPaging;

HonbuListings *honbu_listings_new (void);
void honbu_listings_free (HonbuListings *self);

/* A new reference to the array of HonbuListed whose last page ended where this one starts, or else
 * to one that is still true. NULL if there is neither. */
GArray *honbu_listings_find (HonbuListings *self, const HonbuPaging *paging);
void honbu_listings_keep (HonbuListings *self, const HonbuPaging *paging, GArray *listed);
