/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-document.h"

#include <glib/gi18n.h>

#include "formats/honbu-crosswalk.h"
#include "formats/honbu-editions.h"
#include "formats/honbu-follow-ups.h"
#include "formats/honbu-standard-reader.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-offices.h"
#include "store/honbu-records.h"

typedef struct
{
  HonbuStore *store;
  const char *file_name;
  const HonbuImportOptions *options;
  HonbuImportReport *report;
  guint line;
} Import;

static void
judged_cb (const xmlNode *element, const char *problem, gpointer user_data)
{
  const Import *self = user_data;

  if (problem != NULL)
    honbu_import_report_note (self->report, self->file_name, (guint) xmlGetLineNo (element),
                              _("Kept as it is"), problem);
}

static void
lost_cb (const HonbuRecord *source, const char *path, HonbuLoss loss, gpointer dropped)
{
  if (loss != HONBU_LOSS_APPROXIMATED)
    g_ptr_array_add (dropped, g_strdup (path));
}

/* What the other class has no field for is kept as extras, unless it is personal. */
static HonbuRecord *
convert (const HonbuRecord *record, const HonbuClass *wanted)
{
  g_autoptr (GPtrArray) dropped = g_ptr_array_new_with_free_func (g_free);
  HonbuRecord *converted = wanted != NULL && wanted->name != record->klass->name
                               ? honbu_crosswalk_convert (record, wanted, lost_cb, dropped)
                               : NULL;

  for (guint i = 0; i < dropped->len; i++)
    {
      const char *path = g_ptr_array_index (dropped, i);
      const HonbuField *field = honbu_class_find_field (record->klass, path);
      g_autofree char *extra = g_strconcat (field != NULL ? HONBU_EXTRA_PREFIX : "", path, NULL);

      if (field == NULL || !field->personal)
        honbu_record_put (converted, extra, honbu_record_get (record, path));
    }
  return converted;
}

/* The disaster of a record that is new here. */
static char *
choose_disaster (const Import *self, const HonbuStandardItem *item, const HonbuRecord *fresh)
{
  if (fresh->disaster != NULL || fresh->klass->lasting)
    return g_strdup (fresh->disaster);
  return honbu_text_clean (item->dataset != NULL && !self->options->disaster_chosen
                               ? item->dataset
                               : self->options->disaster);
}

static HonbuRecord *
prepare (const Import *self, const HonbuStandardItem *item)
{
  HonbuRecord *fresh = convert (item->record, self->options->klass);

  if (fresh == NULL)
    fresh = honbu_record_copy (item->record);
  if (item->label != NULL)
    honbu_record_put (fresh, HONBU_FOLLOW_UP_LABEL, item->label);

  g_autofree char *disaster = choose_disaster (self, item, fresh);

  honbu_text_replace (&fresh->disaster, disaster);
  return fresh;
}

static HonbuTime
get_registered (const HonbuRecord *record)
{
  return honbu_time_parse (honbu_record_get_role (record, HONBU_ROLE_ENTERED), HONBU_TIME_NONE);
}

/* A follow-up may keep the first report's time, so an edition is also known by having been seen. */
static gboolean
check_edition (const Import *self,
               const HonbuRecord *fresh,
               const HonbuRecord *base,
               gboolean *outdated,
               GError **error)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (self->store, fresh->id, error);

  if (history == NULL)
    return FALSE;

  *outdated = get_registered (fresh) != HONBU_TIME_NONE
              && get_registered (fresh) < get_registered (base);
  for (guint i = 0; i < history->len && !*outdated; i++)
    {
      const HonbuRecord *seen = g_ptr_array_index (history, i);

      /* One that was reported after the edition now shown has been undone. */
      *outdated = seen->channel == HONBU_CHANNEL_IMPORT && seen->reported <= base->reported
                  && honbu_record_says_same (fresh, seen);
    }
  return TRUE;
}

/* As for a table: the file's version follows the last that came from a file, and the store merges
 * it with what people have changed since. */
static gboolean
update (const Import *self,
        const HonbuStandardItem *item,
        HonbuRecord *fresh,
        const HonbuRecord *current,
        gboolean regained,
        GError **error)
{
  g_autoptr (HonbuRecord) imported = NULL;

  if (!item->own
      && !honbu_store_find_last_from (self->store, fresh->id, HONBU_CHANNEL_IMPORT, &imported,
                                      error))
    return FALSE;

  const HonbuRecord *base = imported != NULL ? imported : current;
  gboolean outdated = item->record->reported > 0 && item->record->reported < base->reported;

  /* The standards carry no attachments, and APPLIC no position. */
  honbu_record_attach_all (fresh, base);

  if (fresh->geometry == NULL)
    honbu_record_place (fresh, base->geometry, base->placement, base->precision_m);
  if (item->record->disaster == NULL)
    honbu_text_replace (&fresh->disaster, base->disaster);
  honbu_text_replace (&fresh->change, base->change);

  if (item->label != NULL && !check_edition (self, fresh, base, &outdated, error))
    return FALSE;
  if (item->label != NULL && get_registered (fresh) == get_registered (base))
    fresh->reported = honbu_time_now ();

  if (outdated || current->klass->name != fresh->klass->name || honbu_record_says_same (fresh, base)
      || honbu_record_says_same (fresh, current))
    {
      honbu_import_report_count (self->report, regained);
      return TRUE;
    }

  self->report->updated++;
  return honbu_store_save (self->store, fresh, error);
}

static gboolean
import_item (const Import *self, const HonbuStandardItem *item, HonbuRecord *fresh, GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;
  g_autoptr (HonbuRecord) original = NULL;
  g_autoptr (GError) cause = NULL;
  gboolean regained = FALSE;

  if (item->drill && !self->options->training)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("It holds drill records, which never mix with real ones. Import it in drill mode (--training)"));

  if (!honbu_record_check_size (fresh, &cause))
    {
      honbu_import_report_reject (self->report, self->file_name, item->line, cause->message);
      return TRUE;
    }

  if (!honbu_store_find (self->store, fresh->id, &current, error)
      || !honbu_store_find (self->store, item->converted_from, &original, error)
      || !honbu_editions_regain_class (self->store, &current, fresh->klass, self->file_name,
                                       &regained, error))
    return FALSE;

  honbu_import_report_place (self->report, fresh, current != NULL ? current : original);
  honbu_record_stamp (fresh, HONBU_CHANNEL_IMPORT, self->file_name);
  if (item->record->reported > 0)
    fresh->reported = item->record->reported;

  /* Our own report, come back in another standard's words. */
  if (original != NULL && original->training == fresh->training)
    {
      self->report->unchanged++;
      return TRUE;
    }

  if (current != NULL && !honbu_timeline_is_undone (current))
    return update (self, item, fresh, current, regained, error);

  if (current != NULL)
    honbu_text_replace (&fresh->change, current->change);
  self->report->added++;
  return honbu_store_save (self->store, fresh, error);
}

static gboolean
import_dictionary (const Import *self, const char *text, GError **error)
{
  guint version = 0;
  gboolean changed = FALSE;

  if (!honbu_store_add_dictionary (self->store, self->options->training, text, self->file_name,
                                   &version, &changed, error))
    return FALSE;

  self->report->unchanged += changed ? 0 : 1;
  self->report->added += changed && version == 1 ? 1 : 0;
  self->report->updated += changed && version > 1 ? 1 : 0;
  return TRUE;
}

gboolean
honbu_import_document (HonbuStore *store,
                       const char *text,
                       const char *file_name,
                       const HonbuImportOptions *options,
                       HonbuImportReport *report,
                       GCancellable *cancellable,
                       GError **error)
{
  Import import = { store, file_name, options, report };

  report->document = _("An office’s dictionary");
  if (*text == '{')
    return import_dictionary (&import, text, error);

  g_autoptr (xmlDoc) document = honbu_standard_parse (text, NULL, error);
  const HonbuStandard *standard = document != NULL ? honbu_standard_detect (document, error) : NULL;
  g_autoptr (GArray) items = standard != NULL ? honbu_standard_read (
                                 standard, document, options->training, judged_cb, &import)
                                              : NULL;

  if (items == NULL)
    return FALSE;

  report->document = honbu_standard_get_dictionary (standard)->label;

  /* The Cabinet Office has other products in the same namespace. */
  for (const xmlNode *element = honbu_xml_get_first (xmlDocGetRootElement (document));
       items->len == 0 && element != NULL; element = honbu_xml_get_next (element))
    if (g_ascii_isupper (*element->name) && element->ns == xmlDocGetRootElement (document)->ns)
      return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                         _("<%s> is not a class of %s"), (const char *) element->name,
                            honbu_standard_get_dictionary (standard)->label);

  g_autoptr (GPtrArray) records = honbu_record_array_new ();
  g_autoptr (GPtrArray) foreign = g_ptr_array_new ();

  for (guint i = 0; i < items->len; i++)
    {
      const HonbuStandardItem *item = &g_array_index (items, HonbuStandardItem, i);

      g_ptr_array_add (records, prepare (&import, item));
      if (!item->own)
        g_ptr_array_add (foreign, records->pdata[i]);
    }

  if (!honbu_follow_ups_match (store, standard, foreign, error))
    return FALSE;
  for (guint i = 0; i < items->len; i++)
    if (g_cancellable_set_error_if_cancelled (cancellable, error)
        || !import_item (&import, &g_array_index (items, HonbuStandardItem, i), records->pdata[i],
                         error))
      return FALSE;
  return TRUE;
}
