/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* What a server that keeps no versions holds of each record, as far as this workspace knows. */
typedef struct
{
  char *record;
  char *instance; /* its id there; NULL if it was sent to be added and no answer came */
  char *base;     /* the change that says what it holds */
  char *stamp;    /* tells whether it has changed since it was last read, or NULL */
} HonbuCounterpart;

/* All those at @url. */
GPtrArray *honbu_store_get_counterparts (HonbuStore *store,
                                         const char *url,
                                         gboolean training,
                                         GError **error);
gboolean honbu_store_set_counterpart (HonbuStore *store,
                                      const char *url,
                                      const HonbuCounterpart *counterpart,
                                      GError **error);
gboolean honbu_store_drop_counterpart (HonbuStore *store,
                                       const char *url,
                                       const char *record,
                                       GError **error);

/* The current versions of real records that are not what @url holds, and are in no conflict. */
GPtrArray *honbu_store_get_outdated_at (HonbuStore *store, const char *url, GError **error);

/* The same for a layer of one @theme, deletions last and from the end, since ids may be row
 * numbers. Of those that it has never held, only records that came from it or began here count, and
 * imported ones only after the version @since. */
GPtrArray *honbu_store_get_due_at (HonbuStore *store,
                                   const char *url,
                                   const HonbuTheme *theme,
                                   gint64 since,
                                   GError **error);

/* The servers that hold any. */
GStrv honbu_store_list_counterpart_urls (HonbuStore *store);

gboolean honbu_store_has_counterpart (HonbuStore *store, const char *url, const char *record);

/* The records of @theme, not deleted, that no such server holds. */
GPtrArray *honbu_store_get_without_counterpart (HonbuStore *store,
                                                const HonbuTheme *theme,
                                                gboolean training,
                                                GError **error);

/* Takes in @record as what @url now holds, as an edit of @base, which may be NULL. Its change id is
 * then that of the version which says so. */
gboolean honbu_store_observe (HonbuStore *store,
                              const char *url,
                              HonbuRecord *record,
                              const HonbuRecord *base,
                              GError **error);
