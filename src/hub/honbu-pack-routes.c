/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-pack-routes.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "store/honbu-pack-copy.h"
#include "sync/honbu-pack-pull.h"

#define FROM_PARAMETER "from="

static GBytes *
read_part (HonbuStore *store, const GPtrArray *packs, const HonbuRequest *request, GError **error)
{
  const char *digest = request->path + strlen (HONBU_PACKS_ROUTE "/");
  gint64 first = 0;

  if (request->query != NULL
      && !(g_str_has_prefix (request->query, FROM_PARAMETER)
           && g_ascii_string_to_signed (request->query + strlen (FROM_PARAMETER), 10, 0, G_MAXINT32,
                                        &first, NULL)))
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Give ?from= the number of a row"));

  for (guint i = 0; i < packs->len; i++)
    if (g_str_equal (((const HonbuPack *) packs->pdata[i])->digest, digest))
      return honbu_store_write_pack_part (store, packs->pdata[i], first, error);
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no such pack"));
}

gboolean
honbu_pack_routes_handle (const char *path)
{
  return g_str_equal (path, HONBU_PACKS_ROUTE) || g_str_has_prefix (path, HONBU_PACKS_ROUTE "/");
}

void
honbu_pack_routes_answer (HonbuStore *store,
                          const HonbuRequest *request,
                          HonbuResponse *response,
                          GError **error)
{
  g_autoptr (GPtrArray) packs = g_str_equal (request->method, SOUP_METHOD_GET)
                                    ? honbu_store_get_packs (store, error)
                                    : honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                                                       _("Packs are read with GET"));

  if (packs != NULL && g_str_equal (request->path, HONBU_PACKS_ROUTE))
    {
      char *json = honbu_pack_list_to_json (packs);

      response->media_type = "application/json";
      response->body = g_bytes_new_take (json, strlen (json));
    }
  else if (packs != NULL)
    {
      response->media_type = "application/vnd.sqlite3";
      response->body = read_part (store, packs, request, error);
    }
}
