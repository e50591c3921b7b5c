/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-fdma-forms.h"

#include "reports/honbu-issues.h"
#include "reports/honbu-report-private.h"

void
honbu_form4_put_labels (HonbuLayout *self, guint top, const HonbuFormLabel *labels, gsize count)
{
  for (gsize i = 0; i < count; i++)
    {
      HonbuBoxRange range = labels[i].range;

      range.row += top;

      HonbuBox *box = honbu_layout_put_label (self, range, labels[i].text);

      if (honbu_worksheet_get_width (self->sheet, range) < 9 && range.rows > 1)
        box->look |= HONBU_BOX_VERTICAL;
    }
}

void
honbu_form4_put_words (HonbuLayout *self,
                       HonbuBoxRange range,
                       HonbuBoxLook look,
                       const char *label,
                       const char *key)
{
  honbu_layout_put_prose (self, range, look, label, honbu_report_get_value (self->report, key),
                          key);
}

void
honbu_form4_begin (HonbuLayout *self,
                   const HonbuReport *report,
                   HonbuTime issued,
                   guint part,
                   const double *shares,
                   guint n_columns)
{
  const char *name = part == 1 ? "災害概況即報" : "被害状況即報";
  const char *drill = report->training ? "【訓練】" : "";
  g_autofree char *form = g_strdup_printf ("第4号様式（その%u）", part);
  g_autofree char *heading = g_strdup_printf ("%s%s〔%s〕%s", drill, form, name,
                                              issued == HONBU_TIME_NONE ? "（案）" : "");
  g_autofree char *title = g_strdup_printf ("%s%s %s 第%u報", drill, form, name, report->number);

  honbu_layout_init (self, report, title, "（全文は別紙）", part == 2);
  self->sheet = honbu_workbook_add_sheet (self->workbook, form, shares, n_columns);
  self->sheet->fixed = TRUE;
  honbu_layout_add_caption (self, heading);
}

void
honbu_form4_add_key (HonbuLayout *self, const char *first)
{
  const HonbuIssue *previous = self->report->previous;
  g_autofree char *time = previous != NULL ? honbu_time_to_japanese (previous->as_of) : NULL;
  g_autoptr (GString) note = g_string_new (first);

  g_string_append (note, "「" HONBU_LAYOUT_UNKNOWN "」は未確認。");
  if (previous != NULL)
    g_string_append_printf (note, "下線は第%u報（%s現在）からの変更、（　）内は増減。",
                            previous->number, time);
  honbu_layout_add_note (self, note->str);
}

/* Where the totals come from */

static char *
describe_basis (const HonbuAccount *account)
{
  const HonbuRecord *const reports[] = { account->outline, account->detail };
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (reports); i++)
    if (reports[i] != NULL)
      {
        const char *number = honbu_record_get (reports[i], "報告番号");
        g_autofree char *time = honbu_time_to_display (honbu_record_get_time (reports[i]));

        g_string_append_printf (text, "その%u ", i + 1);
        if (number != NULL)
          g_string_append_printf (text, "第%s報 ", number);
        g_string_append_printf (text, "%s\n", time);
      }
  if (account->table_row != NULL)
    {
      g_autofree char *time = honbu_time_to_display (honbu_record_get_time (account->table_row));

      g_string_append_printf (text, "取り込んだ集計表 %s\n", time);
    }
  if (account->uses_records)
    g_string_append (text, "個別の報告を集計\n");
  if (account->type == HONBU_ACCOUNT_PREFECTURE)
    g_string_append (text, "市町村の報告にない項目のみ計上\n");
  if (account->type == HONBU_ACCOUNT_OTHER_SENDER)
    g_string_append (text, "要確認：市町村の報告と重複の可能性\n");
  if (account->omits_records)
    g_string_append (text, "重複しうる個別の報告は除外\n");
  return g_string_free (g_string_truncate (text, text->len - (text->len > 0)), FALSE);
}

static void
add_breakdown (HonbuLayout *self)
{
  static const char *const columns[][2] = {
    { HONBU_FIGURE_DEAD, "死者" },          { HONBU_FIGURE_MISSING, "行方不明" },
    { HONBU_FIGURE_INJURED, "負傷者" },     { HONBU_FIGURE_DESTROYED, "全壊" },
    { "住家被害.半壊_棟", "半壊" },         { "住家被害.一部破損_棟", "一部破損" },
    { "住家被害.床上浸水_棟", "床上浸水" }, { "住家被害.床下浸水_棟", "床下浸水" },
  };
  static const double shares[] = { 26, 14, 14, 14, 14, 14, 14, 14, 14, 48 };
  const HonbuLedger *ledger = self->report->ledger;
  const guint last = G_N_ELEMENTS (shares) - 1;

  if (ledger->accounts->len == 0
      || honbu_report_get_value (self->report, HONBU_MUNICIPALITY_KEY) != NULL)
    return;

  self->sheet = honbu_workbook_add_sheet (self->workbook, "市町村別内訳", shares, last + 1);
  self->sheet->heading_rows = 2;
  honbu_layout_add_caption (self, self->report->training ? "【訓練】市町村別内訳（人・棟）"
                                                         : "市町村別内訳（人・棟）");
  honbu_worksheet_add_rows (self->sheet, ledger->accounts->len + 2, 6);
  for (guint i = 0; i <= last; i++)
    honbu_layout_put_label (self, HONBU_AT (i, 1, 1, 1),
                            i == 0      ? "市町村等"
                            : i == last ? "根拠"
                                        : columns[i - 1][1]);
  for (guint i = 0; i <= ledger->accounts->len; i++)
    {
      const HonbuAccount *account = i < ledger->accounts->len ? ledger->accounts->pdata[i] : NULL;
      g_autofree char *basis = account != NULL ? describe_basis (account)
                                               : g_strdup ("手入力による修正を含まない");
      HonbuBoxLook look = account != NULL ? 0 : HONBU_BOX_BOLD;

      honbu_worksheet_put (self->sheet, HONBU_AT (0, i + 2, 1, 1), look,
                           account == NULL         ? "計"
                           : account->name != NULL ? account->name
                                                   : "市町村不明");
      for (guint j = 1; j < last; j++)
        honbu_layout_put_number (
            self, HONBU_AT (j, i + 2, 1, 1), look,
            honbu_figures_get (account != NULL ? account->added : ledger->total,
                               columns[j - 1][0]));
      honbu_layout_put_text (self, HONBU_AT (last, i + 2, 1, 1), 0, 7, basis);
    }
}

HonbuWorkbook *
honbu_form4_finish (HonbuLayout *self)
{
  honbu_layout_add_annex (self, "別紙");
  add_breakdown (self);
  return honbu_layout_finish (self);
}
