/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-fdma-forms.h"
#include "reports/honbu-report-private.h"

static void
put_outline_heading (HonbuLayout *self)
{
  static const char *const labels[] = { "報告日時", "都道府県", "市町村\n（消防本部名）",
                                        "報告者名" };
  static const char *const keys[] = { NULL, HONBU_PREFECTURE_KEY, HONBU_MUNICIPALITY_KEY,
                                      "報告者名" };
  const HonbuReport *report = self->report;
  const char *disaster = honbu_report_get_value (report, "災害名");
  const char *receiver = honbu_report_get_value (report, HONBU_FDMA_RECEIVER_KEY);
  g_autofree char *time = honbu_time_to_japanese (report->as_of);
  g_autofree char *name = g_strdup_printf (
      "災害名　%s（第%u報）", disaster != NULL ? disaster : "　　　　　　　　　　", report->number);
  g_autofree char *received = g_strconcat (HONBU_FDMA_RECEIVER_KEY "　", receiver, NULL);
  guint top = honbu_worksheet_add_rows (self->sheet, G_N_ELEMENTS (labels), 8.5);

  for (guint i = 0; i < G_N_ELEMENTS (labels); i++)
    {
      honbu_layout_put_label (self, HONBU_AT (9, top + i, 2, 1), labels[i]);
      honbu_worksheet_put (self->sheet, HONBU_AT (11, top + i, 4, 1), 0,
                           i == 0 ? time : honbu_report_get_value (report, keys[i]));
    }
  honbu_worksheet_put (self->sheet, HONBU_AT (0, top + 1, 8, 1), HONBU_BOX_BARE, received);
  honbu_layout_put_text (self, HONBU_AT (0, top + 2, 9, 2), HONBU_BOX_BARE | HONBU_BOX_BOLD, 10.5,
                         name);
  honbu_layout_add_gap (self);
}

HonbuWorkbook *
honbu_fdma_lay_out_outline (const HonbuReport *report, HonbuTime issued)
{
  static const double shares[] = { 8, 13, 15, 14, 11, 15, 14, 11, 11, 10, 15, 11, 15, 14, 11 };
  static const double heights[] = { 12, 44, 9, 9, 62, 24, 52 };
  static const HonbuFormLabel labels[] = {
    { { 0, 0, 1, 2 }, "災害の概況" },     { { 1, 0, 2, 1 }, "発生場所" },
    { { 9, 0, 2, 1 }, "発生日時" },       { { 0, 2, 1, 3 }, "被害の状況" },
    { { 1, 2, 1, 2 }, "死傷者" },         { { 8, 2, 1, 2 }, "住家" },
    { { 0, 5, 1, 2 }, "応急対策の状況" }, { { 1, 5, 2, 1 }, "災害対策本部等の\n設置状況" },
  };
  static const struct
  {
    guint column;
    guint row;
    const char *label;
    const char *key;
  } figures[] = {
    { 2, 2, "死者\n（人）", "死傷者.死者" },     { 5, 2, "不明\n（人）", "死傷者.不明" },
    { 2, 3, "負傷者\n（人）", "死傷者.負傷者" }, { 5, 3, "計\n（人）", "死傷者.計" },
    { 9, 2, "全壊\n（棟）", "住家.全壊_棟" },    { 12, 2, "一部破損\n（棟）", "住家.一部破損_棟" },
    { 9, 3, "半壊\n（棟）", "住家.半壊_棟" },    { 12, 3, "床上浸水\n（棟）", "住家.床上浸水_棟" },
  };
  static const char *const headquarters[][2] = { { "（都道府県）", HONBU_FDMA_PREFECTURAL_KEY },
                                                 { "（市町村）", HONBU_FDMA_MUNICIPAL_KEY } };
  g_autofree char *onset = honbu_time_to_japanese (
      honbu_time_parse (honbu_report_get_value (report, "発生日時"), HONBU_TIME_NONE));
  HonbuLayout layout;

  honbu_form4_begin (&layout, report, issued, 1, shares, G_N_ELEMENTS (shares));
  put_outline_heading (&layout);

  guint top = layout.sheet->rows->len;

  for (gsize i = 0; i < G_N_ELEMENTS (heights); i++)
    honbu_worksheet_add_rows (layout.sheet, 1, heights[i]);
  honbu_form4_put_labels (&layout, top, labels, G_N_ELEMENTS (labels));
  honbu_form4_put_words (&layout, HONBU_AT (3, top, 6, 1), 0, "発生場所", "発生場所");
  honbu_worksheet_put (layout.sheet, HONBU_AT (11, top, 4, 1),
                       honbu_layout_get_look (&layout, "発生日時"), onset);
  honbu_form4_put_words (&layout, HONBU_AT (1, top + 1, 14, 1), HONBU_BOX_TOP, "災害の概況",
                         "災害の概況");
  for (gsize i = 0; i < G_N_ELEMENTS (figures); i++)
    {
      honbu_layout_put_label (&layout, HONBU_AT (figures[i].column, top + figures[i].row, 1, 1),
                              figures[i].label)
          ->size = HONBU_LAYOUT_SMALL;
      honbu_layout_put_figure (&layout,
                               HONBU_AT (figures[i].column + 1, top + figures[i].row, 2, 1), 1, 0,
                               10, figures[i].key);
    }
  honbu_form4_put_words (&layout, HONBU_AT (1, top + 4, 14, 1), HONBU_BOX_TOP, "被害の状況",
                         "被害の状況");
  for (guint i = 0; i < G_N_ELEMENTS (headquarters); i++)
    {
      g_autofree char *text = g_strjoin ("\n", headquarters[i][0],
                                         honbu_report_get_value (report, headquarters[i][1]), NULL);

      honbu_layout_put_prose (&layout, HONBU_AT (3 + 5 * i, top + 5, 5 + 2 * i, 1), HONBU_BOX_TOP,
                              "災害対策本部等の設置状況", text, headquarters[i][1]);
    }
  honbu_form4_put_words (&layout, HONBU_AT (1, top + 6, 14, 1), HONBU_BOX_TOP, "応急対策の状況",
                         "応急対策の状況");
  honbu_form4_add_key (&layout,
                       "（注）第1報は、原則として覚知後30分以内に、分かる範囲で報告する。");
  return honbu_form4_finish (&layout);
}
