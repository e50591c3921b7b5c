/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-pixels.h"

#include <math.h>

#define DOT_PIXELS 10

/* Room round an area for its edge, in logical pixels. */
#define PADDING 3

struct HonbuPixels
{
  HonbuViewport viewport; /* in the sheet's own pixels */
  double scale;
  cairo_surface_t *surface;
  cairo_t *cr;
  guint32 *data;
  gsize stride; /* in pixels */

  /* The area in hand, within its own box. A crossing is where a row enters or leaves it. */
  cairo_rectangle_int_t box;
  GByteArray *crossings;
  GByteArray *coverage;

  cairo_surface_t *dot;
  guint32 dot_colour;
};

static guint32
scale_ink (HonbuInk ink, guint32 share)
{
  guint32 even = (ink & 0xFF00FFU) * share + 0x800080U;
  guint32 odd = (ink >> 8 & 0xFF00FFU) * share + 0x800080U;

  return ((even + (even >> 8 & 0xFF00FFU)) >> 8 & 0xFF00FFU)
         | ((odd + (odd >> 8 & 0xFF00FFU)) & 0xFF00FF00U);
}

static inline void
lay (guint32 *pixel, HonbuInk ink, gboolean replace)
{
  *pixel = replace || ink >> 24 == 0xFF ? ink : ink + scale_ink (*pixel, 0xFF - (ink >> 24));
}

/* Quicker than the library's, for numbers that are known to be small. */
static inline int
floor_int (double number)
{
  int truncated = (int) number;

  return truncated - (number < truncated);
}

static guint32 *
get_pixels (cairo_surface_t *image)
{
  return (void *) cairo_image_surface_get_data (image);
}

/* What of @box lies on the sheet. */
static cairo_rectangle_int_t
clip (const HonbuPixels *self, cairo_rectangle_int_t box)
{
  int left = MAX (box.x, 0);
  int top = MAX (box.y, 0);

  return (cairo_rectangle_int_t){ left, top, MIN (box.x + box.width, self->viewport.width) - left,
                                  MIN (box.y + box.height, self->viewport.height) - top };
}

static guint32 *
get_row (const HonbuPixels *self, int y)
{
  return self->data + (gsize) y * self->stride;
}

static void
note_crossings (HonbuPixels *self, HonbuPoint from, HonbuPoint to)
{
  int end = floor_int (MAX (from.y, to.y) + 0.5);

  for (int row = floor_int (MIN (from.y, to.y) + 0.5); row < end; row++)
    {
      double x = from.x + (to.x - from.x) * (row + 0.5 - from.y) / (to.y - from.y);

      self->crossings->data[row * self->box.width + floor_int (x + 0.5)] ^= 1;
    }
}

/* Steps along the longer direction, and shares the line's width among the pixels across it. */
static void
note_edge (HonbuPixels *self, HonbuPoint from, HonbuPoint to, double width)
{
  gboolean steep = fabs (to.y - from.y) > fabs (to.x - from.x);
  HonbuPoint a = steep ? (HonbuPoint){ from.y, from.x } : from;
  HonbuPoint b = steep ? (HonbuPoint){ to.y, to.x } : to;
  int end = floor_int (MAX (a.x, b.x) + 0.5);

  for (int along = floor_int (MIN (a.x, b.x) + 0.5); along < end; along++)
    {
      double slope = (b.y - a.y) / (b.x - a.x);
      double middle = a.y + slope * (along + 0.5 - a.x);
      double reach = width / 2 * (1 + (G_SQRT2 - 1) * slope * slope);

      for (int across = floor_int (middle - reach); across < middle + reach; across++)
        {
          guint8 *cell = &self->coverage->data[steep ? along * self->box.width + across
                                                     : across * self->box.width + along];
          double share = MIN (across + 1, middle + reach) - MAX (across, middle - reach);

          *cell = MAX (*cell, (guint8) (share * 0xFF));
        }
    }
}

/* Held a pixel inside the padding, whatever rounding does. */
static HonbuPoint
project_into_box (const HonbuPixels *self, HonbuPosition position)
{
  HonbuPoint point = honbu_viewport_project (&self->viewport, position);
  double inset = PADDING * self->scale - 1;

  return (HonbuPoint){ CLAMP (point.x - self->box.x, inset, self->box.width - inset),
                       CLAMP (point.y - self->box.y, inset, self->box.height - inset) };
}

static void
open_box (HonbuPixels *self, const HonbuBounds *bounds)
{
  HonbuPoint first = honbu_viewport_project (&self->viewport,
                                             (HonbuPosition){ bounds->west, bounds->north });
  HonbuPoint last = honbu_viewport_project (&self->viewport,
                                            (HonbuPosition){ bounds->east, bounds->south });
  int padding = (int) (PADDING * self->scale);
  int left = floor_int (first.x) - padding;
  int top = floor_int (first.y) - padding;

  self->box = (cairo_rectangle_int_t){ left, top, floor_int (last.x) + padding + 1 - left,
                                       floor_int (last.y) + padding + 1 - top };

  guint cells = (guint) (self->box.width * self->box.height);

  memset (g_byte_array_set_size (self->crossings, cells)->data, 0, cells);
  memset (g_byte_array_set_size (self->coverage, cells)->data, 0, cells);
}

static void
paint_box (HonbuPixels *self, HonbuInk fill, gboolean replace, HonbuInk edge)
{
  cairo_rectangle_int_t shown = clip (self, self->box);

  for (int y = shown.y; y < shown.y + shown.height; y++)
    {
      guint32 *row = get_row (self, y);
      int cell = (y - self->box.y) * self->box.width;
      guint8 inside = 0;

      for (int x = self->box.x; x < shown.x + shown.width; x++, cell++)
        {
          inside ^= self->crossings->data[cell];
          if (x >= 0 && inside && fill != 0)
            lay (&row[x], fill, replace);
          if (x >= 0 && self->coverage->data[cell] != 0)
            lay (&row[x], scale_ink (edge, self->coverage->data[cell]), FALSE);
        }
    }
}

HonbuInk
honbu_ink_mix (const double rgb[3], double alpha)
{
  HonbuInk ink = (guint32) (alpha * 0xFF + 0.5);

  for (guint i = 0; i < 3; i++)
    ink = ink << 8 | (guint32) (CLAMP (rgb[i], 0, 1) * alpha * 0xFF + 0.5);
  return ink;
}

HonbuInk
honbu_ink_of (guint32 colour, double alpha)
{
  return scale_ink (0xFF000000U | colour, (guint32) (alpha * 0xFF + 0.5));
}

HonbuPixels *
honbu_pixels_new (cairo_t *target, const HonbuViewport *viewport)
{
  HonbuPixels *self = g_new0 (HonbuPixels, 1);
  int scale = (int) ceil (honbu_paint_get_resolution (target));

  self->scale = scale;
  self->viewport = (HonbuViewport){ viewport->centre, viewport->scale * scale,
                                    viewport->width * scale, viewport->height * scale };
  self->surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, self->viewport.width,
                                              self->viewport.height);
  cairo_surface_set_device_scale (self->surface, scale, scale);
  self->cr = cairo_create (self->surface);
  self->data = get_pixels (self->surface);
  self->stride = (gsize) cairo_image_surface_get_stride (self->surface) / sizeof (guint32);
  self->crossings = g_byte_array_new ();
  self->coverage = g_byte_array_new ();

  /* Cairo could not make it, and will say so of the target. */
  if (self->data == NULL)
    self->viewport.width = self->viewport.height = 0;
  else
    cairo_surface_mark_dirty (self->surface);
  return self;
}

void
honbu_pixels_finish (HonbuPixels *self, cairo_t *target)
{
  cairo_destroy (self->cr);
  cairo_surface_mark_dirty (self->surface);
  cairo_save (target);
  cairo_set_source_surface (target, self->surface, 0, 0);
  cairo_paint (target);
  cairo_restore (target);

  cairo_surface_destroy (self->surface);
  g_clear_pointer (&self->dot, cairo_surface_destroy);
  g_byte_array_unref (self->crossings);
  g_byte_array_unref (self->coverage);
  g_free (self);
}

cairo_t *
honbu_pixels_get_context (HonbuPixels *self)
{
  return self->cr;
}

void
honbu_pixels_fill_square (HonbuPixels *self,
                          HonbuPoint corner,
                          double side,
                          HonbuInk ink,
                          gboolean replace)
{
  int length = (int) (side * self->scale);
  cairo_rectangle_int_t shown = clip (
      self, (cairo_rectangle_int_t){ floor_int (corner.x * self->scale),
                                     floor_int (corner.y * self->scale), length, length });

  for (int y = shown.y; y < shown.y + shown.height; y++)
    for (int x = shown.x; x < shown.x + shown.width; x++)
      lay (&get_row (self, y)[x], ink, replace);
}

void
honbu_pixels_draw_area (HonbuPixels *self,
                        const HonbuGeometry *area,
                        HonbuInk fill,
                        gboolean replace,
                        HonbuInk edge,
                        double edge_width)
{
  g_return_if_fail (edge_width * G_SQRT2 / 2 < PADDING - 1);

  open_box (self, &area->bounds);
  for (const HonbuPath *ring = area->paths; ring < area->paths + area->n_paths; ring++)
    {
      HonbuPoint from = project_into_box (self, area->positions[ring->first]);

      for (guint i = 1; i < ring->length; i++)
        {
          HonbuPoint to = project_into_box (self, area->positions[ring->first + i]);

          note_crossings (self, from, to);
          if (edge != 0)
            note_edge (self, from, to, edge_width * self->scale);
          from = to;
        }
    }
  paint_box (self, fill, replace, edge);
}

void
honbu_pixels_draw_dot (HonbuPixels *self, HonbuPoint centre, guint32 colour)
{
  int side = (int) (DOT_PIXELS * self->scale);

  if (self->dot == NULL || self->dot_colour != colour)
    {
      g_clear_pointer (&self->dot, cairo_surface_destroy);
      self->dot = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, side, side);
      self->dot_colour = colour;
      cairo_surface_set_device_scale (self->dot, self->scale, self->scale);

      g_autoptr (cairo_t) pen = cairo_create (self->dot);

      honbu_paint_dot (pen, (HonbuPoint){ DOT_PIXELS / 2.0, DOT_PIXELS / 2.0 }, colour);
    }

  const guint32 *dot = get_pixels (self->dot);
  cairo_rectangle_int_t box = { floor_int (centre.x * self->scale + 0.5) - side / 2,
                                floor_int (centre.y * self->scale + 0.5) - side / 2, side, side };
  cairo_rectangle_int_t shown = clip (self, box);

  for (int y = shown.y; y < shown.y + shown.height; y++)
    for (int x = shown.x; x < shown.x + shown.width; x++)
      lay (&get_row (self, y)[x], dot[(y - box.y) * side + x - box.x], FALSE);
}
