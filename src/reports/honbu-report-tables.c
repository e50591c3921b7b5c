/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-report-tables.h"

#include <glib/gi18n.h>

#include "reports/honbu-fact-words.h"
#include "reports/honbu-report-private.h"

#define LIST_TYPE_SIZE 7.5
#define MARK_SHARE 11

static const HonbuRole people = HONBU_ROLE_PEOPLE;
static const HonbuRole capacity = HONBU_ROLE_CAPACITY;

const HonbuCount honbu_count_damage = { NC_ ("report", "Damage reports"), "damage" };
const HonbuCount honbu_count_closed_roads = { NC_ ("report", "Roads closed"),
                                              "restriction",
                                              { "closed" },
                                              .needs_word = TRUE };
const HonbuCount honbu_count_limited_roads = { NC_ ("report", "Restricted"),
                                               "restriction",
                                               { "limited" },
                                               .needs_word = TRUE };
const HonbuCount honbu_count_open_shelters = { NC_ ("report", "Shelters open"),
                                               "shelter",
                                               { "open", "full" },
                                               .needs_word = TRUE };
const HonbuCount honbu_count_evacuees = { NC_ ("report", "Evacuees"),
                                          "shelter",
                                          { "open", "full" },
                                          &people };
const HonbuCount honbu_count_capacity = { NC_ ("report", "Capacity"),
                                          "shelter",
                                          { "open", "full" },
                                          &capacity };
const HonbuCount honbu_count_orders = { NC_ ("report", "Orders"),
                                        "evacuation",
                                        { "level3", "level4", "level5" } };
const HonbuCount honbu_count_people_ordered = { NC_ ("report", "People told to evacuate"),
                                                "evacuation",
                                                { "level3", "level4", "level5" },
                                                &people };

const HonbuCount honbu_count_damage_scales[HONBU_N_DAMAGE_SCALES] = {
  { NC_ ("report", "Critical damage"), "damage", { "critical" } },
  { NC_ ("report", "Major damage"), "damage", { "major" } },
  { NC_ ("report", "Moderate damage"), "damage", { "moderate" } },
  { NC_ ("report", "Minor damage"), "damage", { "minor" } },
  { NC_ ("report", "Scale not known"), "damage", { "unknown" } },
};

static const char *
find_field (const HonbuListColumn *column, const HonbuRecord *record)
{
  const char *const *name = column->fields;

  while (*name != NULL && honbu_record_get (record, *name) == NULL)
    name++;
  return *name == NULL && column->value == HONBU_LIST_ROLE ? record->klass->roles[column->role]
                                                           : *name;
}

static char *
describe_state (const HonbuFact *fact)
{
  g_autofree char *ended = g_str_equal (fact->style->name, "lifted") ? honbu_fact_display (
                               fact, fact->record->klass->roles[HONBU_ROLE_ENDED])
                                                                     : NULL;

  if (ended != NULL)
    return g_strdup_printf (C_ ("report", "Lifted %s"), ended);

  gboolean limited = g_str_equal (fact->style->name, "limited");
  char *code = limited ? honbu_fact_display (fact, fact->record->klass->roles[HONBU_ROLE_SEVERITY])
                       : NULL;

  return code != NULL ? code : g_strdup (fact->style->label);
}

static char *
describe_section (const HonbuFact *fact)
{
  const char *start = honbu_record_get_role (fact->record, HONBU_ROLE_PLACE);
  const char *end = honbu_record_get_role (fact->record, HONBU_ROLE_PLACE_END);

  start = start != NULL ? start : honbu_record_get_role (fact->record, HONBU_ROLE_ROAD_POST);
  start = start != NULL ? start : honbu_record_get (fact->record, HONBU_ROUTE_EXTRA);
  return end == NULL ? g_strdup (start)
                     : g_strconcat (start != NULL ? start : "", " ～ ", end, NULL);
}

/* The municipality has a column of its own, so the prefecture would only take room. */
static char *
drop_prefecture (const HonbuFact *fact, const char *address)
{
  const HonbuPrefecture *prefecture = fact->municipality != NULL ? fact->municipality->prefecture
                                                                 : NULL;

  if (address != NULL && prefecture != NULL && g_str_has_prefix (address, prefecture->name))
    return g_strdup (address + strlen (prefecture->name));
  return g_strdup (address);
}

static char *
describe (const HonbuListColumn *column, const HonbuFact *fact)
{
  switch (column->value)
    {
    case HONBU_LIST_MUNICIPALITY:
      return g_strdup (fact->municipality != NULL ? fact->municipality->name
                                                  : HONBU_LAYOUT_UNKNOWN);
    case HONBU_LIST_ADDRESS:
      return drop_prefecture (fact, honbu_record_get_role (fact->record, HONBU_ROLE_PLACE));
    case HONBU_LIST_STATE:
      return describe_state (fact);
    case HONBU_LIST_SECTION:
      return describe_section (fact);
    case HONBU_LIST_REPORTED:
      return honbu_time_to_display (fact->record->reported);
    default:
      return honbu_fact_display (fact, find_field (column, fact->record));
    }
}

static HonbuBox *
put_value (HonbuLayout *self,
           HonbuBoxRange range,
           const HonbuListColumn *column,
           const HonbuFact *fact)
{
  if (column->value == HONBU_LIST_OCCUPANCY)
    {
      gint64 present = honbu_figure_parse (honbu_record_get_role (fact->record, people));
      gint64 room = honbu_figure_parse (honbu_record_get_role (fact->record, capacity));
      gboolean known = present >= 0 && room > 0;

      return honbu_layout_put_number (
          self, range,
          HONBU_BOX_PERCENT | (known && present > room ? HONBU_BOX_BOLD | HONBU_BOX_RED : 0),
          known ? (100 * present + room / 2) / room : HONBU_FIGURE_UNKNOWN);
    }
  if (column->value == HONBU_LIST_ROLE && (column->role == people || column->role == capacity))
    return honbu_layout_put_number (
        self, range, 0, honbu_figure_parse (honbu_record_get_role (fact->record, column->role)));

  g_autofree char *text = describe (column, fact);

  return honbu_worksheet_put (self->sheet, range, 0, text);
}

static const char *
describe_change (GHashTable *previous_rows, const HonbuFact *fact)
{
  const char *previous = g_hash_table_lookup (previous_rows, fact->record->id);
  g_autofree char *mark = honbu_fact_make_mark (fact);

  return previous == NULL                ? C_ ("report", "New")
         : !g_str_equal (previous, mark) ? C_ ("report", "Changed")
                                         : NULL;
}

void
honbu_layout_add_list (HonbuLayout *self,
                       const char *name,
                       const HonbuListColumn *columns,
                       const GPtrArray *facts)
{
  GHashTable *previous_rows = self->report->previous_rows;
  g_autoptr (GArray) shares = g_array_new (FALSE, FALSE, sizeof (double));
  g_autofree char *caption = g_strdup_printf (
      C_ ("report", "%s%s (%u)"), self->report->training ? "【訓練】" : "", name, facts->len);
  guint n_columns = 0;

  for (; columns[n_columns].label != NULL; n_columns++)
    g_array_append_val (shares, columns[n_columns].share);
  if (previous_rows != NULL)
    g_array_append_vals (
        shares, &(double){ honbu_environment_is_japanese () ? MARK_SHARE : MARK_SHARE * 1.5 }, 1);
  self->sheet = honbu_workbook_add_sheet (self->workbook, name, &g_array_index (shares, double, 0),
                                          shares->len);
  honbu_layout_add_caption (self, caption);
  if (facts->len == 0)
    {
      honbu_layout_add_prose (self, C_ ("report", "None has been reported."), NULL);
      return;
    }

  self->sheet->heading_rows = honbu_worksheet_add_rows (self->sheet, 1, HONBU_LAYOUT_ROW) + 1;
  for (guint i = 0; i < shares->len; i++)
    honbu_layout_put_label (self, HONBU_AT (i, 1, 1, 1),
                            i < n_columns ? g_dpgettext2 (NULL, "report", columns[i].label)
                                          : C_ ("report", "Change"))
        ->size = LIST_TYPE_SIZE;
  for (guint i = 0; i < facts->len; i++)
    {
      guint row = honbu_worksheet_add_rows (self->sheet, 1, HONBU_LAYOUT_ROW);

      for (guint j = 0; j < n_columns; j++)
        put_value (self, HONBU_AT (j, row, 1, 1), &columns[j], facts->pdata[i])->size =
            LIST_TYPE_SIZE;
      if (previous_rows != NULL)
        honbu_layout_put_text (self, HONBU_AT (n_columns, row, 1, 1),
                               HONBU_BOX_BOLD | HONBU_BOX_CENTRE, LIST_TYPE_SIZE,
                               describe_change (previous_rows, facts->pdata[i]));
    }
}

void
honbu_report_note_listed (HonbuReport *report, const HonbuCount *count)
{
  g_ptr_array_extend_and_steal (report->listed, honbu_facts_select (report->survey->facts, count));
}
