/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-index-private.h"
#include "store/honbu-query.h"

/* Passes over the index, for the versions that a filter means. Failures are left on the store. */

typedef struct
{
  gint64 id;
  const HonbuClass *klass;
  const HonbuStyle *style;
  HonbuFootprint footprint;
} HonbuScanKind;

typedef enum
{
  HONBU_SCAN_SHOWN, /* now, or at the filter's time */
  HONBU_SCAN_EVER_SHOWN,
} HonbuScanReach;

/* Gets what matches of one leaf, which is never nothing. It must not use the store. FALSE stops the
 * scan.
 */
typedef gboolean (*HonbuScanFunc) (const HonbuScanKind *kind,
                                   const HonbuIndexEntry *entries,
                                   guint n_entries,
                                   gpointer user_data);

/* The filter's bounds are compared with boxes, so a shape that it gives may lie just outside. */
void honbu_scan (HonbuStore *store,
                 const HonbuFilter *filter,
                 HonbuScanReach reach,
                 HonbuScanFunc func,
                 gpointer user_data);

static inline HonbuBounds
honbu_scan_get_bounds (const HonbuIndexEntry *entry)
{
  const double steps = HONBU_INDEX_STEPS_PER_DEGREE;

  return (HonbuBounds){ entry->box.west / steps, entry->box.south / steps, entry->box.east / steps,
                        entry->box.north / steps };
}
