/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "model/honbu-xml.h"

/* The spatialConditions of a FeatureCondition, joined by "and". */
typedef struct HonbuSpatialCondition HonbuSpatialCondition;

/* Gives a new reference to the shape of the record that a FeatureIdentifier names, or fails. */
typedef HonbuGeometry *(*HonbuLocateFunc) (const xmlNode *identifier,
                                           gpointer user_data,
                                           GError **error);

HonbuSpatialCondition *honbu_spatial_condition_read (const xmlNode *feature_condition,
                                                     HonbuLocateFunc locate,
                                                     gpointer user_data,
                                                     GError **error);
void honbu_spatial_condition_free (HonbuSpatialCondition *self);

/* A box that every match meets, for the spatial index; NULL if there is none. */
const HonbuBounds *honbu_spatial_condition_get_bounds (const HonbuSpatialCondition *self);

/* Whether any shape inside @box_or_null is sure to be a match. NULL stands for no shape. */
gboolean honbu_spatial_condition_takes_all_in (const HonbuSpatialCondition *self,
                                               const HonbuBounds *box_or_null);

/* A record with no shape meets no condition, not even "disjoint". */
gboolean honbu_spatial_condition_test (const HonbuSpatialCondition *self,
                                       const HonbuGeometry *geometry_or_null);
