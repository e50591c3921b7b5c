/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-traffic.h"

typedef struct
{
  guint index;
  float length_m;
} Heart;

/* The sets of nodes that can still reach one another. */
static void
find_open_parts (const HonbuTraffic *self, HonbuRoadParts *open)
{
  g_autofree guint8 *closed = g_new (guint8, self->roads->segments->len);

  for (guint i = 0; i < self->roads->segments->len; i++)
    closed[i] = self->passages[i] > HONBU_PASSAGE_LIMITED;
  honbu_road_parts_init (open, self->roads, closed);
}

static void
want (GHashTable *hearts, guint part)
{
  Heart heart = { g_hash_table_size (hearts), -1 };

  if (!g_hash_table_contains (hearts, GUINT_TO_POINTER (part)))
    g_hash_table_insert (hearts, GUINT_TO_POINTER (part), g_memdup2 (&heart, sizeof heart));
}

GArray *
honbu_traffic_find_hearts (const HonbuTraffic *self, guint main_part)
{
  const HonbuRoads *roads = self->roads;
  g_autoptr (GHashTable) hearts = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  GArray *spots = g_array_new (FALSE, TRUE, sizeof (HonbuRoadSpot));
  g_auto (HonbuRoadParts) open = { 0 };

  want (hearts, main_part);
  for (guint i = 0; i < roads->segments->len; i++)
    if (self->passages[i] > HONBU_PASSAGE_LIMITED)
      want (hearts, honbu_traffic_get_part (self, &(HonbuRoadSpot){ i }));
  g_array_set_size (spots, g_hash_table_size (hearts));

  find_open_parts (self, &open);
  for (guint i = 0; i < roads->segments->len; i++)
    {
      Heart *heart = g_hash_table_lookup (
          hearts, GUINT_TO_POINTER (honbu_traffic_get_part (self, &(HonbuRoadSpot){ i })));

      for (guint end = 0; heart != NULL && end < 2; end++)
        {
          float length_m =
              open.length_m[open.of_node[honbu_roads_get_segment (roads, i)->ends[end]]];

          if (length_m <= heart->length_m)
            continue;
          heart->length_m = length_m;
          g_array_index (spots, HonbuRoadSpot, heart->index) = (HonbuRoadSpot){ i, end };
        }
    }
  return spots;
}
