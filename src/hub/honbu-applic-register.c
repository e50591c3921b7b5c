/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "formats/honbu-applic-edit.h"
#include "formats/honbu-applic-index.h"
#include "formats/honbu-standard-writer.h"
#include "hub/honbu-applic-private.h"
#include "hub/honbu-platform.h"
#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

#define SOURCE "APPLIC"
#define OUTCOME_CHARS 250

typedef struct
{
  const HonbuApplicCall *call;
  const HonbuUser *user;
  guint n_changed;
  guint n_contested;
} Registration;

static gboolean
is_from_sender (const Registration *self, const HonbuRecord *version)
{
  return version->channel == HONBU_CHANNEL_INTERFACE && g_strcmp0 (version->source, SOURCE) == 0
         && g_strcmp0 (version->author, self->user->name) == 0;
}

/* The version that the sender names, or else the last that it registered. NULL if neither is. */
static const HonbuRecord *
find_base (const Registration *self, const HonbuStandardItem *item, const GPtrArray *history)
{
  const HonbuRecord *last = NULL;

  for (guint i = 0; i < history->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);

      if (g_strcmp0 (version->change, item->change) == 0)
        return version;
      last = is_from_sender (self, version) ? version : last;
    }
  return last;
}

static gboolean
was_applied (const Registration *self, const HonbuRecord *edit, const GPtrArray *history)
{
  for (guint i = 0; i < history->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);

      if (is_from_sender (self, version) && g_strcmp0 (version->parent, edit->change) == 0
          && honbu_record_says_same (version, edit))
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_earlier (const HonbuRecord *view, const HonbuRecord *other)
{
  HonbuTime time = honbu_time_parse (honbu_record_get_role (view, HONBU_ROLE_ENTERED),
                                     HONBU_TIME_NONE);
  HonbuTime limit = honbu_time_parse (honbu_record_get_role (other, HONBU_ROLE_ENTERED),
                                      HONBU_TIME_NONE);

  /* A report dated in the future must not shut out its own correction. */
  return time != HONBU_TIME_NONE && time < limit && limit <= honbu_time_now ();
}

static gboolean
check_lock (const Registration *self, const HonbuRecord *current, GError **error)
{
  HonbuSessions *sessions = self->call->sessions;
  HonbuCaller caller = { self->user->name, self->call->request->session, g_get_monotonic_time () };

  if (honbu_sessions_check_unlocked (sessions, &caller, current->id, NULL))
    return TRUE;

  /* Only its holder can renew a lock. */
  g_autofree char *own_lock = honbu_sessions_lock (sessions, &caller, current);

  return own_lock != NULL || honbu_sessions_check_unlocked (sessions, &caller, current->id, error);
}

static gboolean
save (Registration *self, const HonbuStandardItem *item, HonbuRecord *record, GError **error)
{
  honbu_applic_stamp (record, item, SOURCE);
  honbu_text_replace (&record->author, self->user->name);
  self->n_changed++;
  return honbu_store_save (self->call->store, record, error);
}

static gboolean
update (Registration *self,
        const HonbuStandardItem *item,
        const HonbuRecord *current,
        GError **error)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (self->call->store, current->id, error);

  if (history == NULL)
    return FALSE;

  const HonbuRecord *known = find_base (self, item, history);
  const HonbuRecord *base = known != NULL ? known : current;
  gboolean personal = self->user->personal && (!item->withheld || base->klass->personal);
  g_autoptr (HonbuRecord) before = honbu_applic_view (base, personal);
  g_autoptr (HonbuRecord) after = honbu_applic_complete (item, before);
  g_autoptr (HonbuRecord) edit = honbu_applic_edit (base, before, after);

  /* An office's class may have personal fields that the kind knows nothing of. */
  if (!self->user->personal)
    {
      honbu_record_drop_personal_values (edit);
      honbu_record_keep_personal_values (edit, base);
    }

  if (honbu_record_says_same (edit, base) || was_applied (self, edit, history)
      || (known != NULL && item->change == NULL && is_earlier (after, before)))
    return TRUE;

  self->n_contested += honbu_merge_would_clash (base, edit, current) ? 1 : 0;
  return check_lock (self, current, error) && save (self, item, edit, error);
}

static gboolean
apply_item (Registration *self,
            HonbuApplicIndex *index,
            const HonbuStandardItem *item,
            GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;

  if (!self->user->personal && honbu_record_has_personal_data (item->record))
    return honbu_fail (error, HONBU_ERROR_DENIED, _("This user may not handle personal data"));
  if (!honbu_record_check_size (item->record, error)
      || !honbu_applic_index_find (index, item, &current, error))
    return FALSE;

  if (current != NULL)
    return honbu_applic_is_anonymous (item) || update (self, item, current, error);

  g_autoptr (HonbuRecord) record = honbu_record_copy (item->record);

  return save (self, item, record, error);
}

static gboolean
apply_message (Registration *self, guint *n_records, GError **error)
{
  const HonbuApplicCall *call = self->call;
  g_autoptr (GArray) items = honbu_applic_read (call->message, call->kind, call->training, TRUE,
                                                error);
  g_auto (HonbuApplicIndex) index = { call->store, call->kind, call->training,
                                      self->user->personal };

  if (items == NULL)
    return FALSE;
  if (items->len == 0)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The message has no <%s>"), call->kind->tags[0]);

  g_autoptr (HonbuTxn) txn = honbu_store_begin (call->store, error);

  *n_records = items->len;
  for (guint i = 0; txn != NULL && i < items->len; i++)
    if (!apply_item (self, &index, &g_array_index (items, HonbuStandardItem, i), error))
      {
        /* Translators: the place of a record in its message, before the reason for a refusal. */
        g_prefix_error (error, _("Record %u of the message: "), i + 1);
        return FALSE;
      }
  return txn != NULL && honbu_txn_commit (txn, error);
}

static GString *
write_receipt (const HonbuClass *kind, const char *outcome, const char *text)
{
  GString *reply = honbu_standard_open_message (kind, HONBU_APPLIC_RECEIPT_SUFFIX);
  g_autofree char *clean = honbu_text_clean (text);
  g_autofree char *line = honbu_text_shorten (clean, OUTCOME_CHARS);

  honbu_xml_add_text (reply, HONBU_APPLIC_OUTCOME, outcome);
  honbu_xml_add_text (reply, HONBU_APPLIC_OUTCOME_TEXT, line);
  honbu_xml_add_time (reply, HONBU_APPLIC_RECEIVED, honbu_time_now ());
  honbu_standard_close_message (reply, kind, HONBU_APPLIC_RECEIPT_SUFFIX);
  return reply;
}

GString *
honbu_applic_register (const HonbuApplicCall *call, GError **error)
{
  Registration registration = { call, call->request->user };
  g_autoptr (GError) refusal = NULL;
  guint n_records = 0;

  for (const xmlNode *node = honbu_xml_find (call->message, call->kind->tags[0]); node != NULL;
       node = honbu_xml_find_next (node))
    n_records++;

  call->response->n_refused = MAX (n_records, 1);
  if (!honbu_platform_check_may_edit (registration.user->access, error))
    return NULL;

  if (!apply_message (&registration, &n_records, &refusal))
    {
      /* The message may be right, and worth sending again. */
      if (g_error_matches (refusal, HONBU_ERROR, HONBU_ERROR_STORAGE))
        return honbu_fail_null (error, HONBU_ERROR_STORAGE, "%s", refusal->message);
      return write_receipt (call->kind, HONBU_APPLIC_REFUSED, refusal->message);
    }

  g_autofree char *text = g_strdup_printf (
      _("Received: %u. New or changed: %u. In conflict with an edit made here: %u"), n_records,
         registration.n_changed, registration.n_contested);

  call->response->n_refused = 0;
  call->response->n_changed = registration.n_changed;
  return write_receipt (call->kind, HONBU_APPLIC_ACCEPTED, text);
}
