/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-text.h"
#include "reports/honbu-fdma.h"
#include "reports/honbu-report-private.h"

/* 消防庁第4号様式 as a record of APPLIC kind 02 or 03. */

#define MAX_OCCURRENCES 200

static void
set_member (HonbuRecord *record,
            const char *group,
            guint occurrence,
            const char *member,
            const char *text)
{
  g_autofree char *path = occurrence > 1 ? g_strdup_printf ("%s[%u].%s", group, occurrence, member)
                                         : g_strconcat (group, ".", member, NULL);

  honbu_record_set_or_keep (record, path, text);
}

static void
write_groups (const HonbuReport *report, HonbuRecord *record, const char *time)
{
  const char *prefectural = honbu_report_get_value (report, HONBU_FDMA_PREFECTURAL_KEY);
  const char *municipal = honbu_report_get_value (report, HONBU_FDMA_MUNICIPAL_KEY);
  g_auto (GStrv) lines = g_regex_split_simple ("\\n\\s*", municipal != NULL ? municipal : "", 0, 0);
  g_auto (GStrv) names = honbu_fdma_split_names (
      honbu_report_get_value (report, HONBU_FDMA_RELIEF_KEY));

  if (prefectural != NULL)
    {
      set_member (record, HONBU_FDMA_PREFECTURAL_KEY, 1, "設置状況", prefectural);
      set_member (record, HONBU_FDMA_PREFECTURAL_KEY, 1, "設置状況日時", time);
    }
  for (guint i = 0; lines[i] != NULL && i < MAX_OCCURRENCES; i++)
    {
      g_auto (GStrv) parts = g_strsplit (lines[i], "：", 2);
      gboolean named = g_strv_length (parts) == 2;

      set_member (record, HONBU_FDMA_MUNICIPAL_KEY, i + 1, "災害対策本部等設置市町村",
                  named ? parts[0] : report->office);
      set_member (record, HONBU_FDMA_MUNICIPAL_KEY, i + 1, "設置状況", named ? parts[1] : lines[i]);
      set_member (record, HONBU_FDMA_MUNICIPAL_KEY, i + 1, "設置状況日時", time);
    }
  for (guint i = 0; names[i] != NULL && i < MAX_OCCURRENCES; i++)
    set_member (record, HONBU_FDMA_RELIEF_KEY, i + 1, HONBU_MUNICIPALITY_KEY, names[i]);
}

HonbuRecord *
honbu_fdma_make_record (const HonbuReport *report)
{
  HonbuRecord *record = honbu_record_new (honbu_dictionary_resolve (report->kind->applic_class),
                                          report->training);
  g_autofree char *time = honbu_time_to_utc (report->as_of);
  g_autofree char *number = honbu_figure_to_text (report->number);
  gboolean names_sender = honbu_class_find_field (record->klass, HONBU_MUNICIPALITY_KEY) != NULL;

  for (guint i = 0; i < report->items->len; i++)
    {
      const HonbuItem *item = g_ptr_array_index (report->items, i);

      if (honbu_class_find_field (record->klass, item->field.name) != NULL)
        honbu_record_put (record, item->field.name, item->value);
    }
  honbu_record_put (record, "報告番号", number);
  honbu_record_put (record, "報告日時", time);
  honbu_record_put (record, names_sender ? HONBU_MUNICIPALITY_KEY : HONBU_SENDER_KEY,
                    report->office);
  honbu_record_put (record, HONBU_EXTRA_PREFIX HONBU_UNGRADED_KEY,
                    honbu_report_get_value (report, HONBU_UNGRADED_KEY));
  write_groups (report, record, time);
  honbu_text_replace (&record->disaster, report->disaster);
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  return record;
}
