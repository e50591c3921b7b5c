/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"
#include "store/honbu-offices.h"
#include "store/honbu-telegrams.h"
#include "sync/honbu-exchange-private.h"
#include "sync/honbu-fetch-private.h"

/* A commit writes every page of an index that it touched, so batches that come quickly share one.
 * None waits on the network, though, nor keeps another program from saving for long. */
#define LONGEST_TRANSACTION (2 * G_TIME_SPAN_SECOND)
#define LONGEST_WAIT (50 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  HonbuExchange *exchange;
  HonbuTxn *txn;
  gint64 begun;
  gboolean offered_all; /* when the transaction began */
} Intake;

static void
intake_clear (Intake *self)
{
  g_clear_pointer (&self->txn, honbu_txn_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Intake, intake_clear)

static gboolean
begin (Intake *self, GError **error)
{
  HonbuStore *store = self->exchange->store;

  if (self->txn != NULL)
    return TRUE;

  self->txn = honbu_store_begin (store, error);
  self->begun = g_get_monotonic_time ();
  self->offered_all = self->txn != NULL
                      && self->exchange->progress.pushed >= honbu_store_get_last_seq (store);
  return self->txn != NULL;
}

/* What came from the hub need not be looked through for something to offer it. */
static gboolean
commit (Intake *self, GError **error)
{
  HonbuExchange *exchange = self->exchange;
  g_autoptr (HonbuTxn) txn = g_steal_pointer (&self->txn);

  if (self->offered_all)
    exchange->progress.pushed = honbu_store_get_last_seq (exchange->store);
  return honbu_store_save_progress (exchange->store, &exchange->progress, error)
         && honbu_txn_commit (txn, error);
}

/* A version whose parent is not here shows that something was missed, so all is read again. */
static gboolean
receive (Intake *self, const GPtrArray *batch, GError **error)
{
  HonbuExchange *exchange = self->exchange;
  HonbuRecord *const *versions = (HonbuRecord *const *) batch->pdata;

  for (guint first = 0, end = 0; first < batch->len; first = end)
    {
      g_autoptr (GError) cause = NULL;
      guint n_new = 0;

      while (end < batch->len && g_str_equal (versions[end]->id, versions[first]->id))
        end++;
      if (honbu_store_should_give_way (exchange->store)
          && !(commit (self, error) && begin (self, error)))
        return FALSE;
      if (!honbu_store_admit (exchange->store, versions + first, end - first,
                              HONBU_ARRIVAL_CONFIRMED, NULL, &n_new, &cause))
        return honbu_fail (error,
                           cause->code == HONBU_ERROR_NOT_FOUND ? HONBU_ERROR_STALE : cause->code,
                           "%s", cause->message);
      if (n_new > 0)
        honbu_id_set_add (exchange->pulled, versions[first]->id);
      if (n_new > 0 && g_str_equal (versions[first]->klass->name, HONBU_TELEGRAM_CLASS))
        g_hash_table_add (exchange->telegrams, g_strdup (versions[first]->id));
    }
  return TRUE;
}

static void
note_reply (HonbuExchange *self, const xmlNode *reply)
{
  g_free (self->news);
  self->news = honbu_xml_get_text (reply, "news");
  for (const xmlNode *node = honbu_xml_find (reply, "missing"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *hash = honbu_xml_get_content (node);

      if (honbu_id_is_hash (hash))
        g_hash_table_add (self->missing, g_steal_pointer (&hash));
    }
}

/* Where the hub's versions ended when it last spoke, if it says so. */
static gint64
get_hub_end (const HonbuExchange *self)
{
  return self->news != NULL ? g_ascii_strtoll (self->news, NULL, 10) : G_MAXINT64;
}

static gint64
skip_echoes (const HonbuExchange *self, gint64 cursor)
{
  for (guint i = 0; i < self->echoes->len; i++)
    {
      const HonbuEcho *echo = &g_array_index (self->echoes, HonbuEcho, i);

      if (cursor >= echo->after && cursor < echo->until)
        cursor = echo->until;
    }
  return cursor;
}

/* The next batch may be of classes that this one defines. */
static gboolean
has_dictionary (const GPtrArray *versions)
{
  for (guint i = 0; i < versions->len; i++)
    if (g_str_equal (((HonbuRecord *) versions->pdata[i])->klass->name, HONBU_DICTIONARY_CLASS))
      return TRUE;
  return FALSE;
}

/* Stores a batch, while the one after it, which is left in *@next, is on its way. */
static gboolean
take_in (Intake *self, const HonbuFetch *fetch, HonbuFetch **next, GError **error)
{
  HonbuExchange *exchange = self->exchange;
  HonbuProgress *progress = &exchange->progress;
  gint64 cursor = skip_echoes (exchange, fetch->until);

  honbu_text_replace (&progress->mark, honbu_client_get_mark (exchange->client));
  honbu_exchange_pace (exchange, fetch->taken);
  if (fetch->until < get_hub_end (exchange))
    *next = honbu_fetch_new (exchange->client, progress->training, cursor, exchange->batch_size);
  if (*next != NULL && fetch->was_parcel && !has_dictionary (fetch->versions))
    honbu_fetch_start (*next);

  if (!begin (self, error) || !receive (self, fetch->versions, error))
    return FALSE;

  progress->pulled = cursor;
  return (*next != NULL && g_get_monotonic_time () - self->begun < LONGEST_TRANSACTION
          && honbu_fetch_wait (*next, LONGEST_WAIT) && (*next)->error == NULL
          && (*next)->was_parcel)
         || commit (self, error);
}

/* A report that is saved during a long pull does not wait for its end. */
static gboolean
push_meanwhile (const Intake *self, GError **error)
{
  HonbuExchange *exchange = self->exchange;
  g_autofree char *news = g_strdup (exchange->news);
  gboolean done = self->txn != NULL || honbu_client_get_link (exchange->client)->receive_only
                  || exchange->progress.pushed >= honbu_store_get_last_seq (exchange->store)
                  || honbu_exchange_push_records (exchange, error);

  honbu_text_replace (&exchange->news, news);
  return done;
}

gboolean
honbu_exchange_pull_records (HonbuExchange *self, GError **error)
{
  HonbuProgress *progress = &self->progress;
  gint64 start = skip_echoes (self, progress->pulled);
  g_auto (Intake) intake = { self };

  /* The hub has said that it holds nothing new but what it was just given. */
  if (start == get_hub_end (self))
    {
      progress->pulled = start;
      return honbu_exchange_save (self, error);
    }

  g_autoptr (HonbuFetch) next = honbu_fetch_new (self->client, progress->training, start,
                                                 self->batch_size);

  while (next != NULL)
    {
      g_autoptr (HonbuFetch) fetch = g_steal_pointer (&next);

      if (!honbu_fetch_finish (fetch, self->store, error))
        return FALSE;

      note_reply (self, xmlDocGetRootElement (fetch->reply));
      if (fetch->until == progress->pulled && intake.txn != NULL)
        return commit (&intake, error);
      if (fetch->until == progress->pulled)
        return progress->mark != NULL || honbu_exchange_save (self, error);
      if ((fetch->after != start && !push_meanwhile (&intake, error))
          || !take_in (&intake, fetch, &next, error))
        return FALSE;

      /* A mark has the hub's last place after the user's grants, even an older hub's. */
      honbu_sync_watch_report (
          honbu_client_get_watch (self->client), HONBU_SYNC_STEP_RECEIVING,
          progress->pulled - start,
          g_ascii_strtoll (progress->mark + strspn (progress->mark, "vep"), NULL, 10) - start);
    }
  return TRUE;
}

gboolean
honbu_exchange_pull_blobs (HonbuExchange *self, GError **error)
{
  g_auto (GStrv) hashes = honbu_store_get_wanted_blobs (self->store, self->progress.training,
                                                        error);
  guint n_hashes = hashes != NULL ? g_strv_length (hashes) : 0;

  for (guint i = 0; i < n_hashes; i++)
    {
      g_autoptr (GError) cause = NULL;

      honbu_sync_watch_report (i > 0 ? honbu_client_get_watch (self->client) : NULL,
                               HONBU_SYNC_STEP_ATTACHMENTS, i, n_hashes);
      if (g_hash_table_contains (self->missing, hashes[i]))
        continue;

      g_autoptr (GBytes) content = honbu_client_get_blob (self->client, hashes[i], &cause);

      /* It belongs to another source. */
      if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
        continue;

      if (content == NULL)
        g_propagate_error (error, g_steal_pointer (&cause));
      if (content == NULL || !honbu_store_supply_blob (self->store, hashes[i], content, error))
        return FALSE;
    }
  return hashes != NULL;
}
