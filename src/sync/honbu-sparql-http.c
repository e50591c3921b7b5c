/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-sparql-http-private.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define CAUSE_CHARS 200

gboolean
honbu_sparql_has_parameter (HonbuClient *client, const char *names)
{
  g_autofree char *pattern = g_strdup_printf ("[?&](%s)(=|&|$)", names);

  return g_regex_match_simple (pattern, honbu_client_get_link (client)->url, 0, 0);
}

char *
honbu_sparql_make_target (HonbuClient *client, const char *name, const char *value)
{
  g_autoptr (GUri) uri = honbu_http_parse_url (honbu_client_get_link (client)->url);
  g_autofree char *target = honbu_http_get_target (uri);
  g_autofree char *escaped = value != NULL ? g_uri_escape_string (value, NULL, FALSE) : NULL;

  return value != NULL ? g_strconcat (target, strchr (target, '?') != NULL ? "&" : "?", name, "=",
                                      escaped, NULL)
                       : g_steal_pointer (&target);
}

gboolean
honbu_sparql_fail_with_status (guint status, GBytes *body, GError **error)
{
  g_autofree char *text = honbu_text_decode (body, NULL);
  g_autoptr (GRegex) markup = g_regex_new ("(<[^>]*>|\\s)+", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal (markup, text != NULL ? text : "", -1, 0, " ", 0,
                                                    NULL);
  g_autofree char *clean = honbu_text_clean (plain);
  g_autofree char *cause = honbu_text_shorten (clean != NULL ? clean : "-", CAUSE_CHARS);
  HonbuError code = SOUP_STATUS_IS_SERVER_ERROR (status) ? HONBU_ERROR_UNREACHABLE
                                                         : HONBU_ERROR_INVALID;

  if (status == SOUP_STATUS_UNAUTHORIZED || status == SOUP_STATUS_FORBIDDEN)
    code = HONBU_ERROR_DENIED;
  return honbu_fail (error, code,
                     _("The RDF store answered with HTTP status %u: %s"), status, cause);
}

GBytes *
honbu_sparql_send (HonbuClient *client, const HonbuHttpRequest *request, GError **error)
{
  guint status = 0;
  g_autoptr (GBytes) body = honbu_client_send (client, request, &status, error);

  return body != NULL
                 && (SOUP_STATUS_IS_SUCCESSFUL (status)
                     || honbu_sparql_fail_with_status (status, body, error))
             ? g_steal_pointer (&body)
             : NULL;
}

char *
honbu_sparql_name_setting (HonbuClient *client, const char *what, gboolean training)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256,
                                                         honbu_client_get_link (client)->url, -1);

  return g_strjoin ("-", what, training ? "drill" : "real", hash, NULL);
}
