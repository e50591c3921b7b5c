/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-link-options.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

gboolean
honbu_link_options_parse (HonbuLink *link,
                          HonbuCli *cli,
                          const GOptionEntry *own,
                          guint max_arguments,
                          GError **error)
{
  g_autofree char *protocol = NULL;
  const GOptionEntry entries[] = {
    { "protocol", 0, 0, G_OPTION_ARG_STRING, &protocol,
      N_ ("post, get, soap or applic; post unless given"), "NAME" },
    { "fingerprint", 0, 0, G_OPTION_ARG_STRING, &link->fingerprint,
      N_ ("Trust the certificate with this SHA-256, and no other"), "HEX" },
    { "allow-http", 0, 0, G_OPTION_ARG_NONE, &link->allow_http,
      N_ ("Allow an unencrypted connection to another computer"), NULL },
    G_OPTION_ENTRY_NULL,
  };

  return honbu_cli_parse (cli, (const GOptionEntry *const[]){ own, entries, NULL }, 1,
                          max_arguments, error)
         && (protocol == NULL || honbu_protocol_from_name (protocol, &link->protocol)
             || honbu_cli_fail_usage (error, _("Give --protocol post, get, soap or applic")));
}

HonbuClient *
honbu_link_options_open (HonbuLink *link, const char *url, GError **error)
{
  honbu_text_replace (&link->url, url);
  honbu_text_replace (&link->token, g_getenv ("HONBU_TOKEN"));
  if (link->token == NULL || *link->token == '\0')
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("Put your token in the environment variable HONBU_TOKEN"));
  return honbu_client_new (link, NULL, error);
}
