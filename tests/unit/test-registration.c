/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <math.h>

#include "fax/honbu-registration.h"

/* How the sheet truly lies: turned by @angle, and with its height stretched. */
typedef struct
{
  double angle;
  double stretch;
} Truth;

static const HonbuPoint corners[] = { { 100, 100 }, { 1600, 1000 }, { 1600, 100 }, { 100, 1000 } };

static HonbuPage *
new_page (void)
{
  return honbu_page_new (1728, 1143, 204, 98, 1, NULL);
}

/* About 800 m to the inch, near Wajima. */
static HonbuPosition
locate (Truth truth, HonbuPoint pixel)
{
  HonbuPoint origin = honbu_mercator_project ((HonbuPosition){ 136.9, 37.4 });
  double x = pixel.x / 204 * 2.5e-5;
  double y = pixel.y / 98 * 2.5e-5 * truth.stretch;

  return honbu_mercator_unproject (
      (HonbuPoint){ origin.x + x * cos (truth.angle) - y * sin (truth.angle),
                    origin.y + x * sin (truth.angle) + y * cos (truth.angle) });
}

static HonbuRegistration
fit (const HonbuPage *page, Truth truth, const HonbuPoint *pixels, guint count)
{
  HonbuControlPoint points[G_N_ELEMENTS (corners)];
  HonbuRegistration registration;

  for (guint i = 0; i < count; i++)
    points[i] = (HonbuControlPoint){ pixels[i], locate (truth, pixels[i]) };
  g_assert_true (honbu_registration_fit (&registration, page, points, count, NULL));
  return registration;
}

static void
assert_places (const HonbuRegistration *registration, const HonbuPage *page, Truth truth)
{
  HonbuPoint mark = { 1400, 300 };
  HonbuPosition found = honbu_registration_locate (registration, page, mark);

  g_assert_cmpfloat_with_epsilon (found.lon, locate (truth, mark).lon, 1e-7);
  g_assert_cmpfloat_with_epsilon (found.lat, locate (truth, mark).lat, 1e-7);
}

static void
test_two_points_place_a_page_at_any_angle (void)
{
  g_autoptr (HonbuPage) page = new_page ();

  for (guint degrees = 0; degrees < 360; degrees += 15)
    {
      Truth truth = { degrees * G_PI / 180, 1 };
      HonbuRegistration registration = fit (page, truth, corners, 2);

      assert_places (&registration, page, truth);
      g_assert_true (registration.exact);
      g_assert_cmpfloat (registration.precision_m, >, 10);
    }
}

static void
test_more_points_undo_a_stretch (void)
{
  g_autoptr (HonbuPage) page = new_page ();
  Truth truth = { 0.3, 1.2 };

  for (guint count = 3; count <= 4; count++)
    {
      HonbuRegistration registration = fit (page, truth, corners, count);

      assert_places (&registration, page, truth);
      g_assert_cmpfloat (registration.error_m, ==, 0);
      g_assert_cmpint (registration.exact, ==, count == 3);
    }
}

static void
test_points_along_one_road_still_place_it (void)
{
  static const HonbuPoint road[] = { { 100, 100 }, { 600, 400 }, { 1600, 1000 } };
  g_autoptr (HonbuPage) page = new_page ();
  Truth truth = { 1, 1 };
  HonbuRegistration registration = fit (page, truth, road, G_N_ELEMENTS (road));

  assert_places (&registration, page, truth);
}

static void
test_mirrored_points_show_as_a_large_error (void)
{
  g_autoptr (HonbuPage) page = new_page ();
  HonbuRegistration registration = fit (page, (Truth){ 0, -1 }, corners, 3);
  const cairo_matrix_t flat = honbu_homography_linearise (&registration.paper_to_world,
                                                          (HonbuPoint){ 0, 0 });
  const cairo_matrix_t *matrix = &flat;

  g_assert_cmpfloat (matrix->xx * matrix->yy - matrix->xy * matrix->yx, >, 0);
  g_assert_cmpfloat (registration.error_m, >, 1000);
  g_assert_false (registration.exact);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/registration/two-points-place-a-page-at-any-angle",
                   test_two_points_place_a_page_at_any_angle);
  g_test_add_func ("/registration/more-points-undo-a-stretch", test_more_points_undo_a_stretch);
  g_test_add_func ("/registration/points-along-one-road-still-place-it",
                   test_points_along_one_road_still_place_it);
  g_test_add_func ("/registration/mirrored-points-show-as-a-large-error",
                   test_mirrored_points_show_as_a_large_error);

  return g_test_run ();
}
