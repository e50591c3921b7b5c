/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-blot-path.h"

#include "model/honbu-ogr.h"

/* Half of the widest pen, and a little more */
#define MIDDLE_REACH 4

#define DRAWN_WIDTH 13
#define UNVISITED (-1)

typedef struct
{
  const HonbuBlot *blot;
  HonbuPlane mask;
  HonbuPlane evidence;
  int *sources; /* for each pixel, the one from which it was reached */
  int *queue;
} Flood;

static gboolean
is_evidence (const Flood *self, int pixel)
{
  return honbu_plane_has (&self->evidence, self->blot->x + pixel % self->mask.width,
                          self->blot->y + pixel / self->mask.width);
}

/* Returns the evidence that is reached last. */
static int
flood_from (const Flood *self, int start)
{
  static const int steps[][2] = { { 1, 0 }, { -1, 0 }, { 0, 1 },  { 0, -1 },
                                  { 1, 1 }, { 1, -1 }, { -1, 1 }, { -1, -1 } };
  int width = MAX (self->mask.width, 1);
  int n_queued = 1;
  int last = start;

  for (int i = 0; i < width * self->mask.height; i++)
    self->sources[i] = UNVISITED;
  self->queue[0] = self->sources[start] = start;

  for (int next = 0; next < n_queued; next++)
    {
      int pixel = self->queue[next];

      last = is_evidence (self, pixel) ? pixel : last;
      for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
        {
          int x = pixel % width + steps[i][0];
          int y = pixel / width + steps[i][1];

          if (honbu_plane_has (&self->mask, x, y) && self->sources[y * width + x] == UNVISITED)
            {
              self->sources[y * width + x] = pixel;
              self->queue[n_queued++] = y * width + x;
            }
        }
    }
  return last;
}

/* The shortest way hugs one edge of the ink. */
static HonbuPoint
find_middle (const Flood *self, int pixel)
{
  HonbuPoint sum = { 0 };
  int count = 0;

  for (int y = pixel / self->mask.width - MIDDLE_REACH;
       y <= pixel / self->mask.width + MIDDLE_REACH; y++)
    for (int x = pixel % self->mask.width - MIDDLE_REACH;
         x <= pixel % self->mask.width + MIDDLE_REACH; x++)
      if (honbu_plane_has (&self->mask, x, y))
        {
          sum = (HonbuPoint){ sum.x + x, sum.y + y };
          count++;
        }
  return (HonbuPoint){ self->blot->x + 0.5 + sum.x / MAX (count, 1),
                       self->blot->y + 0.5 + sum.y / MAX (count, 1) };
}

GArray *
honbu_blot_find_path (const HonbuBlot *blot, PIX *evidence)
{
  Flood flood = { blot, honbu_plane_of (blot->mask), honbu_plane_of (evidence) };
  GArray *path = g_array_new (FALSE, FALSE, sizeof (HonbuPoint));
  int n_pixels = flood.mask.width * flood.mask.height;
  int start = 0;

  while (start < n_pixels
         && !(honbu_plane_has (&flood.mask, start % flood.mask.width, start / flood.mask.width)
              && is_evidence (&flood, start)))
    start++;
  if (start >= n_pixels)
    return path;

  g_autofree int *sources = flood.sources = g_new0 (int, n_pixels);
  g_autofree int *queue = flood.queue = g_new (int, n_pixels);

  /* Whatever is farthest from anywhere is one end, and the farthest from that is the other. */
  start = flood_from (&flood, start);
  for (int pixel = flood_from (&flood, start);; pixel = sources[pixel])
    {
      HonbuPoint point = find_middle (&flood, pixel);

      g_array_append_val (path, point);
      if (pixel == start)
        return path;
    }
}

PIX *
honbu_path_draw (const GArray *path, PIX *like)
{
  PIX *drawn = pixCreateTemplate (like);

  for (guint i = 0; i < path->len; i++)
    honbu_mask_draw_line (drawn, g_array_index (path, HonbuPoint, i),
                          g_array_index (path, HonbuPoint, i), DRAWN_WIDTH);
  return drawn;
}

double
honbu_path_get_length (const GArray *path)
{
  double length = 0;

  for (guint i = 1; i < path->len; i++)
    length += honbu_point_get_distance (g_array_index (path, HonbuPoint, i - 1),
                                        g_array_index (path, HonbuPoint, i));
  return length;
}

GArray *
honbu_path_simplify (const GArray *path, double tolerance)
{
  g_autoptr (HonbuOgrGeometry) line = OGR_G_CreateGeometry (wkbLineString);
  GArray *simple = g_array_new (FALSE, FALSE, sizeof (HonbuPoint));

  for (guint i = 0; i < path->len; i++)
    OGR_G_AddPoint_2D (line, g_array_index (path, HonbuPoint, i).x,
                       g_array_index (path, HonbuPoint, i).y);

  g_autoptr (HonbuOgrGeometry) simplified = OGR_G_SimplifyPreserveTopology (line, tolerance);
  OGRGeometryH kept = simplified != NULL ? simplified : line;

  for (int i = 0; i < OGR_G_GetPointCount (kept); i++)
    g_array_append_vals (simple, &(HonbuPoint){ OGR_G_GetX (kept, i), OGR_G_GetY (kept, i) }, 1);
  return simple;
}
