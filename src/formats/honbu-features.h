/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* Gathers features that each bring their own properties, as in KML and GML, into tables. */
typedef struct HonbuFeatures HonbuFeatures;

HonbuFeatures *honbu_features_new (void);
void honbu_features_free (HonbuFeatures *self);

/* Starts a feature in the table @layer, which may be NULL. Takes @geometry, which may be NULL. */
void honbu_features_add (HonbuFeatures *self, const char *layer, guint line, OGRGeometryH geometry);

/* Gives the last feature a property. Further values of one name are joined to the first. */
void honbu_features_set (HonbuFeatures *self, const char *name, const char *text_or_null);

gboolean honbu_features_is_empty (const HonbuFeatures *self);

gboolean honbu_features_send (const HonbuFeatures *self,
                              OGRSpatialReferenceH crs,
                              HonbuSink *sink,
                              GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuFeatures, honbu_features_free)
