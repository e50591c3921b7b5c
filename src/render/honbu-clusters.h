/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-theme.h"
#include "render/honbu-viewport.h"

/* Gathers symbols that would overlap. The grid is fixed to the world, not to the view, so panning
 * does not regroup them. */

/* No two clusters are closer than this. */
#define HONBU_CLUSTER_SPACING 34

#define HONBU_CLUSTER_MAX_MEMBERS 20

typedef struct
{
  HonbuPoint point;        /* of its worst member, in Web Mercator times the viewport's scale */
  const HonbuStyle *style; /* the worst */
  guint count;
  HonbuBounds bounds;                        /* of its members */
  gint64 members[HONBU_CLUSTER_MAX_MEMBERS]; /* the first few, as given to honbu_clusters_add() */
} HonbuCluster;

typedef struct HonbuClusters HonbuClusters;

HonbuClusters *honbu_clusters_new (double scale);
void honbu_clusters_free (HonbuClusters *self);
void honbu_clusters_add (HonbuClusters *self,
                         gint64 member,
                         const HonbuStyle *style,
                         HonbuPosition position);

/* Call once, after the last addition. The array belongs to @self; the worst come first. */
const GPtrArray *honbu_clusters_finish (HonbuClusters *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuClusters, honbu_clusters_free)
