/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-clusters.h"

#include <math.h>

/* Cells to a side of the table of those last used. A view is seldom wider. */
#define RECENT_SIDE 64

typedef struct
{
  HonbuCluster cluster;
  gint64 key;
  gboolean standing; /* chosen to be drawn */
} Cell;

struct HonbuClusters
{
  double scale;
  GHashTable *cells; /* key → Cell */
  Cell *recent[RECENT_SIDE][RECENT_SIDE];
  GPtrArray *standing;
};

static guint
hash_key (gconstpointer key)
{
  guint64 bits = (guint64) * (const gint64 *) key;

  return (guint) (bits >> 32) * 2654435761U + (guint) bits;
}

static gint64
get_key (HonbuPoint point, int column_offset, int row_offset)
{
  /* The grid begins off the world, so that no number here is negative. */
  gint64 column = (gint64) (point.x / HONBU_CLUSTER_SPACING + 2) + column_offset;
  gint64 row = (gint64) (point.y / HONBU_CLUSTER_SPACING + 2) + row_offset;

  return row * (G_GINT64_CONSTANT (1) << 32) + column;
}

/* Ties are broken by position, so the order of additions does not matter. */
static int
compare_symbols (const HonbuStyle *a, HonbuPoint a_point, const HonbuStyle *b, HonbuPoint b_point)
{
  if (a->rank != b->rank)
    return a->rank > b->rank ? -1 : 1;
  if (a_point.y != b_point.y)
    return a_point.y < b_point.y ? -1 : 1;
  return (a_point.x > b_point.x) - (a_point.x < b_point.x);
}

static int
compare_cells (gconstpointer a, gconstpointer b)
{
  const HonbuCluster *first = a;
  const HonbuCluster *second = b;

  return compare_symbols (first->style, first->point, second->style, second->point);
}

static Cell *
find_nearest_standing (HonbuClusters *self, HonbuPoint point)
{
  Cell *nearest = NULL;
  double shortest = HONBU_CLUSTER_SPACING;

  for (int i = 0; i < 9; i++)
    {
      gint64 key = get_key (point, i % 3 - 1, i / 3 - 1);
      Cell *cell = g_hash_table_lookup (self->cells, &key);

      if (cell != NULL && cell->standing
          && honbu_point_get_distance (cell->cluster.point, point) < shortest)
        {
          nearest = cell;
          shortest = honbu_point_get_distance (cell->cluster.point, point);
        }
    }
  return nearest;
}

static void
absorb (HonbuCluster *host, const HonbuCluster *guest)
{
  for (guint i = 0; i < guest->count && host->count + i < HONBU_CLUSTER_MAX_MEMBERS; i++)
    host->members[host->count + i] = guest->members[i];
  host->count += guest->count;
  honbu_bounds_extend (&host->bounds, &guest->bounds);
}

HonbuClusters *
honbu_clusters_new (double scale)
{
  HonbuClusters *self = g_new0 (HonbuClusters, 1);

  self->scale = scale;
  self->cells = g_hash_table_new_full (hash_key, g_int64_equal, NULL, g_free);
  self->standing = g_ptr_array_new ();
  return self;
}

void
honbu_clusters_free (HonbuClusters *self)
{
  g_ptr_array_unref (self->standing);
  g_hash_table_unref (self->cells);
  g_free (self);
}

void
honbu_clusters_add (HonbuClusters *self,
                    gint64 member,
                    const HonbuStyle *style,
                    HonbuPosition position)
{
  HonbuPoint world = honbu_mercator_project (position);
  HonbuPoint point = { world.x * self->scale, world.y * self->scale };
  gint64 key = get_key (point, 0, 0);
  Cell **recent = &self->recent[(guint64) key >> 32 & (RECENT_SIDE - 1)][key & (RECENT_SIDE - 1)];
  Cell *cell = *recent != NULL && (*recent)->key == key ? *recent
                                                        : g_hash_table_lookup (self->cells, &key);

  if (cell == NULL)
    {
      cell = g_new (Cell, 1);
      *cell = (Cell){ { point, style, 0, HONBU_BOUNDS_EMPTY }, key };
      g_hash_table_insert (self->cells, &cell->key, cell);
    }
  *recent = cell;

  HonbuCluster *cluster = &cell->cluster;

  if (compare_symbols (style, point, cluster->style, cluster->point) < 0)
    {
      cluster->style = style;
      cluster->point = point;
    }

  if (cluster->count < HONBU_CLUSTER_MAX_MEMBERS)
    cluster->members[cluster->count] = member;
  cluster->count++;
  honbu_bounds_include (&cluster->bounds, position);
}

const GPtrArray *
honbu_clusters_finish (HonbuClusters *self)
{
  g_autoptr (GList) cells = g_list_sort (g_hash_table_get_values (self->cells), compare_cells);

  for (const GList *link = cells; link != NULL; link = link->next)
    {
      Cell *cell = link->data;
      Cell *host = find_nearest_standing (self, cell->cluster.point);

      cell->standing = host == NULL;
      if (host != NULL)
        absorb (&host->cluster, &cell->cluster);
      else
        g_ptr_array_add (self->standing, &cell->cluster);
    }
  return self->standing;
}
