/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "fax/honbu-placer.h"

static const HonbuPoint pixels[] = {
  { 100, 100 }, { 1600, 1000 }, { 1600, 100 }, { 100, 1000 }, { 800, 500 },
};

static HonbuPosition
locate (HonbuPoint pixel)
{
  HonbuPoint origin = honbu_mercator_project ((HonbuPosition){ 136.9, 37.4 });

  return honbu_mercator_unproject (
      (HonbuPoint){ origin.x + pixel.x / 204 * 2.5e-5, origin.y + pixel.y / 98 * 2.5e-5 });
}

static HonbuPlacer *
new_placer (guint n_points)
{
  g_autoptr (HonbuPage) page = honbu_page_new (1728, 1143, 204, 98, 1, NULL);
  g_autoptr (GArray) none = g_array_new (FALSE, FALSE, sizeof (HonbuControlPoint));
  HonbuPlacer *placer = honbu_placer_new (page, none);

  for (guint i = 0; i < n_points; i++)
    {
      honbu_placer_pick_pixel (placer, pixels[i]);
      honbu_placer_pick_position (placer, locate (pixels[i]));
    }
  return placer;
}

static void
assert_starts (char *text, const char *start)
{
  g_autofree char *owned = text;
  g_autofree char *head = g_strndup (owned, strlen (start));

  g_assert_cmpstr (head, ==, start);
}

static void
test_transform (void)
{
  g_autoptr (HonbuPlacer) placer = new_placer (3);

  assert_starts (honbu_placer_describe (placer), "Placed by 3 points: moved, turned and stretched");
  assert_starts (honbu_placer_describe_point (placer, 2), "Point 3");

  honbu_placer_remove (placer, 0);
  assert_starts (honbu_placer_describe (placer), "Placed by 2 points: moved, turned and scaled");

  honbu_placer_remove (placer, 1);
  g_assert_null (honbu_placer_get_registration (placer));
}

static void
test_worst (void)
{
  g_autoptr (HonbuPlacer) placer = new_placer (G_N_ELEMENTS (pixels));

  honbu_placer_move_position (placer, 4, locate ((HonbuPoint){ 900, 500 }));
  for (guint i = 0; i < G_N_ELEMENTS (pixels); i++)
    g_assert_cmpint (honbu_placer_is_worst (placer, i), ==, i == 4);

  honbu_placer_move_pixel (placer, 4, (HonbuPoint){ 900, 500 });
  for (guint i = 0; i < G_N_ELEMENTS (pixels); i++)
    g_assert_false (honbu_placer_is_worst (placer, i));
  assert_starts (honbu_placer_describe_point (placer, 4), "5: off by 0 m");
}

static void
test_half_pair (void)
{
  g_autoptr (HonbuPlacer) placer = new_placer (2);

  honbu_placer_pick_pixel (placer, pixels[2]);
  honbu_placer_move_position (placer, 2, locate (pixels[3]));
  honbu_placer_remove (placer, 0);
  assert_starts (honbu_placer_describe (placer), "Point 2: now click the same place on the map");

  honbu_placer_pick_position (placer, locate (pixels[2]));

  g_autoptr (GArray) points = honbu_placer_dup_points (placer);

  g_assert_cmpuint (points->len, ==, 2);
  for (guint i = 0; i < points->len; i++)
    g_assert_cmpfloat (
        honbu_position_get_distance (g_array_index (points, HonbuControlPoint, i).position,
                                     locate (g_array_index (points, HonbuControlPoint, i).pixel)),
        <, 0.1);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/placer/transform-follows-the-points", test_transform);
  g_test_add_func ("/placer/worst-point-stands-out", test_worst);
  g_test_add_func ("/placer/removing-keeps-pairs-together", test_half_pair);
  return g_test_run ();
}
