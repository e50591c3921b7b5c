/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-layer-sync-private.h"

/* The records that a feature which is new at this address may be: another console may have put one
 * in the layer, or the layer may have been synced under another address. */
typedef struct HonbuLayerTwins HonbuLayerTwins;

HonbuLayerTwins *honbu_layer_twins_new (HonbuLayerRound *round, GError **error);
void honbu_layer_twins_free (HonbuLayerTwins *self);

/* The version that @feature, read as @fresh, follows; NULL if it has no twin. */
HonbuRecord *honbu_layer_twins_take (HonbuLayerTwins *self,
                                     const HonbuRecord *fresh,
                                     const HonbuRemoteFeature *feature);

/* The set of the ids of records that the layer is known to hold under another address. */
GHashTable *honbu_layer_twins_list_held (HonbuLayerRound *round, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLayerTwins, honbu_layer_twins_free)
