/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-platform.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "protocol/honbu-feature-info.h"
#include "protocol/honbu-parcel.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"
#include "store/honbu-offices.h"
#include "store/honbu-records.h"
#include "store/honbu-shared.h"

#define MAX_MISSING_LISTED 200

static gboolean
initialize (HonbuCall *call, GError **error)
{
  call->new_session = honbu_sessions_begin (call->sessions, &call->caller);
  honbu_xml_add_text (call->reply, "return", call->new_session);

  return TRUE;
}

static gboolean
terminate (HonbuCall *call, GError **error)
{
  g_autofree char *named = honbu_xml_get_text (call->arguments, "sessionId");
  HonbuCaller caller = call->caller;

  caller.session = named != NULL ? named : caller.session;
  honbu_xml_add_boolean (call->reply, "return", honbu_sessions_end (call->sessions, &caller));
  return TRUE;
}

static gboolean
lock_feature (HonbuCall *call, GError **error)
{
  g_autoptr (GString) holders = g_string_new (NULL);
  gint64 seconds = 0;

  if (!honbu_platform_check_may_edit (call->access, error)
      || !honbu_xml_get_integer (call->arguments, "lockSeconds", 1,
                                 HONBU_LOCK_LIFETIME / G_TIME_SPAN_SECOND, &seconds, error))
    return FALSE;

  call->caller.lock_lifetime = seconds * G_TIME_SPAN_SECOND;

  for (const xmlNode *node = honbu_xml_find (call->arguments, "featureIdentifiers"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autoptr (HonbuRecord) record = NULL;

      if (!honbu_platform_find (call, node, &record, error))
        return FALSE;

      g_autofree char *lock_id = record != NULL
                                     ? honbu_sessions_lock (call->sessions, &call->caller, record)
                                     : NULL;

      g_autofree char *holder = record != NULL && lock_id == NULL ? honbu_sessions_dup_holder (
                                    call->sessions, &call->caller, record->id)
                                                                  : NULL;

      honbu_xml_add_text (holders, "lockedBy", holder);
      if (lock_id != NULL)
        honbu_xml_add_text (call->reply, "return", lock_id);
      else
        honbu_xml_add_nil (call->reply, "return");
    }

  g_string_append (call->reply, holders->str);
  return TRUE;
}

/* So that no other hub changes a record between its being read and its being locked. */
static gboolean
lock_in_turn (HonbuCall *call, GError **error)
{
  if (!honbu_store_is_shared (call->store))
    return lock_feature (call, error);

  g_autoptr (HonbuTxn) txn = honbu_leases_take_turn (call->store, error);

  return txn != NULL && lock_feature (call, error) && honbu_txn_commit (txn, error);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  HonbuTime first = (*(const HonbuRecord *const *) a)->reported;
  HonbuTime second = (*(const HonbuRecord *const *) b)->reported;

  return (first < second) - (first > second);
}

static gboolean
write_summaries (HonbuCall *call, const GPtrArray *records)
{
  for (guint i = 0; records != NULL && i < records->len; i++)
    {
      g_autoptr (HonbuRecord) shown = honbu_platform_reveal (call, g_ptr_array_index (records, i));

      if (shown != NULL)
        honbu_feature_write_summary (call->reply, "return", shown);
    }
  return records != NULL;
}

static gboolean
get_summary (HonbuCall *call, GError **error)
{
  g_autoptr (GPtrArray) records = honbu_record_array_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  gboolean training = FALSE;

  if (!honbu_xml_get_training (call->arguments, &training, error))
    return FALSE;

  for (const xmlNode *node = honbu_xml_find (call->arguments, "featureIdentifiers"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autoptr (HonbuRecord) record = NULL;

      if (!honbu_platform_find (call, node, &record, error))
        return FALSE;
      if (record == NULL || record->training != training
          || g_hash_table_contains (seen, record->id))
        continue;

      g_hash_table_add (seen, record->id);
      g_ptr_array_add (records, g_steal_pointer (&record));
    }

  g_ptr_array_sort (records, compare_newest_first);
  return write_summaries (call, records);
}

/* Attachments that records name and that have not arrived, for any console that has them. */
static gboolean
write_missing (HonbuCall *call, gboolean training, GError **error)
{
  g_auto (GStrv) hashes = honbu_store_get_wanted_blobs (call->store, training, error);

  for (guint i = 0; hashes != NULL && hashes[i] != NULL && i < MAX_MISSING_LISTED; i++)
    if (call->personal || !honbu_store_is_blob_personal (call->store, hashes[i]))
      honbu_xml_add_text (call->reply, "missing", hashes[i]);
  return hashes != NULL;
}

/* The token is taken first, so that whoever waits with it misses nothing. */
static gboolean
write_changes (HonbuCall *call, gboolean training, gint64 after, guint limit, GError **error)
{
  g_autofree char *news = honbu_store_get_news_token (call->store);
  HonbuPull pull = { training, call->personal, limit, after,
                     news != NULL ? g_ascii_strtoll (news, NULL, 10) : 0 };

  if (news != NULL && call->sent != NULL
      && honbu_xml_find (call->arguments, HONBU_PARCEL_ARGUMENT) != NULL)
    {
      pull.blocks = g_byte_array_new ();

      gboolean filled = honbu_blocks_fill (call->blocks, call->store, &pull, error);

      *call->sent = g_byte_array_free_to_bytes (pull.blocks);
      call->n_personal += pull.n_personal;
      if (!filled)
        return FALSE;
    }
  else
    {
      g_autoptr (GPtrArray) records = honbu_store_get_changes (call->store, training, after, limit,
                                                               &pull.cursor, error);

      if (!write_summaries (call, records))
        return FALSE;
    }

  honbu_xml_add_integer (call->reply, "cursor", pull.cursor);
  if (pull.cursor >= pull.last && !write_missing (call, training, error))
    return FALSE;

  honbu_xml_add_text (call->reply, "news", news);
  return TRUE;
}

static gboolean
get_summary_all (HonbuCall *call, GError **error)
{
  const xmlNode *period = honbu_xml_find (call->arguments, "periodCondition");
  HonbuTime begin = HONBU_TIME_NONE;
  HonbuTime end = HONBU_TIME_NONE;
  gboolean training = FALSE;
  gint64 limit = 0;
  gint64 after = -1;

  if (!honbu_xml_get_time (period, "begin", &begin, error)
      || !honbu_xml_get_time (period, "end", &end, error)
      || !honbu_xml_get_integer (call->arguments, "maxNum", 0, G_MAXINT, &limit, error)
      || !honbu_xml_get_training (call->arguments, &training, error)
      || !honbu_xml_get_integer (call->arguments, "afterCursor", 0, G_MAXINT64, &after, error))
    return FALSE;

  if (after < 0 && begin == HONBU_TIME_NONE && end == HONBU_TIME_NONE)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("<periodCondition> needs <begin> or <end>"));

  /* Times are written to the second, so the period takes in the whole of its last. */
  HonbuTime last = end != HONBU_TIME_NONE ? end + HONBU_TIME_SECOND - 1 : HONBU_TIME_LAST;
  guint max_records = limit > 0 ? (guint) limit : G_MAXINT;

  if (after >= 0)
    return write_changes (call, training, after, max_records, error);

  g_autoptr (GPtrArray) records = honbu_store_get_reported_between (call->store, training, begin,
                                                                    last, max_records, error);

  return write_summaries (call, records);
}

/* A mark begins with what its user may do. One who may do more than before must start again. */
static const char *
get_grants (const HonbuCall *call)
{
  static const char *const grants[2][2] = { { "v", "vp" }, { "e", "ep" } };

  return grants[call->access >= HONBU_ACCESS_EDITOR][call->personal ? 1 : 0];
}

static gboolean
check_mark (const HonbuCall *call, const char *mark, GError **error)
{
  gsize length = strspn (mark, "vep");

  if (length != strlen (get_grants (call)) || strncmp (mark, get_grants (call), length) != 0)
    return honbu_fail (error, HONBU_ERROR_STALE, _("What this user may do has changed"));
  return honbu_store_check_mark (call->store, mark + length, error);
}

/* A console sends back the mark of the last reply, so that it cannot go on from where it was
 * with a hub that has lost something since. */
static gboolean
run_marked (HonbuCall *call, gboolean (*run) (HonbuCall *call, GError **error), GError **error)
{
  g_autofree char *known = honbu_xml_get_text (call->arguments, "mark");

  if ((known != NULL && !check_mark (call, known, error)) || !run (call, error))
    return FALSE;

  g_autofree char *mark = honbu_store_get_mark (call->store, error);

  g_autofree char *own_mark = mark != NULL ? g_strconcat (get_grants (call), mark, NULL) : NULL;

  honbu_xml_add_text (call->reply, "mark", own_mark);
  return mark != NULL;
}

gboolean
honbu_platform_call (const char *function, HonbuCall *call, GError **error)
{
  static const struct
  {
    const char *name;
    gboolean (*run) (HonbuCall *call, GError **error);
  } functions[] = {
    { "Initialize", initialize },
    { "Terminate", terminate },
    { "GetFeature", honbu_platform_get_feature },
    { "LockFeature", lock_in_turn },
    { "Transaction", honbu_platform_transaction },
    { "GetSummary", get_summary },
    { "GetSummaryAll", get_summary_all },
    { "GetSummaryALL", get_summary_all }, /* the specification spells it both ways */
    { "GetSearchCase", honbu_platform_get_search_case },
    { "GetType", honbu_platform_get_type },
    { "GetInstance", honbu_platform_get_instance },
    { "SearchInstance", honbu_platform_search_instance },
    { "SearchParentInstance", honbu_platform_search_parent_instance },
    { "SearchChildInstance", honbu_platform_search_child_instance },
  };

  honbu_store_load_dictionaries (call->store);
  if (!honbu_sessions_touch (call->sessions, &call->caller))
    call->caller.session = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (functions); i++)
    if (g_str_equal (functions[i].name, function))
      return run_marked (call, functions[i].run, error);
  return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no such function"));
}

gboolean
honbu_platform_find (HonbuCall *call,
                     const xmlNode *identifier,
                     HonbuRecord **record,
                     GError **error)
{
  g_autofree char *id = honbu_xml_get_text (identifier, "instanceId");

  if (!honbu_store_find (call->store, id, record, error))
    return FALSE;
  if (*record != NULL && ((*record)->deleted || ((*record)->klass->personal && !call->personal)))
    g_clear_pointer (record, honbu_record_free);
  return TRUE;
}

HonbuRecord *
honbu_platform_reveal (HonbuCall *call, const HonbuRecord *record)
{
  if (record->klass->personal && !call->personal)
    return NULL;

  HonbuRecord *shown = honbu_record_copy (record);

  if (!call->personal)
    honbu_record_drop_personal_values (shown);
  call->n_personal += honbu_record_has_personal_data (shown) ? 1 : 0;
  return shown;
}

gboolean
honbu_platform_check_may_edit (HonbuAccess access, GError **error)
{
  return access >= HONBU_ACCESS_EDITOR
         || honbu_fail (error, HONBU_ERROR_DENIED, _("This user may view but not edit"));
}
