/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

#define HONBU_TILE_PIXELS 256

/* x grows to the east or right, y to the south or down. */
typedef struct
{
  double x;
  double y;
} HonbuPoint;

/* Web Mercator, in which the whole world is the square from 0 to 1. */
HonbuPoint honbu_mercator_project (HonbuPosition position);
HonbuPosition honbu_mercator_unproject (HonbuPoint point);

/* The ground length of one unit of that square at a latitude. */
double honbu_mercator_get_metres (double latitude);

/* A rectangle of the world, in logical pixels. */
typedef struct
{
  HonbuPoint centre; /* in Web Mercator */
  double scale;      /* pixels across the whole world */
  int width;
  int height;
} HonbuViewport;

/* The closest view, up to @max_zoom, that shows all of @bounds. */
HonbuViewport
honbu_viewport_fit (const HonbuBounds *bounds, int width, int height, double max_zoom);

double honbu_viewport_get_zoom (const HonbuViewport *self);
HonbuPoint honbu_viewport_from_world (const HonbuViewport *self, HonbuPoint world);
HonbuPoint honbu_viewport_to_world (const HonbuViewport *self, HonbuPoint pixel);
HonbuPoint honbu_viewport_project (const HonbuViewport *self, HonbuPosition position);
HonbuPosition honbu_viewport_unproject (const HonbuViewport *self, HonbuPoint pixel);

/* What is in view, and within @margin pixels of it. */
HonbuBounds honbu_viewport_get_bounds (const HonbuViewport *self, double margin);

/* The longer side of @bounds, in pixels. */
double honbu_viewport_measure (const HonbuViewport *self, const HonbuBounds *bounds);

double honbu_point_get_distance (HonbuPoint a, HonbuPoint b);
