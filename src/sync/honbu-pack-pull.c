/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-pack-pull.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "store/honbu-pack-copy.h"
#include "sync/honbu-client.h"

/* Of HonbuPack, with as much filled in as choosing and fetching need. */
static GPtrArray *
fetch_list (HonbuClient *client, GError **error)
{
  g_autoptr (GBytes) reply = honbu_client_get (client, HONBU_PACKS_ROUTE, error);
  g_autofree char *text = reply != NULL ? honbu_text_decode (reply, NULL) : NULL;
  g_autofree char *wrapped = g_strconcat ("{\"packs\":", text != NULL ? text : "", "}", NULL);
  g_autoptr (JsonNode) root = honbu_json_parse_object (wrapped, NULL);

  if (reply == NULL)
    return NULL;
  if (root == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("What the hub sent is no pack of this version of Honbu"));

  GPtrArray *packs = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_pack_free);

  for (guint i = 0; i < honbu_json_count (json_node_get_object (root), "packs"); i++)
    {
      JsonObject *entry = honbu_json_get_object_at (json_node_get_object (root), "packs", i);
      g_autoptr (HonbuPack) pack = honbu_pack_new ();

      pack->id = honbu_json_get_integer (entry, "id", 0);
      pack->count = honbu_json_get_integer (entry, "count", 1);
      pack->name = honbu_text_clean (honbu_json_get_string (entry, "name"));
      pack->kind = honbu_text_clean (honbu_json_get_string (entry, "kind"));
      pack->digest = honbu_text_clean (honbu_json_get_string (entry, "digest"));
      if (pack->name != NULL && pack->kind != NULL && pack->digest != NULL)
        g_ptr_array_add (packs, g_steal_pointer (&pack));
    }
  return packs;
}

static gboolean
fetch_pack (HonbuPackIntake *intake,
            HonbuClient *client,
            const GPtrArray *listed,
            guint index,
            GError **error)
{
  const HonbuPack *wanted = g_ptr_array_index (listed, index);
  g_autofree char *digest = g_uri_escape_string (wanted->digest, NULL, FALSE);
  g_autoptr (HonbuPack) pack = NULL;
  gint64 next = 0;
  gint64 n_rows = 1;

  do
    {
      gint64 first = next;
      double done = (index + (double) first / (double) MAX (n_rows, 1)) / listed->len;
      g_autofree char *target = g_strdup_printf (HONBU_PACKS_ROUTE "/%s?from=%" G_GINT64_FORMAT,
                                                 digest, first);
      g_autoptr (GBytes) part = honbu_pack_watch_advance (intake->watch, wanted->name, done, error)
                                    ? honbu_client_get (client, target, error)
                                    : NULL;

      if (part == NULL
          || !honbu_store_read_pack_part (intake->scratch, part, &pack, &next, &n_rows, error))
        return FALSE;
      if (next != 0 && next <= first)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("What the hub sent is no pack of this version of Honbu"));
    }
  while (next != 0);
  return honbu_pack_intake_commit (intake, error);
}

gboolean
honbu_pack_pull (HonbuStore *store,
                 const HonbuLink *link,
                 const char *const *choices,
                 const HonbuPackWatch *watch,
                 HonbuPackReport *report,
                 GError **error)
{
  g_autoptr (HonbuClient) client = honbu_client_new (link, watch->cancellable, error);
  g_autoptr (GPtrArray) listed = client != NULL ? fetch_list (client, error) : NULL;
  g_autoptr (HonbuPackIntake) intake = listed != NULL && honbu_pack_narrow (listed, choices, error)
                                           ? honbu_pack_intake_new (store, watch, report, error)
                                           : NULL;

  if (intake == NULL)
    return FALSE;
  if (listed->len == 0)
    honbu_pack_report_note (report, "%s", _("The hub has no packs"));

  for (guint i = 0; i < listed->len; i++)
    if (honbu_pack_intake_claim (intake, ((const HonbuPack *) listed->pdata[i])->digest)
        && !fetch_pack (intake, client, listed, i, error))
      return FALSE;
  return TRUE;
}
