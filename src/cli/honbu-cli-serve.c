/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "hub/honbu-hub.h"
#include "protocol/honbu-certificate.h"
#include "store/honbu-users.h"
#include "sync/honbu-http.h"

static void
advise (HonbuStore *store, const char *url, GTlsCertificate *certificate)
{
  g_autoptr (GPtrArray) users = honbu_store_get_users (store, NULL);

  if (users != NULL && users->len == 0)
    g_printerr ("%s\n", _("Nobody can connect yet. Make a token with “honbuctl user add”."));
  if (honbu_http_is_unencrypted (url))
    g_printerr ("%s\n",
                _("The hub speaks plain HTTP. Outside a network that you trust, give --tls."));

  g_autofree char *fingerprint = certificate != NULL
                                     ? honbu_certificate_get_fingerprint (certificate)
                                     : NULL;

  if (fingerprint != NULL)
    g_printerr ("fingerprint %s\n", fingerprint);
}

gboolean
honbu_cli_serve (HonbuCli *cli, GError **error)
{
  g_autofree char *listen = NULL;
  g_autofree char *certificate_path = NULL;
  g_autofree char *key_path = NULL;
  g_autoptr (GTlsCertificate) certificate = NULL;
  gboolean tls = FALSE;
  int rate = HONBU_HUB_DEFAULT_RATE;
  const GOptionEntry entries[] = {
    { "listen", 0, 0, G_OPTION_ARG_STRING, &listen,
      N_ ("Where to listen; 127.0.0.1:8750 unless given. Port 0 takes a free one"), "HOST:PORT" },
    { "tls", 0, 0, G_OPTION_ARG_NONE, &tls,
      N_ ("Encrypt, with a certificate of the hub’s own making") },
    { "cert", 0, 0, G_OPTION_ARG_FILENAME, &certificate_path,
      N_ ("Encrypt, with this PEM certificate"), "FILE" },
    { "key", 0, 0, G_OPTION_ARG_FILENAME, &key_path,
      N_ ("Its private key, if that is in another file"), "FILE" },
    { "rate", 0, 0, G_OPTION_ARG_INT, &rate,
      N_ ("Requests a second for each user; 1000 unless given"), "N" },
    G_OPTION_ENTRY_NULL
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 0, 0, error))
    return FALSE;
  if (rate < 1 || (key_path != NULL && certificate_path == NULL))
    return honbu_cli_fail_usage (error, _("--rate must be 1 or more, and --key needs --cert"));
  if (!honbu_cli_open (cli, HONBU_STORE_CREATE, error))
    return FALSE;

  if (certificate_path != NULL)
    certificate = g_tls_certificate_new_from_files (
        certificate_path, key_path != NULL ? key_path : certificate_path, error);
  else if (tls)
    certificate = honbu_certificate_get_own (cli->store, error);
  if (certificate == NULL && (tls || certificate_path != NULL))
    return FALSE;

  HonbuHubOptions options = { listen != NULL ? listen : "127.0.0.1", certificate, (guint) rate };

  g_autoptr (HonbuWorkspace) workspace = honbu_workspace_open (cli->workspace, HONBU_STORE_SERVED,
                                                               error);
  g_autoptr (HonbuHub) hub = workspace != NULL ? honbu_hub_start (workspace, &options, error)
                                               : NULL;

  if (hub == NULL)
    return FALSE;

  g_autofree char *ready = g_strconcat ("listening on ", honbu_hub_get_url (hub), NULL);

  honbu_cli_catch_stop ();
  advise (cli->store, honbu_hub_get_url (hub), certificate);
  if (!honbu_cli_print (ready, error))
    return FALSE;
  honbu_cli_wait_for_stop ();
  return TRUE;
}
