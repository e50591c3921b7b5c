/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-applic-kind.h"

/* The filters of an APPLIC query, which follow from the keys of its kind. */

typedef enum
{
  HONBU_APPLIC_EQUAL,
  HONBU_APPLIC_FROM,
  HONBU_APPLIC_UNTIL,
  HONBU_APPLIC_CLOSED, /* 災害終結フラグ */
} HonbuApplicTest;

typedef struct
{
  char *name; /* of its element */
  HonbuApplicTest test;
  const HonbuField *field; /* NULL for HONBU_APPLIC_CLOSED */
  char *value;             /* in its stored form; NULL if the query does not use this filter */
} HonbuApplicFilter;

typedef struct
{
  GArray *filters;
  GHashTable *closed; /* the names of the disasters that have ended */
} HonbuApplicQuery;

/* An array of HonbuApplicFilter with no values, in the order of their elements. */
GArray *honbu_applic_list_filters (const HonbuClass *kind);

/* Refuses an element that is no filter of @kind, rather than answer another question. */
gboolean honbu_applic_query_read (HonbuApplicQuery *self,
                                  const xmlNode *message,
                                  const HonbuClass *kind,
                                  HonbuStore *store,
                                  gboolean training,
                                  GError **error);
gboolean honbu_applic_query_matches (const HonbuApplicQuery *self, const HonbuRecord *view);
void honbu_applic_query_clear (HonbuApplicQuery *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuApplicQuery, honbu_applic_query_clear)
