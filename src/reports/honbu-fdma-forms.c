/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-fdma.h"
#include "reports/honbu-issues.h"
#include "reports/honbu-layout.h"
#include "reports/honbu-report-private.h"

/* The layout of 消防庁第4号様式, in the edition whose items APPLIC has. A form's wording is fixed,
 * so none of it is translated. */

#define DETAIL_ROWS 26
#define DETAIL_ROW_HEIGHT 6.3

/* A box that names a row or several. */
typedef struct
{
  HonbuBoxRange range;
  const char *text;
} Label;

/* A row of part 2: its label, its unit and its figure. */
typedef struct
{
  const char *key;
  const char *label; /* NULL if it shares that of the rows round it */
  guint indent;      /* the columns that the labels of its groups take */
  const char *unit;
} Row;

static void
put_labels (HonbuLayout *self, guint top, const Label *labels, gsize count)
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

static void
put_words (HonbuLayout *self,
           HonbuBoxRange range,
           HonbuBoxLook look,
           const char *label,
           const char *key)
{
  honbu_layout_put_prose (self, range, look, label, honbu_report_get_value (self->report, key),
                          key);
}

static void
begin_form (HonbuLayout *self,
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

static void
add_key (HonbuLayout *self, const char *first)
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

        g_string_append_printf (text, "その%u 第%s報 %s\n", i + 1, number != NULL ? number : "?",
                                time);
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

static HonbuWorkbook *
finish_form (HonbuLayout *self)
{
  honbu_layout_add_annex (self, "別紙");
  add_breakdown (self);
  return honbu_layout_finish (self);
}

/* Part 1 */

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
  static const Label labels[] = {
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

  begin_form (&layout, report, issued, 1, shares, G_N_ELEMENTS (shares));
  put_outline_heading (&layout);

  guint top = layout.sheet->rows->len;

  for (gsize i = 0; i < G_N_ELEMENTS (heights); i++)
    honbu_worksheet_add_rows (layout.sheet, 1, heights[i]);
  put_labels (&layout, top, labels, G_N_ELEMENTS (labels));
  put_words (&layout, HONBU_AT (3, top, 6, 1), 0, "発生場所", "発生場所");
  honbu_worksheet_put (layout.sheet, HONBU_AT (11, top, 4, 1),
                       honbu_layout_get_look (&layout, "発生日時"), onset);
  put_words (&layout, HONBU_AT (1, top + 1, 14, 1), HONBU_BOX_TOP, "災害の概況", "災害の概況");
  for (gsize i = 0; i < G_N_ELEMENTS (figures); i++)
    {
      honbu_layout_put_label (&layout, HONBU_AT (figures[i].column, top + figures[i].row, 1, 1),
                              figures[i].label)
          ->size = HONBU_LAYOUT_SMALL;
      honbu_layout_put_figure (&layout,
                               HONBU_AT (figures[i].column + 1, top + figures[i].row, 2, 1), 1, 0,
                               10, figures[i].key);
    }
  put_words (&layout, HONBU_AT (1, top + 4, 14, 1), HONBU_BOX_TOP, "被害の状況", "被害の状況");
  for (guint i = 0; i < G_N_ELEMENTS (headquarters); i++)
    {
      g_autofree char *text = g_strjoin ("\n", headquarters[i][0],
                                         honbu_report_get_value (report, headquarters[i][1]), NULL);

      honbu_layout_put_prose (&layout, HONBU_AT (3 + 5 * i, top + 5, 5 + 2 * i, 1), HONBU_BOX_TOP,
                              "災害対策本部等の設置状況", text, headquarters[i][1]);
    }
  put_words (&layout, HONBU_AT (1, top + 6, 14, 1), HONBU_BOX_TOP, "応急対策の状況",
             "応急対策の状況");
  add_key (&layout, "（注）第1報は、原則として覚知後30分以内に、分かる範囲で報告する。");
  return finish_form (&layout);
}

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

static const Label detail_labels[] = {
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

  begin_form (&layout, report, issued, 2, shares, G_N_ELEMENTS (shares));

  guint top = honbu_worksheet_add_rows (layout.sheet, DETAIL_ROWS, DETAIL_ROW_HEIGHT);

  honbu_worksheet_get_row (layout.sheet, top + 1)->height =
      honbu_worksheet_get_row (layout.sheet, top + 2)->height = 8.5;
  put_labels (&layout, top, detail_labels, G_N_ELEMENTS (detail_labels));
  honbu_worksheet_put (layout.sheet, HONBU_AT (3, top, 3, 1), 0, office);
  honbu_layout_put_text (&layout, HONBU_AT (3, top + 1, 3, 1), 0, 8,
                         honbu_report_get_value (report, "災害名"));
  honbu_layout_put_text (&layout, HONBU_AT (3, top + 2, 3, 1), HONBU_BOX_CENTRE, 6.5, number);
  honbu_worksheet_put (layout.sheet, HONBU_AT (3, top + 3, 3, 1), 0,
                       honbu_report_get_value (report, "報告者名"));
  put_block (&layout, 0, top + 4, left_rows, G_N_ELEMENTS (left_rows));
  put_block (&layout, 6, top, middle_rows, G_N_ELEMENTS (middle_rows));
  put_block (&layout, 12, top, right_rows, G_N_ELEMENTS (right_rows));

  put_words (&layout, HONBU_AT (20, top, 3, 3), HONBU_BOX_TOP,
             "災害対策本部等の設置状況（都道府県）", HONBU_FDMA_PREFECTURAL_KEY);
  put_words (&layout, HONBU_AT (20, top + 3, 3, 5), HONBU_BOX_TOP,
             "災害対策本部等の設置状況（市町村）", HONBU_FDMA_MUNICIPAL_KEY);
  put_words (&layout, HONBU_AT (20, top + 8, 3, 3), HONBU_BOX_TOP, "災害救助法適用市町村名",
             HONBU_FDMA_RELIEF_KEY);
  honbu_layout_put_figure (&layout, HONBU_AT (21, top + 11, 2, 1), 1, 0, HONBU_WORKBOOK_TYPE_SIZE,
                           HONBU_FDMA_RELIEF_KEY "数");
  honbu_layout_put_figure (&layout, HONBU_AT (21, top + 12, 2, 1), 1, 0, HONBU_WORKBOOK_TYPE_SIZE,
                           "消防職員出動延人数");
  honbu_layout_put_figure (&layout, HONBU_AT (21, top + 13, 2, 1), 1, 0, HONBU_WORKBOOK_TYPE_SIZE,
                           "消防団員出動延人数");
  honbu_layout_put_prose (&layout, HONBU_AT (13, top + 14, 10, 12), HONBU_BOX_TOP, "備考", remarks,
                          NULL);
  add_key (&layout, "※被害額は省略できる。");
  return finish_form (&layout);
}
