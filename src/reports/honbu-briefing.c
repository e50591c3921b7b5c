/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "reports/honbu-report-map.h"
#include "reports/honbu-report-private.h"
#include "reports/honbu-report-tables.h"

/* The one-page briefing, and its edition for the public. */

#define MAP_COLUMNS 14
#define MAP_ROWS 21
#define TALLY_ROWS 8
#define WORST_LINES 5
#define WORST_CHARS 52

static const HonbuCount restrictions = { NULL, "restriction", { "closed", "limited" } };
static const HonbuCount supplies = { NULL, "lifeline", { "supply" } };

/* No list for the public has anything that a clerk wrote freely, or a telephone number. */
static const HonbuListColumn public_orders[] = {
  { NC_ ("report", "Municipality"), 22, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Area"), 80, HONBU_LIST_FIELD, .fields = { "area", "対象地域" } },
  { NC_ ("report", "Order"), 30, HONBU_LIST_STATE },
  { NC_ ("report", "People"), 18, HONBU_LIST_ROLE, HONBU_ROLE_PEOPLE },
  { NC_ ("report", "Since"), 27, HONBU_LIST_ROLE, HONBU_ROLE_TIME },
  { NULL },
};

static const HonbuListColumn public_shelters[] = {
  { NC_ ("report", "Municipality"), 22, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Name"), 60, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Address"), 65, HONBU_LIST_ROLE, HONBU_ROLE_PLACE },
  { NC_ ("report", "Status"), 16, HONBU_LIST_STATE },
  { NC_ ("report", "Evacuees"), 18, HONBU_LIST_ROLE, HONBU_ROLE_PEOPLE },
  { NULL },
};

static const HonbuListColumn public_restrictions[] = {
  { NC_ ("report", "Municipality"), 22, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Road"), 42, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Section"), 68, HONBU_LIST_SECTION },
  { NC_ ("report", "Restriction"), 24, HONBU_LIST_STATE },
  { NC_ ("report", "Since"), 27, HONBU_LIST_ROLE, HONBU_ROLE_TIME },
  { NULL },
};

static const HonbuListColumn public_supplies[] = {
  { NC_ ("report", "Municipality"), 22, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Name"), 50, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Supply"), 22, HONBU_LIST_FIELD, .fields = { "kind" } },
  { NC_ ("report", "Address"), 55, HONBU_LIST_ROLE, HONBU_ROLE_PLACE },
  { NC_ ("report", "Hours"), 30, HONBU_LIST_FIELD, .fields = { "hours" } },
  { NULL },
};

static const struct
{
  const char *name;
  const HonbuCount *count;
  const HonbuListColumn *columns;
} public_lists[] = {
  { NC_ ("report", "Evacuation Orders"), &honbu_count_orders, public_orders },
  { NC_ ("report", "Open Shelters"), &honbu_count_open_shelters, public_shelters },
  { NC_ ("report", "Road Restrictions"), &restrictions, public_restrictions },
  { NC_ ("report", "Supply Points"), &supplies, public_supplies },
};

static char *
describe_worst (const HonbuReport *report)
{
  g_autoptr (GPtrArray) damage = honbu_facts_select (report->survey->facts, &honbu_count_damage);
  GString *text = g_string_new (NULL);

  g_ptr_array_sort (damage, honbu_facts_compare_by_rank);
  for (guint i = 0; i < MIN (damage->len, WORST_LINES); i++)
    {
      const HonbuFact *fact = g_ptr_array_index (damage, i);
      g_autofree char *line = honbu_fact_describe (fact);
      g_autofree char *shortened = honbu_text_shorten (
          line, WORST_CHARS * (honbu_environment_is_japanese () ? 1 : 2));

      g_string_append_printf (text, "[%s] %s\n", fact->style->label, shortened);
    }
  return g_string_free (text, FALSE);
}

void
honbu_briefing_fill (HonbuReport *report)
{
  gboolean for_public = report->kind->for_public;

  honbu_report_add_heading_items (report);
  report->section = C_ ("report", "Figures");
  honbu_report_add_figure (report, "dead", C_ ("report", "Dead"),
                           honbu_figures_get (report->figures, HONBU_FIGURE_DEAD));
  honbu_report_add_figure (report, "missing", C_ ("report", "Missing"),
                           honbu_figures_get (report->figures, HONBU_FIGURE_MISSING));
  honbu_report_add_figure (report, "injured", C_ ("report", "Injured"),
                           honbu_figures_get (report->figures, HONBU_FIGURE_INJURED));
  honbu_report_add_figure (report, "destroyed", C_ ("report", "Houses destroyed"),
                           honbu_figures_get (report->figures, HONBU_FIGURE_DESTROYED));
  honbu_report_add_count (report, for_public ? "ordered" : "damage",
                          for_public ? &honbu_count_people_ordered : &honbu_count_damage);
  honbu_report_add_count (report, "closed", &honbu_count_closed_roads);
  honbu_report_add_count (report, "shelters", &honbu_count_open_shelters);
  honbu_report_add_count (report, "evacuees", &honbu_count_evacuees);
  honbu_report_add_remarks (report);

  for (gsize i = 0; for_public && i < G_N_ELEMENTS (public_lists); i++)
    honbu_report_note_listed (report, public_lists[i].count);
  if (!for_public)
    {
      g_autofree char *worst = describe_worst (report);

      honbu_report_add_text (report, "worst", C_ ("report", "Worst damage"),
                             HONBU_REPORT_PROSE_CHARS, worst);
    }
}

static void
put_legend_line (HonbuLayout *self, guint row, const HonbuStyle *style)
{
  const HonbuCount count = { NULL, style->theme->name, { style->name } };

  honbu_worksheet_put (self->sheet, HONBU_AT (MAP_COLUMNS, row, 1, 1), HONBU_BOX_BARE, NULL)->png =
      honbu_report_map_draw_sample (style);
  honbu_layout_put_text (self, HONBU_AT (MAP_COLUMNS + 1, row, 3, 1), HONBU_BOX_BARE, 8,
                         style->label);
  honbu_layout_put_number (self, HONBU_AT (MAP_COLUMNS + 4, row, 2, 1), HONBU_BOX_BARE,
                           honbu_facts_count (self->report->survey->facts, &count))
      ->size = 8;
}

static void
add_map (HonbuLayout *self)
{
  const GPtrArray *legend = self->report->legend;
  const guint columns = HONBU_LAYOUT_COLUMNS - MAP_COLUMNS;
  const HonbuTheme *theme = NULL;
  guint n_rows = legend->len + 3;

  for (guint i = 0; i < legend->len; i++)
    n_rows += i == 0
              || ((const HonbuStyle *) legend->pdata[i])->theme
                     != ((const HonbuStyle *) legend->pdata[i - 1])->theme;
  n_rows = MAX (n_rows, MAP_ROWS);

  guint top = honbu_worksheet_add_rows (self->sheet, n_rows, HONBU_LAYOUT_ROW * MAP_ROWS / n_rows);
  guint row = top + 1;

  honbu_worksheet_put (self->sheet, HONBU_AT (0, top, MAP_COLUMNS, n_rows), 0, NULL)->png =
      g_bytes_ref (self->report->map);
  honbu_layout_put_label (self, HONBU_AT (MAP_COLUMNS, top, columns, 1),
                          C_ ("report", "Legend and counts"));
  for (guint i = 0; i < legend->len; i++)
    {
      const HonbuStyle *style = g_ptr_array_index (legend, i);

      if (style->theme != theme)
        honbu_layout_put_text (self, HONBU_AT (MAP_COLUMNS, row++, columns, 1),
                               HONBU_BOX_BARE | HONBU_BOX_BOLD, 8, style->theme->label);
      theme = style->theme;
      put_legend_line (self, row++, style);
    }
  honbu_layout_put_text (
      self, HONBU_AT (MAP_COLUMNS, row, columns, 2), HONBU_BOX_BARE, 6.5,
      legend->len > 0 ? _("A number on the map counts the records there. The counts here include those off the map.")
                      : _("There is nothing to show on the map."));
}

static void
add_prose_box (HonbuLayout *self, const char *key, double height)
{
  const HonbuItem *item = honbu_report_find_item (self->report, key);
  guint row = honbu_worksheet_add_rows (self->sheet, 1, height);

  honbu_layout_put_label (self, HONBU_AT (0, row, 2, 1), item->field.label);
  honbu_layout_put_prose (self, HONBU_AT (2, row, HONBU_LAYOUT_COLUMNS - 2, 1),
                          HONBU_BOX_TOP | honbu_layout_get_look (self, key), item->field.label,
                          item->value);
}

HonbuWorkbook *
honbu_briefing_lay_out (const HonbuReport *report, HonbuTime issued)
{
  const HonbuCount *scales = honbu_count_damage_scales;
  const HonbuCount *const own_counts[] = { &scales[0],
                                           &scales[1],
                                           &scales[2],
                                           &scales[3],
                                           &scales[4],
                                           &honbu_count_closed_roads,
                                           &honbu_count_open_shelters,
                                           &honbu_count_evacuees,
                                           NULL };
  const HonbuCount *const public_counts[] = {
    &honbu_count_orders,        &honbu_count_closed_roads, &honbu_count_limited_roads,
    &honbu_count_open_shelters, &honbu_count_evacuees,     NULL
  };
  gboolean for_public = report->kind->for_public;
  HonbuLayout layout;

  honbu_layout_begin_front_page (&layout, report, issued);
  layout.sheet->fixed = TRUE;
  honbu_layout_add_tiles (&layout,
                          (const char *const[]){ "dead", "missing", "injured", "destroyed", NULL });
  honbu_layout_add_tiles (&layout, (const char *const[]){ for_public ? "ordered" : "damage",
                                                          "closed", "shelters", "evacuees", NULL });
  honbu_layout_add_gap (&layout);
  add_map (&layout);
  honbu_layout_add_gap (&layout);
  honbu_layout_add_tally (&layout, for_public ? public_counts : own_counts, TALLY_ROWS);
  honbu_layout_add_gap (&layout);
  if (!for_public)
    add_prose_box (&layout, "worst", 23);
  add_prose_box (&layout, "remarks", honbu_layout_get_room (&layout, for_public ? 14 : 9));
  honbu_layout_add_key (&layout);
  if (for_public)
    honbu_layout_add_note (
        &layout, _("Only what has been confirmed is given. Other damage and closures may exist."));
  honbu_layout_add_annex (&layout, C_ ("report", "Annex"));

  for (gsize i = 0; for_public && i < G_N_ELEMENTS (public_lists); i++)
    {
      g_autoptr (GPtrArray) facts = honbu_facts_select (report->survey->facts,
                                                        public_lists[i].count);

      if (facts->len > 0)
        honbu_layout_add_list (&layout, g_dpgettext2 (NULL, "report", public_lists[i].name),
                               public_lists[i].columns, facts);
    }
  return honbu_layout_finish (&layout);
}
