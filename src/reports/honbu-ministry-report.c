/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "reports/honbu-hazard-words.h"
#include "reports/honbu-report-private.h"
#include "reports/honbu-report-tables.h"
#include "reports/honbu-report-tally.h"

/* A regional bureau's report to the ministry. The platform's specification names its parts and
 * gives no form, so the layout is Honbu's. */

#define UNIT_CLASS "mlit:InspectionUnit"

static const HonbuCount restrictions = { NULL, "restriction" };
static const HonbuCount unknown_roads = { NC_ ("report", "Kind not known"),
                                          "restriction",
                                          { "unknown" } };
static const HonbuCount lifted_roads = { NC_ ("report", "Reopened"), "restriction", { "lifted" } };

static const struct
{
  const char *key;
  const char *label;
  const char *codes[3]; /* none for a state that is not known */
} stages[] = {
  { "inspection.done", NC_ ("report", "Inspected"), { "3" } },
  { "inspection.running", NC_ ("report", "Being inspected"), { "2" } },
  { "inspection.waiting", NC_ ("report", "Not begun"), { "0", "1" } },
  { "inspection.unknown", NC_ ("report", "Status not known") },
};

static const char *const scale_keys[HONBU_N_DAMAGE_SCALES + 1] = {
  "damage.critical", "damage.major", "damage.moderate", "damage.minor", "damage.unknown"
};

static const HonbuListColumn unit_columns[] = {
  { NC_ ("report", "Office"), 36, HONBU_LIST_ROLE, HONBU_ROLE_ORGANISATION },
  { NC_ ("report", "Section"), 48, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Status"), 20, HONBU_LIST_ROLE, HONBU_ROLE_STATUS },
  { NC_ ("report", "Findings"), 55, HONBU_LIST_ROLE, HONBU_ROLE_SUMMARY },
  { NC_ ("report", "Reported"), 26, HONBU_LIST_REPORTED },
  { NULL },
};

static const HonbuListColumn road_columns[] = {
  { NC_ ("report", "Municipality"), 18, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Road"), 32, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Section"), 48, HONBU_LIST_SECTION },
  { NC_ ("report", "Restriction"), 22, HONBU_LIST_STATE },
  { NC_ ("report", "Cause"), 42, HONBU_LIST_ROLE, HONBU_ROLE_SUMMARY },
  { NC_ ("report", "Since"), 26, HONBU_LIST_ROLE, HONBU_ROLE_TIME },
  { NULL },
};

static const HonbuListColumn damage_columns[] = {
  { NC_ ("report", "Municipality"), 18, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Scale"), 15, HONBU_LIST_STATE },
  { NC_ ("report", "Subject"), 34, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Place"), 34, HONBU_LIST_SECTION },
  { NC_ ("report", "Details"),
    52,
    HONBU_LIST_ROLE,
    HONBU_ROLE_SUMMARY,
    { "その他被害.被害概況", "住家被害.被害概況" } },
  { NC_ ("report", "People hurt"), 11, HONBU_LIST_FIELD, .fields = { "human", "sufferer" } },
  { NC_ ("report", "Found"), 27, HONBU_LIST_ROLE, HONBU_ROLE_TIME },
  { NULL },
};

static gint64
count_stage (const GPtrArray *units, gsize stage)
{
  gint64 count = 0;

  for (guint i = 0; i < units->len; i++)
    {
      const char *code = honbu_record_get_role (((const HonbuFact *) units->pdata[i])->record,
                                                HONBU_ROLE_STATUS);

      count += code != NULL ? g_strv_contains (stages[stage].codes, code)
                            : stages[stage].codes[0] == NULL;
    }
  return count;
}

static char *
describe_postures (const HonbuReport *report)
{
  g_autoptr (GPtrArray) postures = honbu_postures_list (report->survey->facts, report->as_of);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < postures->len; i++)
    {
      const HonbuPosture *posture = g_ptr_array_index (postures, i);
      g_autofree char *time = honbu_time_to_display (posture->time);

      g_string_append_printf (text,
                              posture->lifted ? C_ ("report", "%s: %s, lifted %s\n")
                                              : C_ ("report", "%s: %s, since %s\n"),
                              posture->body, posture->name, time);
    }
  return g_string_free (text, FALSE);
}

void
honbu_ministry_fill (HonbuReport *report)
{
  g_autoptr (GPtrArray) units = honbu_facts_select_class (report->survey->facts, UNIT_CLASS);
  g_autofree char *postures = describe_postures (report);
  g_autofree char *outline = honbu_survey_describe_hazards (report->survey,
                                                            report->ledger->prefecture);

  honbu_report_add_heading_items (report);
  report->section = C_ ("report", "Outline and Posture");
  honbu_report_add_text (report, "outline", C_ ("report", "Outline"), HONBU_REPORT_PROSE_CHARS,
                         outline);
  honbu_report_add_text (report, "posture", C_ ("report", "Posture"), HONBU_REPORT_PROSE_CHARS,
                         postures);

  report->section = C_ ("report", "Inspections");
  for (gsize i = 0; i < G_N_ELEMENTS (stages); i++)
    honbu_report_add_figure (report, stages[i].key, g_dpgettext2 (NULL, "report", stages[i].label),
                             units->len > 0 ? count_stage (units, i) : HONBU_FIGURE_UNKNOWN);

  report->section = C_ ("report", "Damage");
  for (gsize i = 0; i < HONBU_N_DAMAGE_SCALES; i++)
    honbu_report_add_count (report, scale_keys[i], &honbu_count_damage_scales[i]);

  report->section = C_ ("report", "Road Restrictions");
  honbu_report_add_count (report, "closed", &honbu_count_closed_roads);
  honbu_report_add_count (report, "limited", &honbu_count_limited_roads);
  honbu_report_add_count (report, "unknown", &unknown_roads);
  honbu_report_add_count (report, "lifted", &lifted_roads);
  honbu_report_add_remarks (report);

  honbu_report_note_listed (report, &honbu_count_damage);
  honbu_report_note_listed (report, &restrictions);
  g_ptr_array_extend (report->listed, units, NULL, NULL);
}

static const char *
get_office (const HonbuFact *fact)
{
  return honbu_record_get_role (fact->record, HONBU_ROLE_ORGANISATION);
}

static int
compare_offices (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (get_office (*(const HonbuFact *const *) a),
                    get_office (*(const HonbuFact *const *) b));
}

static void
add_progress_row (HonbuLayout *self, const char *office, HonbuBoxLook look, const GPtrArray *units)
{
  guint row = honbu_worksheet_add_rows (self->sheet, 1, HONBU_LAYOUT_ROW);

  honbu_worksheet_put (self->sheet, HONBU_AT (0, row, 8, 1), look, office);
  honbu_layout_put_number (self, HONBU_AT (8, row, 2, 1), look, units->len);
  for (guint i = 0; i < G_N_ELEMENTS (stages); i++)
    honbu_layout_put_number (self, HONBU_AT (10 + 2 * i, row, 2, 1), look, count_stage (units, i));

  /* Rounded down, so that it is 100% only when all is done. */
  honbu_layout_put_number (self, HONBU_AT (18, row, 2, 1), look | HONBU_BOX_PERCENT,
                           100 * count_stage (units, 0) / units->len);
}

/* @units are in the order of their offices. */
static void
add_progress (HonbuLayout *self, const GPtrArray *units)
{
  g_autoptr (GPtrArray) own = g_ptr_array_new ();
  guint row = honbu_worksheet_add_rows (self->sheet, 1, HONBU_LAYOUT_ROW);

  honbu_layout_put_label (self, HONBU_AT (0, row, 8, 1), C_ ("report", "Office"));
  honbu_layout_put_label (self, HONBU_AT (8, row, 2, 1), C_ ("report", "Sections"));
  for (guint i = 0; i < G_N_ELEMENTS (stages); i++)
    honbu_layout_put_label (self, HONBU_AT (10 + 2 * i, row, 2, 1),
                            g_dpgettext2 (NULL, "report", stages[i].label));
  honbu_layout_put_label (self, HONBU_AT (18, row, 2, 1), C_ ("report", "Progress"));

  for (guint i = 0; i < units->len; i++)
    {
      const char *office = get_office (units->pdata[i]);

      g_ptr_array_add (own, units->pdata[i]);
      if (i + 1 < units->len && compare_offices (&units->pdata[i], &units->pdata[i + 1]) == 0)
        continue;
      add_progress_row (self, office != NULL ? office : C_ ("report", "Office not known"), 0, own);
      g_ptr_array_set_size (own, 0);
    }
  add_progress_row (self, C_ ("report", "Total"), HONBU_BOX_BOLD, units);
}

static void
add_words (HonbuLayout *self, const char *caption, const char *key)
{
  const char *text = honbu_report_get_value (self->report, key);

  honbu_layout_add_caption (self, caption);
  honbu_layout_add_prose (self, text != NULL ? text : C_ ("report", "None has been reported."),
                          key);
}

HonbuWorkbook *
honbu_ministry_lay_out (const HonbuReport *report, HonbuTime issued)
{
  const HonbuCount *scales = honbu_count_damage_scales;
  const HonbuCount *const counts[] = { &honbu_count_damage,
                                       &scales[0],
                                       &scales[1],
                                       &scales[2],
                                       &scales[3],
                                       &scales[4],
                                       &honbu_count_closed_roads,
                                       &honbu_count_limited_roads,
                                       NULL };
  g_autoptr (GPtrArray) units = honbu_facts_select_class (report->survey->facts, UNIT_CLASS);
  g_autoptr (GPtrArray) damage = honbu_facts_select (report->survey->facts, &honbu_count_damage);
  g_autoptr (GPtrArray) roads = honbu_facts_select (report->survey->facts, &restrictions);
  HonbuLayout layout;

  g_ptr_array_sort (units, compare_offices);
  g_ptr_array_sort (damage, honbu_facts_compare_by_rank);
  g_ptr_array_sort (roads, honbu_facts_compare_by_rank);

  honbu_layout_begin_front_page (&layout, report, issued);
  add_words (&layout, C_ ("report", "1. Outline"), "outline");
  add_words (&layout, C_ ("report", "2. Posture"), "posture");
  honbu_layout_add_caption (&layout, C_ ("report", "3. Inspection progress (sections)"));
  honbu_layout_add_tiles (&layout, (const char *const[]){ stages[0].key, stages[1].key,
                                                          stages[2].key, stages[3].key, NULL });
  if (units->len > 0)
    {
      honbu_layout_add_gap (&layout);
      add_progress (&layout, units);
    }
  honbu_layout_add_caption (&layout, C_ ("report", "4. Damage (reports)"));
  honbu_layout_add_tiles (&layout, scale_keys);
  honbu_layout_add_caption (&layout, C_ ("report", "5. Road restrictions (sections)"));
  honbu_layout_add_tiles (&layout,
                          (const char *const[]){ "closed", "limited", "unknown", "lifted", NULL });
  honbu_layout_add_caption (&layout, C_ ("report", "6. By municipality"));
  honbu_layout_add_tally (&layout, counts, G_MAXUINT);
  honbu_layout_add_key (&layout);
  honbu_layout_add_remarks (&layout);

  if (units->len > 0)
    honbu_layout_add_list (&layout, C_ ("report", "Inspections"), unit_columns, units);
  honbu_layout_add_list (&layout, C_ ("report", "Road Restrictions"), road_columns, roads);
  honbu_layout_add_list (&layout, C_ ("report", "Damage"), damage_columns, damage);
  return honbu_layout_finish (&layout);
}
