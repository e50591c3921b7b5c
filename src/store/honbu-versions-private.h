/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-derived-private.h"
#include "store/honbu-sql-private.h"

/* Rows of the versions table, as records. Failures are left on the store. */

/* Values of versions.standing, for pasting into SQL. */
#define PAST "0"
#define CURRENT "1"
#define SET_ASIDE "2"

/* versions.until: the earliest time at which a later version of the record was reported. */
#define SPELL_END(partition)                                                                       \
  "min (reported) OVER (" partition                                                                \
  " ORDER BY seq DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)"

/* The columns that honbu_versions_read() expects, from the table under the name "v". */
#define VERSION_COLUMNS                                                                            \
  "v.record, v.class, v.training, v.change, v.parent, v.number, v.standing = " SET_ASIDE           \
  ", v.reported, v.channel, v.author, v.source, v.deleted, v.disaster, v.placement,"               \
  " v.precision_m, v.geometry, v.fields, v.attachments, v.touched, v.overruled, v.withheld, v.local, v.origin"
#define N_VERSION_COLUMNS 23
#define SELECT_VERSIONS "SELECT " VERSION_COLUMNS " FROM versions v "

/* The next row as a record, or NULL after the last. */
HonbuRecord *honbu_versions_read (HonbuStore *store, HonbuRows *rows);

HonbuRecord *
honbu_versions_select_one (HonbuStore *store, const char *sql, const HonbuSqlArg *args);

/* Returns NULL, with the store's failure, if reading failed. */
GPtrArray *
honbu_versions_select (HonbuStore *store, const char *sql, const HonbuSqlArg *args, GError **error);

HonbuRecord *honbu_versions_get_current (HonbuStore *store, const char *id);
HonbuRecord *honbu_versions_get_change (HonbuStore *store, const char *change);

/* NULL for a NULL column. */
HonbuGeometry *honbu_versions_read_geometry (HonbuStore *store, HonbuRows *rows, int column);

/* Stores @record exactly as it is, and makes it current unless it is set aside.
 * @sender is the hub user who brought it, if any. Returns its place in the table. */
gint64 honbu_versions_insert (HonbuStore *store, const HonbuRecord *record, const char *sender);

/* The last 60 bits of a UUID, which are random. Each row holds the sum of these up to itself, so
 * two workspaces with the same sum at a row hold the same versions up to it. */
gint64 honbu_versions_fingerprint (const char *uuid);

/* Replaces the values of the stored version with the same change id. */
void honbu_versions_rewrite (HonbuStore *store, const HonbuRecord *version);

/* Makes the stored version @change the current one of the record @id. */
void honbu_versions_promote (HonbuStore *store, const char *id, const char *change);

/* Works out again when each version of the record gave way, after some have changed standing. */
void honbu_versions_retime (HonbuStore *store, const char *id);
