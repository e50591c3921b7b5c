/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-raster-tile.h"
#include "store/honbu-query.h"

/* Which hazards cover a spot. */

/* One zone that covers it, or what one raster says of it. */
typedef struct
{
  const HonbuStyle *style; /* NULL if a raster has no legend, or could not be read */
  char *summary;           /* such as "Flood, 1–2 m" */
  char *source;            /* the zone's name and particulars, or the raster's name; may be NULL */
  char *caveat;            /* why a raster's answer is missing or rough; else NULL */

  HonbuRecord *zone;
  char *raster_id;
  guint32 colour;   /* of the raster there, as 0xRRGGBB */
  gboolean unknown; /* the raster could not be read, so it may or may not cover the spot */
} HonbuFinding;

/* The HonbuFindings at @position, the worst first. Every kind of zone and every raster is asked,
 * whether or not it is switched on. Of @filter, the themes, kinds and bounds are ignored. */
GPtrArray *honbu_spot_inspect (HonbuStore *store,
                               const HonbuFilter *filter,
                               HonbuPosition position,
                               HonbuReach reach,
                               GCancellable *cancellable,
                               GError **error);
