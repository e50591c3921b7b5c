/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "model/honbu-ogr.h"
#include "model/honbu-sketch.h"

#define AT(lon, lat) ((HonbuPosition){ lon, lat })

/* NULL for an empty sketch. */
static void
assert_drawn (HonbuSketch *sketch, const char *expected)
{
  g_autoptr (HonbuGeometry) geometry = NULL;

  g_assert_true (honbu_sketch_to_geometry (sketch, &geometry, NULL));

  g_autofree char *wkt = geometry != NULL ? honbu_geometry_to_wkt (geometry) : NULL;

  g_assert_cmpstr (wkt, ==, expected);
}

static HonbuSketch *
start_from (const char *wkt)
{
  g_autoptr (HonbuGeometry) geometry = support_geometry (wkt);

  return honbu_sketch_new (HONBU_SHAPE_POINT, geometry);
}

static void
test_a_second_click_moves_a_point (void)
{
  g_autoptr (HonbuSketch) sketch = honbu_sketch_new (HONBU_SHAPE_POINT, NULL);

  assert_drawn (sketch, NULL);
  honbu_sketch_add (sketch, AT (1, 2));
  honbu_sketch_add (sketch, AT (3, 4));
  assert_drawn (sketch, "POINT (3 4)");
}

static void
test_an_area_needs_three_corners (void)
{
  g_autoptr (HonbuSketch) sketch = honbu_sketch_new (HONBU_SHAPE_AREA, NULL);
  HonbuGeometry *geometry = NULL;

  honbu_sketch_add (sketch, AT (0, 0));
  assert_drawn (sketch, "POINT (0 0)");
  honbu_sketch_add (sketch, AT (1, 0));
  ASSERT_FAILS (honbu_sketch_to_geometry (sketch, &geometry, &error), HONBU_ERROR_INVALID);
  honbu_sketch_add (sketch, AT (1, 1));
  assert_drawn (sketch, "POLYGON ((0 0,1 0,1 1,0 0))");
  g_assert_cmpuint (honbu_sketch_get_next (sketch, 2), ==, 0);
}

static void
test_every_step_undoes_and_redoes (void)
{
  static const char *const states[] = { "LINESTRING (0 0,4 0)",
                                        "LINESTRING (0 0,4 0,4 4)",
                                        "LINESTRING (0 0,2 1,4 0,4 4)",
                                        "LINESTRING (2 1,4 0,4 4)",
                                        "POLYGON ((2 1,4 0,4 4,2 1))",
                                        "POINT (2 1)",
                                        NULL };
  g_autoptr (HonbuSketch) sketch = start_from (states[0]);

  honbu_sketch_add (sketch, AT (4, 4));
  honbu_sketch_insert_after (sketch, 0, AT (2, 1));
  honbu_sketch_remove (sketch, 0);
  honbu_sketch_set_shape (sketch, HONBU_SHAPE_AREA);
  honbu_sketch_set_shape (sketch, HONBU_SHAPE_POINT);
  honbu_sketch_clear (sketch);

  for (gsize i = G_N_ELEMENTS (states); i-- > 0; honbu_sketch_undo (sketch))
    assert_drawn (sketch, states[i]);
  g_assert_false (honbu_sketch_can_undo (sketch));
  for (gsize i = 0; i < G_N_ELEMENTS (states); i++, honbu_sketch_redo (sketch))
    assert_drawn (sketch, states[i]);
  g_assert_false (honbu_sketch_can_redo (sketch));
}

static void
test_trying_another_shape_loses_no_vertex (void)
{
  const char *original = "POLYGON ((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1))";
  g_autoptr (HonbuSketch) sketch = start_from (original);

  honbu_sketch_set_shape (sketch, HONBU_SHAPE_POINT);
  honbu_sketch_set_shape (sketch, HONBU_SHAPE_LINE);
  assert_drawn (sketch, "LINESTRING (0 0,9 0,9 9)");
  honbu_sketch_set_shape (sketch, HONBU_SHAPE_AREA);
  assert_drawn (sketch, original);
}

static void
test_a_new_step_forgets_what_was_undone (void)
{
  g_autoptr (HonbuSketch) sketch = start_from ("POINT(1 1)");

  honbu_sketch_add (sketch, AT (2, 2));
  honbu_sketch_undo (sketch);
  honbu_sketch_add (sketch, AT (3, 3));
  g_assert_false (honbu_sketch_can_redo (sketch));
  honbu_sketch_undo (sketch);
  assert_drawn (sketch, "POINT (1 1)");
}

static void
test_a_drag_is_one_step_and_keeps_holes (void)
{
  const char *original = "POLYGON ((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1))";
  g_autoptr (HonbuSketch) sketch = start_from (original);

  honbu_sketch_move (sketch, 3, AT (4, 1), FALSE);
  honbu_sketch_move (sketch, 3, AT (3, 1), TRUE);
  assert_drawn (sketch, "POLYGON ((0 0,9 0,9 9,0 0),(3 1,8 1,8 4,3 1))");
  honbu_sketch_undo (sketch);
  assert_drawn (sketch, original);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/sketch/a-second-click-moves-a-point", test_a_second_click_moves_a_point);
  g_test_add_func ("/sketch/an-area-needs-three-corners", test_an_area_needs_three_corners);
  g_test_add_func ("/sketch/every-step-undoes-and-redoes", test_every_step_undoes_and_redoes);
  g_test_add_func ("/sketch/trying-another-shape-loses-no-vertex",
                   test_trying_another_shape_loses_no_vertex);
  g_test_add_func ("/sketch/a-new-step-forgets-what-was-undone",
                   test_a_new_step_forgets_what_was_undone);
  g_test_add_func ("/sketch/a-drag-is-one-step-and-keeps-holes",
                   test_a_drag_is_one_step_and_keeps_holes);

  return g_test_run ();
}
