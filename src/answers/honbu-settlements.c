/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-settlements.h"

#include "place/honbu-gazetteer.h"
#include "place/honbu-spelling.h"
#include "store/honbu-shapes.h"

#define FINEST_ZOOM 17

/* Two sources put the point of one town this far apart. */
#define SAME_TOWN_M 2000

/* FALSE if there is one of that name close by already. */
static gboolean
claim (GHashTable *claimed, const char *name, HonbuPosition position)
{
  g_autofree char *spelling = honbu_spell (name);
  GArray *others = g_hash_table_lookup (claimed, spelling);

  for (guint i = 0; others != NULL && i < others->len; i++)
    if (honbu_position_get_distance (g_array_index (others, HonbuPosition, i), position)
        < SAME_TOWN_M)
      return FALSE;

  if (others == NULL)
    {
      others = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
      g_hash_table_insert (claimed, g_steal_pointer (&spelling), others);
    }
  g_array_append_val (others, position);
  return TRUE;
}

static GPtrArray *
list_drill (const HonbuDrillRegion *drill, const HonbuBounds *bounds)
{
  GPtrArray *settlements = honbu_place_array_new ();

  for (guint i = 0; i < drill->settlements->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (drill->settlements, i);

      if (honbu_bounds_intersect (bounds, &place->geometry->bounds))
        g_ptr_array_add (settlements, honbu_place_copy (place));
    }
  return settlements;
}

GPtrArray *
honbu_settlements_list (HonbuStore *store,
                        const HonbuDrillRegion *drill_or_null,
                        const HonbuBounds *bounds,
                        GError **error)
{
  if (drill_or_null != NULL)
    return list_drill (drill_or_null, bounds);

  g_autoptr (GPtrArray) settlements = honbu_place_array_new ();
  g_autoptr (GHashTable) claimed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                          (GDestroyNotify) g_array_unref);

  for (HonbuPlaceLevel level = HONBU_LEVEL_TOWN; level <= HONBU_LEVEL_HAMLET; level++)
    {
      GPtrArray *places = honbu_gazetteer_list (
          store, &(HonbuPlaceFilter){ HONBU_PLACE_ADDRESS, &level, bounds }, error);

      if (places == NULL)
        return NULL;
      g_ptr_array_extend_and_steal (settlements, places);
    }

  for (guint i = 0; i < settlements->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (settlements, i);
      const char *own_name = place->detail != NULL ? place->detail : place->town;

      claim (claimed, own_name != NULL ? own_name : place->name, place->position);
    }

  g_autoptr (GPtrArray) labels = honbu_store_get_shapes (
      store, bounds, FINEST_ZOOM, 1U << HONBU_MAP_TOWN | 1U << HONBU_MAP_CITY, error);

  /* A label from boundaries is the middle of a municipality, where nobody need live. */
  for (guint i = 0; labels != NULL && i < labels->len; i++)
    {
      const HonbuMapShape *label = g_ptr_array_index (labels, i);
      HonbuPosition position = honbu_geometry_get_anchor (label->geometry);

      if (label->name == NULL || label->prefecture != 0 || !claim (claimed, label->name, position))
        continue;

      HonbuPlace *place = honbu_place_new (HONBU_PLACE_ADDRESS, HONBU_LEVEL_TOWN, position);

      place->name = g_strdup (label->name);
      g_ptr_array_add (settlements, place);
    }
  return labels != NULL ? g_steal_pointer (&settlements) : NULL;
}
