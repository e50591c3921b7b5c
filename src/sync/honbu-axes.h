/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-crs.h"
#include "sync/honbu-remote-feature.h"

/* How one server writes positions under one srsName. */
typedef struct
{
  char *srs_name;
  gboolean north_first;
  HonbuCrsTransform *inward;
  HonbuCrsTransform *outward;
} HonbuAxes;

/* Takes the order from the form of the name. @requested, which may be NULL, is what the server was
 * asked for: MapServer answers a URN in its order, but under the short name. */
HonbuAxes *honbu_axes_new (const char *srs_name, const char *requested, GError **error);
void honbu_axes_free (HonbuAxes *self);

/* Servers break the rule in both directions. So the order is changed if that puts more of the
 * shapes of @features on the globe, or inside the layer's @extent. */
void honbu_axes_check (HonbuAxes *self, const GPtrArray *features, const HonbuBounds *extent);

HonbuGeometry *honbu_axes_read (const HonbuAxes *self, OGRGeometryH shape, GError **error);
HonbuOgrGeometry *
honbu_axes_write (const HonbuAxes *self, const HonbuGeometry *geometry, GError **error);
