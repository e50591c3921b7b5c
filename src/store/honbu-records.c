/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-records.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "store/honbu-lineage-private.h"
#include "store/honbu-links.h"
#include "store/honbu-versions-private.h"

HonbuRecord *
honbu_store_get (HonbuStore *store, const char *id, GError **error)
{
  HonbuRecord *record = NULL;

  if (honbu_store_find (store, id, &record, error) && record == NULL)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no record %s"), id);
  return record;
}

gboolean
honbu_store_find (HonbuStore *store, const char *id, HonbuRecord **record, GError **error)
{
  *record = honbu_versions_get_current (store, id);
  return honbu_store_ok (store, error);
}

HonbuRecord *
honbu_store_get_version (HonbuStore *store, const char *change, GError **error)
{
  HonbuRecord *version = honbu_versions_get_change (store, change);

  if (version == NULL && honbu_store_ok (store, error))
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no record %s"), change);
  return version;
}

gboolean
honbu_store_find_last_from (HonbuStore *store,
                            const char *id,
                            HonbuChannel channel,
                            HonbuRecord **record,
                            GError **error)
{
  *record = honbu_versions_select_one (
      store, SELECT_VERSIONS "WHERE record = ? AND channel = ? ORDER BY seq DESC LIMIT 1",
      SQL_ARGS (SQL_TEXT (id), SQL_TEXT (honbu_channel_to_name (channel))));
  return honbu_store_ok (store, error);
}

char *
honbu_store_get_origin (HonbuStore *store, const char *id)
{
  g_autofree char *origin = honbu_sql_text (
      store, "SELECT origin FROM versions WHERE record = ? ORDER BY number, seq",
      SQL_ARGS (SQL_TEXT (id)));

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&origin) : NULL;
}

GPtrArray *
honbu_store_get_history (HonbuStore *store, const char *id, GError **error)
{
  return honbu_versions_select (store, SELECT_VERSIONS "WHERE record = ? ORDER BY seq",
                                SQL_ARGS (SQL_TEXT (id)), error);
}

gboolean
honbu_store_save (HonbuStore *store, const HonbuRecord *record, GError **error)
{
  if (record->klass->abstract)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("%s is abstract. Use one of the classes that inherit from it"),
                          record->klass->name);
  if (!honbu_record_check_size (record, error))
    return FALSE;

  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  if (txn == NULL)
    return FALSE;

  g_autoptr (HonbuRecord) current = honbu_versions_get_current (store, record->id);
  g_autoptr (HonbuRecord) edit = honbu_record_copy (record);

  gboolean stale = current != NULL && g_strcmp0 (current->change, edit->change) != 0;
  g_autoptr (HonbuRecord) earlier = stale ? honbu_versions_get_change (store, edit->change) : NULL;
  const HonbuRecord *base = stale ? earlier : current;

  gboolean refined = current != NULL && honbu_class_refines (edit->klass, current->klass);
  gboolean idle = (base != NULL && honbu_record_says_same (base, edit))
                  || (stale && honbu_record_says_same (current, edit));

  honbu_lineage_follow (edit, base, NULL);
  if (!honbu_lineage_check_kind (edit, current, error))
    return FALSE;
  if (idle && !refined)
    return honbu_txn_commit (txn, error);

  honbu_lineage_append (store, edit, current, NULL);
  if (edit->channel == HONBU_CHANNEL_ENTRY)
    honbu_store_mark_read (store, edit, NULL);
  return honbu_txn_commit (txn, error);
}

gboolean
honbu_store_set_deleted (HonbuStore *store, const char *id, gboolean deleted, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) record = txn != NULL ? honbu_store_get (store, id, error) : NULL;

  if (record == NULL)
    return FALSE;

  record->deleted = deleted;
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  return honbu_store_save (store, record, error) && honbu_txn_commit (txn, error);
}
