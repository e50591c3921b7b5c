/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "sync/honbu-service.h"

/* Turns the cells of a layer into the values of records, as an import would, and back again. */
typedef struct HonbuLayerTable HonbuLayerTable;

/* @features show how the layer spells its values. Both they and @service must outlive it. */
HonbuLayerTable *honbu_layer_table_new (const HonbuService *service,
                                        const GPtrArray *features,
                                        const HonbuClass *klass);
void honbu_layer_table_free (HonbuLayerTable *self);

/* The class of a feature: the layer's, unless it comes from a Honbu hub, which names it. */
const HonbuClass *honbu_layer_table_get_class (const HonbuLayerTable *self, GHashTable *cells);

/* The id of the record that a Honbu hub's feature shows, or NULL. */
const char *honbu_layer_table_get_record_id (const HonbuLayerTable *self, GHashTable *cells);

/* Whether records of @klass belong in the layer. */
gboolean honbu_layer_table_holds (const HonbuLayerTable *self, const HonbuClass *klass);

/* A new record with what @cells say. */
HonbuRecord *
honbu_layer_table_read (HonbuLayerTable *self, const HonbuClass *klass, GHashTable *cells);

/* The cells in which @record differs from @base, or with no base all that it has; a NULL value is a
 * cell emptied. @left_out, unless NULL, is given the names of the changes that have no column, or
 * are personal and not @personal. */
GHashTable *honbu_layer_table_write (HonbuLayerTable *self,
                                     const HonbuRecord *record,
                                     const HonbuRecord *base,
                                     gboolean personal,
                                     GPtrArray *left_out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLayerTable, honbu_layer_table_free)
