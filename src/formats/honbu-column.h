/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-plan.h"

/* Reads the values of one column that fills a field. */
typedef struct
{
  const char *name;
  guint index;
  const HonbuColumnRule *rule; /* may be NULL */

  /* Other columns that bear on it, or -1 */
  int clock;  /* the time of day for its date */
  int later;  /* takes its place where it is filled */
  int unless; /* where that is true, its "no" means that nobody has said */
} HonbuColumn;

HonbuColumn honbu_column_for_plan (const HonbuPlan *plan, guint index);

/* What the row says for this column, or NULL. */
char *honbu_column_get_text (const HonbuColumn *self, const char *const *cells);

/* Like honbu_field_parse(), for such text. */
gboolean honbu_column_parse (const HonbuColumn *self,
                             const HonbuField *field,
                             const char *text,
                             char **value,
                             GError **error);

/* Whether @text has more in it than the value that is read from it. */
gboolean honbu_column_says_more (const HonbuColumn *self, const char *text);
