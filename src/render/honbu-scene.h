/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>
#include <gio/gio.h>

#include "render/honbu-clusters.h"
#include "store/honbu-query.h"

/* The records in one view, ready to draw and to be pointed at. It does not change once made. */
typedef struct HonbuScene HonbuScene;

/* A map is two scenes, so that zones neither join the clusters of reports nor make them wait. */
typedef enum
{
  HONBU_STRATUM_ZONES,
  HONBU_STRATUM_REPORTS,
  HONBU_N_STRATA,
} HonbuStratum;

HonbuFilter honbu_scene_narrow (const HonbuFilter *filter, HonbuStratum stratum);

/* The filter's own bounds are ignored. */
HonbuScene *honbu_scene_new (HonbuStore *store,
                             const HonbuFilter *filter,
                             const HonbuViewport *viewport,
                             GError **error);

/* The same for @records that are in no workspace. Each must have a position. */
HonbuScene *honbu_scene_new_for_records (const GPtrArray *records, const HonbuViewport *viewport);
void honbu_scene_free (HonbuScene *self);

void honbu_scene_draw (const HonbuScene *self, cairo_t *cr);

guint honbu_scene_count_symbols (const HonbuScene *self);

/* The symbol at @position, or NULL. Its members are seqs. */
const HonbuCluster *honbu_scene_find_symbol (const HonbuScene *self, HonbuPosition position);

/* The id of the topmost line or area at @position, or NULL. */
char *honbu_scene_find_shape (const HonbuScene *self, HonbuStore *store, HonbuPosition position);

/* What a telegram says of the station, coast or area at @position, or NULL. */
char *honbu_scene_describe_reading (const HonbuScene *self, HonbuPosition position);

/* Adds to the set each HonbuStyle that it draws. */
void honbu_scene_gather_styles (const HonbuScene *self, GHashTable *styles);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuScene, honbu_scene_free)
