/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "render/honbu-scene.h"
#include <math.h>

#define AT(lon, lat) ((HonbuPosition){ lon, lat })

/* About 600 pixels to the degree. */
static HonbuScene *
look_at_noto (HonbuStore *store, HonbuThemeSet hidden)
{
  HonbuViewport viewport = honbu_viewport_fit (&(HonbuBounds){ 136, 37, 137, 38 }, 600, 800, 20);

  return honbu_scene_new (store, &(HonbuFilter){ .hidden_themes = hidden }, &viewport, NULL);
}

static const char *
intern (char *owned)
{
  g_autofree char *text = owned;

  return g_intern_string (text);
}

static const char *
find_shape (const HonbuScene *scene, HonbuStore *store, HonbuPosition position)
{
  return intern (honbu_scene_find_shape (scene, store, position));
}

/* Returns its id, interned. */
static const char *
add (HonbuStore *store, const char *class_name, const char *wkt)
{
  g_autoptr (HonbuRecord) record = support_record (class_name, wkt, NULL);

  g_assert_true (honbu_store_save (store, record, NULL));
  return g_intern_string (record->id);
}

static void
test_pixels_and_positions_agree_with_map_tiles (void)
{
  HonbuViewport world = { { 0.5, 0.5 }, HONBU_TILE_PIXELS, HONBU_TILE_PIXELS, HONBU_TILE_PIXELS };
  /* The corner that four tiles share at zoom 2. */
  HonbuPoint pixel = honbu_viewport_project (&world, AT (90, 66.5132604));
  HonbuPosition back = honbu_viewport_unproject (&world, pixel);

  g_assert_cmpfloat_with_epsilon (pixel.x, 192, 1e-5);
  g_assert_cmpfloat_with_epsilon (pixel.y, 64, 1e-5);
  g_assert_cmpfloat_with_epsilon (back.lat, 66.5132604, 1e-9);
}

static void
test_the_projection_is_mercators_to_a_micrometre (void)
{
  for (int hundredths = -8500; hundredths <= 8500; hundredths += 7)
    {
      double latitude = hundredths / 100.0;
      double exact = 0.5 - asinh (tan (latitude * G_PI / 180)) / (2 * G_PI);

      g_assert_cmpfloat_with_epsilon (honbu_mercator_project (AT (0, latitude)).y, exact,
                                      (fabs (latitude) < 46 ? 1e-6 : 0.1) / 4e7);
    }
}

static void
test_fitting_one_point_stops_at_the_zoom_limit (void)
{
  HonbuViewport viewport = honbu_viewport_fit (&(HonbuBounds){ 137, 37, 137, 37 }, 600, 400, 16);

  g_assert_cmpfloat_with_epsilon (honbu_viewport_get_zoom (&viewport), 16, 1e-9);
}

static void
test_a_symbol_is_found_under_the_pointer_unless_hidden (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  const char *id = add (store, DAMAGE, "POINT(136.5 37.5)");
  g_autoptr (HonbuScene) scene = look_at_noto (store, 0);
  g_autoptr (HonbuScene) hidden = look_at_noto (
      store, HONBU_THEME_BIT (honbu_theme_find ("damage", NULL)));
  const HonbuCluster *symbol = honbu_scene_find_symbol (scene, AT (136.515, 37.5));

  g_assert_nonnull (symbol);
  g_assert_cmpstr (intern (honbu_store_get_id (store, symbol->members[0])), ==, id);
  g_assert_null (honbu_scene_find_symbol (scene, AT (136.55, 37.5)));
  g_assert_null (honbu_scene_find_symbol (hidden, AT (136.5, 37.5)));
}

static void
test_a_line_is_found_within_a_few_pixels (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  const char *road = add (store, RESTRICTION, "LINESTRING(130 37.5,140 37.5,140 30)");
  g_autoptr (HonbuScene) scene = look_at_noto (store, 0);

  g_assert_cmpstr (find_shape (scene, store, AT (136.2, 37.505)), ==, road);
  g_assert_null (find_shape (scene, store, AT (136.2, 37.48)));
}

static void
test_the_topmost_shape_is_found_and_a_hole_is_empty (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  const char *road = add (store, RESTRICTION, "LINESTRING(136 37.12,137 37.12)");
  const char *small = add (store, HAZARD, "POLYGON((136.1 37.1,136.3 37.1,136.3 37.3,136.1 37.3))");
  const char *large = add (
      store, HAZARD,
      "POLYGON((136 37,137 37,137 38,136 38),(136.6 37.6,136.8 37.6,136.8 37.8,136.6 37.8))");
  g_autoptr (HonbuScene) scene = look_at_noto (store, 0);

  g_assert_cmpstr (find_shape (scene, store, AT (136.2, 37.12)), ==, road);
  g_assert_cmpstr (find_shape (scene, store, AT (136.2, 37.2)), ==, small);
  g_assert_cmpstr (find_shape (scene, store, AT (136.5, 37.5)), ==, large);
  g_assert_null (find_shape (scene, store, AT (136.7, 37.7)));
  g_assert_null (honbu_scene_find_symbol (scene, AT (136.5, 37.5)));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/scene/pixels-and-positions-agree-with-map-tiles",
                   test_pixels_and_positions_agree_with_map_tiles);
  g_test_add_func ("/scene/fitting-one-point-stops-at-the-zoom-limit",
                   test_fitting_one_point_stops_at_the_zoom_limit);
  g_test_add_func ("/scene/the-projection-is-mercators-to-a-micrometre",
                   test_the_projection_is_mercators_to_a_micrometre);
  g_test_add_func ("/scene/a-symbol-is-found-under-the-pointer-unless-hidden",
                   test_a_symbol_is_found_under_the_pointer_unless_hidden);
  g_test_add_func ("/scene/a-line-is-found-within-a-few-pixels",
                   test_a_line_is_found_within_a_few_pixels);
  g_test_add_func ("/scene/the-topmost-shape-is-found-and-a-hole-is-empty",
                   test_the_topmost_shape_is_found_and_a_hole_is_empty);

  return g_test_run ();
}
