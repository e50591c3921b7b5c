/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-telegram.h"

#include <glib/gi18n.h>

static void
count_cb (const HonbuRecord *before, const HonbuRecord *after, gpointer user_data)
{
  HonbuImportReport *report = user_data;

  if (after != NULL && !after->deleted && (before == NULL || before->deleted))
    report->added++;
  else
    honbu_import_report_count (report, before != NULL && after != NULL
                                           && before->version != after->version);
  if (after != NULL && !after->deleted
      && !g_str_equal (honbu_record_get_style (after)->name, "lifted"))
    honbu_import_report_place (report, after, NULL);
}

gboolean
honbu_import_telegram (HonbuIntake *intake,
                       const char *text,
                       const char *file_name,
                       const HonbuImportOptions *options,
                       HonbuImportReport *report,
                       GError **error)
{
  g_autoptr (HonbuTelegram) telegram = honbu_telegram_parse (text, error);

  if (telegram == NULL)
    return FALSE;

  report->document = _("A telegram of the JMA");
  if (telegram->drill && !options->training)
    honbu_import_report_note (
        report, file_name, 0,
        _("Kept as a drill record"),
           _("The JMA marked it as a drill or a test. It shows only in drill mode (--training)"));
  return honbu_intake_add (intake, telegram, text, file_name, options->training, error);
}

gboolean
honbu_import_telegrams_finish (HonbuIntake *intake, HonbuImportReport *report, GError **error)
{
  return honbu_intake_finish (intake, count_cb, report, error);
}
