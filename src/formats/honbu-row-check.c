/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-row-check.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"

static guint
count_filled (const HonbuPlan *plan, const char *const *cells)
{
  guint count = 0;

  for (guint i = 0; i < plan->n_columns; i++)
    count += cells[i] != NULL ? 1 : 0;
  return count;
}

/* Whether the row has only what a blank form has: its number and its municipality. */
static gboolean
is_blank_form (const HonbuPlan *plan, const char *const *cells)
{
  for (guint i = 0; i < plan->n_columns; i++)
    {
      HonbuColumnKind kind = plan->targets[i].kind;

      if (cells[i] != NULL
          && (plan->targets[i].field != NULL
              || (kind != HONBU_HOLDS_ID && kind != HONBU_HOLDS_PREFECTURE
                  && kind != HONBU_HOLDS_CITY)))
        return FALSE;
    }
  return TRUE;
}

gboolean
honbu_row_check (const HonbuPlan *plan, const char *const *cells, gboolean placed, GError **error)
{
  guint first = 0;

  if (plan->own_export || (placed && plan->has_shapes))
    return TRUE;
  if (!placed && is_blank_form (plan, cells))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("It has nothing but a number"));

  /* A total may be numbered like the rows above it. */
  while (first + 1 < plan->n_columns
         && (cells[first] == NULL
             || (plan->targets[first].kind == HONBU_HOLDS_ID && g_ascii_isdigit (*cells[first]))))
    first++;
  if (plan->n_columns > 0
      && (honbu_profile_suggests (HONBU_HINT_TOTAL, cells[first])
          || (!placed && honbu_profile_suggests (HONBU_HINT_FOOTNOTE, cells[first])
              && count_filled (plan, cells) == 1)))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("It is a total or a footnote"));
  return TRUE;
}
