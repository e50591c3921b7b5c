/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-undo.h"

#include <glib/gi18n.h>

#include "bulletins/honbu-intake.h"
#include "formats/honbu-import-sources.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "store/honbu-imports.h"
#include "store/honbu-records.h"
#include "store/honbu-telegrams.h"

#define BATCH_VERSIONS 1000

/* One record, around the import. */
typedef struct
{
  const HonbuRecord *first;  /* the first version that the import made */
  const HonbuRecord *before; /* as it was; NULL if the import added it */
  const HonbuRecord *after;  /* as the import left it */
  const HonbuRecord *current;
  const GPtrArray *earlier; /* its timeline before the import */
  const GPtrArray *timeline;
  const HonbuRecord *edition; /* the last version from a file before it, or else @before */
  HonbuTime since;            /* the earliest report time of the import's versions */
} Change;

static GPtrArray *
list_timeline (const GPtrArray *history, guint length)
{
  g_autoptr (GPtrArray) start = g_ptr_array_new ();

  for (guint i = 0; i < length; i++)
    g_ptr_array_add (start, history->pdata[i]);
  return honbu_timeline_list (start);
}

static const HonbuRecord *
get_last (const GPtrArray *timeline)
{
  return honbu_timeline_find (timeline, G_MAXINT64);
}

/* It is dated like what it takes back, so that no past state shows that either. */
static HonbuRecord *
new_tombstone (const HonbuRecord *record, HonbuTime time)
{
  HonbuRecord *tombstone = honbu_record_copy (record);

  honbu_record_stamp (tombstone, HONBU_CHANNEL_IMPORT, NULL);
  tombstone->deleted = TRUE;
  tombstone->reported = time;
  return tombstone;
}

/* Whether nobody has changed it since. A pack may have given it an outline or a name. */
static gboolean
is_untouched (const Change *change)
{
  return honbu_record_says_same (change->current, change->after)
         || (change->current->channel == HONBU_CHANNEL_IMPORT
             && change->current->reported == change->after->reported
             && g_strcmp0 (change->current->source, change->after->source) == 0);
}

static gboolean
take_away (HonbuStore *store, const Change *change, HonbuUndoReport *report, GError **error)
{
  if (change->current->deleted)
    return TRUE;
  if (!is_untouched (change))
    {
      report->kept++;
      return TRUE;
    }

  const HonbuRecord *oldest = change->timeline->pdata[0];
  g_autoptr (HonbuRecord) tombstone = new_tombstone (change->current, oldest->reported);

  report->removed++;
  return honbu_store_save (store, tombstone, error);
}

/* The import put an older edition into the record's past. */
static gboolean
restore_past (HonbuStore *store, const Change *change, HonbuUndoReport *report, GError **error)
{
  const HonbuRecord *then = honbu_timeline_find (change->earlier, change->first->reported);
  g_autoptr (HonbuRecord) version = then != NULL
                                        ? honbu_record_copy (then)
                                        : new_tombstone (change->first, change->first->reported);

  version->reported = change->first->reported;
  report->restored++;
  return honbu_timeline_insert (store, change->timeline, version, error);
}

/* The import gave it states at several times, so its timeline is told again as it was. */
static gboolean
rewind_timeline (HonbuStore *store, const Change *change, HonbuUndoReport *report, GError **error)
{
  const HonbuRecord *then = honbu_timeline_find (change->earlier, change->since);
  g_autoptr (HonbuRecord) tombstone = new_tombstone (change->current, change->since);

  report->restored++;
  return honbu_timeline_insert (store, change->earlier, then != NULL ? then : tombstone, error);
}

/* The new version follows the last imported one, as the next edition will, and the store merges it
 * with what people have changed. */
static gboolean
restore (HonbuStore *store, const Change *change, HonbuUndoReport *report, GError **error)
{
  g_autoptr (GPtrArray) parts = honbu_merge_diff (change->before, change->after);
  g_autoptr (HonbuRecord) edit = NULL;
  guint n_restored = 0;

  if (!honbu_store_find_last_from (store, change->current->id, HONBU_CHANNEL_IMPORT, &edit, error))
    return FALSE;

  for (guint i = 0; edit != NULL && i < parts->len; i++)
    if (honbu_merge_part_equal (change->current, change->after, parts->pdata[i]))
      {
        honbu_merge_copy_part (edit, change->before, parts->pdata[i]);
        n_restored++;
      }

  if (n_restored == 0)
    {
      report->kept++;
      return TRUE;
    }

  honbu_record_stamp (edit, HONBU_CHANNEL_IMPORT, change->edition->source);
  edit->reported = honbu_timeline_is_dated (change->edition) ? change->edition->reported
                                                             : change->before->reported;
  report->restored++;
  return honbu_store_save (store, edit, error);
}

static gboolean
undo_record (HonbuStore *store,
             gint64 import,
             const char *id,
             HonbuIntake *telegrams,
             HonbuUndoReport *report,
             GError **error)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (store, id, error);
  gboolean is_lone = history != NULL && history->len == 1;
  g_autoptr (HonbuRecord) stored = history != NULL && !is_lone ? honbu_store_get (store, id, error)
                                                               : NULL;
  const HonbuRecord *current = is_lone ? history->pdata[0] : stored;
  guint n_before = 0;
  guint n_after = 1;

  if (current == NULL
      || (!is_lone && !honbu_store_place_import (store, import, id, &n_before, &n_after, error)))
    return FALSE;

  g_autoptr (GPtrArray) earlier = list_timeline (history, n_before);
  g_autoptr (GPtrArray) later = list_timeline (history, n_after);
  g_autoptr (GPtrArray) timeline = honbu_timeline_list (history);
  Change change = {
    history->pdata[n_before], get_last (earlier), get_last (later), current, earlier, timeline
  };

  /* What telegrams built is worked out again from those that are left. */
  if (change.first->channel == HONBU_CHANNEL_FEED)
    return TRUE;
  if (g_str_equal (current->klass->name, HONBU_TELEGRAM_CLASS))
    honbu_intake_reconsider (telegrams, current);

  if (change.before == NULL || honbu_timeline_is_undone (change.before))
    return take_away (store, &change, report, error);

  change.since = change.first->reported;
  for (guint i = n_before; i < n_after; i++)
    change.since = MIN (change.since, ((const HonbuRecord *) history->pdata[i])->reported);
  if (n_after > n_before + 1 && honbu_timeline_is_dated (change.first)
      && change.before->channel == HONBU_CHANNEL_IMPORT && is_untouched (&change))
    return rewind_timeline (store, &change, report, error);

  if (honbu_record_says_same (change.before, change.after))
    return !honbu_timeline_is_dated (change.first) || change.first->set_aside
           || restore_past (store, &change, report, error);

  /* The record is then dated by the edition before, so that the next is judged against that. */
  change.edition = change.before;
  for (guint i = 0; i < n_before; i++)
    if (((const HonbuRecord *) history->pdata[i])->channel == HONBU_CHANNEL_IMPORT)
      change.edition = history->pdata[i];
  return restore (store, &change, report, error);
}

void
honbu_undo_report_clear (HonbuUndoReport *report)
{
  g_clear_pointer (&report->files, g_free);
}

gboolean
honbu_import_undo (HonbuStore *store,
                   gboolean training,
                   gint64 expected,
                   HonbuUndoReport *report,
                   HonbuMeter *meter_or_null,
                   GCancellable *cancellable,
                   GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  gint64 import = 0;

  *report = (HonbuUndoReport){ 0 };
  if (txn == NULL || !honbu_store_get_last_import (store, training, &import, &report->files, error))
    return FALSE;
  if (expected != 0 && expected != import)
    return honbu_fail (error, HONBU_ERROR_STALE,
                       _("That is no longer the last import. The last is %s"), report->files);

  g_autoptr (HonbuIntake) telegrams = honbu_intake_new (store);
  guint total = honbu_store_count_imported (store, import);

  for (guint done = 0; done < total; done += MIN (BATCH_VERSIONS, total - done))
    {
      g_auto (GStrv) ids = honbu_store_list_imported (store, import, done, BATCH_VERSIONS, error);

      honbu_meter_set (meter_or_null, (HonbuMeterReading){ done, total, (double) done / total });
      if (ids == NULL || g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      for (GStrv id = ids; *id != NULL; id++)
        if (!undo_record (store, import, *id, telegrams, report, error))
          return FALSE;
    }

  return honbu_intake_finish (telegrams, NULL, NULL, error)
         && honbu_import_sources_refresh (store, error)
         && honbu_store_forget_import (store, import, error)
         && !g_cancellable_set_error_if_cancelled (cancellable, error)
         && honbu_txn_commit (txn, error);
}
