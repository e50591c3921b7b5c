/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-district-outline.h"

#include "model/honbu-ogr.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-outline.h"
#include "store/honbu-areas.h"
#include "store/honbu-places.h"
#include "store/honbu-shapes.h"

/* Some hundred metres. Every version has a copy of the outline. */
#define TOLERANCE 0.001
#define LAND_ZOOM 9

static HonbuPlace *
find_by_code (HonbuStore *store, const char *code)
{
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY, .code = code });
  HonbuPlace *place = entries->len > 0 ? honbu_store_read_place (
                          store, ((HonbuPlaceEntry *) entries->pdata[0])->id)
                                       : NULL;

  honbu_store_end_place_reads (store, NULL);
  return place;
}

static HonbuPlace *
find_by_name (HonbuStore *store, const HonbuDistrict *district)
{
  gboolean whole = district->name == NULL;
  g_autofree char *words = g_strconcat (
      district->prefecture != NULL ? district->prefecture->name : "", district->name, NULL);
  g_autoptr (GPtrArray) found = honbu_gazetteer_locate (
      store, words, &(HonbuPlaceContext){ .addresses_only = TRUE }, NULL);
  const HonbuPlace *place = found != NULL && found->len > 0 ? found->pdata[0] : NULL;

  return place != NULL && place->sure && place->rest == NULL
                 && place->level == (whole ? HONBU_LEVEL_PREFECTURE : HONBU_LEVEL_CITY)
             ? honbu_place_copy (place)
             : NULL;
}

/* The JMA's code for a municipality is its own and 00, unless the JMA divides it. */
static HonbuGeometry *
find_jma_area (HonbuStore *store, const HonbuDistrict *district)
{
  const HonbuPrefecture *prefecture = district->prefecture;
  gboolean whole = district->name == NULL;
  g_autofree char *code = district->code != NULL ? g_strconcat (district->code, "00", NULL) : NULL;
  const char *name = whole ? prefecture->name : district->name;
  g_autoptr (GPtrArray) areas = honbu_store_find_areas (
      store, whole ? HONBU_SCHEME_PREFECTURE : HONBU_SCHEME_CITY, code != NULL ? code : name, NULL);
  const HonbuArea *only = NULL;

  for (guint i = 0; areas != NULL && i < areas->len; i++)
    {
      const HonbuArea *area = g_ptr_array_index (areas, i);

      if (prefecture != NULL && area->code != NULL
          && !g_str_has_prefix (area->code, prefecture->code))
        continue;
      if (only != NULL)
        return NULL;
      only = area;
    }
  return only != NULL ? honbu_geometry_ref (only->geometry) : NULL;
}

/* Boundaries have a designated city only as its wards. */
static HonbuGeometry *
join_wards (HonbuStore *store, const HonbuPlace *city)
{
  HonbuPlaceFilter filter = { HONBU_PLACE_ADDRESS, &city->level, .text = city->city };
  g_autoptr (GPtrArray) wards = honbu_gazetteer_list (store, &filter, NULL);
  g_auto (HonbuGeometryBuilder) builder;

  honbu_geometry_builder_init (&builder);
  for (guint i = 0; wards != NULL && i < wards->len; i++)
    {
      HonbuPlace *ward = g_ptr_array_index (wards, i);

      if (g_str_has_prefix (ward->name, city->name) && honbu_outline_attach (store, ward, NULL)
          && ward->geometry != NULL)
        honbu_geometry_builder_add_all (&builder, ward->geometry);
    }
  return builder.paths->len > 0 ? honbu_geometry_builder_end (&builder, HONBU_SHAPE_AREA, NULL)
                                : NULL;
}

/* A pack of prefectures' boundaries alone puts nothing in the gazetteer. */
static HonbuGeometry *
find_prefecture_land (HonbuStore *store, const HonbuDistrict *district)
{
  const HonbuPrefecture *prefecture = district->prefecture;
  g_autoptr (GPtrArray) land = honbu_store_get_land (
      store, NULL, &(HonbuBounds){ 122, 20, 154, 46 }, LAND_ZOOM, NULL);
  g_auto (HonbuGeometryBuilder) builder;

  honbu_geometry_builder_init (&builder);
  for (guint i = 0; land != NULL && i < land->len; i++)
    {
      const HonbuMapShape *part = g_ptr_array_index (land, i);

      if (part->prefecture > 0 && honbu_prefecture_get (part->prefecture - 1) == prefecture)
        honbu_geometry_builder_add_all (&builder, part->geometry);
    }
  return builder.paths->len > 0 ? honbu_geometry_builder_end (&builder, HONBU_SHAPE_AREA, NULL)
                                : NULL;
}

/* Without the borders between the municipalities or wards that it is made of. */
static HonbuGeometry *
simplify (const HonbuGeometry *outline)
{
  g_autoptr (HonbuOgrGeometry) parts = honbu_geometry_to_valid_ogr (outline);
  g_autoptr (HonbuOgrGeometry) whole = parts != NULL ? OGR_G_Buffer (parts, 0, 1) : NULL;
  g_autoptr (HonbuGeometry) joined = whole != NULL ? honbu_geometry_from_ogr (whole, NULL) : NULL;

  return honbu_geometry_thin (joined != NULL ? joined : outline, TOLERANCE);
}

HonbuPlace *
honbu_district_find (HonbuStore *store, const HonbuDistrict *district)
{
  if (district->name == NULL && district->prefecture == NULL)
    return NULL;

  const char *code = district->code;
  HonbuPlace *place = code != NULL ? find_by_code (store, code) : NULL;

  place = place != NULL ? place : find_by_name (store, district);
  if (place != NULL)
    honbu_outline_attach (store, place, NULL);
  if (place != NULL && place->geometry == NULL && place->city != NULL
      && g_str_has_suffix (place->city, "市"))
    place->geometry = join_wards (store, place);

  g_autoptr (HonbuGeometry) outline = place != NULL && place->geometry != NULL
                                          ? g_steal_pointer (&place->geometry)
                                          : find_jma_area (store, district);

  if (outline == NULL && district->name == NULL)
    outline = find_prefecture_land (store, district);
  if (outline != NULL && place == NULL)
    place = honbu_place_new (HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY,
                             honbu_geometry_get_anchor (outline));
  if (outline != NULL)
    place->geometry = simplify (outline);
  return place;
}
