/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-sync.h"

#include "bulletins/honbu-reconcile.h"
#include "model/honbu-error.h"
#include "store/honbu-conflicts.h"
#include "sync/honbu-applic-copies.h"
#include "sync/honbu-applic-sync.h"
#include "sync/honbu-exchange-private.h"
#include "sync/honbu-protocols.h"

/* Reports go out first, in case the link does not last, and photos last. */
static gboolean
exchange_with_hub (HonbuExchange *self, gboolean send, GError **error)
{
  return (!send || honbu_exchange_push_records (self, error))
         && honbu_exchange_pull_records (self, error)
         && (!send || honbu_exchange_push_blobs (self, error))
         && honbu_exchange_pull_blobs (self, error);
}

/* A hub that is known needs no session, so most syncs take one request. */
static gboolean
exchange (HonbuExchange *self, GError **error)
{
  gboolean send = !honbu_client_get_link (self->client)->receive_only;

  g_clear_pointer (&self->news, g_free);
  g_array_set_size (self->echoes, 0);
  honbu_client_set_mark (self->client, self->progress.mark);
  if (self->progress.mark == NULL && !honbu_client_begin (self->client, error))
    return FALSE;

  /* The specification's Transaction has no drill flag, so a drill would arrive as the real thing.
   */
  gboolean done = honbu_client_get_mark (self->client) != NULL
                      ? exchange_with_hub (self, send, error)
                      : honbu_exchange_pull_plain (self, error)
                            && (!send || self->progress.training
                                || honbu_exchange_push_plain (self, error));

  /* A server drops a session by itself in time, so a failure here loses nothing. */
  if (done)
    honbu_client_end (self->client, NULL);
  return done;
}

gboolean
honbu_sync_platform (HonbuStore *store,
                     HonbuClient *client,
                     gboolean training,
                     HonbuSyncResult *result,
                     GError **error)
{
  g_auto (HonbuExchange) self = honbu_exchange_begin (
      store, client, honbu_client_get_link (client)->url, training);
  g_autoptr (GError) cause = NULL;

  if (!honbu_store_load_progress (store, &self.progress, error))
    return FALSE;

  if (!exchange (&self, &cause))
    {
      if (!g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_STALE))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return FALSE;
        }
      if (!honbu_store_restart_progress (store, &self.progress, error) || !exchange (&self, error))
        return FALSE;
    }

  guint n_folded = 0;
  guint n_retold = 0;

  if (!honbu_applic_fold_copies (store, self.pushed, training, &n_folded, error)
      || !honbu_applic_fold_copies (store, self.pulled, training, &n_folded, error)
      || !honbu_reconcile_bulletins (store, self.telegrams, &n_retold, error)
      || (n_folded + n_retold > 0 && !exchange (&self, error)))
    return FALSE;

  g_strlcpy (result->news, self.news != NULL ? self.news : "", sizeof result->news);
  result->offered = self.progress.pushed;
  result->pushed = honbu_id_set_count (self.pushed);
  result->pulled = honbu_id_set_count (self.pulled);
  return TRUE;
}

static xmlDoc *
post_real (gpointer client, GString *message, GError **error)
{
  return honbu_client_send_soap (client, "/applic", message, error);
}

static xmlDoc *
post_drill (gpointer client, GString *message, GError **error)
{
  return honbu_client_send_soap (client, "/applic?isTraining=-1", message, error);
}

/* APPLIC has no drill flag, and another system would ignore ours, so drills are never sent. */
gboolean
honbu_sync_applic (HonbuStore *store,
                   HonbuClient *client,
                   gboolean training,
                   HonbuSyncResult *result,
                   GError **error)
{
  const HonbuLink *link = honbu_client_get_link (client);
  HonbuApplicPeer peer = { link->url, !link->receive_only && !training, link->personal,
                           training ? post_drill : post_real, client };

  return honbu_applic_sync (store, &peer, training, &result->pushed, &result->pulled, error);
}

gboolean
honbu_sync (HonbuStore *store,
            HonbuClient *client,
            gboolean training,
            HonbuSyncResult *result,
            GError **error)
{
  *result = (HonbuSyncResult){ 0 };
  return honbu_protocol_get_info (honbu_client_get_link (client)->protocol)
             ->sync (store, client, training, result, error)
         && honbu_sync_count (store, training, result, error);
}

gboolean
honbu_sync_count (HonbuStore *store, gboolean training, HonbuSyncResult *result, GError **error)
{
  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, training, NULL, error);

  result->conflicts = conflicts != NULL ? conflicts->len : 0;
  return conflicts != NULL && honbu_store_count_unsent (store, training, &result->pending, error);
}

gboolean
honbu_sync_greet (HonbuClient *client, GError **error)
{
  const HonbuProtocolInfo *info = honbu_protocol_get_info (
      honbu_client_get_link (client)->protocol);
  g_autoptr (GPtrArray) layers = info->greet == NULL ? info->list_layers (client, error) : NULL;

  return info->greet != NULL ? info->greet (client, error) : layers != NULL;
}

gboolean
honbu_greet_platform (HonbuClient *client, GError **error)
{
  return honbu_client_begin (client, error) && honbu_client_end (client, error);
}

gboolean
honbu_greet_applic (HonbuClient *client, GError **error)
{
  g_autoptr (GString) query = g_string_new (
      "<災害情報参照メッセージ xmlns=\"urn:honbu:applic:1\"><利用業務ユニット>AB01</利用業務ユニット></災害情報参照メッセージ>");
  g_autoptr (xmlDoc) reply = post_real (client, query, error);

  return reply != NULL;
}
