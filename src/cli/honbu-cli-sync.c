/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli-watch.h"
#include "cli/honbu-link-options.h"
#include "formats/honbu-import.h"
#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "store/honbu-outbox.h"
#include "store/honbu-query.h"
#include "sync/honbu-bundle.h"
#include "sync/honbu-layer.h"
#include "sync/honbu-protocols.h"
#include "sync/honbu-syncer.h"

/* sync, layers, bundle, outbox and withdraw. */

static gboolean
print_result (const HonbuSyncResult *result, GError **error)
{
  g_autoptr (GString) json = g_string_new ("{");

  honbu_json_add_number (json, "pushed", result->pushed);
  honbu_json_add_number (json, "pulled", result->pulled);
  honbu_json_add_number (json, "conflicts", result->conflicts);
  honbu_json_add_number (json, "pending", result->pending);
  honbu_json_close (json, '}');
  if (result->caution != NULL)
    g_printerr ("%s\n", result->caution);
  return honbu_cli_print (json->str, error);
}

/* Says each change of state once. */
static void
report_state_cb (HonbuSyncer *syncer, char **said)
{
  const char *state = honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_ONLINE
      ? _("Online")
      : honbu_syncer_get_problem (syncer);

  if (state != NULL && g_strcmp0 (state, *said) != 0)
    g_printerr ("%s\n", state);
  honbu_text_replace (said, state);
}

static gboolean
follow_source (HonbuCli *cli, const HonbuLink *link, GError **error)
{
  g_autoptr (HonbuWorkspace) workspace = honbu_workspace_open (cli->workspace, HONBU_STORE_EXISTING,
                                                               error);

  if (workspace == NULL)
    return FALSE;

  HonbuSyncer *syncer = honbu_syncer_new (workspace, cli->training);
  g_autofree char *said = NULL;

  g_signal_connect (syncer, "changed", G_CALLBACK (report_state_cb), (gpointer) &said);
  honbu_cli_catch_stop ();
  honbu_syncer_set_link (syncer, link);
  honbu_cli_wait_for_stop ();
  honbu_syncer_set_link (syncer, NULL);

  /* It lasts until its workers have come back. */
  g_object_add_weak_pointer (G_OBJECT (syncer), (gpointer *) &syncer);
  g_object_unref (syncer);
  while (syncer != NULL)
    g_main_context_iteration (NULL, TRUE);
  return TRUE;
}

/* An address that might be a hub's is taken for one, if there is a token to give it. */
static HonbuClient *
open_source (HonbuLink *link, const char *url, gboolean protocol_given, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (!protocol_given)
    honbu_protocol_from_address (url, &link->protocol);

  HonbuClient *client = honbu_link_options_open (link, url, &cause);

  if (client == NULL && !protocol_given && !honbu_protocol_is_service (link->protocol)
      && (link->token == NULL || *link->token == '\0'))
    {
      g_autoptr (HonbuLink) trial = honbu_link_copy (link);
      g_autoptr (GPtrArray) layers = honbu_layers_discover (trial, TRUE, NULL, NULL);

      link->protocol = trial->protocol;
      if (layers != NULL)
        return honbu_client_new (link, NULL, error);
    }
  if (client == NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return client;
}

static gboolean
end_watch (HonbuCliWatch *watch, gboolean done, GError **error)
{
  if (!done && g_cancellable_is_cancelled (watch->cancellable))
    {
      g_clear_error (error);
      g_set_error_literal (error, HONBU_ERROR, HONBU_ERROR_UNREACHABLE,
                           _("Stopped. What was done is kept; run it again to carry on"));
    }
  return honbu_cli_watch_end (watch, done, error);
}

/* If the protocol was only a guess, and a wrong one, the server is asked what it is. */
static gboolean
sync_once (HonbuCli *cli,
           const HonbuLink *link,
           gboolean protocol_given,
           const HonbuCliWatch *watch,
           HonbuSyncResult *result,
           GError **error)
{
  g_autoptr (HonbuClient) client = honbu_client_new (link, watch->cancellable, error);

  if (client == NULL)
    return FALSE;

  honbu_client_set_watch (client, &(HonbuSyncWatch){ .meter = watch->meter });
  if (honbu_sync (cli->store, client, cli->training, result, error))
    return TRUE;

  g_autoptr (HonbuLink) guess = honbu_link_copy (link);

  honbu_text_replace (&guess->url, cli->arguments[0]);

  g_autoptr (GPtrArray) layers = !protocol_given && honbu_client_is_misaddressed (client)
                                     ? honbu_layers_discover (guess, TRUE, watch->cancellable, NULL)
                                     : NULL;

  if (layers == NULL || guess->protocol == link->protocol)
    return FALSE;

  g_clear_error (error);

  g_autoptr (HonbuClient) other = honbu_client_new (guess, watch->cancellable, error);

  return other != NULL && honbu_sync (cli->store, other, cli->training, result, error);
}

gboolean
honbu_cli_sync (HonbuCli *cli, GError **error)
{
  g_autoptr (HonbuLink) link = honbu_link_new (NULL, NULL);
  gboolean follow = FALSE;
  gboolean protocol_given = FALSE;
  const GOptionEntry entries[] = {
    { "follow", 0, 0, G_OPTION_ARG_NONE, &follow,
      N_ ("Keep in step until stopped, as the window does") },
    { "receive-only", 0, 0, G_OPTION_ARG_NONE, &link->receive_only,
      N_ ("Send nothing to this source") },
    { "personal", 0, 0, G_OPTION_ARG_NONE, &link->personal,
      N_ ("Send personal data to a server that is no Honbu hub") },
    { "layer", 0, 0, G_OPTION_ARG_FILENAME, &link->layer,
      N_ ("Which of the server’s layers, if it has several"), "NAME" },
    { "as", 0, 0, G_OPTION_ARG_STRING, &link->klass,
      N_ ("What the layer holds, if that cannot be told"), "THEME|CLASS" },
    G_OPTION_ENTRY_NULL
  };
  HonbuSyncResult result = { 0 };

  if (!honbu_link_options_parse (link, cli, entries, 1, &protocol_given, error)
      || (link->klass != NULL && honbu_import_find_class (link->klass, error) == NULL))
    return FALSE;

  g_autoptr (HonbuClient) client = open_source (link, cli->arguments[0], protocol_given, error);

  if (client == NULL || !honbu_cli_open (cli, HONBU_STORE_CREATE, error))
    return FALSE;
  if (follow)
    return follow_source (cli, link, error);

  HonbuCliWatch *watch = honbu_cli_watch_start (_("Syncing…"));

  if (!end_watch (
          watch,
          sync_once (cli, honbu_client_get_link (client), protocol_given, watch, &result, error),
          error)
      || !print_result (&result, error))
    return FALSE;

  g_autofree char *refusal = link->receive_only
                                 ? NULL
                                 : honbu_store_get_refusal (cli->store, cli->training, NULL);

  return refusal == NULL
         || honbu_fail (error, HONBU_ERROR_DENIED,
                        honbu_protocol_is_service (link->protocol)
                        ? _("An edit was refused, and is kept to be sent again: %s")
                        : _("The hub refused an edit, which is kept to be sent again: %s"),
                             refusal);
}

gboolean
honbu_cli_layers (HonbuCli *cli, GError **error)
{
  g_autoptr (HonbuLink) link = honbu_link_new (NULL, g_getenv ("HONBU_TOKEN"));
  g_autoptr (GString) json = g_string_new ("[");
  const GOptionEntry entries[] = { G_OPTION_ENTRY_NULL };
  gboolean protocol_given = FALSE;

  if (!honbu_link_options_parse (link, cli, entries, 1, &protocol_given, error))
    return FALSE;

  link->url = g_strdup (cli->arguments[0]);
  if (!protocol_given)
    honbu_protocol_from_address (link->url, &link->protocol);

  g_autoptr (GPtrArray) layers = honbu_layers_discover (link, !protocol_given, NULL, error);

  for (guint i = 0; layers != NULL && i < layers->len; i++)
    {
      const HonbuLayer *layer = g_ptr_array_index (layers, i);
      const HonbuClass *klass = honbu_layer_guess_class (layer, NULL);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "name", layer->name);
      honbu_json_add_string (json, "title", layer->title);
      honbu_json_add_string (json, "theme", klass != NULL ? klass->theme->name : NULL);
      honbu_json_add_boolean (json, "writable", layer->writable);
      honbu_json_add_string (json, "protocol", honbu_protocol_get_info (link->protocol)->name);
      honbu_json_add_string (json, "url", layer->address);
      honbu_json_close (json, '}');
    }
  return layers != NULL && honbu_cli_print (g_string_append_c (json, ']')->str, error);
}

gboolean
honbu_cli_bundle (HonbuCli *cli, GError **error)
{
  gboolean personal = FALSE;
  const GOptionEntry entries[] = { { "personal", 0, 0, G_OPTION_ARG_NONE, &personal,
                                     N_ ("Put personal data in the bundle too") },
                                   G_OPTION_ENTRY_NULL };
  HonbuSyncResult result = { 0 };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 1, error)
      || !honbu_cli_open (cli, HONBU_STORE_CREATE, error))
    return FALSE;

  HonbuCliWatch *watch = honbu_cli_watch_start (_("Exchanging changes…"));
  gboolean done = honbu_bundle_exchange (cli->store, cli->arguments[0], cli->training, personal,
                                         &(HonbuSyncWatch){ watch->cancellable, watch->meter },
                                         &result, error);

  return end_watch (watch, done, error) && print_result (&result, error);
}

typedef struct
{
  HonbuStore *store;
  GString *json;
} Listing;

static gboolean
list_unsent_cb (const HonbuRecord *record, gpointer user_data)
{
  const Listing *listing = user_data;
  g_autofree char *title = honbu_describe_title (record);
  g_autofree char *refusal = honbu_store_get_refusal (listing->store, record->training, record->id);

  honbu_json_open (listing->json, NULL, '{');
  honbu_json_add_string (listing->json, "id", record->id);
  honbu_json_add_string (listing->json, "title", title);
  honbu_json_add_string (listing->json, "refusal", refusal);
  honbu_json_close (listing->json, '}');
  return TRUE;
}

gboolean
honbu_cli_outbox (HonbuCli *cli, GError **error)
{
  g_autoptr (GString) json = g_string_new ("[");

  return honbu_cli_parse (cli, NULL, 0, 0, error)
         && honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
         && honbu_store_each_record (cli->store,
                                     &(HonbuFilter){ cli->training, HONBU_SCOPE_UNSENT },
                                     list_unsent_cb, &(Listing){ cli->store, json }, error)
         && honbu_cli_print (g_string_append_c (json, ']')->str, error);
}

gboolean
honbu_cli_withdraw (HonbuCli *cli, GError **error)
{
  g_autoptr (HonbuRecord) record = honbu_cli_parse (cli, NULL, 1, 1, error)
                                       ? honbu_cli_open_record (cli, cli->arguments[0], error)
                                       : NULL;

  return record != NULL && honbu_store_withdraw (cli->store, record->id, error);
}
