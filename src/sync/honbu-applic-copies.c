/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-applic-copies.h"

#include "formats/honbu-applic-edit.h"
#include "model/honbu-merge.h"
#include "store/honbu-changes.h"
#include "store/honbu-records.h"

/* @copy with the edits taken back that did not come through APPLIC. */
static HonbuRecord *
without_own_edits (const HonbuRecord *copy, const GPtrArray *history)
{
  HonbuRecord *before = honbu_record_copy (copy);

  for (guint i = 0; i < history->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);

      for (GStrv part = version->touched;
           version->channel != HONBU_CHANNEL_INTERFACE && part != NULL && *part != NULL; part++)
        honbu_merge_copy_part (before, g_ptr_array_index (history, 0), *part);
    }
  return before;
}

/* The edits are made on the record's first version, so that a field which both have changed since
 * becomes a conflict. */
static gboolean
fold (HonbuStore *store, const char *id, const HonbuRecord *copy, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (GPtrArray) own = txn != NULL ? honbu_store_get_history (store, id, error) : NULL;
  g_autoptr (GPtrArray) copied = own != NULL ? honbu_store_get_history (store, copy->id, error)
                                             : NULL;

  if (copied == NULL)
    return FALSE;

  const HonbuRecord *first = g_ptr_array_index (own, 0);
  g_autoptr (HonbuRecord) before = without_own_edits (copy, copied);
  g_autoptr (HonbuRecord) edit = honbu_applic_edit (first, before, copy);

  honbu_record_attach_all (edit, copy);

  honbu_record_stamp (edit, HONBU_CHANNEL_INTERFACE, copy->source);
  return (honbu_record_says_same (edit, first) || honbu_store_save (store, edit, error))
         && honbu_store_set_deleted (store, copy->id, TRUE, error) && honbu_txn_commit (txn, error);
}

static gboolean
fold_if_copied (HonbuStore *store,
                const char *id,
                gboolean training,
                guint *n_folded,
                GError **error)
{
  g_autofree char *copy_id = honbu_applic_derive_id (id, training);
  g_autoptr (HonbuRecord) copy = NULL;

  if (!honbu_store_find (store, copy_id, &copy, error))
    return FALSE;
  if (copy == NULL || copy->deleted)
    return TRUE;

  ++*n_folded;
  return fold (store, id, copy, error);
}

gboolean
honbu_applic_fold_copies (HonbuStore *store,
                          HonbuIdSet *ids,
                          gboolean training,
                          guint *n_folded,
                          GError **error)
{
  guint count = honbu_id_set_count (ids);
  char id[HONBU_ID_SIZE];

  if (count == 0 || !honbu_store_has_class_like (store, "applic:"))
    return TRUE;

  for (guint i = 0; i < count; i++)
    if (!fold_if_copied (store, honbu_id_set_get (ids, i, id), training, n_folded, error))
      return FALSE;
  return TRUE;
}
