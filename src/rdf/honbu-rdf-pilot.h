/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-statements.h"
#include "store/honbu-store.h"

/* How the pilot's vocabularies and Honbu's classes correspond. Each table ends with a row of
 * zeros, and serves both directions. */

/* A class of the pilot, and what Honbu calls it. */
typedef struct
{
  const char *name; /* without its namespace */
  const char *label;
  const char *code; /* for a hazard map's layer, the kind of its zones; else NULL */
} HonbuPilotClass;

/* One of the Cabinet Office's tables. */
typedef struct
{
  const char *subject; /* a kind of lifeline, or "damage" */
  const char *report_class;
  const char *row_property;
  const char *row_class;
  HonbuUcodeKind kind;
} HonbuPilotTable;

/* A value, and the field that holds it. */
typedef struct
{
  const char *subject; /* of its table, or "quake" or "amedas" */
  const char *field;
  const char *group; /* the properties that lead to the node that has it, with spaces; or NULL */
  const char *property;
  const char *datatype; /* NULL for text */
  double per_unit;      /* in AMeDAS, how many of it make one of the field's unit */
} HonbuPilotValue;

#define HONBU_SHELTER_KIND_FIELD HONBU_EXTRA_PREFIX "避難所区分"
#define HONBU_SHELTER_CALL_FIELD HONBU_EXTRA_PREFIX "開設状況の表記"
#define HONBU_SHELTER_CALLED_FIELD HONBU_EXTRA_PREFIX "開設状況の日時"
#define HONBU_SHELTER_FAX_FIELD HONBU_EXTRA_PREFIX "FAX"
#define HONBU_HAZARD_MAP_TITLE_FIELD HONBU_EXTRA_PREFIX "名称"
#define HONBU_HAZARD_MAP_TARGET_FIELD HONBU_EXTRA_PREFIX "対象地域"

const HonbuPilotClass *honbu_pilot_get_shelter_kinds (void);
const HonbuPilotClass *honbu_pilot_get_hazard_layers (void);
const HonbuPilotTable *honbu_pilot_get_tables (void);
const HonbuPilotValue *honbu_pilot_get_values (void);

/* The properties that give the files of a hazard map's layer, and then NULL. */
const char *const *honbu_pilot_get_layer_files (void);

/* The extra in which a hazard map keeps the address of one of them. */
char *honbu_pilot_name_layer_field (const HonbuPilotClass *layer, const char *file_property);

/* The property that points to a node of the class @iri, or the reverse, by its first letter. */
char *honbu_pilot_swap_case (const char *iri);

/* Says of @topic, which is @record, what the pilot would; nothing if it has no such class. */
void honbu_pilot_describe (const HonbuTopic *topic, HonbuStore *store, const HonbuRecord *record);
