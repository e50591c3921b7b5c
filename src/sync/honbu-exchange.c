/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-text.h"
#include "protocol/honbu-parcel.h"
#include "store/honbu-changes.h"
#include "store/honbu-counterparts.h"
#include "store/honbu-telegrams.h"
#include "sync/honbu-exchange-private.h"

#define QUICK_BATCH (G_TIME_SPAN_SECOND / 2)
#define SLOW_BATCH (4 * G_TIME_SPAN_SECOND)
#define SMALLEST_BATCH 100

static GHashTable *
new_set (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

HonbuExchange
honbu_exchange_begin (HonbuStore *store, HonbuClient *client, const char *url, gboolean training)
{
  return (HonbuExchange){ store,
                          client,
                          { url, training },
                          honbu_id_set_new (),
                          honbu_id_set_new (),
                          new_set (),
                          new_set (),
                          g_array_new (FALSE, FALSE, sizeof (HonbuEcho)),
                          .batch_size = HONBU_BATCH_MAX_VERSIONS };
}

void
honbu_exchange_clear (HonbuExchange *self)
{
  honbu_progress_clear (&self->progress);
  honbu_id_set_free (self->pushed);
  honbu_id_set_free (self->pulled);
  g_hash_table_unref (self->telegrams);
  g_hash_table_unref (self->missing);
  g_array_unref (self->echoes);
  g_free (self->news);
}

void
honbu_exchange_pace (HonbuExchange *self, GTimeSpan last_batch)
{
  if (last_batch < QUICK_BATCH)
    self->batch_size = MIN (self->batch_size * 5 / 4, HONBU_PARCEL_MAX_VERSIONS / 2);
  else if (last_batch > SLOW_BATCH)
    self->batch_size = MAX (self->batch_size / 2, SMALLEST_BATCH);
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
    honbu_id_set_add (self->pulled, record->id);
  if (news && g_str_equal (record->klass->name, HONBU_TELEGRAM_CLASS))
    g_hash_table_add (self->telegrams, g_strdup (record->id));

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
