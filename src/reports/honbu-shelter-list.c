/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "reports/honbu-report-private.h"
#include "reports/honbu-report-tables.h"
#include "reports/honbu-report-tally.h"

static const HonbuCount all = { NULL, "shelter" };
static const HonbuCount full = { NC_ ("report", "Of which full"), "shelter", { "full" } };
static const HonbuCount closed = { NC_ ("report", "Not open"), "shelter", { "closed" } };
static const HonbuCount unknown = { NC_ ("report", "Status not known"), "shelter", { "unknown" } };
static const HonbuCount others = { NULL, "shelter", { "closed", "unknown" } };

static const HonbuListColumn open_columns[] = {
  { NC_ ("report", "Municipality"), 18, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Name"), 36, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Address"), 38, HONBU_LIST_ADDRESS },
  { NC_ ("report", "Status"), 12, HONBU_LIST_STATE },
  { NC_ ("report", "Evacuees"), 15, HONBU_LIST_ROLE, HONBU_ROLE_PEOPLE },
  { NC_ ("report", "Capacity"), 15, HONBU_LIST_ROLE, HONBU_ROLE_CAPACITY },
  { NC_ ("report", "In use"), 12, HONBU_LIST_OCCUPANCY },
  { NC_ ("report", "Telephone"), 22, HONBU_LIST_FIELD, .fields = { "phone", "電話番号" } },
  { NC_ ("report", "Reported"), 27, HONBU_LIST_REPORTED },
  { NULL },
};

static const HonbuListColumn other_columns[] = {
  { NC_ ("report", "Municipality"), 20, HONBU_LIST_MUNICIPALITY },
  { NC_ ("report", "Name"), 52, HONBU_LIST_ROLE, HONBU_ROLE_TITLE },
  { NC_ ("report", "Address"), 60, HONBU_LIST_ADDRESS },
  { NC_ ("report", "Status"), 25, HONBU_LIST_STATE },
  { NC_ ("report", "Evacuees"), 16, HONBU_LIST_ROLE, HONBU_ROLE_PEOPLE },
  { NC_ ("report", "Capacity"), 15, HONBU_LIST_ROLE, HONBU_ROLE_CAPACITY },
  { NC_ ("report", "Telephone"), 22, HONBU_LIST_FIELD, .fields = { "phone", "電話番号" } },
  { NULL },
};

void
honbu_shelter_list_fill (HonbuReport *report)
{
  g_autoptr (GPtrArray) open = honbu_facts_select (report->survey->facts,
                                                   &honbu_count_open_shelters);
  guint uncounted = 0;

  for (guint i = 0; i < open->len; i++)
    uncounted += honbu_record_get_role (((const HonbuFact *) open->pdata[i])->record,
                                        HONBU_ROLE_PEOPLE)
                 == NULL;

  honbu_report_add_heading_items (report);
  report->section = C_ ("report", "Figures");
  honbu_report_add_count (report, "shelters", &honbu_count_open_shelters);
  honbu_report_add_count (report, "evacuees", &honbu_count_evacuees);
  honbu_report_add_count (report, "full", &full);
  honbu_report_add_figure (report, "uncounted", C_ ("report", "Open, with no head count"),
                           uncounted);
  honbu_report_add_remarks (report);
  honbu_report_note_listed (report, &all);
}

HonbuWorkbook *
honbu_shelter_list_lay_out (const HonbuReport *report, HonbuTime issued)
{
  const HonbuCount *const counts[] = { &honbu_count_open_shelters,
                                       &full,
                                       &honbu_count_evacuees,
                                       &honbu_count_capacity,
                                       &closed,
                                       &unknown,
                                       NULL };
  g_autoptr (GPtrArray) open = honbu_facts_select (report->survey->facts,
                                                   &honbu_count_open_shelters);
  g_autoptr (GPtrArray) rest = honbu_facts_select (report->survey->facts, &others);
  HonbuLayout layout;

  honbu_layout_begin_front_page (&layout, report, issued);
  honbu_layout_add_tiles (
      &layout, (const char *const[]){ "shelters", "evacuees", "full", "uncounted", NULL });
  honbu_layout_add_gap (&layout);
  honbu_layout_add_tally (&layout, counts, G_MAXUINT);
  honbu_layout_add_key (&layout);
  honbu_layout_add_remarks (&layout);
  honbu_layout_add_list (&layout, C_ ("report", "Open Shelters"), open_columns, open);
  if (rest->len > 0)
    honbu_layout_add_list (&layout, C_ ("report", "Other Shelters"), other_columns, rest);
  return honbu_layout_finish (&layout);
}
