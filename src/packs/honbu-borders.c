/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-borders.h"

#include <math.h>

/* An edge's owners are the numbers, from 1, of up to two districts, in one pointer. */
#define OWNER_BITS 16
#define OWNER_MASK ((1U << OWNER_BITS) - 1)

#define NO_LINE HONBU_N_MAP_LAYERS

static guint64
hash_position (HonbuPosition position)
{
  guint64 hash = (guint64) llround (position.lon * 1e7) << 32
                 ^ (guint32) llround (position.lat * 1e7);

  hash = (hash ^ hash >> 31) * 0x9E3779B97F4A7C15U;
  return hash ^ hash >> 29;
}

/* The same whichever way round the edge is walked. It ends at @end. */
static gpointer
get_edge_key (const HonbuPosition *end)
{
  return GSIZE_TO_POINTER (hash_position (end[-1]) + hash_position (end[0]));
}

static void
claim_edges (GHashTable *owners, const HonbuGeometryBuilder *land, guint number)
{
  for (guint i = 0; i < land->paths->len; i++)
    {
      const HonbuPath *path = &g_array_index (land->paths, HonbuPath, i);

      for (guint j = path->first + 1; j < path->first + path->length; j++)
        {
          gpointer key = get_edge_key (&g_array_index (land->positions, HonbuPosition, j));
          guint before = GPOINTER_TO_UINT (g_hash_table_lookup (owners, key));

          g_hash_table_insert (owners, key, GUINT_TO_POINTER (before << OWNER_BITS | number));
        }
    }
}

/* Both sides keep a prefecture's border, since each may be drawn without the other. */
static HonbuMapLayer
classify (const GPtrArray *districts, guint number, guint owners)
{
  guint other = (owners & OWNER_MASK) == number ? owners >> OWNER_BITS : owners & OWNER_MASK;

  if (other == 0)
    return HONBU_MAP_LAND_EDGE;

  const HonbuDistrict *own = g_ptr_array_index (districts, number - 1);
  const HonbuDistrict *neighbour = g_ptr_array_index (districts, other - 1);

  if (own->prefecture != neighbour->prefecture)
    return HONBU_MAP_PREFECTURE_BORDER;
  return number < other ? HONBU_MAP_CITY_BORDER : NO_LINE;
}

static gboolean
add_lines (HonbuPackLoad *load,
           const GPtrArray *districts,
           guint number,
           GHashTable *owners,
           GError **error)
{
  const HonbuDistrict *district = g_ptr_array_index (districts, number - 1);
  const HonbuGeometryBuilder *land = &district->land;
  g_autoptr (GArray) run = g_array_new (FALSE, TRUE, sizeof (HonbuPath));
  HonbuMapShape model = { .prefecture = district->prefecture };

  g_array_set_size (run, 1);
  for (guint i = 0; i < land->paths->len; i++)
    {
      const HonbuPath *path = &g_array_index (land->paths, HonbuPath, i);
      guint end = path->first + path->length;
      guint start = path->first;

      model.layer = NO_LINE;
      for (guint j = path->first + 1; j <= end; j++)
        {
          gpointer key = j < end ? get_edge_key (&g_array_index (land->positions, HonbuPosition, j))
                                 : NULL;
          HonbuMapLayer layer = j < end ? classify (
                                    districts, number,
                                    GPOINTER_TO_UINT (g_hash_table_lookup (owners, key)))
                                        : NO_LINE;

          if (layer == model.layer)
            continue;

          g_array_index (run, HonbuPath, 0) = (HonbuPath){ start, j - start };
          if (model.layer != NO_LINE
              && !honbu_pack_add_paths (load, &model,
                                        &(HonbuGeometryBuilder){ run, land->positions },
                                        HONBU_SHAPE_LINE, error))
            return FALSE;
          model.layer = layer;
          start = j - 1;
        }
    }
  return TRUE;
}

gboolean
honbu_borders_add (HonbuPackLoad *load, const GPtrArray *districts, GError **error)
{
  g_autoptr (GHashTable) owners = g_hash_table_new (NULL, NULL);
  guint count = MIN (districts->len, OWNER_MASK);

  for (guint i = 0; i < count; i++)
    claim_edges (owners, &((const HonbuDistrict *) districts->pdata[i])->land, i + 1);
  for (guint i = 0; i < count; i++)
    if (!honbu_pack_load_advance (load, 0.7 + 0.3 * i / count, error)
        || !add_lines (load, districts, i + 1, owners, error))
      return FALSE;
  return TRUE;
}
