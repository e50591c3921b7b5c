/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-text.h"
#include "store/honbu-counterparts.h"
#include "sync/honbu-exchange-private.h"

static GHashTable *
new_set (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

HonbuExchange
honbu_exchange_begin (HonbuStore *store, HonbuClient *client, const char *url, gboolean training)
{
  return (HonbuExchange){ store, client, { url, training }, new_set (), new_set (), new_set () };
}

void
honbu_exchange_clear (HonbuExchange *self)
{
  honbu_progress_clear (&self->progress);
  g_hash_table_unref (self->pushed);
  g_hash_table_unref (self->pulled);
  g_hash_table_unref (self->missing);
}

gboolean
honbu_exchange_save (HonbuExchange *self, GError **error)
{
  honbu_text_replace (&self->progress.mark, honbu_client_get_mark (self->client));
  return honbu_store_save_progress (self->store, &self->progress, error);
}

gboolean
honbu_exchange_observe (HonbuExchange *self,
                        HonbuRecord *record,
                        const HonbuRecord *base,
                        const char *instance,
                        const char *stamp,
                        GError **error)
{
  gboolean news = base == NULL || !honbu_record_says_same (record, base);

  if (!honbu_store_observe (self->store, self->progress.url, record, base, error))
    return FALSE;
  if (news)
    g_hash_table_add (self->pulled, g_strdup (record->id));

  HonbuCounterpart counterpart = { record->id, (char *) instance, record->change, (char *) stamp };

  return record->deleted
             ? honbu_store_drop_counterpart (self->store, self->progress.url, record->id, error)
             : honbu_store_set_counterpart (self->store, self->progress.url, &counterpart, error);
}

gboolean
honbu_exchange_refuse (HonbuExchange *self,
                       const HonbuRecord *record,
                       const char *reason,
                       GError **error)
{
  return honbu_store_note_refusal (self->store, record->change, self->progress.url, reason, TRUE,
                                   error)
         && honbu_store_note_refusal (self->store, record->change, self->progress.url, reason,
                                      FALSE, error);
}
