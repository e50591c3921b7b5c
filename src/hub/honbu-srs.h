/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "model/honbu-xml.h"

/* What an srsName means: a coordinate system, and the order of its axes. A URN or an
 * opengis.net/def/crs address has the order that EPSG gives it, and any other form is east first.
 */
typedef struct HonbuSrs HonbuSrs;

HonbuSrs *honbu_srs_new (const char *name, GError **error);
void honbu_srs_free (HonbuSrs *self);

const char *honbu_srs_get_name (const HonbuSrs *self);
gboolean honbu_srs_is_north_first (const HonbuSrs *self);

/* Whether its coordinates are the degrees that Honbu stores. */
gboolean honbu_srs_is_native (const HonbuSrs *self);

/* The positions of @geometry in this system, east first, for the caller to free. */
HonbuPosition *honbu_srs_project (HonbuSrs *self, const HonbuGeometry *geometry, GError **error);

/* These take coordinates that are in the order that @north_first says, unless that would put them
 * beyond a pole and the other order would not. @corners is the lower corner and then the upper. */
gboolean honbu_srs_read_box (HonbuSrs *self,
                             const double corners[static 4],
                             gboolean north_first,
                             HonbuBounds *bounds,
                             GError **error);
HonbuGeometry *
honbu_srs_read_gml (HonbuSrs *self, const xmlNode *element, gboolean north_first, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSrs, honbu_srs_free)
