/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-link-options.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "sync/honbu-protocols.h"

gboolean
honbu_link_options_parse (HonbuLink *link,
                          HonbuCli *cli,
                          const GOptionEntry *own,
                          guint max_arguments,
                          gboolean *protocol_given,
                          GError **error)
{
  g_autofree char *protocol = NULL;
  g_autofree char *names = honbu_protocol_list_names ();
  g_autofree char *help = g_strdup_printf (_("One of %s; told from the address unless given"),
                                              names);
  const GOptionEntry entries[] = {
    { "protocol", 0, 0, G_OPTION_ARG_STRING, &protocol, help, "NAME" },
    { "fingerprint", 0, 0, G_OPTION_ARG_STRING, &link->fingerprint,
      N_ ("Trust the certificate with this SHA-256, and no other"), "HEX" },
    { "allow-http", 0, 0, G_OPTION_ARG_NONE, &link->allow_http,
      N_ ("Allow an unencrypted connection to another computer"), NULL },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ own, entries, NULL }, 1, max_arguments,
                        error))
    return FALSE;
  if (protocol_given != NULL)
    *protocol_given = protocol != NULL;
  return protocol == NULL || honbu_protocol_from_name (protocol, &link->protocol)
         || honbu_cli_fail_usage (error, _("Give --protocol one of %s"), names);
}

HonbuClient *
honbu_link_options_open (HonbuLink *link, const char *url, GError **error)
{
  honbu_text_replace (&link->url, url);
  honbu_text_replace (&link->token, g_getenv ("HONBU_TOKEN"));
  if (!honbu_protocol_is_service (link->protocol) && (link->token == NULL || *link->token == '\0'))
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("Put your token in the environment variable HONBU_TOKEN"));
  return honbu_client_new (link, NULL, error);
}
