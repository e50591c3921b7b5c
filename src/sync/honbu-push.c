/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-push.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "protocol/honbu-fault.h"
#include "protocol/honbu-feature-info.h"
#include "store/honbu-blobs.h"
#include "store/honbu-outbox.h"

static const char *
get_transaction_type (const HonbuRecord *record)
{
  if (record->parent == NULL)
    return "add";
  return record->deleted ? "delete" : "update";
}

static xmlDoc *
send_batch (HonbuClient *client, const GPtrArray *batch, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("Transaction");

  for (guint i = 0; i < batch->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (batch, i);

      honbu_xml_open (request, "transactionElements");
      honbu_xml_add_text (request, "transactionType", get_transaction_type (record));
      honbu_feature_write (request, "featureInfo", record, HONBU_FEATURE_WHOLE);
      honbu_xml_add_boolean (request, "wholeVersion", TRUE);
      honbu_xml_close (request, "transactionElements");
    }
  return honbu_client_call (client, "Transaction", request, error);
}

static gboolean
note_result (HonbuStore *store,
             const HonbuRecord *record,
             const xmlNode *result,
             GHashTable *pushed,
             gboolean *overtaken,
             GError **error)
{
  g_autoptr (GError) fault = honbu_fault_read (result);
  gboolean applied = FALSE;

  if (!honbu_xml_get_boolean (result, "result", &applied, error))
    return FALSE;

  if (applied)
    {
      g_hash_table_add (pushed, g_strdup (record->id));
      return honbu_store_confirm (store, record->change, error);
    }

  if (g_error_matches (fault, HONBU_ERROR, HONBU_ERROR_STALE))
    {
      *overtaken = TRUE;
      return TRUE;
    }

  /* The hub words its reasons in its own language. */
  const char *reason = fault != NULL ? fault->message : _("The hub gave no reason");

  if (g_error_matches (fault, HONBU_ERROR, HONBU_ERROR_DENIED))
    reason = record->klass->personal ? _("This user may not handle personal data")
                                     : _("This user may view but not edit");
  return honbu_store_note_refusal (store, record->change, reason, error);
}

static gboolean
push_batch (HonbuStore *store,
            HonbuClient *client,
            const GPtrArray *batch,
            GHashTable *pushed,
            gboolean *overtaken,
            GError **error)
{
  g_autoptr (xmlDoc) reply = send_batch (client, batch, error);
  g_autoptr (HonbuTxn) txn = reply != NULL ? honbu_store_begin (store, error) : NULL;

  if (txn == NULL)
    return FALSE;

  const xmlNode *result = honbu_xml_find (xmlDocGetRootElement (reply), "return");
  gboolean training = ((const HonbuRecord *) batch->pdata[0])->training;

  /* A version with no result stays in the outbox. */
  for (guint i = 0; i < batch->len && result != NULL; i++, result = honbu_xml_find_next (result))
    if (!note_result (store, g_ptr_array_index (batch, i), result, pushed, overtaken, error))
      return FALSE;
  return honbu_store_set_hub_state (store, training, -1, honbu_client_get_mark (client), error)
         && honbu_txn_commit (txn, error);
}

gboolean
honbu_push_records (HonbuStore *store,
                    HonbuClient *client,
                    gboolean training,
                    GHashTable *pushed,
                    gboolean *overtaken,
                    GError **error)
{
  gint64 position = 0;

  *overtaken = FALSE;
  while (TRUE)
    {
      g_autoptr (GPtrArray) batch = honbu_store_read_outbox (store, training, &position, error);

      if (batch == NULL || batch->len == 0)
        return batch != NULL;
      if (!push_batch (store, client, batch, pushed, overtaken, error))
        return FALSE;
    }
}

gboolean
honbu_push_blobs (HonbuStore *store, HonbuClient *client, gboolean training, GError **error)
{
  g_auto (GStrv) hashes = honbu_store_get_unsent_blobs (store, training, error);

  for (guint i = 0; hashes != NULL && hashes[i] != NULL; i++)
    {
      g_autoptr (GBytes) content = honbu_store_get_blob (store, hashes[i], error);

      if (content == NULL || !honbu_client_put_blob (client, hashes[i], content, error)
          || !honbu_store_confirm_blob (store, training, hashes[i], error))
        return FALSE;
    }
  return hashes != NULL;
}
