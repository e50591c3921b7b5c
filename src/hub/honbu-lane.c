/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-lane.h"

#include "formats/honbu-standard.h"
#include "hub/honbu-applic.h"
#include "hub/honbu-ogc.h"
#include "hub/honbu-sparql-routes.h"
#include "protocol/honbu-parcel.h"

#define PLATFORM_ROUTE "/platform/"

/* The local name of the first element that is not SOAP's wrapping, or "". */
static char *
find_operation (const char *xml)
{
  static const char *const wrapping[] = { "Envelope", "Header", "Body", NULL };

  for (const char *tag = strchr (xml, '<'); tag != NULL; tag = strchr (tag + 1, '<'))
    {
      gsize length = strcspn (tag + 1, " \t\r\n/<>");
      const char *colon = memchr (tag, ':', length);
      const char *start = (colon != NULL ? colon : tag) + 1;
      g_autofree char *name = g_strndup (start, tag + 1 + length - start);

      if (length > 0 && g_ascii_isalpha (tag[1]) && !g_strv_contains (wrapping, name))
        return g_steal_pointer (&name);
    }
  return g_strdup ("");
}

/* A WFS filter that names no ids is a search, however short it is. */
static gboolean
has_search (const char *xml)
{
  for (const char *filter = strstr (xml, "Filter"); filter != NULL;
       filter = strstr (filter + 1, "Filter"))
    {
      const char *next = strchr (filter, '<');
      g_autofree char *first = next != NULL && next[1] != '/' ? find_operation (next) : NULL;

      if (first != NULL
          && !g_regex_match_simple ("Id$|^(Insert|Update|Replace|Delete)$", first, 0, 0))
        return TRUE;
    }
  return FALSE;
}

/* Attachments, users, graphs and APPLIC's records. */
static gboolean
is_other_write (const HonbuRequest *request, const char *xml)
{
  if (g_str_equal (request->method, "PUT") || g_str_equal (request->method, "DELETE"))
    return TRUE;
  if (!g_str_equal (request->method, "POST"))
    return FALSE;
  if (g_str_equal (request->path, HONBU_APPLIC_ROUTE))
    return strstr (xml, HONBU_APPLIC_QUERY_SUFFIX) == NULL;
  return honbu_sparql_routes_handle (request->path) && strstr (request->path, "/sparql") == NULL;
}

HonbuLane
honbu_lane_choose (const HonbuRequest *request, gboolean is_small)
{
  static const char *const bounded[] = { "Initialize", "Terminate", NULL };
  gboolean is_ogc = honbu_ogc_handles (request->path);
  gsize length = 0;
  const char *data = is_small ? g_bytes_get_data (request->body, &length) : NULL;
  g_autofree char *xml = g_strndup (length > 0 ? data : "", length);
  g_autofree char *operation = NULL;

  if (is_other_write (request, xml))
    return HONBU_LANE_OTHER_WRITES;
  if (honbu_sparql_routes_handle (request->path))
    return HONBU_LANE_SPARQL;

  if (g_str_has_prefix (request->path, PLATFORM_ROUTE))
    operation = g_strdup (request->path + strlen (PLATFORM_ROUTE));
  else if (is_ogc || g_str_equal (request->path, "/soap"))
    operation = find_operation (xml);
  else
    return HONBU_LANE_OTHER;

  /* What is large, and does not say what it is, is hardly ever a search. */
  if (!is_small && *operation == '\0')
    return HONBU_LANE_LARGE_WRITES;
  if (g_str_equal (operation, "LockFeature"))
    return HONBU_LANE_LOCKS;
  if (g_str_equal (operation, "Transaction"))
    return is_small && !honbu_parcel_is_one (request->body) && !(is_ogc && has_search (xml))
               ? HONBU_LANE_SMALL_WRITES
               : HONBU_LANE_LARGE_WRITES;

  return !is_ogc
                 && (g_strv_contains (bounded, operation) || strstr (xml, "afterCursor>") != NULL
                     || strstr (xml, "historyUntil>") != NULL)
             ? HONBU_LANE_SYNC
             : HONBU_LANE_OTHER;
}
