/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-plane.h"

#include <math.h>

static void
clear_blot (gpointer blot)
{
  pixDestroy (&((HonbuBlot *) blot)->mask);
}

/* It would remark on standard error that a page is blank, or small. */
__attribute__ ((constructor)) static void
quieten_leptonica (void)
{
  setMsgSeverity (L_SEVERITY_NONE);
}

void
honbu_pix_free (PIX *pix)
{
  pixDestroy (&pix);
}

HonbuPlane
honbu_plane_of (PIX *pix)
{
  if (pix == NULL)
    g_error ("No memory for a picture");
  return (HonbuPlane){ pixGetData (pix), pixGetWpl (pix), pixGetWidth (pix), pixGetHeight (pix) };
}

PIX *
honbu_mask_grow (PIX *mask, int distance)
{
  return pixDilateBrick (NULL, mask, 2 * distance + 1, 2 * distance + 1);
}

PIX *
honbu_mask_and (PIX *mask, PIX *other)
{
  return pixAnd (NULL, mask, other);
}

PIX *
honbu_mask_without (PIX *mask, PIX *other)
{
  return pixSubtract (NULL, mask, other);
}

PIX *
honbu_mask_crop (PIX *mask, int x, int y, int width, int height)
{
  PIX *part = pixCreate (width, height, pixGetDepth (mask));

  pixRasterop (part, 0, 0, width, height, PIX_SRC, mask, x, y);
  return part;
}

PIX *
honbu_mask_keep_large (PIX *mask, int extent)
{
  return pixSelectBySize (mask, extent, extent, 8, L_SELECT_IF_EITHER, L_SELECT_IF_GTE, NULL);
}

PIX *
honbu_mask_from_grey (PIX *grey, int ink)
{
  PIX *mask = pixThresholdToBinary (grey, ink);

  return pixInvert (mask, mask);
}

int
honbu_mask_count (PIX *mask)
{
  l_int32 count = 0;

  pixCountPixels (mask, &count, NULL);
  return count;
}

void
honbu_mask_draw_line (PIX *mask, HonbuPoint from, HonbuPoint to, int width)
{
  int n_steps = (int) ceil (honbu_point_get_distance (from, to)) + 1;

  for (int i = 0; i <= n_steps; i++)
    pixRasterop (mask, (int) floor (from.x + (to.x - from.x) * i / n_steps) - width / 2,
                 (int) floor (from.y + (to.y - from.y) * i / n_steps) - width / 2, width, width,
                 PIX_SET, NULL, 0, 0);
}

GArray *
honbu_mask_list_blots (PIX *mask)
{
  GArray *blots = g_array_new (FALSE, FALSE, sizeof (HonbuBlot));
  PIXA *masks = NULL;
  BOXA *boxes = pixConnCompPixa (mask, &masks, 8);

  g_array_set_clear_func (blots, clear_blot);
  for (int i = 0; i < boxaGetCount (boxes); i++)
    {
      HonbuBlot blot = { pixaGetPix (masks, i, L_CLONE) };

      boxaGetBoxGeometry (boxes, i, &blot.x, &blot.y, NULL, NULL);
      g_array_append_val (blots, blot);
    }
  boxaDestroy (&boxes);
  pixaDestroy (&masks);
  return blots;
}

void
honbu_blot_paint (const HonbuBlot *self, PIX *mask)
{
  pixRasterop (mask, self->x, self->y, pixGetWidth (self->mask), pixGetHeight (self->mask),
               PIX_PAINT, self->mask, 0, 0);
}

PIX *
honbu_pix_from_surface (cairo_surface_t *image)
{
  PIX *grey = pixCreate (cairo_image_surface_get_width (image),
                         cairo_image_surface_get_height (image), 8);
  HonbuPlane plane = honbu_plane_of (grey);
  const guint32 *pixel = (gconstpointer) cairo_image_surface_get_data (image);

  for (int y = 0; y < plane.height; y++)
    for (int x = 0; x < plane.width; x++, pixel++)
      honbu_plane_put (
          &plane, x, y,
          0xFF - (int) MIN (MIN (*pixel >> 16 & 0xFF, *pixel >> 8 & 0xFF), *pixel & 0xFF));
  return grey;
}
