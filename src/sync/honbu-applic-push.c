/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "formats/honbu-applic-edit.h"
#include "formats/honbu-standard-writer.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-conflicts.h"
#include "store/honbu-outbox.h"
#include "store/honbu-records.h"
#include "sync/honbu-applic-sync-private.h"

#define BATCH_RECORDS 100
#define BATCH_BYTES ((gsize) 2 * 1024 * 1024)
#define REASON_CHARS 300

/* A record on its way. */
typedef struct
{
  char *id;
  HonbuRecord *sent;
  HonbuApplicAgreement next; /* once the peer has accepted it */
  gboolean partial;          /* personal values stay behind, so it is still unsent afterwards */
} Parcel;

static void
parcel_clear (gpointer data)
{
  Parcel *parcel = data;

  g_free (parcel->id);
  honbu_record_free (parcel->sent);
  honbu_applic_agreement_clear (&parcel->next);
}

static gboolean
collect_cb (const HonbuRecord *record, gpointer records)
{
  g_ptr_array_add (records, honbu_record_copy (record));
  return TRUE;
}

/* The peer's view with the changes made here since @base, and so with all that it alone holds. */
static HonbuRecord *
revise (const HonbuApplicRun *run,
        const HonbuRecord *theirs,
        const HonbuRecord *base,
        const HonbuRecord *record)
{
  g_autoptr (HonbuRecord) before = honbu_applic_view (base, run->peer->personal);
  g_autoptr (HonbuRecord) after = honbu_applic_view (record, run->peer->personal);
  gboolean edited = !honbu_record_says_same (base, record);
  HonbuRecord *revised = edited ? honbu_applic_edit (theirs, before, after)
                                : honbu_record_copy (theirs);

  /* What was never sent: personal values that were once withheld, and whatever only this side had
   * when the two first met. */
  for (guint i = 0; honbu_class_is_a (record->klass, run->kind) && i < after->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (after->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (run->kind, value->name);

      if (field != NULL && (field->personal || honbu_record_get (revised, value->name) == NULL))
        honbu_record_put (revised, value->name, value->text);
    }

  revised->reported = record->reported;
  return revised;
}

/* Adds a parcel for @record, if the peer has not had all that it may of it. */
static gboolean
pack (const HonbuApplicRun *run, const HonbuRecord *record, GArray *parcels, GError **error)
{
  g_auto (HonbuApplicAgreement) agreed = { 0 };

  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (run->store, record->training,
                                                               record->id, error);

  /* The peer's value is not replaced until someone has chosen. */
  if (conflicts == NULL || conflicts->len > 0)
    return conflicts != NULL;

  honbu_applic_agreement_load (&agreed, run, record->id);

  gboolean moved_on = agreed.view != NULL && !g_str_equal (agreed.local_change, record->change);
  g_autoptr (GPtrArray) history = moved_on ? honbu_store_get_history (run->store, record->id, error)
                                           : NULL;

  if (moved_on && history == NULL)
    return FALSE;

  const HonbuRecord *base = moved_on ? honbu_applic_find_version (history, agreed.local_change)
                                     : record;
  g_autoptr (HonbuRecord) view = agreed.view != NULL && base != NULL
                                     ? revise (run, agreed.view, base, record)
                                     : honbu_applic_view (record, run->peer->personal);

  if (agreed.view != NULL && honbu_record_says_same (view, agreed.view))
    return TRUE;

  Parcel parcel = { g_strdup (record->id),
                    honbu_record_copy (view),
                    { NULL, g_strdup (agreed.peer_change), g_strdup (record->change) } };

  parcel.next.view = g_steal_pointer (&view);
  parcel.partial = !run->peer->personal && honbu_record_has_personal_data (record);
  if (!run->peer->personal)
    honbu_record_drop_personal_values (parcel.sent);
  g_array_append_val (parcels, parcel);
  return TRUE;
}

static gboolean
confirm (HonbuApplicRun *run, const Parcel *parcels, guint count, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (run->store, error);

  for (guint i = 0; txn != NULL && i < count; i++)
    if (!honbu_applic_agreement_save (&parcels[i].next, run, parcels[i].id, error)
        || (!parcels[i].partial
            && !honbu_store_confirm_record (run->store, parcels[i].next.local_change,
                                            run->peer->url, error)))
      return FALSE;

  run->n_pushed += count;
  return txn != NULL && honbu_txn_commit (txn, error);
}

/* Done before sending, since the peer may take a message whose receipt never comes. */
static gboolean
note_all_sent (const HonbuApplicRun *run, const GArray *parcels, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (run->store, error);

  for (guint i = 0; txn != NULL && i < parcels->len; i++)
    if (!honbu_applic_note_sent (run, g_array_index (parcels, Parcel, i).sent, error))
      return FALSE;
  return txn != NULL && honbu_txn_commit (txn, error);
}

static void
note_refusal (HonbuApplicRun *run, const Parcel *parcel, const xmlNode *receipt)
{
  g_autofree char *text = honbu_xml_get_text (receipt, HONBU_APPLIC_OUTCOME_TEXT);
  g_autofree char *reason = honbu_text_shorten (text != NULL ? text : "", REASON_CHARS);

  if (run->refusal == NULL)
    run->refusal = g_error_new (HONBU_ERROR, HONBU_ERROR_INVALID,
                                _("The other system refused record %s: %s"), parcel->id, reason);
}

/* Registers as many of the first *@count parcels as fit in a message, and says how many. */
static xmlDoc *
send_batch (const HonbuApplicRun *run, const Parcel *parcels, guint *count, GError **error)
{
  g_autoptr (GString) message = honbu_standard_open_message (run->kind,
                                                             HONBU_APPLIC_MESSAGE_SUFFIX);
  guint n_written = 0;

  for (; n_written < *count && message->len < BATCH_BYTES; n_written++)
    {
      HonbuStandardEntry entry = {
        .written = parcels[n_written].sent,
        .change = parcels[n_written].next.peer_change,
        .withheld = !run->peer->personal && honbu_class_has_personal_fields (run->kind),
      };

      honbu_standard_add_to_message (message, &entry);
    }

  *count = n_written;
  return honbu_applic_post (run, message, HONBU_APPLIC_MESSAGE_SUFFIX, HONBU_APPLIC_RECEIPT_SUFFIX,
                            error);
}

/* A message is refused whole, so the records of one that was are sent again one by one. */
static gboolean
send_all (HonbuApplicRun *run, const GArray *parcels, GError **error)
{
  guint singly_until = 0;

  for (guint i = 0; i < parcels->len;)
    {
      const Parcel *first = &g_array_index (parcels, Parcel, i);
      guint count = i < singly_until ? 1 : MIN (parcels->len - i, BATCH_RECORDS);
      g_autoptr (xmlDoc) reply = send_batch (run, first, &count, error);

      if (reply == NULL)
        return FALSE;

      g_autofree char *outcome = honbu_xml_get_text (xmlDocGetRootElement (reply),
                                                     HONBU_APPLIC_OUTCOME);
      gboolean accepted = g_strcmp0 (outcome, HONBU_APPLIC_ACCEPTED) == 0;

      if (accepted && !confirm (run, first, count, error))
        return FALSE;
      if (!accepted && count == 1)
        note_refusal (run, first, xmlDocGetRootElement (reply));

      if (accepted || count == 1)
        i += count;
      else
        singly_until = i + count;
    }
  return TRUE;
}

gboolean
honbu_applic_push (HonbuApplicRun *run, GError **error)
{
  g_autoptr (GPtrArray) records = honbu_record_array_new ();
  g_autoptr (GArray) parcels = g_array_new (FALSE, FALSE, sizeof (Parcel));

  g_array_set_clear_func (parcels, parcel_clear);
  if (run->kind->personal && !run->peer->personal)
    return TRUE;
  if (!honbu_applic_each_record (run->store, run->kind, run->training, HONBU_SCOPE_LIVE, collect_cb,
                                 records, error))
    return FALSE;

  for (guint i = 0; i < records->len; i++)
    if (!pack (run, g_ptr_array_index (records, i), parcels, error))
      return FALSE;
  return parcels->len == 0
         || (note_all_sent (run, parcels, error) && send_all (run, parcels, error));
}
