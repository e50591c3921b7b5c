/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-layer-twins.h"

#include "model/honbu-describe.h"
#include "store/honbu-changes.h"

/* Layers of different names often list the same schools. Those are not twins, or an edit of one
 * layer would be sent to the other. */

/* Each table leads from a text to an array of records. */
struct HonbuLayerTwins
{
  HonbuLayerRound *round;
  GHashTable *kin_by_id; /* as a layer of the same name last had them */
  GHashTable *kin_by_title;
  GHashTable *strangers_by_title; /* those that no layer has, or that this would be sent */
};

typedef gboolean (*TwinFunc) (HonbuLayerRound *round,
                              const HonbuRecord *record,
                              const HonbuRecord *fresh,
                              const HonbuRemoteFeature *feature);

/* WFS puts the layer's name before an id, and OGC API does not. */
static const char *
skip_layer_name (const char *id)
{
  return id != NULL && strrchr (id, '.') != NULL ? strrchr (id, '.') + 1 : id;
}

static GHashTable *
new_index (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                (GDestroyNotify) g_ptr_array_unref);
}

static void
file_under (GHashTable *index, const char *key, const HonbuRecord *record)
{
  if (key == NULL || *key == '\0')
    return;
  if (!g_hash_table_contains (index, key))
    g_hash_table_insert (index, g_strdup (key), honbu_record_array_new ());
  g_ptr_array_add (g_hash_table_lookup (index, key), honbu_record_copy (record));
}

static void
file_by_title (GHashTable *index, const HonbuRecord *record)
{
  g_autofree char *title = honbu_describe_own_title (record);

  file_under (index, title, record);
}

/* An array of arrays: the counterparts at each other source that is at least so near a kin. */
static GPtrArray *
list_kin (const HonbuLayerRound *round, HonbuKinship least, GError **error)
{
  HonbuStore *store = round->exchange->store;
  const HonbuProgress *progress = &round->exchange->progress;
  g_auto (GStrv) urls = honbu_store_list_counterpart_urls (store);
  g_autoptr (GPtrArray) kin = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  for (GStrv url = urls; *url != NULL; url++)
    {
      if (g_str_equal (*url, progress->url)
          || honbu_service_address_get_kinship (progress->url, *url) < least)
        continue;

      GPtrArray *counterparts = honbu_store_get_counterparts (store, *url, progress->training,
                                                              error);

      if (counterparts == NULL)
        return NULL;
      g_ptr_array_add (kin, counterparts);
    }
  return g_steal_pointer (&kin);
}

static gboolean
index_kin (HonbuLayerTwins *self, const GPtrArray *counterparts, GError **error)
{
  for (guint i = 0; i < counterparts->len; i++)
    {
      const HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, i);
      g_autoptr (HonbuRecord) base = NULL;

      if (!honbu_store_find_change (self->round->exchange->store, counterpart->base, &base, error))
        return FALSE;
      if (base == NULL)
        continue;
      file_under (self->kin_by_id, skip_layer_name (counterpart->instance), base);
      file_by_title (self->kin_by_title, base);
    }
  return TRUE;
}

/* Takes @records, which are NULL after a failure. */
static gboolean
index_strangers (HonbuLayerTwins *self, GPtrArray *records)
{
  g_autoptr (GPtrArray) owned = records;

  for (guint i = 0; owned != NULL && i < owned->len; i++)
    if (!((const HonbuRecord *) owned->pdata[i])->deleted)
      file_by_title (self->strangers_by_title, owned->pdata[i]);
  return owned != NULL;
}

static gboolean
shares_position (HonbuLayerRound *round,
                 const HonbuRecord *record,
                 const HonbuRecord *fresh,
                 const HonbuRemoteFeature *feature)
{
  return feature->geometry != NULL && honbu_geometry_is_alike (record->geometry, feature->geometry);
}

static gboolean
shares_title_or_position (HonbuLayerRound *round,
                          const HonbuRecord *record,
                          const HonbuRecord *fresh,
                          const HonbuRemoteFeature *feature)
{
  g_autofree char *ours = honbu_describe_own_title (record);
  g_autofree char *theirs = honbu_describe_own_title (fresh);

  return (ours != NULL && g_strcmp0 (ours, theirs) == 0)
         || shares_position (round, record, fresh, feature);
}

static gboolean
shares_all (HonbuLayerRound *round,
            const HonbuRecord *record,
            const HonbuRecord *fresh,
            const HonbuRemoteFeature *feature)
{
  return honbu_geometry_is_alike (record->geometry, feature->geometry)
         && honbu_layer_agrees (round, record, feature, FALSE);
}

static HonbuRecord *
take_from (HonbuLayerRound *round,
           GHashTable *index,
           const char *key,
           TwinFunc is_twin,
           const HonbuRecord *fresh,
           const HonbuRemoteFeature *feature)
{
  GPtrArray *candidates = key != NULL ? g_hash_table_lookup (index, key) : NULL;

  for (guint i = 0; candidates != NULL && i < candidates->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (candidates, i);

      if (honbu_layer_table_holds (round->table, record->klass)
          && is_twin (round, record, fresh, feature)
          && !honbu_store_has_counterpart (round->exchange->store, round->exchange->progress.url,
                                           record->id))
        return g_ptr_array_steal_index_fast (candidates, i);
    }
  return NULL;
}

HonbuLayerTwins *
honbu_layer_twins_new (HonbuLayerRound *round, GError **error)
{
  HonbuStore *store = round->exchange->store;
  const HonbuProgress *progress = &round->exchange->progress;
  const HonbuTheme *theme = round->klass->theme;
  HonbuLayerTwins twins = { round, new_index (), new_index (), new_index () };
  g_autoptr (HonbuLayerTwins) self = g_memdup2 (&twins, sizeof twins);
  g_autoptr (GPtrArray) kin = list_kin (round, HONBU_KINSHIP_NAME, error);

  for (guint i = 0; kin != NULL && i < kin->len; i++)
    if (!index_kin (self, kin->pdata[i], error))
      return NULL;

  if (kin == NULL
      || !index_strangers (
          self, honbu_store_get_without_counterpart (store, theme, progress->training, error))
      || (!progress->training
          && !index_strangers (
              self, honbu_store_get_due_at (store, progress->url, theme, progress->pushed, error))))
    return NULL;
  return g_steal_pointer (&self);
}

void
honbu_layer_twins_free (HonbuLayerTwins *self)
{
  g_hash_table_unref (self->kin_by_id);
  g_hash_table_unref (self->kin_by_title);
  g_hash_table_unref (self->strangers_by_title);
  g_free (self);
}

/* Kin may have been edited on either side since, so any two of id, title and position will do. */
HonbuRecord *
honbu_layer_twins_take (HonbuLayerTwins *self,
                        const HonbuRecord *fresh,
                        const HonbuRemoteFeature *feature)
{
  g_autofree char *title = honbu_describe_own_title (fresh);
  HonbuRecord *twin = take_from (self->round, self->kin_by_id, skip_layer_name (feature->id),
                                 shares_title_or_position, fresh, feature);

  if (twin == NULL)
    twin = take_from (self->round, self->kin_by_title, title, shares_position, fresh, feature);
  if (twin == NULL)
    twin = take_from (self->round, self->strangers_by_title, title, shares_all, fresh, feature);
  return twin;
}

GHashTable *
honbu_layer_twins_list_held (HonbuLayerRound *round, GError **error)
{
  g_autoptr (GPtrArray) kin = list_kin (round, HONBU_KINSHIP_SERVER, error);
  GHashTable *held = kin != NULL ? g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL)
                                 : NULL;

  for (guint i = 0; kin != NULL && i < kin->len; i++)
    {
      const GPtrArray *counterparts = g_ptr_array_index (kin, i);

      for (guint j = 0; j < counterparts->len; j++)
        {
          const HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, j);

          if (counterpart->instance != NULL)
            g_hash_table_add (held, g_strdup (counterpart->record));
        }
    }
  return held;
}
