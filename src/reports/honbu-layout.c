/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-layout.h"

#include <glib/gi18n.h>

#include "reports/honbu-issues.h"
#include "reports/honbu-report-private.h"

#define GAP 2.0
#define PIECE_HEIGHT 60.0

void
honbu_layout_init (HonbuLayout *self,
                   const HonbuReport *report,
                   const char *title,
                   const char *continued,
                   gboolean landscape)
{
  *self = (HonbuLayout){
    report, honbu_workbook_new (title, report->training ? "訓練　訓練　訓練" : NULL, landscape),
    NULL, continued, g_ptr_array_new_with_free_func (g_free)
  };
}

HonbuWorkbook *
honbu_layout_finish (HonbuLayout *self)
{
  g_ptr_array_unref (self->overflow);
  return self->workbook;
}

HonbuBox *
honbu_layout_put_text (HonbuLayout *self,
                       HonbuBoxRange range,
                       HonbuBoxLook look,
                       double size,
                       const char *text_or_null)
{
  HonbuBox *box = honbu_worksheet_put (self->sheet, range, look, text_or_null);

  box->size = size;
  return box;
}

HonbuBox *
honbu_layout_put_label (HonbuLayout *self, HonbuBoxRange range, const char *text)
{
  return honbu_layout_put_text (self, range, HONBU_BOX_CENTRE | HONBU_BOX_SHADED, 8, text);
}

HonbuBox *
honbu_layout_put_number (HonbuLayout *self,
                         HonbuBoxRange range,
                         HonbuBoxLook look,
                         gint64 number_or_unknown)
{
  return number_or_unknown != HONBU_FIGURE_UNKNOWN
             ? honbu_worksheet_put_number (self->sheet, range, look, number_or_unknown)
             : honbu_worksheet_put (self->sheet, range, look | HONBU_BOX_RIGHT,
                                    HONBU_LAYOUT_UNKNOWN);
}

HonbuBoxLook
honbu_layout_get_look (const HonbuLayout *self, const char *key)
{
  return honbu_report_find_item (self->report, key)->changed ? HONBU_BOX_UNDERLINED : 0;
}

HonbuBox *
honbu_layout_put_item (HonbuLayout *self, HonbuBoxRange range, HonbuBoxLook look, const char *key)
{
  const HonbuItem *item = honbu_report_find_item (self->report, key);
  g_autofree char *text = honbu_field_display (&item->field, item->value);

  look |= honbu_layout_get_look (self, key);
  return item->field.type == HONBU_FIELD_INTEGER
             ? honbu_layout_put_number (self, range, look, honbu_figure_parse (item->value))
             : honbu_worksheet_put (self->sheet, range, look, text);
}

void
honbu_layout_put_figure (HonbuLayout *self,
                         HonbuBoxRange range,
                         guint change_columns,
                         HonbuBoxLook look,
                         double size,
                         const char *key)
{
  const HonbuItem *item = honbu_report_find_item (self->report, key);
  gint64 value = honbu_figure_parse (item->value);
  gint64 previous = honbu_figure_parse (item->previous);
  HonbuBoxRange change = HONBU_AT (range.column + range.columns - change_columns, range.row,
                                   change_columns, range.rows);

  range.columns -= change_columns;
  honbu_layout_put_item (self, range, look | HONBU_BOX_OPEN_RIGHT, key)->size = size;
  if (value == HONBU_FIGURE_UNKNOWN || previous == HONBU_FIGURE_UNKNOWN)
    honbu_worksheet_put (self->sheet, change, HONBU_BOX_OPEN_LEFT, NULL);
  else
    honbu_worksheet_put_number (self->sheet, change, HONBU_BOX_OPEN_LEFT | HONBU_BOX_CHANGE,
                                value - previous)
        ->size = MAX (HONBU_LAYOUT_SMALL, size / 2 + 1);
}

static void
underline_new_lines (const HonbuLayout *self, HonbuBox *box, const char *key_or_null)
{
  const HonbuItem *item = key_or_null != NULL ? honbu_report_find_item (self->report, key_or_null)
                                              : NULL;

  if (item == NULL || !item->changed || item->value == NULL || box->text == NULL)
    return;

  g_auto (GStrv) lines = g_strsplit (box->text, "\n", -1);
  g_auto (GStrv) former = g_strsplit (item->previous != NULL ? item->previous : "", "\n", -1);

  for (guint i = 0; lines[i] != NULL; i++)
    if (*lines[i] != '\0' && strstr (item->value, lines[i]) != NULL
        && !g_strv_contains ((const char *const *) former, lines[i]))
      box->underlined_lines |= HONBU_BOX_LINE_BIT (i);
}

void
honbu_layout_put_prose (HonbuLayout *self,
                        HonbuBoxRange range,
                        HonbuBoxLook look,
                        const char *label,
                        const char *text_or_null,
                        const char *key_or_null)
{
  const char *text = text_or_null != NULL ? text_or_null : "";
  double width = honbu_worksheet_get_width (self->sheet, range);
  double height = honbu_worksheet_get_height (self->sheet, range);
  double size = *honbu_box_fit_text (text, HONBU_WORKBOOK_TYPE_SIZE, width, height, NULL) == '\0'
                    ? HONBU_WORKBOOK_TYPE_SIZE
                    : HONBU_LAYOUT_SMALL;
  g_autoptr (GString) shown = g_string_new (text);

  if (*honbu_box_fit_text (text, size, width, height, NULL) != '\0')
    {
      double line = size * HONBU_BOX_LEADING / HONBU_POINTS_PER_MM;
      const char *end = height > 2 * (line + HONBU_BOX_PADDING)
                            ? honbu_box_fit_text (text, size, width, height - line, NULL)
                            : text;

      g_string_truncate (shown, (gsize) (end - text));
      g_string_append_printf (shown, "%s%s", end > text ? "…\n" : "", self->continued);
      g_ptr_array_add (self->overflow, g_strdup (label));
      g_ptr_array_add (self->overflow, g_strdup (text));
      g_ptr_array_add (self->overflow, g_strdup (key_or_null));
    }
  underline_new_lines (
      self, honbu_layout_put_text (self, range, look, size, *text != '\0' ? shown->str : NULL),
      key_or_null);
}

double
honbu_layout_get_room (const HonbuLayout *self, double reserved)
{
  return (self->workbook->landscape ? 210 : 297) - 2 * HONBU_WORKBOOK_MARGIN - reserved
         - honbu_worksheet_get_height (self->sheet, HONBU_AT (0, 0, 1, self->sheet->rows->len));
}

static HonbuBoxRange
add_row (HonbuLayout *self, double height)
{
  return HONBU_AT (0, honbu_worksheet_add_rows (self->sheet, 1, height), self->sheet->widths->len,
                   1);
}

void
honbu_layout_add_gap (HonbuLayout *self)
{
  add_row (self, GAP);
}

void
honbu_layout_add_caption (HonbuLayout *self, const char *text)
{
  HonbuBoxRange range = add_row (self, 7);

  honbu_worksheet_get_row (self->sheet, range.row)->keep = TRUE;
  honbu_layout_put_text (self, range, HONBU_BOX_BARE | HONBU_BOX_BOLD, 11, text);
}

void
honbu_layout_add_note (HonbuLayout *self, const char *text)
{
  HonbuBoxRange range = add_row (self, 0);

  honbu_box_fit_text (text, HONBU_LAYOUT_SMALL, honbu_worksheet_get_width (self->sheet, range),
                      PIECE_HEIGHT, &honbu_worksheet_get_row (self->sheet, range.row)->height);
  honbu_layout_put_text (self, range, HONBU_BOX_BARE, HONBU_LAYOUT_SMALL, text);
}

/* A row can be neither broken between pages nor, in a spreadsheet, very high. */
static const char *
find_piece_end (const char *text, double width)
{
  static const char *const breaks[] = { "\n", "。", ". ", " " };
  const char *end = honbu_box_fit_text (text, HONBU_WORKBOOK_TYPE_SIZE, width, PIECE_HEIGHT, NULL);

  for (gsize i = 0; *end != '\0' && i < G_N_ELEMENTS (breaks); i++)
    {
      const char *found = g_strrstr_len (text, end - text, breaks[i]);

      if (found != NULL && found > text)
        return found + strlen (breaks[i]);
    }
  return end;
}

void
honbu_layout_add_prose (HonbuLayout *self, const char *text_or_null, const char *key_or_null)
{
  double width = honbu_worksheet_get_width (self->sheet,
                                            HONBU_AT (0, 0, self->sheet->widths->len, 1));

  for (const char *text = text_or_null != NULL ? text_or_null : HONBU_LAYOUT_UNKNOWN;
       *text != '\0';)
    {
      const char *end = find_piece_end (text, width);
      g_autofree char *piece = g_strndup (text, (gsize) (end - text));

      underline_new_lines (self,
                           honbu_worksheet_put (self->sheet, add_row (self, HONBU_LAYOUT_ROW),
                                                HONBU_BOX_BARE | HONBU_BOX_TOP, g_strchomp (piece)),
                           key_or_null);
      text = end;
    }
}

void
honbu_layout_add_annex (HonbuLayout *self, const char *name)
{
  if (self->overflow->len == 0)
    return;

  self->sheet = honbu_workbook_add_sheet (self->workbook, name, NULL, 1);
  for (guint i = 0; i < self->overflow->len; i += 3)
    {
      g_autofree char *caption = g_strconcat (name, "　", self->overflow->pdata[i], NULL);

      honbu_layout_add_caption (self, caption);
      honbu_layout_add_prose (self, self->overflow->pdata[i + 1], self->overflow->pdata[i + 2]);
    }
}

static char *
describe_standing (const HonbuReport *report, HonbuTime issued)
{
  g_autofree char *time = issued != HONBU_TIME_NONE ? honbu_time_to_display (issued) : NULL;
  g_autofree char *last = report->previous != NULL ? honbu_time_to_display (report->previous->as_of)
                                                   : NULL;
  GString *text = g_string_new (NULL);

  if (time != NULL)
    g_string_printf (text, C_ ("report", "Issued %s"), time);
  if (last != NULL)
    g_string_append_printf (g_string_append (text, time != NULL ? "　" : ""),
                            C_ ("report", "Last: No. %u, as of %s"), report->previous->number,
                            last);
  return g_string_free (text, text->len == 0);
}

void
honbu_layout_begin_front_page (HonbuLayout *self, const HonbuReport *report, HonbuTime issued)
{
  const char *label = honbu_report_kind_get_label (report->kind);
  const char *name = honbu_report_get_value (report, "reporter");
  g_autofree char *reporter = name != NULL ? g_strdup_printf (C_ ("report", "Reporter: %s"), name)
                                           : NULL;
  const char *const sender[] = { report->office, reporter, NULL };
  g_autofree char *title = honbu_report_make_title (report->kind, report->number, report->training);
  g_autofree char *heading = g_strconcat (report->training ? "【訓練】" : "", label, NULL);
  g_autofree char *number = g_strdup_printf (
      "第%u報%s", report->number, issued == HONBU_TIME_NONE ? C_ ("report", " (draft)") : "");
  g_autofree char *time = honbu_time_to_display (report->as_of);
  g_autofree char *as_of = g_strdup_printf (C_ ("report", "As of %s"), time);
  g_autofree char *from = g_strjoinv ("　", (GStrv) sender + (sender[0] == NULL));
  g_autofree char *standing = describe_standing (report, issued);
  const HonbuBoxLook right = HONBU_BOX_BARE | HONBU_BOX_RIGHT;

  honbu_layout_init (self, report, title, C_ ("report", "(In full in the annex)"), FALSE);
  self->sheet = honbu_workbook_add_sheet (self->workbook, label, NULL, HONBU_LAYOUT_COLUMNS);
  add_row (self, 10);
  add_row (self, 7);
  add_row (self, HONBU_LAYOUT_ROW);
  honbu_layout_put_text (self, HONBU_AT (0, 0, 13, 1), HONBU_BOX_BARE | HONBU_BOX_BOLD, 17,
                         heading);
  honbu_layout_put_text (self, HONBU_AT (13, 0, 7, 1), right | HONBU_BOX_BOLD, 13, number);
  honbu_layout_put_text (self, HONBU_AT (0, 1, 14, 1), HONBU_BOX_BARE, 11,
                         honbu_report_get_value (report, "disaster"));
  honbu_layout_put_text (self, HONBU_AT (14, 1, 6, 1), right, 11, as_of);
  honbu_layout_put_text (self, HONBU_AT (0, 2, 9, 1), HONBU_BOX_BARE, 8, from);
  honbu_layout_put_text (self, HONBU_AT (9, 2, 11, 1), right, HONBU_LAYOUT_SMALL, standing);
  honbu_layout_add_gap (self);
}

void
honbu_layout_add_tiles (HonbuLayout *self, const char *const *keys)
{
  guint count = g_strv_length ((GStrv) keys);
  guint columns = HONBU_LAYOUT_COLUMNS / count;
  guint row = add_row (self, HONBU_LAYOUT_ROW).row;

  add_row (self, 9);
  honbu_worksheet_get_row (self->sheet, row)->keep = TRUE;
  for (guint i = 0; i < count; i++)
    {
      honbu_layout_put_label (self, HONBU_AT (i * columns, row, columns, 1),
                              honbu_report_find_item (self->report, keys[i])->field.label);
      honbu_layout_put_figure (self, HONBU_AT (i * columns, row + 1, columns, 1), 2, HONBU_BOX_BOLD,
                               15, keys[i]);
    }
}

void
honbu_layout_add_remarks (HonbuLayout *self)
{
  const HonbuItem *item = honbu_report_find_item (self->report, "remarks");

  if (item->value == NULL)
    return;
  honbu_layout_add_caption (self, item->field.label);
  honbu_layout_add_prose (self, item->value, "remarks");
}

static gboolean
has_corrections (const HonbuReport *report)
{
  for (guint i = 0; i < report->items->len; i++)
    {
      const HonbuItem *item = g_ptr_array_index (report->items, i);

      if (item->edited && item->field.type == HONBU_FIELD_INTEGER)
        return TRUE;
    }
  return report->kind->has_map && !honbu_figures_equal (report->figures, report->ledger->total);
}

void
honbu_layout_add_key (HonbuLayout *self)
{
  g_autoptr (GString) note = g_string_new (
      self->report->previous != NULL ? _("― is not known, and totals hold only what is known. Changes since the last report are underlined, with the difference in brackets.")
                                     : _("― is not known, and totals hold only what is known."));

  if (has_corrections (self->report))
    g_string_append (note, _(" The table leaves out corrections made by hand."));
  if (self->report->survey->n_repeats > 0)
    g_string_append_printf (note, _(" Records that repeat another are left out (%u)."),
                                     self->report->survey->n_repeats);

  g_autofree char *prefectures = honbu_survey_name_prefectures (self->report->survey);

  if (prefectures != NULL)
    g_string_append_printf (note, _(" Totals are of %s together."), prefectures);
  honbu_layout_add_note (self, note->str);
}
