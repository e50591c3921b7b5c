/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-profile.h"

/* One table of a file, and what it is taken for. The user may correct the second. */

#define HONBU_PLAN_SAMPLE_ROWS 200

/* What becomes of a column. With neither a kind nor a field, it is kept as an extra. */
typedef struct
{
  HonbuColumnKind kind;
  const char *field; /* interned; may be NULL */
} HonbuTarget;

/* What cannot be told from the file. */
typedef enum
{
  HONBU_QUESTION_NONE,
  HONBU_QUESTION_CLASS,
  HONBU_QUESTION_CRS,
} HonbuQuestion;

typedef struct
{
  /* The table */
  char *name;       /* its file, and where in it */
  GStrv context;    /* those names apart, its title, and then its columns */
  const char *part; /* its sheet, layer or member; NULL if it is the whole file */
  const char *title;
  const char *const *columns;
  guint n_columns;
  const char *format;   /* interned */
  const char *encoding; /* interned; may be NULL */
  char *stated_crs;     /* the name of the system that the file gives, or NULL */
  GPtrArray *sample;    /* its first rows, each an array of text with NULL for an empty cell */
  gboolean has_shapes;  /* besides its cells */
  gboolean own_export;  /* its rows keep their ids and classes */

  /* What it is taken for */
  const HonbuClass *klass;  /* NULL if that is not known, and for Honbu's own export */
  HonbuTarget *targets;     /* one for each column */
  char *crs;                /* overrides the file; may be NULL */
  const HonbuStyle *hazard; /* the kind of zones that no column gives one; may be NULL */
  gboolean skipped;

  /* What came of it */
  HonbuQuestion question;
  guint n_rows;
} HonbuPlan;

/* @names are those of its file, its sheet and so on, the widest first. @title may be NULL. */
HonbuPlan *honbu_plan_new (const char *const *names, const char *title, const char *const *columns);
void honbu_plan_free (HonbuPlan *self);

/* An array that owns plans. */
GPtrArray *honbu_plan_array_new (void);
GPtrArray *honbu_plan_array_copy (const GPtrArray *plans);

/* The class that its names and columns suggest, or NULL. */
const HonbuClass *honbu_plan_guess_class (const HonbuPlan *self);

/* Works out every target afresh, from the columns' names and then from the sample's values. */
void honbu_plan_set_class (HonbuPlan *self, const HonbuClass *klass_or_null);

/* Any other column that had @target loses it. */
void honbu_plan_set_target (HonbuPlan *self, guint column, HonbuTarget target);

/* Takes the choices of @other, which fails if it was made for other columns. */
gboolean honbu_plan_follow (HonbuPlan *self, const HonbuPlan *other, GError **error);

/* The first column of @kind, or -1. */
int honbu_plan_find (const HonbuPlan *self, HonbuColumnKind kind);

/* What its names and the user say of every row: a field's name → its value. Needs a class. */
GHashTable *honbu_plan_list_implied (const HonbuPlan *self);

gboolean honbu_plan_holds_zones (const HonbuPlan *self);
gboolean honbu_plan_has_field (const HonbuPlan *self, const char *field);
/* The municipality that its title or one of its names begins with, or NULL. */
char *honbu_plan_find_municipality (const HonbuPlan *self);

gboolean honbu_plan_has_positions (const HonbuPlan *self);

/* The rule by which @column fills its field, or NULL. */
const HonbuColumnRule *honbu_plan_get_rule (const HonbuPlan *self, guint column);

/* Whether @columns are those of a table that Honbu exported for people, in either language. */
gboolean honbu_plan_is_export_in_words (const char *const *columns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPlan, honbu_plan_free)
