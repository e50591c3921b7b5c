/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "protocol/honbu-fault.h"
#include "protocol/honbu-feature-info.h"
#include "protocol/honbu-parcel.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"
#include "sync/honbu-exchange-private.h"

static const char *
get_transaction_type (const HonbuRecord *record)
{
  if (record->parent == NULL)
    return "add";
  return record->deleted ? "delete" : "update";
}

static xmlDoc *
send_batch (const HonbuExchange *self, const GPtrArray *batch, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("Transaction");
  g_autoptr (GBytes) block = self->takes_parcels && batch->len > 1 ? honbu_parcel_pack_block (batch)
                                                                   : NULL;

  for (guint i = 0; block == NULL && i < batch->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (batch, i);

      honbu_xml_open (request, "transactionElements");
      honbu_xml_add_text (request, "transactionType", get_transaction_type (record));
      honbu_feature_write (request, "featureInfo", record, HONBU_FEATURE_WHOLE);
      honbu_xml_add_boolean (request, "wholeVersion", TRUE);
      honbu_xml_close (request, "transactionElements");
    }
  return honbu_client_call_in_bulk (self->client, "Transaction", request, block, NULL, error);
}

static gboolean
note_applied (HonbuExchange *self, const HonbuRecord *record, gboolean known, GError **error)
{
  if (!known || honbu_store_is_change_unsent (self->store, record->change))
    honbu_id_set_add (self->pushed, record->id);
  return honbu_store_confirm (self->store, record->change, self->progress.url, error);
}

static gboolean
note_result (HonbuExchange *self, const HonbuRecord *record, const xmlNode *result, GError **error)
{
  g_autoptr (GError) fault = honbu_fault_read (result);
  gboolean unsent = honbu_store_is_change_unsent (self->store, record->change);
  const char *url = self->progress.url;
  gboolean applied = FALSE;

  if (!honbu_xml_get_boolean (result, "result", &applied, error))
    return FALSE;

  if (applied)
    return note_applied (self, record, honbu_xml_find (result, "known") != NULL, error);

  /* The hub words its reasons in its own language. */
  const char *reason = fault != NULL ? fault->message : _("The hub gave no reason");

  if (g_error_matches (fault, HONBU_ERROR, HONBU_ERROR_DENIED))
    {
      /* What another hub has already can wait: a change of role makes everything be offered again.
       */
      if (!unsent)
        return honbu_store_confirm (self->store, record->change, url, error);
      reason = record->klass->personal ? _("This user may not handle personal data")
                                       : _("This user may view but not edit");
    }

  return honbu_store_note_refusal (self->store, record->change, url, reason,
                                   g_error_matches (fault, HONBU_ERROR, HONBU_ERROR_NOT_FOUND),
                                   error);
}

/* Personal data that the hub would refuse is not so much as shown to it. */
static gboolean
hold_back_personal (HonbuExchange *self, GPtrArray *batch, GError **error)
{
  gboolean granted = strchr (honbu_client_get_mark (self->client), 'p') != NULL;
  const char *url = self->progress.url;

  for (guint i = batch->len; !granted && i-- > 0;)
    {
      HonbuRecord *record = g_ptr_array_index (batch, i);

      if (!record->klass->personal && !honbu_class_has_personal_fields (record->klass))
        continue;

      gboolean unsent = honbu_store_is_change_unsent (self->store, record->change);

      if (!unsent)
        honbu_record_drop_personal_values (record);
      if (!record->klass->personal)
        continue;
      if (unsent
          && !honbu_store_note_refusal (self->store, record->change, url,
                                        _("This user may not handle personal data"), FALSE, error))
        return FALSE;
      g_ptr_array_remove_index (batch, i);
    }
  return TRUE;
}

/* A parcel's reply has a letter for each version, and a <return> only for each that was refused.
 * A version with no result counts as refused. */
static gboolean
note_results (HonbuExchange *self, const GPtrArray *batch, const xmlNode *reply, GError **error)
{
  g_autofree char *outcomes = honbu_xml_get_text (reply, "outcomes");
  gsize n_outcomes = outcomes != NULL ? strlen (outcomes) : 0;
  const xmlNode *result = honbu_xml_find (reply, "return");

  for (guint i = 0; i < batch->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (batch, i);
      int outcome = i < n_outcomes ? outcomes[i] : HONBU_OUTCOME_REFUSED;
      gboolean applied = outcome == HONBU_OUTCOME_APPLIED || outcome == HONBU_OUTCOME_KNOWN;

      if (applied ? !note_applied (self, record, outcome == HONBU_OUTCOME_KNOWN, error)
                  : !note_result (self, record, result, error))
        return FALSE;
      if (!applied && result != NULL)
        result = honbu_xml_find_next (result);
    }
  return TRUE;
}

static gboolean
note_hub (HonbuExchange *self, const xmlNode *reply, GError **error)
{
  for (const xmlNode *node = honbu_xml_find (reply, "stored"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      HonbuEcho echo = { G_MAXINT64 };

      if (!honbu_xml_get_integer (node, "after", 0, G_MAXINT64, &echo.after, error)
          || !honbu_xml_get_integer (node, "until", 0, G_MAXINT64, &echo.until, error))
        return FALSE;
      g_array_append_val (self->echoes, echo);
    }

  g_free (self->news);
  self->news = honbu_xml_get_text (reply, "news");
  self->takes_parcels = honbu_xml_find (reply, HONBU_PARCEL_ARGUMENT) != NULL
                        && honbu_client_get_link (self->client)->protocol == HONBU_PROTOCOL_POST;
  return TRUE;
}

static gboolean
push_batch (HonbuExchange *self, GPtrArray *batch, gint64 position, GError **error)
{
  gint64 begun = g_get_monotonic_time ();
  g_autoptr (xmlDoc) reply = hold_back_personal (self, batch, error)
                                 ? send_batch (self, batch, error)
                                 : NULL;

  honbu_exchange_pace (self, g_get_monotonic_time () - begun);

  g_autoptr (HonbuTxn) txn = reply != NULL ? honbu_store_begin (self->store, error) : NULL;

  if (txn == NULL || !note_results (self, batch, xmlDocGetRootElement (reply), error)
      || !note_hub (self, xmlDocGetRootElement (reply), error))
    return FALSE;

  self->progress.pushed = MAX (self->progress.pushed, position);
  return honbu_exchange_save (self, error) && honbu_txn_commit (txn, error);
}

gboolean
honbu_exchange_push_records (HonbuExchange *self, GError **error)
{
  gint64 start = self->progress.pushed;
  gint64 position = 0;

  while (TRUE)
    {
      g_autoptr (GPtrArray) batch = honbu_store_read_offers (
          self->store, &self->progress,
          self->takes_parcels ? self->batch_size : MIN (self->batch_size, HONBU_BATCH_MAX_VERSIONS),
          &position, error);

      if (batch == NULL)
        return FALSE;
      if (batch->len == 0)
        break;
      if (!push_batch (self, batch, position, error))
        return FALSE;
      honbu_sync_watch_report (honbu_client_get_watch (self->client), HONBU_SYNC_STEP_SENDING,
                               position - start, honbu_store_get_last_seq (self->store) - start);
    }

  if (position <= self->progress.pushed)
    return TRUE;

  self->progress.pushed = position;
  return honbu_exchange_save (self, error);
}

/* The hub takes only what its records name, and this workspace may be waiting for it too. */
static gboolean
push_blob (HonbuExchange *self, const char *hash, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (!honbu_store_has_blob (self->store, hash))
    return TRUE;

  g_autoptr (GBytes) content = honbu_store_get_blob (self->store, hash, &cause);

  if (content != NULL && honbu_client_put_blob (self->client, hash, content, &cause))
    return honbu_store_confirm_blob (self->store, self->progress.training, hash, error);
  if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_NOT_FOUND)
      || g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_DENIED))
    return TRUE;

  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

gboolean
honbu_exchange_push_blobs (HonbuExchange *self, GError **error)
{
  g_auto (GStrv) unsent = honbu_store_get_unsent_blobs (self->store, self->progress.training,
                                                        error);
  g_autofree const char **missing = (const char **) g_hash_table_get_keys_as_array (self->missing,
                                                                                    NULL);
  const char *mark = honbu_client_get_mark (self->client);

  if (unsent == NULL || *mark == 'v')
    return unsent != NULL;

  gboolean granted = strchr (mark, 'p') != NULL;

  /* As with values, what was entered here goes to any hub that takes its record. */
  for (guint i = 0; missing[i] != NULL; i++)
    if ((granted || honbu_store_is_blob_unsent (self->store, missing[i])
         || !honbu_store_is_blob_personal (self->store, missing[i]))
        && !push_blob (self, missing[i], error))
      return FALSE;

  for (guint i = 0, count = g_strv_length (unsent); i < count; i++)
    {
      if (!g_hash_table_contains (self->missing, unsent[i])
          && (granted || !honbu_store_is_blob_on_roll (self->store, unsent[i]))
          && !push_blob (self, unsent[i], error))
        return FALSE;
      honbu_sync_watch_report (honbu_client_get_watch (self->client), HONBU_SYNC_STEP_ATTACHMENTS,
                               i + 1, count);
    }
  return TRUE;
}
