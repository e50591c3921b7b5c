/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <ogr_api.h>

#include "model/honbu-record.h"

/* Turns the rows of one table into records. */
typedef struct HonbuMapping HonbuMapping;

/* @klass is NULL to tell it from the file's name and columns, which may fail. */
HonbuMapping *honbu_mapping_new (const char *file_name,
                                 const char *const *columns,
                                 const HonbuClass *klass,
                                 GError **error);
void honbu_mapping_free (HonbuMapping *self);

/* In the plane rectangular zones, the columns X座標 and Y座標 are north and east. */
void honbu_mapping_use_survey_axes (HonbuMapping *self);

/* Whether the table is one that Honbu exported, whose rows keep their ids and classes. */
gboolean honbu_mapping_is_own_export (const HonbuMapping *self);

const HonbuClass *
honbu_mapping_get_class (const HonbuMapping *self, const char *const *cells, GError **error);

/* Whether the row starts as a total or a footnote does. */
gboolean honbu_mapping_is_footer (const HonbuMapping *self, const char *const *cells);

/* The cell under the column of exactly this name, or NULL. */
const char *
honbu_mapping_get_cell (const HonbuMapping *self, const char *const *cells, const char *column);

/* Gives the shape in the row's coordinate columns, in the file's own coordinate system, or NULL if
 * they are empty. Fails if they hold something else. */
gboolean honbu_mapping_read_geometry (const HonbuMapping *self,
                                      const char *const *cells,
                                      OGRGeometryH *geometry,
                                      GError **error);

/* Sets or clears each value that the table has a column for. The coordinate columns are kept as
 * text only if @record has no position. */
void honbu_mapping_fill (const HonbuMapping *self, const char *const *cells, HonbuRecord *record);

/* Why each cell of the row that was meant for a field of @record, which has been filled, is only an
 * extra. A column's reasons stop after the first few in the table. */
GStrv honbu_mapping_list_misfits (HonbuMapping *self,
                                  const char *const *cells,
                                  const HonbuRecord *record);

/* Text that is the same for this row in another edition of the file. @record has been filled. */
char *honbu_mapping_identify (const HonbuMapping *self,
                              const char *const *cells,
                              const HonbuRecord *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuMapping, honbu_mapping_free)
