/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-base-url.h"

#define HOST "(?:[a-z0-9._-]+|\\[[0-9a-f:.]+\\])(?::[0-9]{1,5})?"

/* The first @value in the header, after @lead. Later ones are those of proxies nearer the hub. */
static char *
find (SoupMessageHeaders *headers, const char *name, const char *lead, const char *value)
{
  const char *text = soup_message_headers_get_list (headers, name);
  g_autofree char *pattern = g_strdup_printf ("^%s\"?(%s)\"? *(?:[,;]|$)", lead, value);
  g_autoptr (GRegex) regex = text != NULL
                                 ? g_regex_new (pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL)
                                 : NULL;
  g_autoptr (GMatchInfo) match = NULL;

  return regex != NULL && g_regex_match (regex, text, 0, &match) ? g_match_info_fetch (match, 1)
                                                                 : NULL;
}

char *
honbu_base_url_find (SoupMessageHeaders *headers, GUri *uri, gboolean encrypted)
{
  g_autofree char *scheme = find (headers, "Forwarded", "(?:[^,]*; *)?proto=", "https?");
  g_autofree char *host = find (headers, "Forwarded", "(?:[^,]*; *)?host=", HOST);

  if (scheme == NULL)
    scheme = find (headers, "X-Forwarded-Proto", "", "https?");
  if (scheme != NULL)
    encrypted = g_ascii_strcasecmp (scheme, "https") == 0;
  if (host == NULL)
    host = find (headers, "X-Forwarded-Host", "", HOST);
  if (host == NULL)
    host = find (headers, "Host", "", HOST);

  return host != NULL ? g_strconcat (encrypted ? "https://" : "http://", host, NULL)
                      : g_uri_join (G_URI_FLAGS_NONE, encrypted ? "https" : "http", NULL,
                                    g_uri_get_host (uri), g_uri_get_port (uri), "", NULL, NULL);
}
