/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-fdma-forms.h"
#include "reports/honbu-report-private.h"

#define DETAIL_ROWS 26
#define DETAIL_ROW_HEIGHT 6.3

/* A row of part 2: its label, its unit and its figure. */
typedef struct
{
  const char *key;
  const char *label; /* NULL if it shares that of the rows round it */
  guint indent;      /* the columns that the labels of its groups take */
  const char *unit;
} Row;

/* Part 2 is four blocks side by side. In the first three a row has three columns of labels, a unit,
 * a figure and its change. */

#define HOUSES(grade)                                                                              \
  { "住家被害." grade "_棟", NULL, 3, "棟" }, { "住家被害." grade "_世帯", NULL, 3, "世帯" },      \
  {                                                                                                \
    "住家被害." grade "_人", NULL, 3, "人"                                                        \
  }
#define OTHER(name, unit)                                                                          \
  {                                                                                                \
    "その他被害." name, name, 1, unit                                                              \
  }
#define MONEY(name)                                                                                \
  {                                                                                                \
    name, name, 0, "千円"                                                                        \
  }
#define PRODUCE(name)                                                                              \
  {                                                                                                \
    "被害額その他." name, name, 1, "千円"                                                        \
  }

static const Row left_rows[] = {
  { HONBU_FIGURE_DEAD, "死者", 1, "人" },
  { HONBU_FIGURE_MISSING, "行方不明者", 1, "人" },
  { HONBU_FIGURE_SERIOUS, "重傷", 2, "人" },
  { HONBU_FIGURE_SLIGHT, "軽傷", 2, "人" },
  HOUSES ("全壊"),
  HOUSES ("半壊"),
  HOUSES ("一部破損"),
  HOUSES ("床上浸水"),
  HOUSES ("床下浸水"),
  { "非住家被害.公共建物_棟", "公共建物", 1, "棟" },
  { "非住家被害.非住家被害_その他_棟", "その他", 1, "棟" },
};

static const Row middle_rows[] = {
  { "その他被害.田流失埋没", "流失・埋没", 2, "ha" },
  { "その他被害.田冠水", "冠水", 2, "ha" },
  { "その他被害.畑流失埋没", "流失・埋没", 2, "ha" },
  { "その他被害.畑冠水", "冠水", 2, "ha" },
  OTHER ("文教施設", "箇所"),
  OTHER ("病院", "箇所"),
  OTHER ("道路", "箇所"),
  OTHER ("橋りょう", "箇所"),
  OTHER ("河川", "箇所"),
  OTHER ("港湾", "箇所"),
  OTHER ("砂防", "箇所"),
  OTHER ("清掃施設", "箇所"),
  OTHER ("崖くずれ", "箇所"),
  OTHER ("鉄道不通", "箇所"),
  OTHER ("被害船舶", "隻"),
  OTHER ("水道", "戸"),
  OTHER ("電話", "回線"),
  OTHER ("電気", "戸"),
  OTHER ("ガス", "戸"),
  OTHER ("ブロック塀等", "箇所"),
  { "り災世帯数", "り災世帯数", 0, "世帯" },
  { "り災者数", "り災者数", 0, "人" },
  { "火災発生.建物", "建物", 1, "件" },
  { "火災発生.危険物", "危険物", 1, "件" },
  { "火災発生.火災発生_その他", "その他", 1, "件" },
};

static const Row right_rows[] = {
  MONEY ("公立文教施設"), MONEY ("農林水産業施設"),
  MONEY ("公共土木施設"), MONEY ("その他の公共施設"),
  MONEY ("小計"),         { "公共施設被害市町村数", "公共施設被害市町村数", 0, "団体" },
  PRODUCE ("農業被害"),   PRODUCE ("林業被害"),
  PRODUCE ("畜産被害"),   PRODUCE ("水産被害"),
  PRODUCE ("商工被害"),   { "被害額その他.被害額その他_その他", "その他", 1, "千円" },
  MONEY ("被害総額"),
};

static const HonbuFormLabel detail_labels[] = {
  { { 0, 0, 3, 1 }, "都道府県" },
  { { 0, 1, 3, 2 }, "災害名・\n報告番号" },
  { { 0, 3, 3, 1 }, "報告者名" },
  { { 0, 5, 1, 4 }, "人的被害" },
  { { 1, 7, 1, 2 }, "負傷者" },
  { { 0, 9, 1, 15 }, "住家被害" },
  { { 1, 9, 2, 3 }, "全壊" },
  { { 1, 12, 2, 3 }, "半壊" },
  { { 1, 15, 2, 3 }, "一部破損" },
  { { 1, 18, 2, 3 }, "床上浸水" },
  { { 1, 21, 2, 3 }, "床下浸水" },
  { { 0, 24, 1, 2 }, "非住家" },
  { { 6, 1, 1, 20 }, "その他" },
  { { 7, 1, 1, 2 }, "田" },
  { { 7, 3, 1, 2 }, "畑" },
  { { 6, 23, 1, 3 }, "火災発生" },
  { { 12, 7, 1, 6 }, "その他" },
  { { 12, 14, 1, 12 }, "備考" },
  { { 18, 0, 1, 8 }, "災害対策本部等の設置状況" },
  { { 19, 0, 1, 3 }, "都道府県" },
  { { 19, 3, 1, 5 }, "市町村" },
  { { 18, 8, 2, 4 }, "災害救助法適用市町村名" },
  { { 20, 11, 1, 1 }, "計（団体）" },
  { { 18, 12, 3, 1 }, "消防職員出動延人数（人）" },
  { { 18, 13, 3, 1 }, "消防団員出動延人数（人）" },
};

static void
put_block (HonbuLayout *self, guint left, guint top, const Row *rows, gsize count)
{
  honbu_layout_put_label (self, HONBU_AT (left, top, 4, 1), "区分");
  honbu_layout_put_label (self, HONBU_AT (left + 4, top, 2, 1), "被害");
  for (guint i = 0; i < count; i++)
    {
      if (rows[i].label != NULL)
        honbu_layout_put_label (
            self, HONBU_AT (left + rows[i].indent, top + 1 + i, 3 - rows[i].indent, 1),
            rows[i].label);
      honbu_layout_put_label (self, HONBU_AT (left + 3, top + 1 + i, 1, 1), rows[i].unit)->size = 7;
      honbu_layout_put_figure (self, HONBU_AT (left + 4, top + 1 + i, 2, 1), 1, 0,
                               HONBU_WORKBOOK_TYPE_SIZE, rows[i].key);
    }
}

static char *
join_remarks (const HonbuReport *report)
{
  static const char *const labels[] = { "災害発生場所",
                                        "災害発生年月日",
                                        "災害の種類概況",
                                        "消防機関の活動状況",
                                        "避難の勧告・指示の状況",
                                        "避難所の設置状況",
                                        "応援要請・応援活動の状況",
                                        "自衛隊の派遣要請・出動状況",
                                        "災害ボランティアの活動状況" };
  const GPtrArray *fields = honbu_fdma_list_remarks ();
  const char *ungraded = honbu_report_get_value (report, HONBU_UNGRADED_KEY);
  GString *text = g_string_new (NULL);

  if (ungraded != NULL)
    g_string_printf (text, "※ほかに程度不明の負傷者 %s人\n", ungraded);
  for (guint i = 0; i < MIN (fields->len, G_N_ELEMENTS (labels)); i++)
    {
      const HonbuItem *item = honbu_report_find_item (
          report, ((const HonbuField *) fields->pdata[i])->name);

      g_string_append_printf (text, "%s%s%s：%s", i > 0 ? "\n" : "", labels[i],
                              item->changed ? "（変更）" : "",
                              item->value != NULL ? item->value : "");
    }
  return g_string_free (text, FALSE);
}

HonbuWorkbook *
honbu_fdma_lay_out_detail (const HonbuReport *report, HonbuTime issued)
{
  static const double shares[] = { 5.5, 5.5, 11, 8, 17, 12, 5.5, 5.5, 17.5, 8,  15, 12,
                                   5.5, 5.5, 21, 8, 21, 15, 6,   6,   29,   20, 13 };
  const char *const sender[] = { honbu_report_get_value (report, HONBU_PREFECTURE_KEY),
                                 honbu_report_get_value (report, HONBU_MUNICIPALITY_KEY), NULL };
  g_autofree char *office = g_strjoinv (" ", (GStrv) sender + (sender[0] == NULL));
  g_autofree char *time = honbu_time_to_japanese (report->as_of);
  g_autofree char *number = g_strdup_printf ("第%u報\n（%s現在）", report->number, time);
  g_autofree char *remarks = join_remarks (report);
  HonbuLayout layout;

  honbu_form4_begin (&layout, report, issued, 2, shares, G_N_ELEMENTS (shares));

  guint top = honbu_worksheet_add_rows (layout.sheet, DETAIL_ROWS, DETAIL_ROW_HEIGHT);

  honbu_worksheet_get_row (layout.sheet, top + 1)->height =
      honbu_worksheet_get_row (layout.sheet, top + 2)->height = 8.5;
  honbu_form4_put_labels (&layout, top, detail_labels, G_N_ELEMENTS (detail_labels));
  honbu_worksheet_put (layout.sheet, HONBU_AT (3, top, 3, 1), 0, office);
  honbu_layout_put_text (&layout, HONBU_AT (3, top + 1, 3, 1), 0, 8,
                         honbu_report_get_value (report, "災害名"));
  honbu_layout_put_text (&layout, HONBU_AT (3, top + 2, 3, 1), HONBU_BOX_CENTRE, 6.5, number);
  honbu_worksheet_put (layout.sheet, HONBU_AT (3, top + 3, 3, 1), 0,
                       honbu_report_get_value (report, "報告者名"));
  put_block (&layout, 0, top + 4, left_rows, G_N_ELEMENTS (left_rows));
  put_block (&layout, 6, top, middle_rows, G_N_ELEMENTS (middle_rows));
  put_block (&layout, 12, top, right_rows, G_N_ELEMENTS (right_rows));

  honbu_form4_put_words (&layout, HONBU_AT (20, top, 3, 3), HONBU_BOX_TOP,
                         "災害対策本部等の設置状況（都道府県）", HONBU_FDMA_PREFECTURAL_KEY);
  honbu_form4_put_words (&layout, HONBU_AT (20, top + 3, 3, 5), HONBU_BOX_TOP,
                         "災害対策本部等の設置状況（市町村）", HONBU_FDMA_MUNICIPAL_KEY);
  honbu_form4_put_words (&layout, HONBU_AT (20, top + 8, 3, 3), HONBU_BOX_TOP,
                         "災害救助法適用市町村名", HONBU_FDMA_RELIEF_KEY);
  honbu_layout_put_figure (&layout, HONBU_AT (21, top + 11, 2, 1), 1, 0, HONBU_WORKBOOK_TYPE_SIZE,
                           HONBU_FDMA_RELIEF_KEY "数");
  honbu_layout_put_figure (&layout, HONBU_AT (21, top + 12, 2, 1), 1, 0, HONBU_WORKBOOK_TYPE_SIZE,
                           "消防職員出動延人数");
  honbu_layout_put_figure (&layout, HONBU_AT (21, top + 13, 2, 1), 1, 0, HONBU_WORKBOOK_TYPE_SIZE,
                           "消防団員出動延人数");
  honbu_layout_put_prose (&layout, HONBU_AT (13, top + 14, 10, 12), HONBU_BOX_TOP, "備考", remarks,
                          NULL);
  honbu_form4_add_key (&layout, "※被害額は省略できる。");
  return honbu_form4_finish (&layout);
}
