/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-versions-private.h"

/* A record's versions form a graph: each follows all that its author had seen. These keep the
 * current version and the conflicts in step with it. Failures are left on the store. */

/* Makes @record a new version that follows @base, which is NULL for a first version. It touches the
 * parts in which they differ, and @settled_part even if that is unchanged. */
void honbu_lineage_follow (HonbuRecord *record, const HonbuRecord *base, const char *settled_part);

/* Whether @version follows just what @current, which may be NULL, stands for. */
gboolean honbu_lineage_continues (const HonbuRecord *version, const HonbuRecord *current);

gboolean
honbu_lineage_check_kind (const HonbuRecord *version, const HonbuRecord *current, GError **error);

/* Stores @version: as the successor of @current, or, if @forked, to be settled. If @unsent, it and
 * its new attachments enter the outbox. */
void honbu_lineage_insert (HonbuStore *store,
                           HonbuRecord *version,
                           const HonbuRecord *current,
                           gboolean forked,
                           const char *sender,
                           gboolean unsent);

/* Works out the record's current version and conflicts from all its versions. Where @newcomer would
 * displace a value, a ruling is appended that it came second. */
void honbu_lineage_settle (HonbuStore *store, const char *id, const HonbuRecord *newcomer);

/* Inserts a version that was made here, and settles the record if need be. */
void honbu_lineage_append (HonbuStore *store,
                           HonbuRecord *version,
                           const HonbuRecord *current,
                           const char *sender);
