/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* How sources name a district's figures, from data/profiles/figures.json. */

/* What one column or element holds. */
typedef struct
{
  const char *subject; /* a kind of lifeline, or "damage"; interned */
  const char *field;
  gboolean telling; /* a table that has it is one of such figures, and not of shelters, say */
} HonbuFigureKey;

/* NULL if it is no figure. @context is the table's names and title, by which a column called only
 * "households cut off" is known. @parent is the element that holds @tag. */
const HonbuFigureKey *honbu_figure_key_for_column (const char *column, const char *const *context);
const HonbuFigureKey *honbu_figure_key_for_tag (const char *parent, const char *tag);
