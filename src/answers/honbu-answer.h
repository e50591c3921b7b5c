/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* What a question found: a sentence, lists of rows, and shapes for the map. It does not change once
 * it has been given, so threads may share it. All text is plain, in the user's language. */
typedef struct HonbuAnswer HonbuAnswer;

/* How the map shows something. */
typedef enum
{
  HONBU_TONE_HIDDEN,
  HONBU_TONE_FOUND,
  HONBU_TONE_DOUBTFUL,
  HONBU_TONE_COUNT, /* a row's area, shaded and badged by its @count */
  /* Of shapes, in the order that they are drawn */
  HONBU_TONE_NETWORK,  /* roads that the base map lacks */
  HONBU_TONE_STRANDED, /* roads that are open but cannot be reached */
  HONBU_TONE_CLOSED,
  HONBU_TONE_ROUTE,
  HONBU_TONE_GIVEN, /* a place or an area that the question named */
  HONBU_N_TONES,
} HonbuTone;

/* What the user can do about an answer that is not known. */
typedef enum
{
  HONBU_REMEDY_NONE,
  HONBU_REMEDY_IMPORT,
  HONBU_REMEDY_PACKS,
} HonbuRemedy;

typedef struct
{
  char *key; /* for scripts */
  char *label;
} HonbuAnswerColumn;

typedef struct
{
  const HonbuAnswerColumn *column;
  char *text; /* NULL for a number */
  double number;
} HonbuAnswerCell;

typedef struct
{
  HonbuAnswer *answer;
  char *title;
  char *detail; /* its cells in brief, or NULL */
  char *figure; /* the one that it is ranked by, such as "1.2 km", or NULL */
  double rank;  /* lower comes first */
  guint count;
  char *record;
  const HonbuStyle *style;
  HonbuGeometry *geometry;
  GArray *cells; /* of HonbuAnswerCell; what is not known has none */
} HonbuAnswerRow;

typedef struct
{
  HonbuAnswer *answer;
  const char *key;
  const char *heading;
  HonbuTone tone;
  GPtrArray *rows;
} HonbuAnswerList;

typedef struct
{
  HonbuTone tone;
  HonbuGeometry *geometry;
  char *label; /* or NULL */
} HonbuAnswerShape;

struct HonbuAnswer
{
  const char *question;
  const char *title;
  HonbuTime at;
  gboolean training;
  char *summary;
  HonbuRemedy remedy;
  GPtrArray *notes; /* what it leaves out or takes for granted */
  GPtrArray *columns;
  GPtrArray *lists;
  GPtrArray *shapes;
};

HonbuAnswer *
honbu_answer_new (const char *question, const char *title, HonbuTime at, gboolean training);
HonbuAnswer *honbu_answer_ref (HonbuAnswer *self);
void honbu_answer_unref (HonbuAnswer *self);

void honbu_answer_summarise (HonbuAnswer *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void honbu_answer_add_note (HonbuAnswer *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Takes @owned_or_null. */
void honbu_answer_add_shape (HonbuAnswer *self,
                             HonbuTone tone,
                             HonbuGeometry *owned_or_null,
                             const char *label);

/* @key and @heading are not copied. */
HonbuAnswerList *
honbu_answer_add_list (HonbuAnswer *self, const char *key, const char *heading, HonbuTone tone);

/* The first takes @owned_or_null. */
HonbuAnswerRow *
honbu_answer_list_add (HonbuAnswerList *list, const char *title, HonbuGeometry *owned_or_null);
HonbuAnswerRow *honbu_answer_list_add_record (HonbuAnswerList *list, const HonbuRecord *record);

/* By rank. Rows of one rank keep their order. */
void honbu_answer_list_sort (HonbuAnswerList *list);

/* A column comes into being with its first cell. NULL and NAN mean not known. */
void honbu_answer_row_set_text (HonbuAnswerRow *row,
                                const char *key,
                                const char *label,
                                const char *text);
void honbu_answer_row_set_number (HonbuAnswerRow *row,
                                  const char *key,
                                  const char *label,
                                  double number);

/* Also as its figure and its rank. */
void honbu_answer_row_set_distance (HonbuAnswerRow *row, double metres);

/* Adds @text_or_null to its detail. */
void honbu_answer_row_explain (HonbuAnswerRow *row, const char *text_or_null);

/* The box round what was found, or HONBU_BOUNDS_EMPTY. */
HonbuBounds honbu_answer_get_bounds (const HonbuAnswer *self);

/* "350 m", "1.2 km". */
char *honbu_describe_distance (double metres);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuAnswer, honbu_answer_unref)
