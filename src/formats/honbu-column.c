/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-column.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"

static HonbuPattern labelled = { "^([^:\\d]+):(.+)$" };
static HonbuPattern whole_decimal = { "^(\\d+)\\.0+$" };

static char *
capture (HonbuPattern *pattern, const char *text, int group)
{
  g_autofree char *folded = honbu_text_fold (text);
  g_autoptr (GMatchInfo) match = honbu_pattern_match (pattern, folded);

  return match != NULL ? g_match_info_fetch (match, group) : NULL;
}

/* @text without what a spreadsheet or its author adds to a value: the ".0" of 1.0, the column's
 * name again as in 収容人数:310, or what its rule knows to surround a figure. Any other label
 * changes its meaning. NULL if there is nothing. */
static char *
strip (const HonbuColumn *self, const char *text)
{
  const HonbuColumnRule *rule = self->rule;
  char *figure = rule != NULL ? honbu_column_rule_pick_figure (rule, text) : NULL;

  if (figure != NULL)
    return figure;

  g_autofree char *label = capture (&labelled, text, 1);

  if (label == NULL)
    return capture (&whole_decimal, text, 1);
  return rule != NULL && honbu_profile_matches (rule->pattern, label) ? capture (&labelled, text, 2)
                                                                      : NULL;
}

static gboolean
parse_code (const HonbuColumn *self,
            const HonbuField *field,
            double code,
            char **value,
            GError **error)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  const char *meant = honbu_column_rule_translate (self->rule,
                                                   honbu_text_from_number (digits, code));

  if (meant == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("%s under “%s” is a code whose meaning is not known"), digits,
                          self->name);
  return honbu_field_parse (field, meant, FALSE, value, error);
}

static int
find_column (const HonbuPlan *plan, HonbuPattern *pattern)
{
  for (guint i = 0; pattern != NULL && i < plan->n_columns; i++)
    if (honbu_profile_matches (pattern, plan->columns[i]))
      return (int) i;
  return -1;
}

static gboolean
has_clock_beside (const HonbuPlan *plan, guint index)
{
  const char *name = plan->targets[index].field;
  const HonbuField *field = name != NULL ? honbu_class_find_field (plan->klass, name) : NULL;

  return field != NULL && field->type == HONBU_FIELD_TIME && plan->targets[index + 1].field == NULL
         && honbu_profile_suggests (HONBU_HINT_CLOCK, plan->columns[index + 1]);
}

static gboolean
is_one_of (const char *text, const char *digit, const char *word)
{
  return g_strcmp0 (text, digit) == 0 || g_strcmp0 (text, word) == 0;
}

HonbuColumn
honbu_column_for_plan (const HonbuPlan *plan, guint index)
{
  const HonbuColumnRule *rule = honbu_plan_get_rule (plan, index);

  return (HonbuColumn){ .name = plan->columns[index],
                        .index = index,
                        .rule = rule,
                        .clock = has_clock_beside (plan, index) ? (int) index + 1 : -1,
                        .later = rule != NULL ? find_column (plan, rule->later) : -1,
                        .unless = rule != NULL ? find_column (plan, rule->unless) : -1 };
}

char *
honbu_column_get_text (const HonbuColumn *self, const char *const *cells)
{
  const char *text = cells[self->index];

  if (self->later >= 0 && cells[self->later] != NULL
      && !honbu_profile_suggests (HONBU_HINT_BLANK, cells[self->later]))
    return g_strdup (cells[self->later]);
  if (self->unless >= 0 && is_one_of (cells[self->unless], "1", "true")
      && is_one_of (text, "0", "false"))
    return NULL;

  g_autofree char *joined = text != NULL && self->clock >= 0
                                ? g_strjoin (" ", text, cells[self->clock], NULL)
                                : NULL;

  return honbu_time_parse (joined, HONBU_TIME_NONE) != HONBU_TIME_NONE ? g_steal_pointer (&joined)
                                                                       : g_strdup (text);
}

gboolean
honbu_column_parse (const HonbuColumn *self,
                    const HonbuField *field,
                    const char *text,
                    char **value,
                    GError **error)
{
  const HonbuColumnRule *rule = self->rule;
  const char *meant = rule != NULL ? honbu_column_rule_translate (rule, text) : NULL;
  gboolean is_text = field->type == HONBU_FIELD_TEXT;
  double code = 0;

  *value = NULL;
  if (text == NULL || (meant == NULL && is_text && honbu_profile_suggests (HONBU_HINT_BLANK, text)))
    return TRUE;
  if (rule != NULL && rule->coded && honbu_text_to_number (text, &code))
    return parse_code (self, field, code, value, error);
  if (honbu_field_parse (field, meant != NULL ? meant : text, FALSE, value, NULL)
      || honbu_profile_suggests (HONBU_HINT_BLANK, text))
    return TRUE;

  g_autofree char *bare = strip (self, text);

  meant = rule != NULL ? honbu_column_rule_translate (rule, bare) : NULL;
  return (bare != NULL
          && honbu_field_parse (field, meant != NULL ? meant : bare, FALSE, value, NULL))
         || honbu_field_parse (field, text, FALSE, value, error);
}

gboolean
honbu_column_says_more (const HonbuColumn *self, const char *text)
{
  g_autofree char *figure = self->rule != NULL ? honbu_column_rule_pick_figure (self->rule, text)
                                               : NULL;

  return figure != NULL;
}
