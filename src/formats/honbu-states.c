/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-states.h"

#include <math.h>

#include "formats/honbu-timeline.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

/* Bounds the memory that a month of files can take. */
#define MAX_WAITING 50000

typedef enum
{
  OUTCOME_NONE,
  OUTCOME_UNCHANGED,
  OUTCOME_UPDATED,
  OUTCOME_ADDED,
} Outcome;

typedef struct
{
  GPtrArray *states; /* not yet saved */
  HonbuFollowFunc follow;
  Outcome outcome;
} Entry;

struct HonbuStates
{
  HonbuStore *store;
  HonbuImportReport *report;
  GPtrArray *entries;
  GHashTable *entries_by_id;
  guint n_waiting;
};

static void
entry_free (gpointer entry)
{
  g_ptr_array_unref (((Entry *) entry)->states);
  g_free (entry);
}

static HonbuTime
get_time (const GPtrArray *versions, guint index)
{
  return index < versions->len ? ((const HonbuRecord *) versions->pdata[index])->reported
                               : G_MAXINT64;
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  HonbuTime first = (*(const HonbuRecord *const *) a)->reported;
  HonbuTime second = (*(const HonbuRecord *const *) b)->reported;

  return (first > second) - (first < second);
}

static void
follow (const Entry *entry, HonbuRecord *state, const HonbuRecord *before)
{
  if (before == NULL || before->deleted || state->channel != HONBU_CHANNEL_IMPORT)
    return;

  if (state->geometry == NULL)
    honbu_record_place (state, before->geometry, before->placement, before->precision_m);
  if (state->disaster == NULL)
    state->disaster = g_strdup (before->disaster);
  if (entry->follow != NULL)
    entry->follow (state, before);
}

/* The versions to save so that the timeline @known takes in the entry's states: all from the first
 * that is news. They belong to the two arrays, and may have been changed. */
static GPtrArray *
weave (const Entry *entry, const GPtrArray *known)
{
  GPtrArray *woven = g_ptr_array_new ();
  const HonbuRecord *before = NULL;

  for (guint k = 0, s = 0; k < known->len || s < entry->states->len;)
    {
      gboolean is_known = get_time (known, k) <= get_time (entry->states, s);
      HonbuRecord *next = is_known ? known->pdata[k++] : entry->states->pdata[s++];

      if (is_known && woven->len == 0)
        {
          before = next;
          continue;
        }

      follow (entry, next, before);
      if (before != NULL && honbu_record_says_same (next, before))
        continue;

      if (woven->len > 0 && get_time (woven, woven->len - 1) == next->reported)
        g_ptr_array_remove_index (woven, woven->len - 1);
      g_ptr_array_add (woven, next);
      before = next;
    }
  return woven;
}

/* Each state follows the last that came from a file, and the store merges it with what people have
 * changed since. */
static gboolean
extend (HonbuStore *store, Entry *entry, HonbuRecord *imported, gboolean *changed, GError **error)
{
  g_autoptr (GPtrArray) known = g_ptr_array_new ();

  if (imported != NULL)
    g_ptr_array_add (known, imported);

  g_autoptr (GPtrArray) woven = weave (entry, known);

  *changed = woven->len > 0;
  for (guint i = 0; i < woven->len; i++)
    {
      HonbuRecord *state = g_ptr_array_index (woven, i);
      g_autoptr (HonbuRecord) last = NULL;

      if (!honbu_store_find_last_from (store, state->id, HONBU_CHANNEL_IMPORT, &last, error))
        return FALSE;

      honbu_text_replace (&state->change, last != NULL ? last->change : NULL);
      if (!honbu_store_save (store, state, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
backdate (HonbuStore *store, Entry *entry, const char *id, gboolean *changed, GError **error)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (store, id, error);

  if (history == NULL)
    return FALSE;

  g_autoptr (GPtrArray) known = honbu_timeline_list (history);

  for (guint i = known->len; i-- > 0;)
    if (honbu_timeline_is_undone (known->pdata[i]))
      g_ptr_array_remove_index (known, i);

  g_autoptr (GPtrArray) woven = weave (entry, known);

  *changed = woven->len > 0;
  return honbu_timeline_retell (store, woven, error);
}

static gboolean
save_entry (HonbuStates *self, Entry *entry, GError **error)
{
  g_ptr_array_sort (entry->states, compare_times);

  const HonbuRecord *first = entry->states->pdata[0];
  g_autoptr (HonbuRecord) imported = NULL;
  gboolean changed = FALSE;

  if (!honbu_store_find_last_from (self->store, first->id, HONBU_CHANNEL_IMPORT, &imported, error))
    return FALSE;
  if (imported != NULL && honbu_timeline_is_undone (imported))
    g_clear_pointer (&imported, honbu_record_free);

  if (!(imported == NULL || first->reported >= imported->reported
            ? extend (self->store, entry, imported, &changed, error)
            : backdate (self->store, entry, first->id, &changed, error)))
    return FALSE;

  Outcome outcome = changed ? OUTCOME_UPDATED : OUTCOME_UNCHANGED;

  if (entry->outcome == OUTCOME_NONE)
    honbu_import_report_place (self->report, entry->states->pdata[entry->states->len - 1],
                               imported);
  entry->outcome = imported == NULL ? OUTCOME_ADDED : MAX (entry->outcome, outcome);
  g_ptr_array_set_size (entry->states, 0);
  return TRUE;
}

static gboolean
flush (HonbuStates *self, GError **error)
{
  for (guint i = 0; i < self->entries->len; i++)
    {
      Entry *entry = g_ptr_array_index (self->entries, i);

      if (entry->states->len > 0 && !save_entry (self, entry, error))
        return FALSE;
    }
  self->n_waiting = 0;
  return TRUE;
}

HonbuStates *
honbu_states_new (HonbuStore *store, HonbuImportReport *report)
{
  HonbuStates self = { store, report, g_ptr_array_new_with_free_func (entry_free),
                       g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_states_free (HonbuStates *self)
{
  g_hash_table_unref (self->entries_by_id);
  g_ptr_array_unref (self->entries);
  g_free (self);
}

gboolean
honbu_states_add (HonbuStates *self,
                  HonbuRecord *state,
                  HonbuFollowFunc follow_or_null,
                  GError **error)
{
  Entry *entry = g_hash_table_lookup (self->entries_by_id, state->id);

  if (entry == NULL)
    {
      entry = g_memdup2 (&(Entry){ honbu_record_array_new (), follow_or_null }, sizeof (Entry));
      g_ptr_array_add (self->entries, entry);
      g_hash_table_insert (self->entries_by_id, g_strdup (state->id), entry);
    }

  g_ptr_array_add (entry->states, state);
  return ++self->n_waiting < MAX_WAITING || flush (self, error);
}

gboolean
honbu_states_finish (HonbuStates *self, GError **error)
{
  if (!flush (self, error))
    return FALSE;

  for (guint i = 0; i < self->entries->len; i++)
    {
      const Entry *entry = g_ptr_array_index (self->entries, i);

      if (entry->outcome == OUTCOME_ADDED)
        self->report->added++;
      else
        honbu_import_report_count (self->report, entry->outcome == OUTCOME_UPDATED);
    }
  return TRUE;
}

HonbuRecord *
honbu_state_new (const char *class_name, gboolean training, const char *name)
{
  HonbuRecord *state = honbu_record_new (honbu_dictionary_resolve (class_name), training);

  g_free (state->id);
  state->id = honbu_id_derive (class_name, training, name);
  return state;
}

void
honbu_state_put_number (HonbuRecord *state, const char *name, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_record_put (state, name,
                    isfinite (number) ? honbu_text_from_number (buffer, number) : NULL);
}

void
honbu_state_put_time (HonbuRecord *state, const char *name, HonbuTime time)
{
  g_autofree char *text = time != HONBU_TIME_NONE ? honbu_time_to_utc (time) : NULL;

  honbu_record_put (state, name, text);
}

double
honbu_state_get_number (const HonbuRecord *state, const char *name)
{
  const char *value = honbu_record_get (state, name);

  return value != NULL ? g_ascii_strtod (value, NULL) : NAN;
}
