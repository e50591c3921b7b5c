/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-viewport.h"

#include <math.h>

#define MAX_LATITUDE 85.0511287798
#define EQUATOR_METRES 40075016.686
#define RADIANS (G_PI / 180)

HonbuPoint
honbu_mercator_project (HonbuPosition position)
{
  double latitude = CLAMP (position.lat, -MAX_LATITUDE, MAX_LATITUDE) * RADIANS;

  return (HonbuPoint){ position.lon / 360 + 0.5, 0.5 - asinh (tan (latitude)) / (2 * G_PI) };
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
