/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-map-products.h"

/* Stores the features of a map of roads, railways, rivers and names. */
typedef struct HonbuNetwork HonbuNetwork;

HonbuNetwork *honbu_network_new (HonbuPackLoad *load);
void honbu_network_free (HonbuNetwork *self);

gboolean honbu_network_add (HonbuNetwork *self,
                            const HonbuMapProduct *product,
                            const HonbuFeature *feature,
                            GError **error);
gboolean honbu_network_finish (HonbuNetwork *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuNetwork, honbu_network_free)
