/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-layer-sync.h"

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "formats/honbu-import.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-changes.h"
#include "store/honbu-records.h"
#include "sync/honbu-layer-sync-private.h"

#define MAX_ROUNDS 3
#define LISTED_OMISSIONS 8

static void
round_clear (HonbuLayerRound *round)
{
  g_clear_pointer (&round->table, honbu_layer_table_free);
  g_clear_pointer (&round->unfinished, g_hash_table_unref);
  g_clear_pointer (&round->features, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuLayerRound, round_clear)

/* A record cannot change its class, so those that the layer gave go, and it is read afresh. */
static gboolean
retire_records (HonbuLayerRound *self, GError **error)
{
  HonbuStore *store = self->exchange->store;
  const HonbuProgress *progress = &self->exchange->progress;
  g_autoptr (GPtrArray) counterparts = honbu_store_get_counterparts (store, progress->url,
                                                                     progress->training, error);

  for (guint i = 0; counterparts != NULL && i < counterparts->len; i++)
    {
      const HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, i);
      g_autofree char *origin = honbu_store_get_origin (store, counterpart->record);

      if (g_strcmp0 (origin, progress->url) == 0
              ? !honbu_layer_take (self, counterpart, NULL, error)
              : !honbu_store_drop_counterpart (store, progress->url, counterpart->record, error))
        return FALSE;
    }
  return counterparts != NULL;
}

/* What the user says, or else said before, or else what the layer's names and columns suggest. */
static gboolean
choose_class (HonbuLayerRound *self, GError **error)
{
  HonbuStore *store = self->exchange->store;
  const HonbuProgress *progress = &self->exchange->progress;
  const char *given = honbu_client_get_link (self->exchange->client)->klass;
  g_autofree char *setting = g_strconcat (progress->training ? "drill-class-of " : "class-of ",
                                          progress->url, NULL);
  g_autofree char *name = honbu_store_get_setting (store, setting);
  const HonbuClass *earlier = name != NULL ? honbu_dictionary_find (name, NULL) : NULL;

  if (earlier != NULL
      && (given == NULL || g_str_equal (given, earlier->theme->name)
          || g_str_equal (given, earlier->name)))
    {
      self->klass = earlier;
      return TRUE;
    }

  self->klass = given != NULL
                    ? honbu_import_find_class (given, error)
                    : honbu_layer_guess_class (self->service->layer,
                                               (const char *const *) self->service->columns->pdata);
  if (self->klass == NULL)
    return given == NULL
           && honbu_fail (
               error, HONBU_ERROR_AMBIGUOUS,
               _("What the layer “%s” holds cannot be told. Give its theme with --as, such as --as shelter"),
                  self->service->layer->name);

  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  return txn != NULL && (earlier == NULL || retire_records (self, error))
         && honbu_store_set_setting (store, setting, self->klass->name, error)
         && honbu_txn_commit (txn, error);
}

static gboolean
is_drill (const HonbuLayerRound *self)
{
  for (guint i = 0; i < self->features->len; i++)
    if (g_strcmp0 (
            g_hash_table_lookup (((const HonbuRemoteFeature *) self->features->pdata[i])->cells,
                                 HONBU_GEOJSON_TRAINING),
            "true")
        == 0)
      return TRUE;
  return honbu_service_address_is_drill (&self->service->address);
}

/* Only Honbu's layers say which they hold. Any other is what the user takes it for. */
static gboolean
check_kind (const HonbuLayerRound *self, HonbuSyncResult *result, GError **error)
{
  gboolean training = self->exchange->progress.training;

  result->other_kind = honbu_service_is_hub (self->service) && is_drill (self) != training;
  return !result->other_kind
         || honbu_fail (
             error, HONBU_ERROR_INVALID, "%s",
             training
             ? _("The layer holds real records, which never mix with a drill’s. The drill’s are under /drill/wfs and /drill/features")
             : _("The layer holds drill records, which never mix with real ones. Sync with it in drill mode (--training)"));
}

static gboolean
read_layer (HonbuLayerRound *self, HonbuSyncResult *result, GError **error)
{
  HonbuProgress *progress = &self->exchange->progress;

  self->features = honbu_service_read (self->service, &self->listing, error);
  if (self->features == NULL || !check_kind (self, result, error) || !choose_class (self, error))
    return FALSE;

  /* What has once been longer has not met a limit. */
  if (self->listing == HONBU_LISTING_UNPROVEN && self->features->len < progress->pulled)
    self->listing = HONBU_LISTING_PAGED;

  self->table = honbu_layer_table_new (self->service, self->features, self->klass);
  if (progress->mark != NULL && self->features->len <= progress->pulled)
    return TRUE;

  if (progress->mark == NULL)
    {
      progress->mark = honbu_store_get_mark (self->exchange->store, error);
      if (progress->mark == NULL)
        return FALSE;
      progress->pushed = g_ascii_strtoll (progress->mark, NULL, 10);
    }
  progress->pulled = self->features->len;
  return honbu_store_save_progress (self->exchange->store, progress, error);
}

static const char *
describe_omissions (const GPtrArray *omissions)
{
  g_autoptr (GString) text = g_string_new (
      _("These values were not sent. The layer has no place for them, or they are personal:"));

  for (guint i = 0; i < MIN (omissions->len, LISTED_OMISSIONS); i++)
    g_string_append_printf (text, "\n%s", (const char *) omissions->pdata[i]);
  if (omissions->len > LISTED_OMISSIONS)
    g_string_append_printf (text, "\n… (+%u)", omissions->len - LISTED_OMISSIONS);
  return omissions->len > 0 ? honbu_text_intern (text->str) : NULL;
}

gboolean
honbu_layer_sync (HonbuStore *store,
                  HonbuService *service,
                  gboolean training,
                  HonbuSyncResult *result,
                  GError **error)
{
  if (!honbu_service_open (service, error))
    return FALSE;

  g_autofree char *source = honbu_service_address_to_source (service->layer->address);
  g_auto (HonbuExchange) exchange = honbu_exchange_begin (store, service->client, source, training);

  /* A layer has no drill flag, so a drill would arrive as the real thing. */
  gboolean sends = !training && !honbu_client_get_link (service->client)->receive_only;
  g_autoptr (GPtrArray) omissions = g_ptr_array_new_with_free_func (g_free);
  gboolean again = TRUE;

  if (!honbu_store_load_progress (store, &exchange.progress, error))
    return FALSE;

  for (guint number = 1; again; number++)
    {
      g_auto (HonbuLayerRound) round = { &exchange, service, honbu_time_now (), omissions };

      if (!read_layer (&round, result, error) || !honbu_layer_pull (&round, error)
          || (sends && service->layer->writable
              && !honbu_layer_push (&round, number == MAX_ROUNDS, error)))
        return FALSE;
      if (round.listing == HONBU_LISTING_SHORT)
        return honbu_fail (
            error, HONBU_ERROR_TOO_LARGE,
            _("The server gave %u features and will not give the rest. Have its limit raised, or put a bbox in the address"),
               round.features->len);
      again = round.overtaken && number < MAX_ROUNDS;
    }

  guint unsent = 0;

  result->caution = describe_omissions (omissions);
  if (sends && !service->layer->writable && honbu_store_count_unsent (store, FALSE, &unsent, NULL)
      && unsent > 0)
    result->caution = _("The layer can only be read, so nothing was sent to it");
  result->pushed = honbu_id_set_count (exchange.pushed);
  result->pulled = honbu_id_set_count (exchange.pulled);
  return TRUE;
}
