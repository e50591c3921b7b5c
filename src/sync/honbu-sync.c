/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-sync.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-conflicts.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-pull.h"
#include "sync/honbu-push.h"

/* A record that others keep editing is left for the next sync after this many tries. */
#define MAX_ROUNDS 4

typedef struct
{
  HonbuClient *client;
  char *id;
  char *hub_id;
  gint64 hub_latest;
} Session;

static gboolean
session_begin (Session *session, HonbuClient *client, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("Initialize");
  g_autoptr (xmlDoc) reply = honbu_client_call (client, "Initialize", request, error);

  if (reply == NULL)
    return FALSE;

  const xmlNode *root = xmlDocGetRootElement (reply);

  session->client = client;
  session->id = honbu_xml_get_text (root, "return");
  session->hub_id = honbu_xml_get_text (root, "hubId");
  if (session->hub_id == NULL)
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                       _("This server is not a Honbu hub, and cannot say what has changed"));
  return honbu_xml_get_integer (root, "cursor", 0, G_MAXINT64, &session->hub_latest, error);
}

/* The hub drops a session by itself in time, so a failure here loses nothing. */
static void
session_end (const Session *session)
{
  g_autoptr (GString) request = honbu_xml_new ("Terminate");

  honbu_xml_add_text (request, "sessionId", session->id);
  xmlFreeDoc (honbu_client_call (session->client, "Terminate", request, NULL));
}

static void
session_clear (Session *session)
{
  g_free (session->id);
  g_free (session->hub_id);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Session, session_clear)

static gboolean
exchange_records (HonbuStore *store,
                  const Session *session,
                  gboolean training,
                  HonbuSyncResult *result,
                  GError **error)
{
  g_autoptr (GHashTable) pushed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) pulled = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gboolean overtaken = TRUE;
  gint64 cursor = 0;

  if (!honbu_store_meet_hub (store, session->hub_id, training, session->hub_latest, &cursor, error))
    return FALSE;

  /* Reports go out first, in case the link does not last. */
  for (guint round = 0; overtaken && round < MAX_ROUNDS; round++)
    if (!honbu_push_records (store, session->client, training, pushed, &overtaken, error)
        || !honbu_pull_records (store, session->client, training, session->hub_id, &cursor, pulled,
                                error))
      return FALSE;

  result->pushed = g_hash_table_size (pushed);
  result->pulled = g_hash_table_size (pulled);
  return TRUE;
}

gboolean
honbu_sync (HonbuStore *store,
            HonbuClient *client,
            gboolean training,
            HonbuSyncResult *result,
            GError **error)
{
  g_auto (Session) session = { 0 };

  *result = (HonbuSyncResult){ 0 };
  if (!session_begin (&session, client, error)
      || !exchange_records (store, &session, training, result, error)
      || !honbu_push_blobs (store, client, training, error)
      || !honbu_pull_blobs (store, client, training, error))
    return FALSE;
  session_end (&session);

  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, training, NULL, error);

  if (conflicts == NULL)
    return FALSE;
  result->conflicts = conflicts->len;
  return honbu_store_count_unsent (store, training, &result->pending, error);
}

gboolean
honbu_sync_greet (HonbuClient *client, GError **error)
{
  g_auto (Session) session = { 0 };

  if (!session_begin (&session, client, error))
    return FALSE;
  session_end (&session);
  return TRUE;
}
