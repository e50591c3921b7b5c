/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-pasts.h"

#include "formats/honbu-left-out.h"
#include "formats/honbu-timeline.h"
#include "store/honbu-records.h"

/* A history of no more versions is read again for each row, and takes up no memory. */
#define SHORT_HISTORY 8
#define MAX_UNSAVED 100000

typedef struct
{
  HonbuTime reported;
  char *change;         /* of a version in the store */
  HonbuRecord *unsaved; /* or else the version itself */
} State;

typedef struct
{
  GTree *states; /* time → State */
  GTree *series; /* the same, of those from this file's series; it does not own them */
  HonbuTime first_unsaved;
} Past;

struct HonbuPasts
{
  HonbuStore *store;
  GHashTable *by_id; /* of the long ones */
  Past *short_one;   /* the last that was looked into, if it is short */
  guint n_unsaved;
};

static int
compare_times (gconstpointer a, gconstpointer b, gpointer user_data)
{
  HonbuTime first = *(const HonbuTime *) a;
  HonbuTime second = *(const HonbuTime *) b;

  return (first > second) - (first < second);
}

static void
state_free (gpointer data)
{
  State *state = data;

  g_free (state->change);
  g_clear_pointer (&state->unsaved, honbu_record_free);
  g_free (state);
}

static void
past_free (gpointer data)
{
  Past *past = data;

  g_tree_unref (past->series);
  g_tree_unref (past->states);
  g_free (past);
}

static void
drop_state (Past *past, HonbuTime time)
{
  g_tree_remove (past->series, &time);
  g_tree_remove (past->states, &time);
}

static State *
put_state (Past *past, const HonbuRecord *version, const HonbuRecord *edition)
{
  State *state = g_new0 (State, 1);

  state->reported = version->reported;
  drop_state (past, state->reported);
  g_tree_insert (past->states, &state->reported, state);
  if (honbu_timeline_is_dated (version) && honbu_left_out_is_one_series (edition, version))
    g_tree_insert (past->series, &state->reported, state);
  return state;
}

/* A stored version hides all that was reported at its time or later. */
static void
append_stored (Past *past, const HonbuRecord *version, const HonbuRecord *edition)
{
  for (GTreeNode *node = NULL;
       (node = g_tree_upper_bound (past->states, &version->reported)) != NULL;)
    drop_state (past, *(const HonbuTime *) g_tree_node_key (node));
  put_state (past, version, edition)->change = g_strdup (version->change);
}

static Past *
get_past (HonbuPasts *self, const HonbuRecord *edition, GError **error)
{
  Past *past = g_hash_table_lookup (self->by_id, edition->id);

  g_clear_pointer (&self->short_one, past_free);
  if (past != NULL)
    return past;

  g_autoptr (GPtrArray) history = honbu_store_get_history (self->store, edition->id, error);

  if (history == NULL)
    return NULL;

  g_autoptr (GPtrArray) timeline = honbu_timeline_list (history);

  past = g_new0 (Past, 1);
  past->states = g_tree_new_full (compare_times, NULL, NULL, state_free);
  past->series = g_tree_new_full (compare_times, NULL, NULL, NULL);
  past->first_unsaved = G_MAXINT64;
  for (guint i = 0; i < timeline->len; i++)
    append_stored (past, timeline->pdata[i], edition);

  if (history->len <= SHORT_HISTORY)
    self->short_one = past;
  else
    g_hash_table_insert (self->by_id, g_strdup (edition->id), past);
  return past;
}

static gboolean
read_state (const HonbuPasts *self, GTreeNode *node_or_null, HonbuRecord **version, GError **error)
{
  const State *state = node_or_null != NULL ? g_tree_node_value (node_or_null) : NULL;

  if (state != NULL && state->unsaved == NULL)
    *version = honbu_store_get_version (self->store, state->change, error);
  else
    *version = state != NULL ? honbu_record_copy (state->unsaved) : NULL;
  return state == NULL || *version != NULL;
}

static gboolean
save_past (const HonbuPasts *self, const Past *past, GError **error)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();

  for (GTreeNode *node = g_tree_lower_bound (past->states, &past->first_unsaved); node != NULL;
       node = g_tree_node_next (node))
    {
      HonbuRecord *version = NULL;

      if (!read_state (self, node, &version, error))
        return FALSE;
      g_ptr_array_add (versions, version);
    }

  /* The store would pass over a first version that says what the last does. The one before it is
   * then told again too. */
  if (versions->len > 1
      && honbu_record_says_same (versions->pdata[0], versions->pdata[versions->len - 1]))
    {
      HonbuRecord *before = NULL;

      if (!read_state (
              self, g_tree_node_previous (g_tree_lower_bound (past->states, &past->first_unsaved)),
              &before, error))
        return FALSE;
      if (before != NULL)
        g_ptr_array_insert (versions, 0, before);
    }
  return honbu_timeline_retell (self->store, versions, error);
}

HonbuPasts *
honbu_pasts_new (HonbuStore *store)
{
  HonbuPasts self = { store, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, past_free) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_pasts_free (HonbuPasts *self)
{
  g_hash_table_unref (self->by_id);
  g_clear_pointer (&self->short_one, past_free);
  g_free (self);
}

gboolean
honbu_pasts_find (HonbuPasts *self,
                  const HonbuRecord *edition,
                  HonbuRecord **then,
                  HonbuRecord **next,
                  GError **error)
{
  const Past *past = get_past (self, edition, error);

  if (past == NULL)
    return FALSE;

  GTreeNode *later = g_tree_upper_bound (past->states, &edition->reported);

  return read_state (self,
                     later != NULL ? g_tree_node_previous (later) : g_tree_node_last (past->states),
                     then, error)
         && (next == NULL
             || read_state (self, g_tree_upper_bound (past->series, &edition->reported), next,
                            error));
}

gboolean
honbu_pasts_insert (HonbuPasts *self, const HonbuRecord *version, GError **error)
{
  Past *past = self->short_one != NULL ? self->short_one
                                       : g_hash_table_lookup (self->by_id, version->id);

  put_state (past, version, version)->unsaved = honbu_record_copy (version);
  past->first_unsaved = MIN (past->first_unsaved, version->reported);
  if (past == self->short_one)
    return save_past (self, past, error);
  return ++self->n_unsaved < MAX_UNSAVED || honbu_pasts_flush (self, error);
}

gboolean
honbu_pasts_follow (HonbuPasts *self, const HonbuRecord *edition, GError **error)
{
  Past *past = g_hash_table_lookup (self->by_id, edition->id);

  if (past == NULL)
    return TRUE;

  g_autoptr (HonbuRecord) current = honbu_store_get (self->store, edition->id, error);

  if (current != NULL)
    append_stored (past, current, edition);
  return current != NULL;
}

gboolean
honbu_pasts_flush (HonbuPasts *self, GError **error)
{
  GHashTableIter iter;
  gpointer past = NULL;
  gboolean saved = TRUE;

  g_hash_table_iter_init (&iter, self->by_id);
  while (saved && g_hash_table_iter_next (&iter, NULL, &past))
    saved = save_past (self, past, error);
  g_hash_table_remove_all (self->by_id);
  self->n_unsaved = 0;
  return saved;
}
