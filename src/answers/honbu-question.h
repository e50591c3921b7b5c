/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-answer.h"
#include "answers/honbu-roads.h"
#include "store/honbu-query.h"

/* The questions that a headquarters asks. The window and honbuctl offer each from this table. */

#define HONBU_QUESTION_MAX_KM 2000
#define HONBU_QUESTION_MAX_HOURS 8760
#define HONBU_QUESTION_MAX_COUNT 1000

/* The members of a HonbuQuestion that a kind reads. */
typedef enum
{
  HONBU_INPUT_GROUPING = 1 << 0,
  HONBU_INPUT_THEME = 1 << 1, /* the filter's; any other kind knows its own */
  HONBU_INPUT_HAZARD = 1 << 2,
  HONBU_INPUT_HOURS = 1 << 3,
  HONBU_INPUT_FROM = 1 << 4,
  HONBU_INPUT_TO = 1 << 5,
  HONBU_INPUT_KM = 1 << 6,
  HONBU_INPUT_COUNT = 1 << 7,
  HONBU_INPUT_AREA = 1 << 8,
  HONBU_INPUT_QUAKE = 1 << 9,
  HONBU_INPUT_INTENSITY = 1 << 10,
} HonbuInputs;

typedef enum
{
  HONBU_BY_MUNICIPALITY,
  HONBU_BY_OFFICE,       /* that reported it */
  HONBU_BY_JURISDICTION, /* the office whose area it is in */
  HONBU_N_GROUPINGS,
} HonbuGrouping;

typedef struct
{
  const char *name; /* interned; NULL if no place was given */
  HonbuPosition position;
} HonbuQuestionPlace;

typedef struct HonbuQuestionKind HonbuQuestionKind;

typedef struct
{
  const HonbuQuestionKind *kind;
  HonbuFilter filter;
  HonbuGrouping grouping;
  const HonbuField *hazard; /* one of honbu_question_get_hazards(), or NULL for any */
  double hours;
  HonbuQuestionPlace from;
  HonbuQuestionPlace to;
  double km;
  guint count;
  HonbuGeometry *area;
  const char *quake; /* a record's id, interned; NULL for the first of honbu_quakes_list() */
  const char *intensity;
} HonbuQuestion;

/* One question being answered. */
typedef struct
{
  const HonbuQuestion *question;
  HonbuStore *store;
  HonbuAnswer *answer;
  HonbuRoads **roads;
  GCancellable *cancellable;
} HonbuInquiry;

struct HonbuQuestionKind
{
  const char *name;
  const char *group; /* these three are not yet translated */
  const char *title;
  const char *purpose;
  HonbuInputs inputs;
  HonbuInputs required;
  gboolean (*ask) (const HonbuInquiry *inquiry, GError **error);
  HonbuRemedy remedy; /* if that fails */
};

/* Ends with one whose name is NULL. */
extern const HonbuQuestionKind honbu_question_kinds[];

/* The codes of the intensities that may be asked about, weakest first. Ends with NULL. */
extern const char *const honbu_question_intensities[];

/* The error lists them. */
const HonbuQuestionKind *honbu_question_find_kind (const char *name, GError **error);

/* Of HonbuField: the hazards that a shelter may suit. */
const GPtrArray *honbu_question_get_hazards (void);

/* With the values that need no asking for. */
HonbuQuestion honbu_question_get_default (void);

/* Lets go of its area. */
void honbu_question_clear (HonbuQuestion *self);

/* From "LON,LAT", or from words that mean one place. */
gboolean honbu_question_place_find (HonbuQuestionPlace *self,
                                    HonbuStore *store,
                                    const char *text,
                                    gboolean training,
                                    GError **error);

/* Those of its kind's required inputs that it lacks. */
HonbuInputs honbu_question_get_missing (const HonbuQuestion *self);

/* @roads keeps the road network from one question to the next. It starts as NULL, and is the
 * caller's to free. */
HonbuAnswer *honbu_question_ask (const HonbuQuestion *self,
                                 HonbuStore *store,
                                 HonbuRoads **roads,
                                 GCancellable *cancellable,
                                 GError **error);
