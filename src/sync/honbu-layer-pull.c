/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-merge.h"
#include "place/honbu-placing.h"
#include "store/honbu-changes.h"
#include "store/honbu-records.h"
#include "sync/honbu-layer-sync-private.h"
#include "sync/honbu-layer-twins.h"

/* Other writers wait for no more than this many. */
#define FEATURES_PER_COMMIT 500

static gboolean
observe (HonbuLayerRound *self,
         HonbuRecord *record,
         const HonbuRecord *base,
         const HonbuRemoteFeature *feature,
         GError **error)
{
  const HonbuLayer *layer = self->service->layer;

  honbu_record_stamp (record, HONBU_CHANNEL_INTERFACE,
                      layer->title != NULL ? layer->title : layer->name);
  g_clear_pointer (&record->author, g_free);
  record->deleted = feature == NULL;
  return honbu_record_check_size (record, error)
         && honbu_exchange_observe (self->exchange, record, base,
                                    feature != NULL && feature->id != NULL ? feature->id : "",
                                    feature != NULL ? feature->stamp : NULL, error);
}

/* A position that was sent comes back rounded, and that is no edit. It may be the current one, if
 * the answer was lost. */
static gboolean
move (HonbuLayerRound *self,
      HonbuRecord *record,
      const char *stamp,
      const HonbuRemoteFeature *feature,
      GError **error)
{
  if (honbu_stamp_has_same_position (stamp, feature->stamp)
      || (honbu_stamp_is_approximate (stamp)
          && (feature->geometry == NULL
              || honbu_geometry_is_alike (record->geometry, feature->geometry))))
    return TRUE;

  g_autoptr (HonbuRecord) current = honbu_store_get (self->exchange->store, record->id, error);

  if (current == NULL)
    return FALSE;
  if (!honbu_geometry_equal (current->geometry, record->geometry)
      && honbu_geometry_is_alike (current->geometry, feature->geometry))
    honbu_merge_copy_part (record, current, HONBU_PART_GEOMETRY);
  else
    honbu_record_place (record, feature->geometry, HONBU_PLACEMENT_COORDINATES, 0);
  return TRUE;
}

gboolean
honbu_layer_take (HonbuLayerRound *self,
                  const HonbuCounterpart *counterpart,
                  const HonbuRemoteFeature *feature,
                  GError **error)
{
  HonbuExchange *exchange = self->exchange;
  g_autoptr (HonbuRecord) base = NULL;

  if (feature != NULL && g_strcmp0 (feature->stamp, counterpart->stamp) == 0
      && g_strcmp0 (feature->id != NULL ? feature->id : "", counterpart->instance) == 0)
    return TRUE;
  if (!honbu_store_find_change (exchange->store, counterpart->base, &base, error))
    return FALSE;
  if (base == NULL)
    return honbu_store_drop_counterpart (exchange->store, exchange->progress.url,
                                         counterpart->record, error);

  g_autoptr (HonbuRecord) record = honbu_record_copy (base);

  if (feature == NULL)
    return observe (self, record, base, NULL, error);

  g_autoptr (GHashTable) cells = honbu_cells_from_stamp (counterpart->stamp);
  g_autoptr (HonbuRecord) before = honbu_layer_table_read (self->table, base->klass, cells);
  g_autoptr (HonbuRecord) after = honbu_layer_table_read (self->table, base->klass, feature->cells);
  g_autoptr (GPtrArray) parts = honbu_merge_diff (before, after);

  for (guint i = 0; i < parts->len; i++)
    honbu_merge_copy_part (record, after, parts->pdata[i]);

  if (counterpart->instance == NULL)
    {
      if (honbu_store_is_change_unsent (exchange->store, base->change)
          && counterpart->stamp != NULL)
        honbu_id_set_add (exchange->pushed, base->id);
      if (!honbu_store_confirm_record (exchange->store, base->change, exchange->progress.url,
                                       error))
        return FALSE;
    }
  return move (self, record, counterpart->stamp, feature, error)
         && observe (self, record, base, feature, error);
}

/* Gives @fresh the id that any console would. @known is the version of that record which the
 * feature follows, if the record has come here by another way, or was here before. */
static gboolean
identify (HonbuLayerRound *self,
          HonbuRecord *fresh,
          const HonbuRemoteFeature *feature,
          HonbuRecord **known,
          GError **error)
{
  HonbuStore *store = self->exchange->store;
  const char *url = self->exchange->progress.url;
  const char *own_id = honbu_layer_table_get_record_id (self->table, feature->cells);
  g_autofree char *title = honbu_describe_own_title (fresh);

  for (guint attempt = 0;; attempt++)
    {
      g_autofree char *name = g_strdup_printf ("%s %s %s %u", url, fresh->klass->name,
                                               feature->id != NULL ? feature->id : feature->stamp,
                                               attempt);
      gboolean as_given = own_id != NULL && attempt == 0;
      g_autoptr (HonbuRecord) current = NULL;

      g_free (fresh->id);
      fresh->id = as_given ? g_strdup (own_id) : honbu_id_derive ("source", fresh->training, name);
      if (!honbu_store_find (store, fresh->id, &current, error))
        return FALSE;
      if (current == NULL)
        return TRUE;

      g_autofree char *current_title = honbu_describe_own_title (current);

      /* A server may give a new feature the id of one that it no longer has. */
      if (current->training != fresh->training || current->klass->name != fresh->klass->name
          || honbu_store_has_counterpart (store, url, fresh->id)
          || (!as_given && g_strcmp0 (title, current_title) != 0
              && (current->deleted
                  || !honbu_geometry_is_alike (current->geometry, fresh->geometry))))
        continue;

      if (current->deleted ? !honbu_store_is_unsent (store, current->id)
                           : honbu_layer_agrees (self, current, feature, FALSE)
                                 && honbu_geometry_is_alike (current->geometry, fresh->geometry))
        *known = g_steal_pointer (&current);
      return *known != NULL
             || honbu_store_find_last_from (store, fresh->id, HONBU_CHANNEL_INTERFACE, known,
                                            error);
    }
}

static gboolean
take_unknown (HonbuLayerRound *self,
              HonbuLayerTwins *twins,
              const HonbuRemoteFeature *feature,
              GError **error)
{
  g_autoptr (HonbuRecord) fresh = honbu_layer_table_read (
      self->table, honbu_layer_table_get_class (self->table, feature->cells), feature->cells);

  fresh->training = self->exchange->progress.training;
  honbu_record_place (fresh, feature->geometry, HONBU_PLACEMENT_COORDINATES, 0);

  g_autoptr (HonbuRecord) known = honbu_layer_twins_take (twins, fresh, feature);

  if (known == NULL && !identify (self, fresh, feature, &known, error))
    return FALSE;
  if (known != NULL)
    return honbu_layer_take (self, &(HonbuCounterpart){ known->id, NULL, known->change }, feature,
                             error);

  return (fresh->geometry != NULL || !fresh->klass->mapped
          || honbu_placing_place (self->exchange->store, fresh, NULL, NULL, NULL, error))
         && observe (self, fresh, NULL, feature, error);
}

/* Unless the listing is known to be whole, the server is asked for a feature that it lacks. */
static gboolean
take_missing (HonbuLayerRound *self,
              const HonbuCounterpart *counterpart,
              GHashTable *listed,
              GError **error)
{
  g_autoptr (HonbuRemoteFeature) feature = NULL;
  g_autoptr (GError) cause = NULL;
  gboolean can_ask = self->listing != HONBU_LISTING_WHOLE && *counterpart->instance != '\0'
                     && !g_hash_table_contains (listed, counterpart->instance);
  gboolean answered =
      can_ask && honbu_service_find (self->service, counterpart->instance, &feature, &cause);

  if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_UNREACHABLE))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }

  /* One that was accepted and has never been seen there is not known to have been deleted. */
  if (*counterpart->instance == '\0' && honbu_stamp_is_approximate (counterpart->stamp))
    return TRUE;

  /* What gives a short listing may well not find a feature either. */
  if (feature == NULL && self->listing < (answered ? HONBU_LISTING_UNPROVEN : HONBU_LISTING_PAGED))
    return TRUE;

  g_autoptr (HonbuTxn) txn = honbu_store_begin (self->exchange->store, error);

  return txn != NULL && honbu_layer_take (self, counterpart, feature, error)
         && honbu_txn_commit (txn, error);
}

/* Whether @feature came of an Insert, and the Update that was to follow has not been confirmed. */
static gboolean
is_unfinished (HonbuLayerRound *self,
               const HonbuCounterpart *counterpart,
               const HonbuRemoteFeature *feature)
{
  g_autoptr (HonbuRecord) sent = NULL;

  if (counterpart->instance == NULL && feature->id != NULL)
    honbu_store_find_change (self->exchange->store, counterpart->base, &sent, NULL);

  g_autoptr (GHashTable) late = sent != NULL
                                    ? honbu_layer_list_late_cells (self, sent, counterpart->stamp)
                                    : NULL;

  return late != NULL && g_hash_table_size (late) > 0;
}

static gboolean
take_listed (HonbuLayerRound *self, GHashTable *owners, GError **error)
{
  gboolean all_known = g_hash_table_size (owners) == self->features->len;
  g_autoptr (HonbuLayerTwins) twins = all_known ? NULL : honbu_layer_twins_new (self, error);

  if (!all_known && twins == NULL)
    return FALSE;

  for (guint first = 0; first < self->features->len; first += FEATURES_PER_COMMIT)
    {
      g_autoptr (HonbuTxn) txn = honbu_store_begin (self->exchange->store, error);

      for (guint i = first;
           txn != NULL && i < MIN (first + FEATURES_PER_COMMIT, self->features->len); i++)
        {
          const HonbuRemoteFeature *feature = g_ptr_array_index (self->features, i);
          const HonbuCounterpart *counterpart = g_hash_table_lookup (owners, feature);

          if (counterpart != NULL && is_unfinished (self, counterpart, feature))
            g_hash_table_insert (self->unfinished, g_strdup (counterpart->record),
                                 (gpointer) feature);
          else if (counterpart != NULL
                       ? !honbu_layer_take_after_edits (self, counterpart, feature, error)
                       : !take_unknown (self, twins, feature, error))
            return FALSE;
        }
      if (txn == NULL || !honbu_txn_commit (txn, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
honbu_layer_pull (HonbuLayerRound *self, GError **error)
{
  const HonbuProgress *progress = &self->exchange->progress;
  g_autoptr (GPtrArray) counterparts = honbu_store_get_counterparts (
      self->exchange->store, progress->url, progress->training, error);

  if (counterparts == NULL)
    return FALSE;

  g_autoptr (GHashTable) pairs = honbu_layer_pair (self, counterparts);
  g_autoptr (GHashTable) owners = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < counterparts->len; i++)
    if (g_hash_table_contains (pairs, counterparts->pdata[i]))
      g_hash_table_insert (owners, g_hash_table_lookup (pairs, counterparts->pdata[i]),
                           counterparts->pdata[i]);
  for (guint i = 0; i < self->features->len; i++)
    if (((const HonbuRemoteFeature *) self->features->pdata[i])->id != NULL)
      g_hash_table_add (listed, ((const HonbuRemoteFeature *) self->features->pdata[i])->id);

  self->unfinished = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (!take_listed (self, owners, error))
    return FALSE;

  for (guint i = 0; i < counterparts->len; i++)
    {
      const HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, i);

      if (counterpart->instance != NULL && !g_hash_table_contains (pairs, counterpart)
          && !take_missing (self, counterpart, listed, error))
        return FALSE;
    }
  return TRUE;
}
