/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-blocks.h"
#include "hub/honbu-sessions.h"
#include "model/honbu-xml.h"
#include "store/honbu-users.h"

/* The functions of the MLIT platform interface, apart from how a message arrives. */

typedef struct
{
  HonbuStore *store;
  HonbuSessions *sessions;
  HonbuAccess access;
  gboolean personal; /* may see personal data */
  HonbuCaller caller;
  const xmlNode *arguments; /* their parent; NULL if there are none */
  GString *reply;           /* receives the <return> elements */
  char *new_session;        /* set by Initialize, for the caller to free */

  /* See honbu-parcel.h. */
  HonbuBlocks *blocks; /* may be NULL */
  GBytes *received;    /* NULL unless the request was a parcel */
  GBytes **sent;       /* NULL unless the reply may be one */

  /* For the audit trail. */
  guint n_changed;
  guint n_refused;
  guint n_personal;
} HonbuCall;

/* Fails with HONBU_ERROR_NOT_FOUND for a function that does not exist. */
gboolean honbu_platform_call (const char *function, HonbuCall *call, GError **error);

/* The functions that have files of their own. */
gboolean honbu_platform_get_feature (HonbuCall *call, GError **error);
gboolean honbu_platform_transaction (HonbuCall *call, GError **error);

/* Those of the location reference. */
gboolean honbu_platform_get_search_case (HonbuCall *call, GError **error);
gboolean honbu_platform_get_type (HonbuCall *call, GError **error);
gboolean honbu_platform_get_instance (HonbuCall *call, GError **error);
gboolean honbu_platform_search_instance (HonbuCall *call, GError **error);
gboolean honbu_platform_search_parent_instance (HonbuCall *call, GError **error);
gboolean honbu_platform_search_child_instance (HonbuCall *call, GError **error);

/* The current version of the record that a FeatureIdentifier names; NULL if there is none or it is
 * deleted. */
gboolean honbu_platform_find (HonbuCall *call,
                              const xmlNode *identifier,
                              HonbuRecord **record,
                              GError **error);

/* A copy of as much of @record as the caller may see; NULL if that is none of it. */
HonbuRecord *honbu_platform_reveal (HonbuCall *call, const HonbuRecord *record);

gboolean honbu_platform_check_may_edit (HonbuAccess access, GError **error);
