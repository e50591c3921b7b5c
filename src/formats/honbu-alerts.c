/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-alerts.h"

#include <glib/gi18n.h>

#include "formats/honbu-cap.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "place/honbu-placing.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

/* The keys of a record's messages, with spaces between. */
#define MESSAGES "messages"
#define MAX_MESSAGES_BYTES 16000

/* Why a version that only ends its record does so. */
#define ENDING "ending"
#define ORIGINAL HONBU_EXTRA_PREFIX HONBU_CAP_RECORD

struct HonbuAlerts
{
  const HonbuSource *source;
  GHashTable
      *threads[2]; /* for real and for drill: a message's key → the set of its records' ids */
};

/* One message on its way in. */
typedef struct
{
  HonbuAlerts *alerts;
  const HonbuCap *cap;
  gboolean training;
  HonbuStates *states;
  GPtrArray *kin; /* the records of its thread that no <info> has taken yet */
} Message;

static void
index_record (GHashTable *threads, const HonbuRecord *record)
{
  g_auto (GStrv) keys = honbu_id_split (honbu_record_get (record, MESSAGES));

  for (GStrv key = keys; *key != NULL; key++)
    {
      if (!g_hash_table_contains (threads, *key))
        g_hash_table_insert (threads, g_strdup (*key),
                             g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL));
      g_hash_table_add (g_hash_table_lookup (threads, *key), g_strdup (record->id));
    }
}

static gboolean
index_cb (const HonbuRecord *record, gpointer threads)
{
  index_record (threads, record);
  return TRUE;
}

static GHashTable *
get_threads (HonbuAlerts *self, gboolean training, GError **error)
{
  GHashTable **threads = &self->threads[training ? 1 : 0];
  HonbuFilter filter = { .training = training,
                         .klass = honbu_dictionary_resolve (HONBU_ALERT_CLASS) };

  if (*threads != NULL)
    return *threads;

  *threads = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                    (GDestroyNotify) g_hash_table_unref);
  return honbu_store_each_record (self->source->store, &filter, index_cb, *threads, error)
             ? *threads
             : NULL;
}

/* Those that there is no room for are the oldest, since a message brings its own first. */
static void
add_keys (HonbuRecord *record, const char *const *keys, guint n_keys)
{
  g_autoptr (GString) all = g_string_new (honbu_record_get (record, MESSAGES));
  g_auto (GStrv) known = honbu_id_split (honbu_record_get (record, MESSAGES));

  for (guint i = 0; i < n_keys && all->len + strlen (keys[i]) < MAX_MESSAGES_BYTES; i++)
    if (!g_strv_contains ((const char *const *) known, keys[i]))
      g_string_append_printf (all, "%s%s", all->len > 0 ? " " : "", keys[i]);
  honbu_record_put (record, MESSAGES, all->len > 0 ? all->str : NULL);
}

static void
lift (HonbuRecord *state, const char *ending, HonbuTime time)
{
  honbu_record_put (state, ENDING, ending);
  honbu_record_put (state, "level", "lifted");
  honbu_state_put_time (state, "lifted", time);
}

/* A version that only ends its record says what the one before it did. If that has put off the
 * time at which it runs out, or is lifted already, it says nothing more. */
static void
follow_cb (HonbuRecord *state, const HonbuRecord *before)
{
  g_autofree char *ending = g_strdup (honbu_record_get (state, ENDING));
  g_autofree char *messages = g_strdup (honbu_record_get (state, MESSAGES));
  g_auto (GStrv) earlier = honbu_id_split (honbu_record_get (before, MESSAGES));

  if (ending != NULL)
    {
      gboolean holds =
          g_strcmp0 (honbu_record_get (before, "level"), "lifted") != 0
          && (!g_str_equal (ending, "expired")
              || honbu_time_parse (honbu_record_get (before, "expires"), HONBU_TIME_NONE)
                     == state->reported);

      g_array_set_size (state->values, 0);
      for (guint i = 0; i < before->values->len; i++)
        honbu_record_put (state, g_array_index (before->values, HonbuValue, i).name,
                          g_array_index (before->values, HonbuValue, i).text);
      honbu_record_place (state, before->geometry, before->placement, before->precision_m);
      if (holds)
        lift (state, ending, state->reported);
      if (!g_str_equal (ending, "expired"))
        honbu_record_put (state, MESSAGES, messages);
    }
  add_keys (state, (const char *const *) earlier, g_strv_length (earlier));
}

/* Takes over @state. */
static gboolean
add_state (const Message *self, HonbuRecord *state, const char *id, HonbuTime time, GError **error)
{
  const HonbuSource *source = self->alerts->source;

  honbu_text_replace (&state->id, id);
  state->training = self->training;
  state->disaster = honbu_source_choose_disaster (source, NULL);
  add_keys (state, (const char *const *) self->cap->keys->pdata, self->cap->keys->len);
  honbu_timeline_stamp (state, source->file_name, time);
  index_record (self->alerts->threads[self->training ? 1 : 0], state);
  return honbu_states_add (self->states, state, follow_cb, error);
}

static gboolean
add_ending (const Message *self, const char *id, const char *ending, HonbuTime time, GError **error)
{
  HonbuRecord *state = honbu_record_new (honbu_dictionary_resolve (HONBU_ALERT_CLASS),
                                         self->training);

  lift (state, ending, time);
  return add_state (self, state, id, time, error);
}

static gboolean
find_kin (Message *self, GError **error)
{
  GHashTable *threads = get_threads (self->alerts, self->training, error);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; threads != NULL && i < self->cap->keys->len; i++)
    {
      GHashTable *ids = g_hash_table_lookup (threads, self->cap->keys->pdata[i]);
      g_autoptr (GList) list =
          ids != NULL ? g_list_sort (g_hash_table_get_keys (ids), (GCompareFunc) strcmp) : NULL;

      for (const GList *id = list; id != NULL; id = id->next)
        {
          HonbuRecord *record = NULL;

          if (g_hash_table_add (seen, id->data)
              && !honbu_store_find (self->alerts->source->store, id->data, &record, error))
            return FALSE;
          if (record != NULL)
            g_ptr_array_add (self->kin, record);
        }
    }
  return threads != NULL;
}

static gboolean
agree (const HonbuRecord *a, const HonbuRecord *b, const char *name)
{
  return g_strcmp0 (honbu_record_get (a, name), honbu_record_get (b, name)) == 0;
}

/* The id of the record that @fresh tells of. Where a thread has several, it goes by its area. */
static char *
take_id (const Message *self, const HonbuRecord *fresh, guint index)
{
  const char *original = honbu_record_get (fresh, ORIGINAL);
  guint best = self->kin->len;
  int most = 0;

  for (guint i = 0; i < self->kin->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (self->kin, i);
      gboolean alone = self->kin->len == 1 && self->cap->records->len == 1;
      int weight = original != NULL && honbu_record_get (record, ORIGINAL) != NULL
                       ? 4 * agree (fresh, record, ORIGINAL)
                   : agree (fresh, record, "area")
                       ? 2 + agree (fresh, record, "event") + agree (fresh, record, "headline")
                       : alone || honbu_record_get (record, "area") == NULL;

      best = weight > most ? i : best;
      most = MAX (most, weight);
    }

  if (most > 0)
    {
      g_autoptr (HonbuRecord) record = g_ptr_array_steal_index (self->kin, best);

      return g_strdup (record->id);
    }

  g_autofree char *name = g_strdup_printf ("%s %u", (const char *) self->cap->keys->pdata[0],
                                           index);

  return honbu_id_derive (HONBU_ALERT_CLASS, self->training, original != NULL ? original : name);
}

/* @superseded is when a later message of the thread was sent, or 0. */
static gboolean
take_info (const Message *self, guint index, HonbuTime superseded, GError **error)
{
  const HonbuSource *source = self->alerts->source;
  g_autoptr (HonbuRecord) state = honbu_record_copy (self->cap->records->pdata[index]);
  const char *original_id = honbu_record_get (state, ORIGINAL);
  g_autoptr (HonbuRecord) original = NULL;
  g_autoptr (GError) cause = NULL;
  guint n_kin = self->kin->len;

  if (original_id != NULL && !honbu_store_find (source->store, original_id, &original, error))
    return FALSE;

  /* Our own order, come back. */
  if (original != NULL && original->training == self->training)
    {
      honbu_import_report_count (source->report, FALSE);
      return TRUE;
    }
  if (!honbu_record_check_size (state, &cause))
    {
      honbu_import_report_reject (source->report, source->file_name, 0, cause->message);
      return TRUE;
    }

  g_autofree char *id = take_id (self, state, index);

  if (self->cap->cancels)
    lift (state, "cancelled", self->cap->sent);
  return (state->geometry != NULL
          || honbu_placing_place (source->store, state, honbu_record_get (state, "area"), NULL,
                                  NULL, error))
         && add_state (self, g_steal_pointer (&state), id, self->cap->sent, error)
         && (superseded == 0 || self->kin->len < n_kin
             || add_ending (self, id, "superseded", superseded, error));
}

/* Tells whether the message has been taken in before, and else when the next of its thread was
 * sent. */
static gboolean
study_thread (const Message *self, gboolean *known, HonbuTime *next, GError **error)
{
  gboolean named = g_hash_table_contains (self->alerts->threads[self->training ? 1 : 0],
                                          self->cap->keys->pdata[0]);

  for (guint i = 0; i < self->kin->len; i++)
    {
      g_autoptr (GPtrArray) history = honbu_store_get_history (
          self->alerts->source->store, ((const HonbuRecord *) self->kin->pdata[i])->id, error);

      if (history == NULL)
        return FALSE;

      g_autoptr (GPtrArray) timeline = honbu_timeline_list (history);

      for (guint j = 0; j < timeline->len; j++)
        {
          const HonbuRecord *version = g_ptr_array_index (timeline, j);

          if (!honbu_timeline_is_dated (version)
              || g_strcmp0 (honbu_record_get (version, ENDING), "expired") == 0)
            continue;
          *known = *known || (named && version->reported == self->cap->sent);
          if (version->reported > self->cap->sent && (*next == 0 || version->reported < *next))
            *next = version->reported;
        }
    }
  return TRUE;
}

static gboolean
take_message (Message *self, GError **error)
{
  const HonbuCap *cap = self->cap;
  HonbuTime superseded = 0;
  gboolean known = FALSE;

  if (!find_kin (self, error) || !study_thread (self, &known, &superseded, error))
    return FALSE;
  if (known)
    {
      self->alerts->source->report->unchanged += MAX (cap->records->len, 1);
      return TRUE;
    }

  /* A cancellation that comes first waits, as a lifted record, for what it cancels. */
  if (cap->records->len == 0 && self->kin->len == 0)
    {
      g_autofree char *id = honbu_id_derive (HONBU_ALERT_CLASS, self->training,
                                             cap->keys->pdata[0]);

      return add_ending (self, id, "cancelled", cap->sent, error);
    }

  for (guint i = 0; i < cap->records->len; i++)
    if (!take_info (self, i, superseded, error))
      return FALSE;

  /* An update takes the place of all that it refers to. */
  for (guint i = 0; cap->keys->len > 1 && i < self->kin->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (self->kin, i);

      if (honbu_record_get_time (record) <= cap->sent
          && !add_ending (self, record->id, cap->cancels ? "cancelled" : "superseded", cap->sent,
                          error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
import_alert (HonbuAlerts *self, const xmlNode *alert, GError **error)
{
  const HonbuSource *source = self->source;
  g_autoptr (GError) cause = NULL;
  g_autoptr (HonbuCap) cap = honbu_cap_read (alert, &cause);

  if (cap == NULL)
    {
      honbu_import_report_reject (source->report, source->file_name, (guint) xmlGetLineNo (alert),
                                  cause->message);
      return TRUE;
    }

  g_autoptr (HonbuStates) states = honbu_states_new (source->store, source->report);
  g_autoptr (GPtrArray) kin = honbu_record_array_new ();
  Message message = { self, cap, cap->drill || source->options->training, states, kin };

  if (message.training != source->options->training)
    honbu_import_report_note (
        source->report, source->file_name, 0,
        _("Kept as a drill record"),
           _("It is an exercise or a test. It shows only in drill mode (--training)"));
  for (guint i = 0; i < cap->problems->len; i++)
    honbu_import_report_note (source->report, source->file_name, 0,
                              _("Kept without its coordinates"), cap->problems->pdata[i]);
  return take_message (&message, error) && honbu_states_finish (states, error);
}

/* The parser bounds the nesting. */
static gboolean
/* NOLINTNEXTLINE(misc-no-recursion) */
import_within (HonbuAlerts *self, const xmlNode *element, guint *count, GError **error)
{
  if (honbu_cap_detect (element))
    {
      (*count)++;
      return import_alert (self, element, error);
    }

  for (const xmlNode *child = honbu_xml_get_first (element); child != NULL;
       child = honbu_xml_get_next (child))
    if (!import_within (self, child, count, error))
      return FALSE;
  return TRUE;
}

HonbuAlerts *
honbu_alerts_new (const HonbuSource *source)
{
  return g_memdup2 (&(HonbuAlerts){ source }, sizeof (HonbuAlerts));
}

void
honbu_alerts_free (HonbuAlerts *self)
{
  g_clear_pointer (&self->threads[0], g_hash_table_unref);
  g_clear_pointer (&self->threads[1], g_hash_table_unref);
  g_free (self);
}

gboolean
honbu_alerts_import (HonbuAlerts *self, const xmlDoc *document, guint *count, GError **error)
{
  *count = 0;
  return import_within (self, xmlDocGetRootElement (document), count, error);
}

/* What came from a hub is for whoever took it in to lift. */
static gboolean
find_expired_cb (const HonbuRecord *record, gpointer expired)
{
  HonbuTime end = honbu_time_parse (honbu_record_get (record, "expires"), HONBU_TIME_NONE);

  if (record->origin != NULL || record->channel != HONBU_CHANNEL_IMPORT || end <= record->reported
      || end > honbu_time_now () || g_strcmp0 (honbu_record_get (record, "level"), "lifted") == 0)
    return TRUE;

  HonbuRecord *state = honbu_record_copy (record);

  lift (state, "expired", end);
  honbu_timeline_stamp (state, "CAP", end);
  g_ptr_array_add (expired, state);
  return TRUE;
}

gboolean
honbu_alerts_expire (HonbuStore *store, GError **error)
{
  g_autoptr (GPtrArray) expired = honbu_record_array_new ();
  HonbuFilter real = { .klass = honbu_dictionary_resolve (HONBU_ALERT_CLASS) };
  HonbuFilter drill = { .training = TRUE, .klass = real.klass };
  gboolean done = honbu_store_each_record (store, &real, find_expired_cb, expired, error)
                  && honbu_store_each_record (store, &drill, find_expired_cb, expired, error);

  for (guint i = 0; done && i < expired->len; i++)
    done = honbu_store_save (store, expired->pdata[i], error);
  return done;
}
