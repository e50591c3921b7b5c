/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-source.h"

/* A table with a row for each municipality or prefecture, and figures of its outages or damage: the
 * Cabinet Office's, and others laid out like them. */
typedef struct HonbuAreaTable HonbuAreaTable;

/* NULL if @plan is of another kind of table. It must outlive the result. */
HonbuAreaTable *honbu_area_table_new (const HonbuSource *source, const HonbuPlan *plan);
void honbu_area_table_free (HonbuAreaTable *self);

void honbu_area_table_add (HonbuAreaTable *self, const char *const *cells, guint line);
gboolean honbu_area_table_finish (HonbuAreaTable *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuAreaTable, honbu_area_table_free)
