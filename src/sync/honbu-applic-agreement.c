/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-applic-index.h"
#include "formats/honbu-standard-writer.h"
#include "sync/honbu-applic-sync-private.h"

/* An agreement is a setting: the local change id on a line, and then the view as a message. */

static char *
name_setting (const HonbuApplicRun *run, const char *subject)
{
  return g_strjoin (" ", run->training ? "applic-drill" : "applic", run->peer->url, subject, NULL);
}

static char *
name_sent (const HonbuApplicRun *run, const HonbuRecord *view)
{
  g_autofree char *fingerprint = honbu_applic_fingerprint (view);

  return name_setting (run, fingerprint);
}

void
honbu_applic_agreement_load (HonbuApplicAgreement *self,
                             const HonbuApplicRun *run,
                             const char *record_id)
{
  g_autofree char *name = name_setting (run, record_id);
  g_autofree char *text = honbu_store_get_setting (run->store, name);
  const char *line_end = text != NULL ? strchr (text, '\n') : NULL;
  g_autoptr (xmlDoc) message = line_end != NULL ? honbu_standard_parse (line_end + 1, NULL, NULL)
                                                : NULL;
  g_autoptr (GArray) items = message != NULL
                                 ? honbu_applic_read (xmlDocGetRootElement (message), run->kind,
                                                      run->training, FALSE, NULL)
                                 : NULL;

  if (items == NULL || items->len != 1)
    return;

  self->view = honbu_record_copy (g_array_index (items, HonbuStandardItem, 0).record);
  self->peer_change = g_strdup (g_array_index (items, HonbuStandardItem, 0).change);
  self->local_change = g_strndup (text, line_end - text);
}

gboolean
honbu_applic_agreement_save (const HonbuApplicAgreement *self,
                             const HonbuApplicRun *run,
                             const char *record_id,
                             GError **error)
{
  g_autofree char *name = name_setting (run, record_id);
  g_autoptr (GString) text = honbu_standard_open_message (run->kind, HONBU_APPLIC_RESULT_SUFFIX);
  HonbuStandardEntry entry = { .written = self->view, .change = self->peer_change };

  honbu_standard_add_to_message (text, &entry);
  honbu_standard_close_message (text, run->kind, HONBU_APPLIC_RESULT_SUFFIX);
  g_string_prepend (g_string_prepend_c (text, '\n'), self->local_change);
  return honbu_store_set_setting (run->store, name, text->str, error);
}

void
honbu_applic_agreement_clear (HonbuApplicAgreement *self)
{
  g_clear_pointer (&self->view, honbu_record_free);
  g_clear_pointer (&self->peer_change, g_free);
  g_clear_pointer (&self->local_change, g_free);
}

gboolean
honbu_applic_note_sent (const HonbuApplicRun *run, const HonbuRecord *view, GError **error)
{
  g_autofree char *name = name_sent (run, view);

  return honbu_store_set_setting (run->store, name, "sent", error);
}

gboolean
honbu_applic_was_sent (const HonbuApplicRun *run, const HonbuRecord *view)
{
  g_autofree char *name = name_sent (run, view);
  g_autofree char *value = honbu_store_get_setting (run->store, name);

  return value != NULL;
}

const HonbuRecord *
honbu_applic_find_version (const GPtrArray *history, const char *change)
{
  for (guint i = 0; i < history->len; i++)
    if (g_strcmp0 (((const HonbuRecord *) history->pdata[i])->change, change) == 0)
      return history->pdata[i];
  return NULL;
}
