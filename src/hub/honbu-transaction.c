/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-element-private.h"
#include "model/honbu-error.h"
#include "protocol/honbu-fault.h"
#include "protocol/honbu-feature-info.h"
#include "protocol/honbu-parcel.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"

typedef struct
{
  HonbuCall *call;
  gboolean from_console;
  GString *stored;
  gboolean training;

  /* The transaction, and how things stood when it began */
  HonbuTxn *txn;
  gint64 after;
  guint n_changed;
} Run;

static void
run_clear (Run *run)
{
  g_clear_pointer (&run->txn, honbu_txn_free);
  g_string_free (run->stored, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Run, run_clear)

static void
element_clear (HonbuElement *element)
{
  g_free (element->type);
  g_free (element->lock_id);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuElement, element_clear)

static gboolean
check_cancel (const HonbuElement *element, GError **error)
{
  g_autofree char *id = NULL;
  g_autofree char *change = NULL;

  return element->lock_id == NULL
         || honbu_sessions_find_lock (element->call->sessions, &element->call->caller,
                                      element->lock_id, &id, &change, error);
}

/* A refused element has a result like any other. Only a failure to store fails the call. */
static gboolean
count_result (const HonbuElement *element,
              const HonbuRecord *record,
              const GError *refusal,
              GError **error)
{
  if (g_error_matches (refusal, HONBU_ERROR, HONBU_ERROR_STORAGE))
    {
      g_propagate_error (error, g_error_copy (refusal));
      return FALSE;
    }

  element->call->n_changed += record != NULL && !element->known ? 1 : 0;
  element->call->n_refused += refusal != NULL ? 1 : 0;
  return TRUE;
}

static void
write_result (const HonbuElement *element, const HonbuRecord *record, const GError *refusal)
{
  GString *reply = element->call->reply;

  honbu_xml_open (reply, "return");
  if (record != NULL)
    honbu_feature_write_identifier (reply, "featureIdentifier", record);
  honbu_xml_add_boolean (reply, "result", refusal == NULL);
  if (refusal != NULL)
    honbu_fault_write (reply, refusal);
  honbu_xml_add_text (reply, "known", element->known ? "true" : NULL);
  honbu_xml_close (reply, "return");
}

/* The locks to release once it commits are added to @spent_locks, with NULL for all. */
static gboolean
run_element (const Run *run, const xmlNode *node, GPtrArray *spent_locks, GError **error)
{
  static const char *const edits[] = { "add", "update", "delete", NULL };
  g_auto (HonbuElement) element = { run->call,
                                    run->training,
                                    node,
                                    honbu_xml_find (node, "featureInfo"),
                                    honbu_xml_get_text (node, "transactionType"),
                                    honbu_xml_get_text (node, "lockId") };
  gboolean cancelling = g_strcmp0 (element.type, "cancel") == 0;
  g_autoptr (HonbuRecord) record = NULL;
  g_autoptr (GError) refusal = NULL;

  if (cancelling)
    check_cancel (&element, &refusal);
  else if (element.type != NULL && g_strv_contains (edits, element.type))
    record = honbu_element_apply (&element, &refusal);
  else
    g_set_error (&refusal, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("<transactionType> must be add, update, delete or cancel"));

  if (!count_result (&element, record, refusal, error))
    return FALSE;

  write_result (&element, record, refusal);
  if (refusal == NULL && (cancelling || element.lock_id != NULL))
    g_ptr_array_add (spent_locks, g_strdup (element.lock_id));
  return TRUE;
}

/* Takes @version. */
static gboolean
run_version (HonbuCall *call, HonbuRecord *version, GString *outcomes, GError **error)
{
  HonbuElement element = { call };
  g_autoptr (GError) refusal = NULL;
  g_autoptr (HonbuRecord) record = honbu_element_apply_version (&element, version, &refusal);

  if (!count_result (&element, record, refusal, error))
    return FALSE;

  if (refusal != NULL)
    write_result (&element, record, refusal);
  g_string_append_c (outcomes, refusal != NULL ? HONBU_OUTCOME_REFUSED
                               : element.known ? HONBU_OUTCOME_KNOWN
                                               : HONBU_OUTCOME_APPLIED);
  return TRUE;
}

static gboolean
begin (Run *run, GError **error)
{
  run->txn = honbu_store_begin (run->call->store, error);
  run->after = run->txn != NULL && run->from_console ? honbu_store_get_last_seq (run->call->store)
                                                     : 0;
  run->n_changed = run->call->n_changed;
  return run->txn != NULL;
}

/* A console need not pull back what it sent, unless a merge has added to it. */
static gboolean
commit (Run *run, GError **error)
{
  g_autoptr (HonbuTxn) txn = g_steal_pointer (&run->txn);
  gint64 n_changed = run->call->n_changed - run->n_changed;

  if (run->from_console && n_changed > 0
      && honbu_store_get_last_seq (run->call->store) == run->after + n_changed)
    g_string_append_printf (run->stored,
                            "<stored><after>%" G_GINT64_FORMAT "</after><until>%" G_GINT64_FORMAT
                            "</until></stored>",
                            run->after, run->after + n_changed);
  return honbu_txn_commit (txn, error);
}

/* Each element stands or falls by itself, so others may write between them. */
static gboolean
give_way (Run *run, GError **error)
{
  return !honbu_store_should_give_way (run->call->store)
         || (commit (run, error) && begin (run, error));
}

static gboolean
run_parcel (Run *run, const GPtrArray *versions, GError **error)
{
  g_autoptr (GString) outcomes = g_string_new (NULL);

  for (guint i = 0; i < versions->len; i++)
    if (!give_way (run, error)
        || !run_version (run->call, honbu_record_copy (versions->pdata[i]), outcomes, error))
      return FALSE;

  honbu_xml_add_text (run->call->reply, "outcomes", outcomes->str);
  return TRUE;
}

/* With the token, a console that is level needs no pull. Only a pull lists missing attachments. */
static void
tell_console (const Run *run)
{
  HonbuCall *call = run->call;
  g_autofree char *news = honbu_store_get_news_token (call->store);

  g_string_append (call->reply, run->stored->str);
  honbu_xml_add_text (call->reply, "news", honbu_store_wants_blobs (call->store) ? NULL : news);
  honbu_xml_add_integer (call->reply, HONBU_PARCEL_ARGUMENT, HONBU_PARCEL_EDITION);
}

static gboolean
is_from_console (const HonbuCall *call)
{
  const xmlNode *first = honbu_xml_find (call->arguments, "transactionElements");

  for (const xmlNode *node = first; node != NULL; node = honbu_xml_find_next (node))
    if (honbu_xml_find (node, "wholeVersion") == NULL)
      return FALSE;
  return first != NULL || call->received != NULL;
}

gboolean
honbu_platform_transaction (HonbuCall *call, GError **error)
{
  g_autoptr (GPtrArray) spent_locks = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) versions = call->received != NULL
                                       ? honbu_parcel_unpack (call->received, error)
                                       : NULL;
  g_auto (Run) run = { call, is_from_console (call), g_string_new (NULL) };

  if ((call->received != NULL && versions == NULL)
      || !honbu_xml_get_training (call->arguments, &run.training, error) || !begin (&run, error)
      || (versions != NULL && !run_parcel (&run, versions, error)))
    return FALSE;

  for (const xmlNode *node = honbu_xml_find (call->arguments, "transactionElements"); node != NULL;
       node = honbu_xml_find_next (node))
    if (!give_way (&run, error) || !run_element (&run, node, spent_locks, error))
      return FALSE;

  if (!commit (&run, error))
    return FALSE;

  for (guint i = 0; i < spent_locks->len; i++)
    honbu_sessions_unlock (call->sessions, &call->caller, g_ptr_array_index (spent_locks, i));
  if (run.from_console)
    tell_console (&run);
  return TRUE;
}
