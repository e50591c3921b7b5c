/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-describe.h"
#include "store/honbu-changes.h"
#include "sync/honbu-layer-sync-private.h"

/* An id may be missing, made up for each reply, or a row number that moves when a row is deleted.
 * So a feature is known first by what it says, and only then by its id. */

typedef struct
{
  HonbuLayerRound *round;
  GHashTable *pairs; /* counterpart → feature */
  GHashTable *taken; /* the features in it */
  gboolean renumbered;
} Pairing;

/* What two must share to be paired, or NULL. The counterpart or else the feature is given. */
typedef char *(*KeyFunc) (Pairing *self,
                          const HonbuCounterpart *counterpart,
                          const HonbuRemoteFeature *feature);

static char *
by_content (Pairing *self, const HonbuCounterpart *counterpart, const HonbuRemoteFeature *feature)
{
  return g_strdup (counterpart != NULL ? counterpart->stamp : feature->stamp);
}

static char *
by_id (Pairing *self, const HonbuCounterpart *counterpart, const HonbuRemoteFeature *feature)
{
  const char *id = counterpart != NULL ? counterpart->instance : feature->id;

  return id != NULL && *id != '\0' ? g_strdup (id) : NULL;
}

static char *
by_both (Pairing *self, const HonbuCounterpart *counterpart, const HonbuRemoteFeature *feature)
{
  return counterpart != NULL ? g_strconcat (counterpart->stamp, counterpart->instance, NULL)
                             : g_strconcat (feature->stamp, feature->id, NULL);
}

/* An id that is merely gone is a deletion. What is like it is sought only where ids are no guide.
 */
static gboolean
may_guess (const Pairing *self, const HonbuCounterpart *counterpart)
{
  return counterpart == NULL || self->renumbered || *counterpart->instance == '\0';
}

static char *
by_position (Pairing *self, const HonbuCounterpart *counterpart, const HonbuRemoteFeature *feature)
{
  const char *stamp = counterpart != NULL ? counterpart->stamp : feature->stamp;

  return may_guess (self, counterpart) && !honbu_stamp_is_approximate (stamp) && *stamp != '{'
             ? g_strndup (stamp, strcspn (stamp, "{"))
             : NULL;
}

static char *
by_title (Pairing *self, const HonbuCounterpart *counterpart, const HonbuRemoteFeature *feature)
{
  if (!may_guess (self, counterpart))
    return NULL;

  g_autoptr (GHashTable) cells = counterpart != NULL ? honbu_cells_from_stamp (counterpart->stamp)
                                                     : g_hash_table_ref (feature->cells);
  g_autoptr (HonbuRecord) record = honbu_layer_table_read (self->round->table, self->round->klass,
                                                           cells);

  return honbu_describe_own_title (record);
}

static char *
by_title_and_position (Pairing *self,
                       const HonbuCounterpart *counterpart,
                       const HonbuRemoteFeature *feature)
{
  g_autofree char *title = by_title (self, counterpart, feature);
  g_autofree char *position = by_position (self, counterpart, feature);

  return title != NULL && position != NULL ? g_strconcat (position, title, NULL) : NULL;
}

static void
pair (Pairing *self, const HonbuCounterpart *counterpart, HonbuRemoteFeature *feature)
{
  g_hash_table_insert (self->pairs, (gpointer) counterpart, feature);
  g_hash_table_add (self->taken, feature);
}

/* Returns the number of pairs made. Equals are paired in their order. */
static guint
pair_by (Pairing *self, const GPtrArray *counterparts, KeyFunc get_key)
{
  g_autoptr (GHashTable) waiting = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                          (GDestroyNotify) g_queue_free);
  guint before = g_hash_table_size (self->pairs);

  for (guint i = 0; i < counterparts->len; i++)
    {
      HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, i);
      g_autofree char *key = counterpart->instance != NULL
                                     && !g_hash_table_contains (self->pairs, counterpart)
                                 ? get_key (self, counterpart, NULL)
                                 : NULL;

      if (key != NULL && !g_hash_table_contains (waiting, key))
        g_hash_table_insert (waiting, g_strdup (key), g_queue_new ());
      if (key != NULL)
        g_queue_push_tail (g_hash_table_lookup (waiting, key), counterpart);
    }

  for (guint i = 0; g_hash_table_size (waiting) > 0 && i < self->round->features->len; i++)
    {
      HonbuRemoteFeature *feature = g_ptr_array_index (self->round->features, i);
      g_autofree char *key = !g_hash_table_contains (self->taken, feature)
                                 ? get_key (self, NULL, feature)
                                 : NULL;
      GQueue *queue = key != NULL ? g_hash_table_lookup (waiting, key) : NULL;

      if (queue != NULL && !g_queue_is_empty (queue))
        pair (self, g_queue_pop_head (queue), feature);
    }
  return g_hash_table_size (self->pairs) - before;
}

/* How sure it is that @feature is what became of @sent; 0 if it is not. Someone may have edited it
 * since, so any two of its position, its title and the rest will do. */
static guint
rate_addition (Pairing *self, const HonbuRecord *sent, const HonbuRemoteFeature *feature)
{
  HonbuLayerRound *round = self->round;
  g_autoptr (HonbuRecord) found = honbu_layer_table_read (round->table, sent->klass,
                                                          feature->cells);
  g_autofree char *sent_title = honbu_describe_own_title (sent);
  g_autofree char *found_title = honbu_describe_own_title (found);
  gboolean titled = sent_title != NULL && g_strcmp0 (sent_title, found_title) == 0;
  gboolean there = sent->geometry != NULL
                   && honbu_geometry_is_alike (sent->geometry, feature->geometry);

  if (g_strcmp0 (honbu_layer_table_get_record_id (round->table, feature->cells), sent->id) == 0)
    return G_MAXUINT;

  gboolean exact = honbu_layer_agrees (round, sent, feature, FALSE);
  gboolean close = exact || honbu_layer_agrees (round, sent, feature, TRUE);

  /* The name may be among what an Insert leaves for an Update. */
  gboolean bare = close && found_title == NULL && round->service->inserts_in_steps;

  if ((exact || bare) && sent->geometry == NULL && feature->geometry == NULL)
    return exact ? 3 : 1;
  if (!(there && (titled || close)) && !(titled && exact))
    return 0;
  return (there ? 2U : 0U) + (titled ? 1U : 0U) + (exact ? 1U : 0U);
}

/* An addition whose answer was lost is the likeliest of the features that are nobody's. */
static void
find_addition (Pairing *self, const HonbuCounterpart *counterpart)
{
  g_autoptr (HonbuRecord) sent = NULL;
  HonbuRemoteFeature *best = NULL;
  guint best_rating = 0;

  honbu_store_find_change (self->round->exchange->store, counterpart->base, &sent, NULL);
  for (guint i = 0; sent != NULL && i < self->round->features->len; i++)
    {
      HonbuRemoteFeature *feature = g_ptr_array_index (self->round->features, i);
      guint rating = !g_hash_table_contains (self->taken, feature)
                         ? rate_addition (self, sent, feature)
                         : 0;

      if (rating > best_rating)
        {
          best = feature;
          best_rating = rating;
        }
    }

  if (best != NULL)
    pair (self, counterpart, best);
}

gboolean
honbu_layer_agrees (HonbuLayerRound *self,
                    const HonbuRecord *record,
                    const HonbuRemoteFeature *feature,
                    gboolean loosely)
{
  g_autoptr (GHashTable) cells = honbu_layer_table_write (
      self->table, record, NULL, honbu_client_get_link (self->exchange->client)->personal, NULL);
  g_autoptr (HonbuRecord) expected = honbu_layer_table_read (self->table, record->klass, cells);
  g_autoptr (HonbuRecord) found = honbu_layer_table_read (self->table, record->klass,
                                                          feature->cells);

  for (guint i = 0; i < expected->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (expected->values, HonbuValue, i);
      const char *text = honbu_record_get (found, value->name);

      if (loosely ? text != NULL && !g_str_has_prefix (value->text, text)
                  : g_strcmp0 (value->text, text) != 0)
        return FALSE;
    }
  return TRUE;
}

GHashTable *
honbu_layer_list_late_cells (HonbuLayerRound *self, const HonbuRecord *sent, const char *stamp)
{
  if (!self->service->inserts_in_steps)
    return honbu_cells_new ();

  g_autoptr (GHashTable) inserted = honbu_cells_from_stamp (stamp);
  g_autoptr (GList) columns = g_hash_table_get_keys (inserted);
  GHashTable *cells = honbu_layer_table_write (
      self->table, sent, NULL, honbu_client_get_link (self->exchange->client)->personal, NULL);

  for (const GList *column = columns; column != NULL; column = column->next)
    g_hash_table_remove (cells, column->data);
  return cells;
}

GHashTable *
honbu_layer_pair (HonbuLayerRound *self, const GPtrArray *counterparts)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  Pairing pairing = { self, g_hash_table_new (NULL, NULL), taken };

  pair_by (&pairing, counterparts, by_both);
  pairing.renumbered = pair_by (&pairing, counterparts, by_content) > 0;
  if (!pairing.renumbered)
    pair_by (&pairing, counterparts, by_id);

  pair_by (&pairing, counterparts, by_title_and_position);
  pair_by (&pairing, counterparts, by_title);
  pair_by (&pairing, counterparts, by_position);

  for (guint i = 0; i < counterparts->len; i++)
    {
      const HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, i);

      if (counterpart->instance == NULL
          || (may_guess (&pairing, counterpart) && honbu_stamp_is_approximate (counterpart->stamp)
              && !g_hash_table_contains (pairing.pairs, counterpart)))
        find_addition (&pairing, counterpart);
    }
  return pairing.pairs;
}
