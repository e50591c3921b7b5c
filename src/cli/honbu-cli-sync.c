/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-sync.h"

static gboolean
print_result (const HonbuSyncResult *result, GError **error)
{
  g_autoptr (GString) json = g_string_new ("{");

  honbu_json_add_number (json, "pushed", result->pushed);
  honbu_json_add_number (json, "pulled", result->pulled);
  honbu_json_add_number (json, "conflicts", result->conflicts);
  honbu_json_add_number (json, "pending", result->pending);
  honbu_json_close (json, '}');
  return honbu_cli_print (json->str, error);
}

gboolean
honbu_cli_sync (HonbuCli *cli, GError **error)
{
  const char *token = g_getenv ("HONBU_TOKEN");
  gboolean allow_http = FALSE;
  const GOptionEntry entries[] = { { "allow-http", 0, 0, G_OPTION_ARG_NONE, &allow_http,
                                     N_ ("Allow an unencrypted connection to another computer") },
                                   G_OPTION_ENTRY_NULL };
  HonbuSyncResult result;

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 1, error))
    return FALSE;
  if (token == NULL || *token == '\0')
    return honbu_fail (error, HONBU_ERROR_DENIED,
                       _("Put your token in the environment variable HONBU_TOKEN"));

  g_autoptr (HonbuClient) client = honbu_client_new (cli->arguments[0], token, allow_http, NULL,
                                                     error);

  if (client == NULL || !honbu_cli_open (cli, HONBU_STORE_CREATE, error)
      || !honbu_sync (cli->store, client, cli->training, &result, error)
      || !print_result (&result, error))
    return FALSE;

  g_autofree char *refusal = honbu_store_get_refusal (cli->store, cli->training, NULL);

  return refusal == NULL
         || honbu_fail (error, HONBU_ERROR_DENIED,
                        _("The hub refused an edit, which is kept to be sent again: %s"), refusal);
}
