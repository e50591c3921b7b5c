/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-plan.h"

/* Turns the cells of one table's rows into the values of records, as its plan says. The functions
 * that take it as const may run beside the others, on a second thread. */
typedef struct HonbuMapping HonbuMapping;

/* @plan must outlive it. */
HonbuMapping *honbu_mapping_new (const HonbuPlan *plan);
void honbu_mapping_free (HonbuMapping *self);

const HonbuClass *
honbu_mapping_get_class (const HonbuMapping *self, const char *const *cells, GError **error);

/* The cell under the column of exactly this name, or NULL. */
const char *
honbu_mapping_get_cell (const HonbuMapping *self, const char *const *cells, const char *column);

/* The name under which the column of @kind is kept in a record, or NULL if there is none. */
const char *honbu_mapping_get_extra (const HonbuMapping *self, HonbuColumnKind kind);

/* The parts of the row's address, from the prefecture down to @last, run together; or NULL. */
char *honbu_mapping_join_address (const HonbuMapping *self,
                                  const char *const *cells,
                                  HonbuColumnKind last);

/* The prefecture and municipality that the row is in, by its columns or the table's title; or NULL.
 */
char *honbu_mapping_get_region (const HonbuMapping *self, const char *const *cells);

/* What the user should know of how the table as a whole is read. */
GStrv honbu_mapping_list_doubts (const HonbuMapping *self);

/* When the row was true, by a column of its own, a column's name or the table's title; or
 * HONBU_TIME_NONE. */
HonbuTime honbu_mapping_get_as_of (HonbuMapping *self, const char *const *cells);

/* Sets or clears each value that the table has a column for. The coordinate columns are kept as
 * text unless they have @placed the row. */
void honbu_mapping_fill (const HonbuMapping *self,
                         const char *const *cells,
                         gboolean placed,
                         HonbuRecord *record);

/* Why each cell of the row that was meant for a field of @record, which has been filled, is only an
 * extra. A column's reasons stop after the first few in the table. */
GStrv honbu_mapping_list_misfits (HonbuMapping *self,
                                  const char *const *cells,
                                  const HonbuRecord *record);

/* Text that is the same for this row in another edition of the file. @record has been filled. */
char *honbu_mapping_identify (const HonbuMapping *self,
                              const char *const *cells,
                              const HonbuRecord *record);

/* Whether the table is a list of the shelters that are open. */
gboolean honbu_mapping_lists_open (const HonbuMapping *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuMapping, honbu_mapping_free)
