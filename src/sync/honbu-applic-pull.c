/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-applic-edit.h"
#include "formats/honbu-applic-index.h"
#include "formats/honbu-standard-writer.h"
#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "store/honbu-outbox.h"
#include "store/honbu-records.h"
#include "sync/honbu-applic-sync-private.h"

/* One item of a reply, and what is known here of its record. */
typedef struct
{
  HonbuApplicRun *run;
  const HonbuStandardItem *item;
  const HonbuRecord *current;
  HonbuApplicAgreement *agreed;
} Arrival;

/* The newest version in @history that says the same as @record. */
static const HonbuRecord *
find_same (const GPtrArray *history, const HonbuRecord *record)
{
  for (guint i = history->len; i-- > 0;)
    if (honbu_record_says_same (history->pdata[i], record))
      return history->pdata[i];
  return NULL;
}

/* A version since @base that the peer turns out to have, as when a receipt was lost. */
static const HonbuRecord *
find_echoed (const Arrival *self, const GPtrArray *history, const HonbuRecord *base)
{
  for (guint i = history->len; i-- > 0 && history->pdata[i] != base;)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);
      g_autoptr (HonbuRecord) view = honbu_applic_view (version, TRUE);
      g_autoptr (HonbuRecord) public_view = honbu_applic_view (version, FALSE);
      g_autoptr (HonbuRecord) theirs = honbu_applic_complete (self->item, view);

      if (!version->deleted
          && (honbu_record_says_same (theirs, view)
              || (public_view != NULL && honbu_record_says_same (theirs, public_view))))
        return version;
    }
  return NULL;
}

/* With nothing agreed, values that differ are both first reports, and so a conflict. */
static gboolean
save_merged (const Arrival *self, const HonbuRecord *base, HonbuRecord *edit, GError **error)
{
  honbu_applic_stamp (edit, self->item, self->run->peer->url);
  if (base == NULL && honbu_merge_would_clash (NULL, edit, self->current))
    g_clear_pointer (&edit->change, g_free);
  return honbu_store_save (self->run->store, edit, error);
}

/* With nothing agreed, what the peer lacks may be what it has yet to hear of. */
static HonbuRecord *
edit_without_base (const Arrival *self)
{
  g_autoptr (HonbuRecord) before = honbu_applic_view (self->current, TRUE);
  g_autoptr (HonbuRecord) after = honbu_applic_complete (self->item, before);

  for (guint i = 0; i < before->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (before->values, HonbuValue, i);

      if (honbu_record_get (after, value->name) == NULL)
        honbu_record_put (after, value->name, value->text);
    }
  return honbu_applic_edit (self->current, before, after);
}

/* Takes in the peer's changes, and moves the agreement on to the version that has them. */
static gboolean
merge (const Arrival *self, const HonbuRecord *theirs, GError **error)
{
  HonbuApplicAgreement *agreed = self->agreed;
  g_autoptr (GPtrArray) history = honbu_store_get_history (self->run->store, self->current->id,
                                                           error);

  if (history == NULL)
    return FALSE;

  const HonbuRecord *base = honbu_applic_find_version (history, agreed->local_change);
  const HonbuRecord *echoed = find_echoed (self, history, base);

  if (echoed != NULL)
    {
      honbu_text_replace (&agreed->local_change, echoed->change);
      return TRUE;
    }

  g_autoptr (HonbuRecord) edit = base != NULL ? honbu_applic_edit (base, agreed->view, theirs)
                                              : edit_without_base (self);

  if (!honbu_record_check_size (edit, NULL)
      || (base != NULL && honbu_record_says_same (edit, base)))
    return TRUE;

  if (!honbu_record_says_same (edit, self->current))
    {
      if (!save_merged (self, base, edit, error))
        return FALSE;
      self->run->n_pulled++;
    }

  g_autoptr (GPtrArray) later = honbu_store_get_history (self->run->store, self->current->id,
                                                         error);
  const HonbuRecord *stored = later != NULL ? find_same (later, edit) : NULL;

  if (stored == NULL)
    return later != NULL;

  honbu_text_replace (&agreed->local_change, stored->change);
  return stored->channel != HONBU_CHANNEL_INTERFACE
         || honbu_store_confirm (self->run->store, stored->change, self->run->peer->url, error);
}

static gboolean
update (HonbuApplicRun *run,
        const HonbuStandardItem *item,
        const HonbuRecord *current,
        GError **error)
{
  g_auto (HonbuApplicAgreement) agreed = { 0 };
  Arrival arrival = { run, item, current, &agreed };

  honbu_applic_agreement_load (&agreed, run, current->id);

  g_autoptr (HonbuRecord) theirs = honbu_applic_complete (item, agreed.view != NULL ? agreed.view
                                                                                    : item->record);
  gboolean same = agreed.view != NULL && honbu_record_says_same (theirs, agreed.view);

  if (same && g_strcmp0 (item->change, agreed.peer_change) == 0)
    return TRUE;
  if (!same && !merge (&arrival, theirs, error))
    return FALSE;

  HonbuApplicAgreement next = { theirs, item->change, agreed.local_change };

  return next.local_change == NULL || honbu_applic_agreement_save (&next, run, current->id, error);
}

static gboolean
add (HonbuApplicRun *run, const HonbuStandardItem *item, GError **error)
{
  g_autoptr (HonbuRecord) record = honbu_record_copy (item->record);

  honbu_applic_stamp (record, item, run->peer->url);

  g_autoptr (HonbuRecord) stored = honbu_store_save (run->store, record, error)
                                       ? honbu_store_get (run->store, record->id, error)
                                       : NULL;

  if (stored == NULL)
    return FALSE;

  HonbuApplicAgreement agreed = { item->record, item->change, stored->change };

  run->n_pulled++;
  return honbu_applic_agreement_save (&agreed, run, stored->id, error)
         && honbu_store_confirm (run->store, stored->change, run->peer->url, error);
}

static gboolean
take_item (HonbuApplicRun *run,
           HonbuApplicIndex *index,
           const HonbuStandardItem *item,
           GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;
  g_autoptr (GError) cause = NULL;
  gboolean anonymous = honbu_applic_is_anonymous (item);

  if (item->record->klass != run->kind)
    honbu_record_reinterpret (item->record, run->kind);
  if (anonymous && honbu_applic_was_sent (run, item->record))
    return TRUE;

  if (honbu_record_check_size (item->record, &cause)
      && honbu_applic_index_find (index, item, &current, &cause))
    {
      if (current == NULL)
        return add (run, item, error);
      return anonymous || update (run, item, current, error);
    }

  if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_STORAGE))
    return honbu_fail (error, HONBU_ERROR_STORAGE, "%s", cause->message);

  /* One bad record must not keep the others out. */
  if (run->refusal == NULL)
    run->refusal = g_steal_pointer (&cause);
  return TRUE;
}

gboolean
honbu_applic_pull (HonbuApplicRun *run, GError **error)
{
  g_autoptr (GString) query = honbu_standard_open_message (run->kind, HONBU_APPLIC_QUERY_SUFFIX);
  g_autoptr (xmlDoc) reply = honbu_applic_post (run, query, HONBU_APPLIC_QUERY_SUFFIX,
                                                HONBU_APPLIC_RESULT_SUFFIX, error);
  g_autoptr (GArray) items = reply != NULL
                                 ? honbu_applic_read (xmlDocGetRootElement (reply), run->kind,
                                                      run->training, FALSE, error)
                                 : NULL;

  if (items == NULL || items->len == 0)
    return items != NULL;

  g_auto (HonbuApplicIndex) index = { run->store, run->kind, run->training, TRUE };
  g_autoptr (HonbuTxn) txn = honbu_store_begin (run->store, error);
  guint n_before = run->n_pulled;
  gboolean done = txn != NULL;

  for (guint i = 0; done && i < items->len; i++)
    done = take_item (run, &index, &g_array_index (items, HonbuStandardItem, i), error);
  if (done && honbu_txn_commit (txn, error))
    return TRUE;

  run->n_pulled = n_before;
  return FALSE;
}
