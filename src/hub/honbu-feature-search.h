/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-ogc-private.h"
#include "hub/honbu-predicate.h"

/* Finds the records of a feature type. It looks only at what the caller may see, so no match, order
 * or count depends on anything else. */

#define HONBU_MAX_SORT_KEYS 8

typedef struct
{
  HonbuFeatureType *type;
  HonbuPredicate *predicate; /* joins its parts by "and" */
  guint n_keys;
  const HonbuProperty *keys[HONBU_MAX_SORT_KEYS];
  int directions[HONBU_MAX_SORT_KEYS]; /* 1 or -1 */
} HonbuFeatureSearch;

/* Takes @type. */
void honbu_feature_search_init (HonbuFeatureSearch *self, HonbuFeatureType *type);
void honbu_feature_search_clear (HonbuFeatureSearch *self);

/* Reads "name DESC,other" or "-name,other". @text may be NULL. */
gboolean honbu_feature_search_sort_by (HonbuFeatureSearch *self, const char *text, GError **error);

/* The matches now, as an array of HonbuListed. */
GArray *
honbu_feature_search_run (const HonbuFeatureSearch *self, const HonbuOgcCall *call, GError **error);

/* Those of them that are in the set @ids; all if it is NULL. */
GArray *honbu_feature_search_run_among (const HonbuFeatureSearch *self,
                                        const HonbuOgcCall *call,
                                        GHashTable *ids,
                                        GError **error);

/* The matches for one who will read from @start to @end, or else the matches that their page before
 * that was taken from. The call's parameters tell this search from others. @number is 0, or
 * counts from 1 among several that are paged as one list. */
GArray *honbu_feature_search_page (const HonbuFeatureSearch *self,
                                   const HonbuOgcCall *call,
                                   guint number,
                                   gint64 start,
                                   gint64 end,
                                   GError **error);

/* The whole of a version that was listed. */
HonbuRecord *
honbu_listed_load (const GArray *listed, gint64 index, HonbuStore *store, GError **error);

/* As much of it as the caller may see, counted for the audit trail. */
HonbuRecord *
honbu_listed_reveal (const GArray *listed, gint64 index, const HonbuOgcCall *call, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuFeatureSearch, honbu_feature_search_clear)
