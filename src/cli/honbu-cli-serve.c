/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "hub/honbu-hub.h"
#include "store/honbu-users.h"
#include "sync/honbu-client.h"

static gboolean
quit_cb (gpointer loop)
{
  g_main_loop_quit (loop);
  return G_SOURCE_CONTINUE;
}

static void
advise (HonbuStore *store, const char *url)
{
  g_autoptr (GPtrArray) users = honbu_store_get_users (store, NULL);

  if (users != NULL && users->len == 0)
    g_printerr ("%s\n", _("Nobody can connect yet. Make a token with “honbuctl user add”."));
  if (honbu_client_is_unencrypted (url))
    g_printerr (
        "%s\n",
        _("The hub speaks plain HTTP. Outside a network that you trust, put an HTTPS proxy in front of it."));
}

gboolean
honbu_cli_serve (HonbuCli *cli, GError **error)
{
  g_autofree char *listen = NULL;
  const GOptionEntry entries[] = {
    { "listen", 0, 0, G_OPTION_ARG_STRING, &listen,
      N_ ("Where to listen; 127.0.0.1:8750 unless given. Port 0 takes a free one"), "HOST:PORT" },
    G_OPTION_ENTRY_NULL
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 0, 0, error)
      || !honbu_cli_open (cli, HONBU_STORE_CREATE, error))
    return FALSE;

  g_autoptr (HonbuWorkspace) workspace = honbu_workspace_open (cli->workspace, HONBU_STORE_EXISTING,
                                                               error);
  g_autoptr (HonbuHub) hub = workspace != NULL ? honbu_hub_start (
                                 workspace, listen != NULL ? listen : "127.0.0.1", error)
                                               : NULL;

  if (hub == NULL)
    return FALSE;

  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  g_autofree char *ready = g_strconcat ("listening on ", honbu_hub_get_url (hub), NULL);

  g_unix_signal_add (SIGINT, quit_cb, loop);
  g_unix_signal_add (SIGTERM, quit_cb, loop);
  if (!honbu_cli_print (ready, error))
    return FALSE;

  advise (cli->store, honbu_hub_get_url (hub));
  g_main_loop_run (loop);
  return TRUE;
}
