/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <math.h>

#include "model/honbu-ogr.h"
#include "model/honbu-wkb.h"

#define RING_WITH_HOLE "POLYGON ((0 0,9 0,9 9,0 9,0 0),(3 3,6 3,6 6,3 6,3 3))"

static void
test_shapes_survive_wkt_and_wkb (void)
{
  static const char *const shapes[] = {
    "POINT (136.123456789 37.5)",
    "MULTIPOINT ((1 2),(3 4))",
    "LINESTRING (1 2,3 4)",
    "MULTILINESTRING ((1 2,3 4),(5 6,7 8))",
    RING_WITH_HOLE,
    "MULTIPOLYGON (((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1)),((20 0,21 0,21 1,20 0)))"
  };

  for (gsize i = 0; i < G_N_ELEMENTS (shapes); i++)
    {
      g_autoptr (HonbuGeometry) geometry = support_geometry (shapes[i]);
      g_autoptr (GBytes) wkb = honbu_geometry_to_wkb (geometry);
      g_autoptr (HonbuGeometry) back = honbu_geometry_from_wkb (g_bytes_get_data (wkb, NULL),
                                                                g_bytes_get_size (wkb), NULL);
      g_autofree char *wkt = honbu_geometry_to_wkt (back);

      g_assert_true (honbu_geometry_equal (geometry, back));
      g_assert_cmpstr (wkt, ==, shapes[i]);
    }
}

static void
test_rings_are_closed_and_positions_rounded (void)
{
  g_autoptr (HonbuGeometry) open = support_geometry ("POLYGON((0 0,1.00000000004 0,1 1))");
  g_autoptr (HonbuGeometry) closed = support_geometry ("POLYGON((0 0,1 0,1 1,0 0))");
  g_autoptr (HonbuGeometry) line = support_geometry ("LINESTRING(0 0,1 0,1 1,0 0)");

  g_assert_true (honbu_geometry_equal (open, closed));
  g_assert_false (honbu_geometry_equal (line, closed));
}

static void
test_unusable_shapes_are_refused (void)
{
  static const char *const shapes[] = { "",
                                        "POINT EMPTY",
                                        "POINT(181 91)",
                                        "POINT(1 2) more",
                                        "LINESTRING(1 2)",
                                        "POLYGON((0 0,1 1,0 0))" };

  for (gsize i = 0; i < G_N_ELEMENTS (shapes); i++)
    ASSERT_FAILS (honbu_geometry_from_wkt (shapes[i], &error), HONBU_ERROR_INVALID);
  ASSERT_FAILS (honbu_geometry_new_point ((HonbuPosition){ NAN, 37 }, &error), HONBU_ERROR_INVALID);
  ASSERT_FAILS (
      honbu_geometry_from_wkt ("GEOMETRYCOLLECTION(POINT(1 2),LINESTRING(1 2,3 4))", &error),
      HONBU_ERROR_UNSUPPORTED);
}

static void
test_a_box_meets_the_shape_not_its_bounds (void)
{
  g_autoptr (HonbuGeometry) area = support_geometry (RING_WITH_HOLE);
  g_autoptr (HonbuGeometry) line = support_geometry ("LINESTRING(0 0,9 9)");

  g_assert_true (honbu_geometry_meets_bounds (area, &(HonbuBounds){ 1, 1, 2, 2 }));
  g_assert_false (honbu_geometry_meets_bounds (area, &(HonbuBounds){ 4, 4, 5, 5 }));
  g_assert_true (honbu_geometry_meets_bounds (line, &(HonbuBounds){ 4, 4, 5, 5 }));
  g_assert_false (honbu_geometry_meets_bounds (line, &(HonbuBounds){ 7, 1, 8, 2 }));
}

static void
test_a_lines_symbol_sits_on_it (void)
{
  g_autoptr (HonbuGeometry) bent = support_geometry ("LINESTRING(0 0,0 8,4 8,4 0)");
  HonbuPosition anchor = honbu_geometry_get_anchor (bent);

  g_assert_cmpfloat (anchor.lon, ==, 2);
  g_assert_cmpfloat (anchor.lat, ==, 8);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/geometry/shapes-survive-wkt-and-wkb", test_shapes_survive_wkt_and_wkb);
  g_test_add_func ("/geometry/rings-are-closed-and-positions-rounded",
                   test_rings_are_closed_and_positions_rounded);
  g_test_add_func ("/geometry/unusable-shapes-are-refused", test_unusable_shapes_are_refused);
  g_test_add_func ("/geometry/a-box-meets-the-shape-not-its-bounds",
                   test_a_box_meets_the_shape_not_its_bounds);
  g_test_add_func ("/geometry/a-lines-symbol-sits-on-it", test_a_lines_symbol_sits_on_it);

  return g_test_run ();
}
