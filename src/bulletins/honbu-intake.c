/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-intake.h"

#include <string.h>

#include "bulletins/honbu-bulletin-record.h"
#include "bulletins/honbu-kindred.h"
#include "model/honbu-id.h"
#include "model/honbu-path.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"
#include "store/honbu-telegrams.h"

#define PUBLISHER "気象庁"
#define MAX_TITLE_CHARS 200
#define MAX_SUBJECTS 50

typedef struct
{
  gboolean training;
  HonbuTime since; /* from when its story has changed; HONBU_TIME_LAST if it has not */
} Event;

struct HonbuIntake
{
  HonbuStore *store;
  GTree *events; /* id → Event */
};

static int
compare_ids (gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp (a, b);
}

static void
note_event (GTree *events, const char *id, Event event)
{
  const Event *known = g_tree_lookup (events, id);

  if (known == NULL || event.since < known->since)
    g_tree_insert (events, g_strdup (id), g_memdup2 (&event, sizeof event));
}

static void
note_events (HonbuIntake *self, const HonbuRecord *telegram, HonbuTime since)
{
  for (guint i = 0; i < telegram->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (telegram->values, HonbuValue, i);

      if (g_str_has_prefix (value->name, "event"))
        note_event (self->events, value->text, (Event){ telegram->training, since });
    }
}

/* A telegram may change the record of a tsunami under an id that it does not name. */
static GTree *
add_kindred (HonbuStore *store, GTree *named, GError **error)
{
  g_autoptr (GTree) events = g_tree_new_full (compare_ids, NULL, g_free, g_free);

  for (GTreeNode *node = g_tree_node_first (named); node != NULL; node = g_tree_node_next (node))
    {
      g_autoptr (GPtrArray) kindred = honbu_kindred_list (store, g_tree_node_key (node),
                                                          HONBU_TIME_LAST, error);

      if (kindred == NULL)
        return NULL;
      for (guint i = 0; i < kindred->len; i++)
        note_event (events, kindred->pdata[i], *(const Event *) g_tree_node_value (node));
    }
  return g_steal_pointer (&events);
}

static HonbuRecord *
describe_telegram (const HonbuTelegram *telegram, const char *file_name, gboolean training)
{
  HonbuRecord *record = honbu_record_new (honbu_dictionary_resolve (HONBU_TELEGRAM_CLASS),
                                          training);
  const HonbuField *event = honbu_class_find_field (record->klass, "event");
  g_autofree char *issued = honbu_time_to_utc (telegram->issued);
  g_autofree char *title = honbu_text_shorten (telegram->title, MAX_TITLE_CHARS);
  g_autofree char *series = honbu_text_shorten (telegram->series, MAX_TITLE_CHARS);

  g_free (record->id);
  record->id = honbu_id_derive ("telegram", training, telegram->hash);
  honbu_record_put (record, "name", title);
  honbu_record_put (record, "series", series);
  honbu_record_put (record, "issued", issued);
  for (guint i = 0; i < telegram->subjects->len && i < MAX_SUBJECTS; i++)
    {
      g_autofree char *path = honbu_path_join (NULL, event, i + 1);
      g_autofree char *id = honbu_subject_get_id (
          &g_array_index (telegram->subjects, HonbuSubject, i), training);

      honbu_record_put (record, path, id);
    }
  honbu_record_attach (record, telegram->hash, file_name, 0);
  honbu_record_stamp (record, HONBU_CHANNEL_IMPORT, file_name);
  record->reported = telegram->issued;
  return record;
}

/* Saves @bulletin as the next version of its record, or deletes that if it is NULL. */
static gboolean
save_state (HonbuStore *store,
            const char *id,
            gboolean training,
            const HonbuBulletin *bulletin,
            HonbuTime time,
            GError **error)
{
  g_autoptr (HonbuRecord) record = NULL;
  g_auto (GStrv) edited = honbu_store_get_edited_parts (store, id, error);

  if (edited == NULL || !honbu_store_find (store, id, &record, error))
    return FALSE;
  if (record == NULL && bulletin == NULL)
    return TRUE;
  if (record == NULL)
    {
      record = honbu_record_new (bulletin->klass, training);
      honbu_text_replace (&record->id, id);
    }

  g_autofree char *source = g_strjoin (" ", PUBLISHER,
                                       bulletin != NULL ? bulletin->latest->title : "取消", NULL);

  if (bulletin != NULL)
    honbu_bulletin_fill_record (bulletin, store, (const char *const *) edited, record);
  record->deleted = bulletin == NULL;
  honbu_record_stamp (record, HONBU_CHANNEL_FEED, source);
  g_clear_pointer (&record->author, g_free);
  record->reported = time;
  return honbu_store_save (store, record, error);
}

static gboolean
retell (HonbuStore *store, const char *id, const Event *event, GError **error)
{
  g_autoptr (GArray) times = honbu_kindred_get_times (store, id, NULL, event->since + 1, error);
  HonbuTime now = honbu_time_now ();
  HonbuTime time = event->since;
  guint next = 0;

  while (times != NULL && time != HONBU_TIME_LAST)
    {
      g_autoptr (HonbuBulletin) bulletin = NULL;

      if (!honbu_bulletin_load (store, id, time, &bulletin, error)
          || !save_state (store, id, event->training, bulletin, time, error))
        return FALSE;

      HonbuTime expiry = bulletin != NULL && bulletin->expires <= now ? bulletin->expires
                                                                      : HONBU_TIME_LAST;
      HonbuTime issue = next < times->len ? g_array_index (times, HonbuTime, next)
                                          : HONBU_TIME_LAST;

      time = MIN (expiry, issue);
      next += time == issue ? 1 : 0;
    }
  return times != NULL;
}

HonbuIntake *
honbu_intake_new (HonbuStore *store)
{
  HonbuIntake self = { store, g_tree_new_full (compare_ids, NULL, g_free, g_free) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_intake_free (HonbuIntake *self)
{
  g_tree_unref (self->events);
  g_free (self);
}

gboolean
honbu_intake_add (HonbuIntake *self,
                  const HonbuTelegram *telegram,
                  const char *text,
                  const char *file_name,
                  gboolean training,
                  GError **error)
{
  g_autoptr (HonbuRecord) record = describe_telegram (telegram, file_name,
                                                      training || telegram->drill);
  g_autoptr (HonbuRecord) known = NULL;

  if (!honbu_store_find (self->store, record->id, &known, error))
    return FALSE;

  gboolean is_new = known == NULL || known->deleted;

  note_events (self, record, is_new ? telegram->issued : HONBU_TIME_LAST);
  if (!is_new)
    return TRUE;

  g_autoptr (GBytes) xml = g_bytes_new_static (text, strlen (text));
  g_autofree char *hash = honbu_store_add_blob (self->store, xml, error);

  if (known != NULL)
    honbu_text_replace (&record->change, known->change);
  return hash != NULL && honbu_store_save (self->store, record, error);
}

void
honbu_intake_reconsider (HonbuIntake *self, const HonbuRecord *record)
{
  note_events (self, record, honbu_record_get_time (record));
}

void
honbu_intake_reconsider_event (HonbuIntake *self,
                               const char *id,
                               gboolean training,
                               HonbuTime since)
{
  note_event (self->events, id, (Event){ training, since });
}

gboolean
honbu_intake_finish (HonbuIntake *self, HonbuIntakeFunc func, gpointer user_data, GError **error)
{
  g_autoptr (GTree) events = add_kindred (self->store, self->events, error);

  if (events == NULL)
    return FALSE;
  for (GTreeNode *node = g_tree_node_first (events); node != NULL; node = g_tree_node_next (node))
    {
      const char *id = g_tree_node_key (node);
      g_autoptr (HonbuRecord) before = NULL;
      g_autoptr (HonbuRecord) after = NULL;

      if (!honbu_store_find (self->store, id, &before, error)
          || !retell (self->store, id, g_tree_node_value (node), error)
          || !honbu_store_find (self->store, id, &after, error))
        return FALSE;
      if (func != NULL)
        func (before, after, user_data);
    }
  g_tree_remove_all (self->events);
  return TRUE;
}

/* What came from a hub is for whoever took it in to keep up to date. */
static gboolean
gather_own_cb (const HonbuRecord *record, gpointer records)
{
  if (record->origin == NULL && !g_str_equal (honbu_record_get_style (record)->name, "lifted")
      && (record->klass->mapped || record->reported > honbu_time_now () - 7 * HONBU_TIME_DAY))
    g_ptr_array_add (records, honbu_record_copy (record));
  return TRUE;
}

static gboolean
refresh_record (HonbuStore *store, const HonbuRecord *record, GError **error)
{
  g_autoptr (HonbuBulletin) bulletin = NULL;
  g_autoptr (HonbuRecord) fresh = honbu_record_copy (record);
  HonbuTime said = honbu_record_get_time (record);

  if (!honbu_bulletin_load (store, record->id, HONBU_BULLETIN_NOW, &bulletin, error))
    return FALSE;
  if (bulletin == NULL || bulletin->partial || bulletin->issued < said)
    return TRUE;

  gboolean current = bulletin->issued == said && bulletin->changed <= MAX (said, record->reported);

  if (current && record->geometry != NULL)
    return TRUE;

  honbu_bulletin_fill_record (bulletin, store, (const char *[]){ NULL }, fresh);
  return (current && fresh->geometry == NULL)
         || save_state (store, record->id, record->training, bulletin, bulletin->changed, error);
}

gboolean
honbu_intake_refresh (HonbuStore *store, GError **error)
{
  g_autoptr (GPtrArray) records = honbu_record_array_new ();
  HonbuFilter filter = { .klass = honbu_dictionary_resolve (HONBU_BULLETIN_CLASS) };

  for (filter.training = FALSE; filter.training <= TRUE; filter.training++)
    if (!honbu_store_each_record (store, &filter, gather_own_cb, records, error))
      return FALSE;
  for (guint i = 0; i < records->len; i++)
    if (!refresh_record (store, records->pdata[i], error))
      return FALSE;
  return TRUE;
}
