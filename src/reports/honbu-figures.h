/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

G_BEGIN_DECLS

/* The numbers of 消防庁第4号様式, each under its name in part 2. One that is not known is absent.
 */
typedef GHashTable HonbuFigures;

#define HONBU_FIGURE_UNKNOWN G_MININT64

#define HONBU_OUTLINE_CLASS "applic:災害概況即報" /* part 1 */
#define HONBU_DETAIL_CLASS "applic:被害状況即報"  /* part 2 */

#define HONBU_FIGURE_DEAD "人的被害.死者"
#define HONBU_FIGURE_MISSING "人的被害.行方不明者"
#define HONBU_FIGURE_SERIOUS "人的被害.重傷"
#define HONBU_FIGURE_SLIGHT "人的被害.軽傷"
#define HONBU_FIGURE_DESTROYED "住家被害.全壊_棟"

/* Only part 1 has this: the serious, the slight, and those of whom that is not known. */
#define HONBU_FIGURE_INJURED "死傷者.負傷者"

/* Part 2 has no item for the last of those, so Honbu's own carry them in this. */
#define HONBU_UNGRADED_KEY "負傷者_程度不明"

HonbuFigures *honbu_figures_new (void);
gint64 honbu_figures_get (HonbuFigures *self, const char *name);

/* These two change that figure alone. Adding what is not known changes nothing. */
void honbu_figures_put (HonbuFigures *self, const char *name, gint64 value);
void honbu_figures_add (HonbuFigures *self, const char *name, gint64 value);

/* Also moves the totals that it is a part of. */
void honbu_figures_set (HonbuFigures *self, const char *name, gint64 value);

/* Adds each of @more, times @sign. */
void honbu_figures_add_all (HonbuFigures *self, HonbuFigures *more, int sign);
gboolean honbu_figures_equal (HonbuFigures *self, HonbuFigures *other);

/* Whether it has that figure, or a total that it is a part of. */
gboolean honbu_figures_cover (HonbuFigures *self, const char *name);

/* The figure that an item of either part holds, or NULL. */
const char *honbu_figure_for_item (const char *key);

/* What a report of either part states. */
HonbuFigures *honbu_figures_read (const HonbuRecord *report);

/* Whether it is a row of a table by municipality, such as the Cabinet Office's. That gives totals,
 * and is no incident. */
gboolean honbu_record_is_table_row (const HonbuRecord *record);
HonbuFigures *honbu_figures_read_table_row (const HonbuRecord *row);

/* Adds what a single record of damage, an outage or a suspension counts for. */
void honbu_figures_count (HonbuFigures *self, const HonbuRecord *record);

/* A stored number, or HONBU_FIGURE_UNKNOWN; and the reverse. */
gint64 honbu_figure_parse (const char *text_or_null);
char *honbu_figure_to_text (gint64 value);

/* The sum of those that are known. */
gint64 honbu_figure_sum (gint64 a, gint64 b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuFigures, g_hash_table_unref)

G_END_DECLS
