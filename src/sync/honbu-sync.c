/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-sync.h"

#include "model/honbu-error.h"
#include "store/honbu-conflicts.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-pull.h"
#include "sync/honbu-push.h"

/* A record that others keep editing is left for the next sync after this many tries. */
#define MAX_ROUNDS 4

/* The session's id comes back as a cookie, which the client keeps. */
static gboolean
call_bare (HonbuClient *client, const char *function, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new (function);
  g_autoptr (xmlDoc) reply = honbu_client_call (client, function, request, error);

  return reply != NULL;
}

static gboolean
exchange_records (HonbuStore *store,
                  HonbuClient *client,
                  gboolean training,
                  gint64 cursor,
                  HonbuSyncResult *result,
                  GError **error)
{
  g_autoptr (GHashTable) pushed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) pulled = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gboolean overtaken = TRUE;

  /* Reports go out first, in case the link does not last. */
  for (guint round = 0; overtaken && round < MAX_ROUNDS; round++)
    if (!honbu_push_records (store, client, training, pushed, &overtaken, error)
        || !honbu_pull_records (store, client, training, &cursor, pulled, error))
      return FALSE;

  result->pushed = g_hash_table_size (pushed);
  result->pulled = g_hash_table_size (pulled);
  return TRUE;
}

static gboolean
exchange (HonbuStore *store,
          HonbuClient *client,
          gboolean training,
          HonbuSyncResult *result,
          GError **error)
{
  g_autofree char *mark = NULL;
  gint64 cursor = 0;
  guint unsent = 0;

  if (!honbu_store_get_hub_state (store, training, &cursor, &mark, error)
      || !honbu_store_count_unsent (store, training, &unsent, error))
    return FALSE;

  /* Most syncs only ask for news, which takes one request and no session. */
  gboolean in_session = mark == NULL || unsent > 0;

  honbu_client_set_mark (client, mark);
  if ((in_session && !call_bare (client, "Initialize", error))
      || !exchange_records (store, client, training, cursor, result, error)
      || !honbu_push_blobs (store, client, training, error)
      || !honbu_pull_blobs (store, client, training, error))
    return FALSE;

  /* The hub drops a session by itself in time, so a failure here loses nothing. */
  if (in_session)
    call_bare (client, "Terminate", NULL);
  return TRUE;
}

gboolean
honbu_sync (HonbuStore *store,
            HonbuClient *client,
            gboolean training,
            HonbuSyncResult *result,
            GError **error)
{
  g_autoptr (GError) cause = NULL;

  *result = (HonbuSyncResult){ 0 };
  if (!exchange (store, client, training, result, &cause))
    {
      if (!g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_STALE))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return FALSE;
        }

      if (!honbu_store_forget_hub (store, training, error)
          || !exchange (store, client, training, result, error))
        return FALSE;
    }

  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, training, NULL, error);

  if (conflicts == NULL)
    return FALSE;
  result->conflicts = conflicts->len;
  return honbu_store_count_unsent (store, training, &result->pending, error);
}

gboolean
honbu_sync_greet (HonbuClient *client, GError **error)
{
  return call_bare (client, "Initialize", error) && call_bare (client, "Terminate", error);
}
