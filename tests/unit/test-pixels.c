/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <math.h>

#include "render/honbu-pixels.h"

#define SIDE 60
#define FILL 0x00FF00
#define EDGE 0xFF0000

/* A star with a hole, of any size up to the limit, which may hang over any edge of the view. */
static HonbuGeometry *
make_star (GRand *chance, const HonbuViewport *view)
{
  g_auto (HonbuGeometryBuilder) builder;
  HonbuPoint centre = { g_rand_double_range (chance, -10, SIDE + 10),
                        g_rand_double_range (chance, -10, SIDE + 10) };
  double radius = g_rand_double_range (chance, 2, HONBU_PIXELS_MAX_AREA / 2.0);
  int corners = g_rand_int_range (chance, 3, 30);

  honbu_geometry_builder_init (&builder);
  for (int ring = 0; ring < 2; ring++)
    {
      honbu_geometry_builder_begin_path (&builder, ring > 0);
      for (int i = 0; i < corners; i++)
        {
          double reach = radius * g_rand_double_range (chance, 0.6, 1) / (1 + 3 * ring);
          double angle = 2 * G_PI * i / corners;

          honbu_geometry_builder_add (
              &builder,
              honbu_viewport_unproject (view, (HonbuPoint){ centre.x + reach * cos (angle),
                                                            centre.y + reach * sin (angle) }));
        }
    }
  return honbu_geometry_builder_end (&builder, HONBU_SHAPE_AREA, NULL);
}

static cairo_t *
new_context (int scale)
{
  g_autoptr (cairo_surface_t) image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, SIDE * scale,
                                                                  SIDE * scale);

  cairo_surface_set_device_scale (image, scale, scale);
  return cairo_create (image);
}

/* Adds up how far the two pictures differ, and how much ink the first has. */
static void
weigh (cairo_t *reference, cairo_t *other, double *difference, double *ink)
{
  cairo_surface_t *image = cairo_get_target (reference);
  const guint8 *first = cairo_image_surface_get_data (image);
  const guint8 *second = cairo_image_surface_get_data (cairo_get_target (other));

  for (int i = 0;
       i < cairo_image_surface_get_stride (image) * cairo_image_surface_get_height (image); i++)
    {
      *difference += abs (first[i] - second[i]);
      *ink += first[i];
    }
}

static void
test_areas_come_out_as_cairo_draws_them (void)
{
  g_autoptr (GRand) chance = g_rand_new_with_seed (3);
  HonbuViewport view = { honbu_mercator_project ((HonbuPosition){ 137, 37 }), 1e6, SIDE, SIDE };

  for (int scale = 1; scale <= 2; scale++)
    {
      double difference = 0;
      double ink = 0;

      for (int i = 0; i < 100; i++)
        {
          g_autoptr (HonbuGeometry) star = make_star (chance, &view);
          g_autoptr (cairo_t) reference = new_context (scale);
          g_autoptr (cairo_t) quick = new_context (scale);
          HonbuPixels *sheet = honbu_pixels_new (quick, &view);

          honbu_pixels_draw_area (sheet, star, honbu_ink_of (FILL, 0.5), FALSE,
                                  honbu_ink_of (EDGE, 1), 1.25);
          honbu_pixels_finish (sheet, quick);

          cairo_set_fill_rule (reference, CAIRO_FILL_RULE_EVEN_ODD);
          cairo_set_line_join (reference, CAIRO_LINE_JOIN_ROUND);
          cairo_set_line_width (reference, 1.25);
          honbu_paint_trace (reference, &view, star);
          honbu_paint_set_colour (reference, FILL, 0.5);
          cairo_fill_preserve (reference);
          honbu_paint_set_colour (reference, EDGE, 1);
          cairo_stroke (reference);
          weigh (reference, quick, &difference, &ink);
        }
      g_assert_cmpfloat (difference / ink, <, 0.1);
    }
}

static void
test_a_dot_is_the_same_either_way (void)
{
  HonbuViewport view = { { 0.5, 0.5 }, 1e6, SIDE, SIDE };
  g_autoptr (cairo_t) reference = new_context (2);
  g_autoptr (cairo_t) quick = new_context (2);
  HonbuPixels *sheet = honbu_pixels_new (quick, &view);
  const HonbuPoint centres[] = { { 0, 0 }, { 20, 30 }, { SIDE + 2, SIDE - 1 }, { -20, 5 } };
  double difference = 0;
  double ink = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (centres); i++)
    {
      honbu_paint_dot (reference, centres[i], i % 2 ? FILL : EDGE);
      honbu_pixels_draw_dot (sheet, centres[i], i % 2 ? FILL : EDGE);
    }
  honbu_pixels_finish (sheet, quick);
  weigh (reference, quick, &difference, &ink);
  g_assert_cmpfloat (difference / ink, <, 0.01);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/pixels/areas-come-out-as-cairo-draws-them",
                   test_areas_come_out_as_cairo_draws_them);
  g_test_add_func ("/pixels/a-dot-is-the-same-either-way", test_a_dot_is_the_same_either_way);

  return g_test_run ();
}
