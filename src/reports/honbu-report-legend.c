/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-report-legend.h"

#include <glib/gi18n.h>

#define MAP_COLUMNS 14
#define LEGEND_COLUMNS (HONBU_LAYOUT_COLUMNS - MAP_COLUMNS)
#define MAP_HEIGHT 105.0
#define MIN_ROWS 21
#define MAX_ROWS 27
#define NOTE_ROWS 2
#define STRIP_COLUMNS 4
#define STRIP_HEIGHT 4.0

static gboolean
begins_theme (const GPtrArray *styles, guint index)
{
  return index == 0
         || ((const HonbuStyle *) styles->pdata[index])->theme
                != ((const HonbuStyle *) styles->pdata[index - 1])->theme;
}

static guint
count_rows (const GPtrArray *styles)
{
  guint count = styles->len;

  for (guint i = 0; i < styles->len; i++)
    count += (guint) begins_theme (styles, i);
  return count;
}

static void
put_style (HonbuLayout *self, HonbuBoxRange range, double size, const HonbuStyle *style)
{
  honbu_worksheet_put (self->sheet, HONBU_AT (range.column, range.row, 1, 1), HONBU_BOX_BARE, NULL)
      ->png = honbu_report_map_draw_sample (style);
  honbu_layout_put_text (self, HONBU_AT (range.column + 1, range.row, range.columns - 1, 1),
                         HONBU_BOX_BARE, size, style->label);
}

/* Returns the row that follows. */
static guint
put_column (HonbuLayout *self, guint row, const GPtrArray *styles, gboolean counted)
{
  for (guint i = 0; i < styles->len; i++, row++)
    {
      const HonbuStyle *style = g_ptr_array_index (styles, i);
      const HonbuCount count = { NULL, style->theme->name, { style->name } };

      if (begins_theme (styles, i))
        honbu_layout_put_text (self, HONBU_AT (MAP_COLUMNS, row++, LEGEND_COLUMNS, 1),
                               HONBU_BOX_BARE | HONBU_BOX_BOLD, 8, style->theme->label);
      put_style (self, HONBU_AT (MAP_COLUMNS, row, LEGEND_COLUMNS - (counted ? 2 : 0), 1), 8,
                 style);
      if (counted)
        honbu_layout_put_number (self, HONBU_AT (HONBU_LAYOUT_COLUMNS - 2, row, 2, 1),
                                 HONBU_BOX_BARE,
                                 honbu_facts_count (self->report->survey->facts, &count))
            ->size = 8;
    }
  return row;
}

static void
add_strip (HonbuLayout *self, const GPtrArray *styles)
{
  const guint per_row = HONBU_LAYOUT_COLUMNS / STRIP_COLUMNS;
  guint top = honbu_worksheet_add_rows (self->sheet, (styles->len + per_row - 1) / per_row,
                                        STRIP_HEIGHT);

  for (guint i = 0; i < styles->len; i++)
    put_style (self, HONBU_AT (i % per_row * STRIP_COLUMNS, top + i / per_row, STRIP_COLUMNS, 1), 7,
               styles->pdata[i]);
}

/* Shades go beneath the map if there is no room beside it. */
void
honbu_layout_add_map (HonbuLayout *self)
{
  const HonbuReportMap *map = self->report->map;
  guint needed = 1 + count_rows (map->symbols) + NOTE_ROWS;
  gboolean beside = needed + count_rows (map->shades) <= MAX_ROWS;
  guint n_rows = MAX (needed + (beside ? count_rows (map->shades) : 0), MIN_ROWS);
  guint top = honbu_worksheet_add_rows (self->sheet, n_rows, MAP_HEIGHT / n_rows);
  guint row = put_column (self, top + 1, map->symbols, TRUE);
  const char *note = NULL;

  honbu_worksheet_put (self->sheet, HONBU_AT (0, top, MAP_COLUMNS, n_rows), 0, NULL)->png =
      g_bytes_ref (map->png);
  honbu_layout_put_label (self, HONBU_AT (MAP_COLUMNS, top, LEGEND_COLUMNS, 1),
                          C_ ("report", "Legend and counts"));
  if (beside)
    row = put_column (self, row, map->shades, FALSE);
  else
    add_strip (self, map->shades);
  if (map->symbols->len > 0)
    note = _("A number on the map counts the records there. The counts here include those off the map.");
  else if (map->shades->len == 0)
    note = _("There is nothing to show on the map.");
  honbu_layout_put_text (self, HONBU_AT (MAP_COLUMNS, row, LEGEND_COLUMNS, NOTE_ROWS),
                         HONBU_BOX_BARE, 6.5, note);
}
