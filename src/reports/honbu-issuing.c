/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-issues.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"
#include "reports/honbu-report-private.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

gboolean
honbu_issue_withdraw (const HonbuIssue *self, HonbuStore *store, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) applic = NULL;

  return txn != NULL && honbu_store_set_deleted (store, self->record->id, TRUE, error)
         && (self->applic == NULL || honbu_store_find (store, self->applic, &applic, error))
         && (applic == NULL || honbu_store_set_deleted (store, applic->id, TRUE, error))
         && honbu_txn_commit (txn, error);
}

static HonbuRecord *
make_record (const HonbuReport *report)
{
  HonbuRecord *record = honbu_record_new (honbu_dictionary_resolve (HONBU_ISSUE_CLASS),
                                          report->training);
  g_autofree char *title = honbu_report_make_title (report->kind, report->number, report->training);
  g_autofree char *number = honbu_figure_to_text (report->number);
  g_autofree char *as_of = honbu_time_to_utc (report->as_of);
  g_autoptr (GString) items = g_string_new ("{");

  for (guint i = 0; i < report->items->len; i++)
    {
      const HonbuItem *item = g_ptr_array_index (report->items, i);

      honbu_json_open (items, item->field.name, '{');
      honbu_json_add_string (items, "value", item->value);
      if (item->edited)
        {
          honbu_json_add_boolean (items, "edited", TRUE);
          honbu_json_add_string (items, "found", item->found);
        }
      honbu_json_close (items, '}');
    }
  honbu_json_close (items, '}');

  honbu_text_replace (&record->disaster, report->disaster);
  honbu_record_put (record, "name", title);
  honbu_record_put (record, "kind", report->kind->name);
  honbu_record_put (record, "number", number);
  honbu_record_put (record, "office", report->office);
  honbu_record_put (record, "asOf", as_of);
  honbu_record_put (record, "items", items->str);
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  return record;
}

static GBytes *
write_rows (const HonbuReport *report)
{
  GString *rows = g_string_new (NULL);

  for (guint i = 0; i < report->listed->len; i++)
    {
      const HonbuFact *fact = g_ptr_array_index (report->listed, i);
      g_autofree char *mark = honbu_fact_make_mark (fact);

      g_string_append_printf (rows, "%s %s\n", fact->record->id, mark);
    }
  return g_string_free_to_bytes (g_string_append_c (rows, '\n'));
}

static gboolean
attach (HonbuRecord *record,
        HonbuStore *store,
        GBytes *content,
        const char *extension,
        GError **error)
{
  g_autofree char *hash = honbu_store_add_blob (store, content, error);
  g_autofree char *name = g_strconcat (honbu_record_get (record, "kind"), "-",
                                       honbu_record_get (record, "number"), extension, NULL);

  if (hash != NULL)
    honbu_record_attach (record, hash, name, 0);
  return hash != NULL;
}

gboolean
honbu_report_check_ready (const HonbuReport *report, GError **error)
{
  if (report->kind->applic_class != NULL && report->office == NULL)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Say who issues the report: fill in 都道府県, and 市町村_消防本部名 for a municipality"));
  if (report->past && report->as_of > honbu_time_now ())
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("A report cannot be issued as of a time still to come"));
  if (report->number > HONBU_REPORT_MAX_NUMBER)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("Reports are numbered only up to %d"), HONBU_REPORT_MAX_NUMBER);
  return honbu_report_check (report, error);
}

static gboolean
check_number (const HonbuReport *report, HonbuStore *store, GError **error)
{
  g_autoptr (GPtrArray) issues = honbu_issues_list (store, report->training, error);

  for (guint i = 0; issues != NULL && i < issues->len; i++)
    {
      const HonbuIssue *issue = g_ptr_array_index (issues, i);

      if (honbu_issue_shares_series (issue, report) && issue->number >= report->number)
        return honbu_fail (
            error, HONBU_ERROR_STALE,
            _("No. %u has been issued already. The next must be as of a later time"),
               issue->number);
    }
  return issues != NULL;
}

static gboolean
remember_office (const HonbuReport *report, HonbuStore *store, GError **error)
{
  static const char *const keys[] = { HONBU_OFFICE_KEY, HONBU_PREFECTURE_KEY,
                                      HONBU_MUNICIPALITY_KEY };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      const HonbuItem *item = honbu_report_find_item (report, keys[i]);
      g_autofree char *name = honbu_report_name_setting (keys[i], report->training);

      if (item != NULL && !honbu_store_set_setting (store, name, item->value, error))
        return FALSE;
    }
  return TRUE;
}

char *
honbu_report_issue (const HonbuReport *report,
                    HonbuStore *store,
                    const char *path_or_null,
                    GError **error)
{
  HonbuReportFormat format = HONBU_REPORT_PDF;

  if (!honbu_report_check_ready (report, error)
      || (path_or_null != NULL && !honbu_report_format_from_path (path_or_null, &format, error)))
    return NULL;

  /* The files are made first, so that nobody waits for the workspace meanwhile. */
  g_autoptr (HonbuRecord) record = make_record (report);
  g_autoptr (HonbuRecord) applic = report->kind->applic_class != NULL
                                       ? honbu_fdma_make_record (report)
                                       : NULL;
  g_autoptr (GBytes) rows = write_rows (report);
  g_autoptr (GBytes) pdf = honbu_report_write (report, HONBU_REPORT_PDF, record->reported, NULL,
                                               error);
  g_autoptr (GBytes) xlsx = pdf != NULL ? honbu_report_write (report, HONBU_REPORT_XLSX,
                                                              record->reported, NULL, error)
                                        : NULL;
  g_autoptr (HonbuTxn) txn = xlsx != NULL ? honbu_store_begin (store, error) : NULL;

  honbu_record_put (record, "applic", applic != NULL ? applic->id : NULL);

  gboolean saved =
      txn != NULL && check_number (report, store, error)
      && attach (record, store, pdf, honbu_report_format_get_extension (HONBU_REPORT_PDF), error)
      && attach (record, store, xlsx, honbu_report_format_get_extension (HONBU_REPORT_XLSX), error)
      && attach (record, store, rows, HONBU_ISSUE_ROWS_EXTENSION, error)
      && (applic == NULL || honbu_store_save (store, applic, error))
      && honbu_store_save (store, record, error) && remember_office (report, store, error)
      && (path_or_null == NULL
          || honbu_file_write (path_or_null, format == HONBU_REPORT_PDF ? pdf : xlsx, error))
      && honbu_txn_commit (txn, error);

  return saved ? g_strdup (record->id) : NULL;
}
