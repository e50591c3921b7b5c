/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "reports/honbu-fact-sifting.h"
#include "reports/honbu-hazard-words.h"
#include "reports/honbu-report-legend.h"
#include "reports/honbu-report-private.h"
#include "reports/honbu-report-tables.h"
#include "reports/honbu-report-tally.h"

/* The one-page briefing, and its edition for the public. */

#define MIN_TALLY_ROWS 3
#define WORST_LINES 5
#define LABEL_COLUMNS 2
#define PROSE_WIDTH                                                                                \
  ((210 - 2 * HONBU_WORKBOOK_MARGIN) * (HONBU_LAYOUT_COLUMNS - LABEL_COLUMNS)                      \
   / HONBU_LAYOUT_COLUMNS)
#define MAX_PROSE_HEIGHT 23.0
#define NOTES_HEIGHT 13.0

static const HonbuCount dead = { NC_ ("report", "Dead"), .figure = HONBU_FIGURE_DEAD };
static const HonbuCount missing = { NC_ ("report", "Missing"), .figure = HONBU_FIGURE_MISSING };
static const HonbuCount injured = { NC_ ("report", "Injured"), .figure = HONBU_FIGURE_INJURED };
static const HonbuCount destroyed = { NC_ ("report", "Houses destroyed"),
                                      .figure = HONBU_FIGURE_DESTROYED };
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
  { NC_ ("report", "Address"), 65, HONBU_LIST_ADDRESS },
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
  { NC_ ("report", "Address"), 55, HONBU_LIST_ADDRESS },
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
  g_autoptr (GPtrArray) worst = honbu_facts_pick_worst (damage, WORST_LINES);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < worst->len; i++)
    {
      const HonbuFact *fact = g_ptr_array_index (worst, i);
      g_autofree char *words = honbu_fact_describe (fact);
      g_autofree char *line = g_strdup_printf ("[%s] %s", fact->style->label, words);
      const char *end = honbu_box_fit_text (line, HONBU_LAYOUT_SMALL,
                                            PROSE_WIDTH - HONBU_LAYOUT_ROW, 0, NULL);

      g_string_append_printf (text, "%.*s%s\n", (int) (end - line), line, *end != '\0' ? "…" : "");
    }
  return g_string_free (text, FALSE);
}

void
honbu_briefing_fill (HonbuReport *report)
{
  gboolean for_public = report->kind->for_public;
  g_autofree char *hazards = honbu_survey_describe_hazards (report->survey, NULL);

  honbu_report_add_heading_items (report);
  report->section = C_ ("report", "Figures");
  honbu_report_add_count (report, "dead", &dead);
  honbu_report_add_count (report, "missing", &missing);
  honbu_report_add_count (report, "injured", &injured);
  honbu_report_add_count (report, "destroyed", &destroyed);
  honbu_report_add_count (report, for_public ? "ordered" : "damage",
                          for_public ? &honbu_count_people_ordered : &honbu_count_damage);
  honbu_report_add_count (report, "closed", &honbu_count_closed_roads);
  honbu_report_add_count (report, "shelters", &honbu_count_open_shelters);
  honbu_report_add_count (report, "evacuees", &honbu_count_evacuees);
  honbu_report_add_remarks (report);
  honbu_report_add_text (report, "outline", C_ ("report", "Outline"), HONBU_REPORT_PROSE_CHARS,
                         hazards);

  for (gsize i = 0; for_public && i < G_N_ELEMENTS (public_lists); i++)
    honbu_report_note_listed (report, public_lists[i].count);
  if (!for_public)
    {
      g_autofree char *worst = describe_worst (report);

      honbu_report_add_text (report, "worst", C_ ("report", "Worst damage"),
                             HONBU_REPORT_PROSE_CHARS, worst);
    }
}

/* Nothing for an item that is empty or absent. */
static double
measure_prose (const HonbuReport *report, const char *key, double most)
{
  const char *text = honbu_report_get_value (report, key);
  double height = 0;

  if (text == NULL)
    return 0;
  honbu_box_fit_text (text, HONBU_WORKBOOK_TYPE_SIZE, PROSE_WIDTH, G_MAXINT, &height);
  return MIN (MAX (height + 0.1, 9), most);
}

static void
add_prose_box (HonbuLayout *self, const char *key, double most)
{
  const HonbuItem *item = honbu_report_find_item (self->report, key);
  double height = measure_prose (self->report, key, most);

  if (height == 0)
    return;

  guint row = honbu_worksheet_add_rows (self->sheet, 1, height);

  honbu_layout_put_label (self, HONBU_AT (0, row, LABEL_COLUMNS, 1), item->field.label);
  honbu_layout_put_prose (self,
                          HONBU_AT (LABEL_COLUMNS, row, HONBU_LAYOUT_COLUMNS - LABEL_COLUMNS, 1),
                          HONBU_BOX_TOP, item->field.label, item->value, key);
}

/* The tally takes the room that the words leave, down to a few rows. */
static void
add_tally_and_words (HonbuLayout *self)
{
  const HonbuReport *report = self->report;
  const HonbuCount *const counts[] = {
    &dead,
    &missing,
    &injured,
    &destroyed,
    report->kind->for_public ? &honbu_count_orders : &honbu_count_damage,
    &honbu_count_closed_roads,
    &honbu_count_open_shelters,
    &honbu_count_evacuees,
    NULL,
  };
  double words = measure_prose (report, "worst", MAX_PROSE_HEIGHT)
                 + measure_prose (report, "remarks", G_MAXINT);
  guint rows = honbu_tally_count_rows (honbu_layout_get_room (self, NOTES_HEIGHT + words));

  honbu_layout_add_tally (self, counts, MAX (rows, MIN_TALLY_ROWS));
  honbu_layout_add_gap (self);
  add_prose_box (
      self, "worst",
      MIN (MAX_PROSE_HEIGHT,
           honbu_layout_get_room (self, NOTES_HEIGHT + measure_prose (report, "remarks", 9))));
  add_prose_box (self, "remarks", honbu_layout_get_room (self, NOTES_HEIGHT - 2));
}

HonbuWorkbook *
honbu_briefing_lay_out (const HonbuReport *report, HonbuTime issued)
{
  gboolean for_public = report->kind->for_public;
  HonbuLayout layout;

  honbu_layout_begin_front_page (&layout, report, issued);
  layout.sheet->fixed = TRUE;
  add_prose_box (&layout, "outline", MAX_PROSE_HEIGHT);
  honbu_layout_add_tiles (&layout,
                          (const char *const[]){ "dead", "missing", "injured", "destroyed", NULL });
  honbu_layout_add_tiles (&layout, (const char *const[]){ for_public ? "ordered" : "damage",
                                                          "closed", "shelters", "evacuees", NULL });
  honbu_layout_add_gap (&layout);
  honbu_layout_add_map (&layout);
  honbu_layout_add_gap (&layout);
  add_tally_and_words (&layout);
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
