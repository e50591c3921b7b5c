/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-outbox.h"
#include "store/honbu-records.h"
#include "sync/honbu-layer-push-private.h"

/* The stamp that sending @version would have left, if @feature shows all of that edit; or NULL. */
static char *
match_version (HonbuLayerRound *self,
               const HonbuRecord *version,
               const HonbuRecord *base,
               const char *stamp,
               const HonbuRemoteFeature *feature)
{
  g_autoptr (GHashTable) cells = honbu_layer_table_write (
      self->table, version, base, honbu_client_get_link (self->exchange->client)->personal, NULL);
  gboolean moved = self->service->takes_shapes
                   && !honbu_geometry_equal (version->geometry, base->geometry);
  GHashTableIter iter;
  gpointer column = NULL;
  gpointer sent = NULL;

  if (moved ? !honbu_geometry_is_alike (version->geometry, feature->geometry)
            : g_hash_table_size (cells) == 0)
    return NULL;

  g_hash_table_iter_init (&iter, cells);
  while (g_hash_table_iter_next (&iter, &column, &sent))
    if (g_strcmp0 (sent, g_hash_table_lookup (feature->cells, column)) != 0)
      return NULL;
  return honbu_stamp_after_sending (stamp, cells, moved);
}

gboolean
honbu_layer_take_after_edits (HonbuLayerRound *self,
                              const HonbuCounterpart *counterpart,
                              const HonbuRemoteFeature *feature,
                              GError **error)
{
  HonbuStore *store = self->exchange->store;

  if (counterpart->instance == NULL || g_strcmp0 (feature->id, counterpart->instance) != 0
      || g_strcmp0 (feature->stamp, counterpart->stamp) == 0
      || !honbu_store_is_unsent (store, counterpart->record))
    return honbu_layer_take (self, counterpart, feature, error);

  g_autoptr (GPtrArray) history = honbu_store_get_history (store, counterpart->record, error);
  guint base = 0;

  if (history == NULL)
    return FALSE;
  while (base < history->len
         && g_strcmp0 (((const HonbuRecord *) history->pdata[base])->change, counterpart->base)
                != 0)
    base++;

  /* The latest version needs no help: it merges with its own echo. */
  for (guint end = history->len; end > base + 2; end--)
    {
      const HonbuRecord *version = g_ptr_array_index (history, end - 2);
      g_autofree char *stamp = version->set_aside || version->deleted
                                   ? NULL
                                   : match_version (self, version, history->pdata[base],
                                                    counterpart->stamp, feature);

      if (stamp != NULL)
        return honbu_layer_confirm (self, version, counterpart->instance, stamp, feature, error);
    }
  return honbu_layer_take (self, counterpart, feature, error);
}
