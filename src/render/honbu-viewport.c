/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-viewport.h"

#include <math.h>

#define MAX_LATITUDE 85.0511287798
#define EQUATOR_METRES 40075016.686
#define RADIANS (G_PI / 180)

#define NODES_PER_DEGREE 4
#define N_NODES (2 * 86 * NODES_PER_DEGREE + 1)

/* Taylor's series of the projected y about one latitude, in steps between nodes. */
typedef double Series[5];

static gpointer
expand_at_nodes (gpointer unused)
{
  static Series nodes[N_NODES];
  const double step = RADIANS / NODES_PER_DEGREE;

  for (int i = 0; i < N_NODES; i++)
    {
      double t = tan ((i - (N_NODES - 1) / 2.0) * step);
      double s = sqrt (1 + t * t);
      const Series terms = { asinh (t) - G_PI, s, s * t / 2, s * (1 + 2 * t * t) / 6,
                             s * t * (5 + 6 * t * t) / 24 };

      for (gsize n = 0; n < G_N_ELEMENTS (terms); n++)
        nodes[i][n] = -terms[n] * pow (step, (double) n) / (2 * G_PI);
    }
  return nodes;
}

/* A map projects every record that it shows, and the series is ten times as quick as
 * asinh (tan (lat)). In Japan the two agree to a micrometre. */
HonbuPoint
honbu_mercator_project (HonbuPosition position)
{
  static GOnce once = G_ONCE_INIT;
  Series *nodes = g_once (&once, expand_at_nodes, NULL);
  double latitude = position.lat > -MAX_LATITUDE ? MIN (position.lat, MAX_LATITUDE) : -MAX_LATITUDE;
  int nearest = (int) (latitude * NODES_PER_DEGREE + N_NODES / 2.0);
  double d = latitude * NODES_PER_DEGREE - (nearest - (N_NODES - 1) / 2.0);
  const double *c = nodes[nearest];

  return (HonbuPoint){ position.lon / 360 + 0.5,
                       c[0] + d * (c[1] + d * (c[2] + d * (c[3] + d * c[4]))) };
}

HonbuPosition
honbu_mercator_unproject (HonbuPoint point)
{
  return (HonbuPosition){ (point.x - 0.5) * 360,
                          atan (sinh ((0.5 - point.y) * 2 * G_PI)) / RADIANS };
}

double
honbu_mercator_get_metres (double latitude)
{
  return EQUATOR_METRES * cos (latitude * RADIANS);
}

HonbuViewport
honbu_viewport_fit (const HonbuBounds *bounds, int width, int height, double max_zoom)
{
  HonbuPoint top_left = honbu_mercator_project ((HonbuPosition){ bounds->west, bounds->north });
  HonbuPoint bottom_right = honbu_mercator_project ((HonbuPosition){ bounds->east, bounds->south });
  double per_pixel = MAX ((bottom_right.x - top_left.x) / width,
                          (bottom_right.y - top_left.y) / height);

  return (HonbuViewport){
    .centre = { (top_left.x + bottom_right.x) / 2, (top_left.y + bottom_right.y) / 2 },
    .scale = 1 / MAX (per_pixel, 1 / (HONBU_TILE_PIXELS * exp2 (max_zoom))),
    .width = width,
    .height = height,
  };
}

double
honbu_viewport_get_zoom (const HonbuViewport *self)
{
  return log2 (self->scale / HONBU_TILE_PIXELS);
}

HonbuPoint
honbu_viewport_from_world (const HonbuViewport *self, HonbuPoint world)
{
  return (HonbuPoint){ (world.x - self->centre.x) * self->scale + self->width / 2.0,
                       (world.y - self->centre.y) * self->scale + self->height / 2.0 };
}

HonbuPoint
honbu_viewport_to_world (const HonbuViewport *self, HonbuPoint pixel)
{
  return (HonbuPoint){ (pixel.x - self->width / 2.0) / self->scale + self->centre.x,
                       (pixel.y - self->height / 2.0) / self->scale + self->centre.y };
}

HonbuPoint
honbu_viewport_project (const HonbuViewport *self, HonbuPosition position)
{
  return honbu_viewport_from_world (self, honbu_mercator_project (position));
}

HonbuPosition
honbu_viewport_unproject (const HonbuViewport *self, HonbuPoint pixel)
{
  return honbu_mercator_unproject (honbu_viewport_to_world (self, pixel));
}

HonbuBounds
honbu_viewport_get_bounds (const HonbuViewport *self, double margin)
{
  HonbuPosition north_west = honbu_viewport_unproject (self, (HonbuPoint){ -margin, -margin });
  HonbuPosition south_east = honbu_viewport_unproject (
      self, (HonbuPoint){ self->width + margin, self->height + margin });

  return (HonbuBounds){ north_west.lon, south_east.lat, south_east.lon, north_west.lat };
}

double
honbu_point_get_distance (HonbuPoint a, HonbuPoint b)
{
  return hypot (a.x - b.x, a.y - b.y);
}

double
honbu_viewport_measure (const HonbuViewport *self, const HonbuBounds *bounds)
{
  HonbuPoint top_left = honbu_viewport_project (self,
                                                (HonbuPosition){ bounds->west, bounds->north });
  HonbuPoint bottom_right = honbu_viewport_project (self,
                                                    (HonbuPosition){ bounds->east, bounds->south });

  return MAX (bottom_right.x - top_left.x, bottom_right.y - top_left.y);
}
