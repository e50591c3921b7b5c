/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-layout.h"

G_BEGIN_DECLS

/* What reports count, and lists of facts. Labels are not yet translated; their context is "report".
 */

extern const HonbuCount honbu_count_damage;
extern const HonbuCount honbu_count_closed_roads;
extern const HonbuCount honbu_count_limited_roads;
extern const HonbuCount honbu_count_open_shelters;
extern const HonbuCount honbu_count_evacuees;
extern const HonbuCount honbu_count_capacity;
extern const HonbuCount honbu_count_orders;
extern const HonbuCount honbu_count_people_ordered;

#define HONBU_N_DAMAGE_SCALES 5
extern const HonbuCount honbu_count_damage_scales[HONBU_N_DAMAGE_SCALES];

typedef enum
{
  HONBU_LIST_ROLE,
  HONBU_LIST_FIELD,
  HONBU_LIST_MUNICIPALITY,
  HONBU_LIST_ADDRESS,
  HONBU_LIST_STATE,
  HONBU_LIST_SECTION,   /* from where to where */
  HONBU_LIST_OCCUPANCY, /* people, in per cent of the capacity */
  HONBU_LIST_REPORTED,
} HonbuListValue;

/* A table of them ends with one that has no label. */
typedef struct
{
  const char *label;
  double share;
  HonbuListValue value;
  HonbuRole role;
  const char *fields[3]; /* the first that a record has, in place of the role */
} HonbuListColumn;

/* Adds a sheet that lists @facts, and marks those that are new or have changed. */
void honbu_layout_add_list (HonbuLayout *self,
                            const char *name,
                            const HonbuListColumn *columns,
                            const GPtrArray *facts);

/* Notes the facts that @count takes as listed, so that the next report can tell what has changed.
 */
void honbu_report_note_listed (HonbuReport *report, const HonbuCount *count);

G_END_DECLS
