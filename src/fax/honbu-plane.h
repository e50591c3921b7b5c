/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <leptonica/allheaders.h>

#include "fax/honbu-page.h"

/* Leptonica's pictures, as the readers use them: 8 bits of ink to a pixel, where 0 is clean paper,
 * or 1 bit as a mask. */

void honbu_pix_free (PIX *pix);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PIX, honbu_pix_free)

/* Quick access to the pixels of a PIX, for as long as that lives. Outside it there is no ink. */
typedef struct
{
  l_uint32 *data;
  int words; /* to a row */
  int width;
  int height;
} HonbuPlane;

HonbuPlane honbu_plane_of (PIX *pix);

static inline gboolean
honbu_plane_contains (const HonbuPlane *self, int x, int y)
{
  return (guint) x < (guint) self->width && (guint) y < (guint) self->height;
}

static inline l_uint32 *
honbu_plane_get_row (const HonbuPlane *self, int y)
{
  return self->data + (gssize) y * self->words;
}

static inline gboolean
honbu_plane_has (const HonbuPlane *mask, int x, int y)
{
  return honbu_plane_contains (mask, x, y)
         && (honbu_plane_get_row (mask, y)[x >> 5] >> (31 - (x & 31)) & 1) != 0;
}

/* Leptonica packs the first pixel into a word's highest byte. */
static inline guint
honbu_row_get (const l_uint32 *row, int x)
{
  return ((const guint8 *) row)[G_BYTE_ORDER == G_LITTLE_ENDIAN ? x ^ 3 : x];
}

static inline int
honbu_plane_get (const HonbuPlane *grey, int x, int y)
{
  return honbu_plane_contains (grey, x, y) ? (int) honbu_row_get (honbu_plane_get_row (grey, y), x)
                                           : 0;
}

/* The pixel must be inside. */
static inline void
honbu_plane_put (const HonbuPlane *grey, int x, int y, int ink)
{
  ((guint8 *) honbu_plane_get_row (grey, y))[G_BYTE_ORDER == G_LITTLE_ENDIAN ? x ^ 3 : x] =
      (guint8) ink;
}

/* The ink at a point between pixels, whose centres are at the halves. */
static inline int
honbu_plane_sample (const HonbuPlane *grey, HonbuPoint point)
{
  if (!(point.x > 0 && point.y > 0 && point.x < grey->width && point.y < grey->height))
    return 0;

  /* In 256ths of a pixel, from the centre of the pixel before the first. */
  guint fine_x = (guint) (int) (point.x * 256) + 128;
  guint fine_y = (guint) (int) (point.y * 256) + 128;
  int left = MAX ((int) (fine_x / 256) - 1, 0);
  int right = MIN ((int) (fine_x / 256), grey->width - 1);
  const l_uint32 *above = honbu_plane_get_row (grey, MAX ((int) (fine_y / 256) - 1, 0));
  const l_uint32 *below = honbu_plane_get_row (grey, MIN ((int) (fine_y / 256), grey->height - 1));
  guint across = fine_x % 256;
  guint down = fine_y % 256;

  return (
      int) (((honbu_row_get (above, left) * (256 - across) + honbu_row_get (above, right) * across)
                 * (256 - down)
             + (honbu_row_get (below, left) * (256 - across)
                + honbu_row_get (below, right) * across)
                   * down)
            / (256 * 256));
}

/* Each of these makes a new mask. Distances are in pixels. */
PIX *honbu_mask_grow (PIX *mask, int distance);
PIX *honbu_mask_and (PIX *mask, PIX *other);
PIX *honbu_mask_without (PIX *mask, PIX *other);
PIX *honbu_mask_crop (PIX *mask, int x, int y, int width, int height);

/* The blots that are at least @extent wide or high. */
PIX *honbu_mask_keep_large (PIX *mask, int extent);

/* The pixels of @grey that have at least @ink. */
PIX *honbu_mask_from_grey (PIX *grey, int ink);

int honbu_mask_count (PIX *mask);
void honbu_mask_draw_line (PIX *mask, HonbuPoint from, HonbuPoint to, int width);

/* Pixels of a mask that touch, at a side or a corner. */
typedef struct
{
  PIX *mask; /* cut down to it */
  int x;
  int y;
} HonbuBlot;

/* An array that owns the blots' masks. */
GArray *honbu_mask_list_blots (PIX *mask);
void honbu_blot_paint (const HonbuBlot *self, PIX *mask);

/* How dark each pixel of an RGB24 picture is. A coloured pen counts as black. */
PIX *honbu_pix_from_surface (cairo_surface_t *image);
