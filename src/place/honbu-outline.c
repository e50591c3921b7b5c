/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-outline.h"

#include "model/honbu-ogr.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-shapes.h"

/* Right to some fifty metres, with few enough points to edit. */
#define OUTLINE_ZOOM 9

/* These take in all but the remotest islands. */
#define CITY_REACH_M 150000
#define PREFECTURE_REACH_M 500000

/* Boundaries go by the name alone, without its county or the city of a ward. */
static const char *
get_own_name (const char *city)
{
  const char *mark = g_str_has_suffix (city, "区") ? "市" : "郡";
  const char *found = g_str_has_suffix (city, "市") ? NULL : strstr (city, mark);

  return found != NULL ? found + strlen (mark) : city;
}

gboolean
honbu_outline_attach (HonbuStore *store, HonbuPlace *place, GError **error)
{
  const HonbuPrefecture *prefecture = place->prefecture != NULL
                                          ? honbu_prefecture_find (place->prefecture)
                                          : NULL;

  if (place->type != HONBU_PLACE_ADDRESS || place->level > HONBU_LEVEL_CITY || prefecture == NULL
      || place->geometry != NULL)
    return TRUE;

  /* Two cities of one prefecture may each have a ward of this name. */
  const char *name = place->city != NULL ? get_own_name (place->city) : NULL;
  gboolean is_ward = name != place->city && g_str_has_suffix (name, "区");
  double reach_m = name != NULL ? CITY_REACH_M : PREFECTURE_REACH_M;
  HonbuBounds reach = honbu_bounds_around (place->position, is_ward ? 1 : reach_m);
  g_autoptr (GPtrArray) parts = honbu_store_get_land (store, name, &reach, OUTLINE_ZOOM, error);
  gint64 best_packs[HONBU_LAST_PREFECTURE + 1];
  g_auto (HonbuGeometryBuilder) builder;

  honbu_geometry_builder_init (&builder);
  honbu_store_choose_boundaries (store, best_packs);
  for (guint i = 0; parts != NULL && i < parts->len; i++)
    {
      const HonbuMapShape *part = g_ptr_array_index (parts, i);

      if (part->prefecture > 0 && honbu_prefecture_get (part->prefecture - 1) == prefecture
          && part->pack == best_packs[part->prefecture]
          && honbu_geometry_meets_bounds (part->geometry, &reach))
        honbu_geometry_builder_add_all (&builder, part->geometry);
    }

  if (builder.paths->len > 0)
    place->geometry = honbu_geometry_builder_end (&builder, HONBU_SHAPE_AREA, NULL);
  return parts != NULL;
}
