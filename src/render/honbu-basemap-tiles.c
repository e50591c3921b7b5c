/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "formats/honbu-picture.h"
#include "render/honbu-basemap-private.h"
#include "render/honbu-raster-tile.h"
#include "store/honbu-tiles.h"

/* Tiles from this zoom on show streets, and so are worth seeing however blurred. */
#define STREET_ZOOM 13
#define MAX_STREET_ENLARGEMENT 6
#define MAX_ENLARGEMENT 2.5

/* Where there are boundaries to draw instead, which stay sharp. */
#define MAX_ENLARGEMENT_OVER_SHAPES 0.8

/* A pack that stops short of this shows no more than municipal boundaries do, and is louder. */
#define TOWN_ZOOM 11

#define DARK_DIMMING 0.7

/* @opaque tells whether it hides all that is under it. */
static cairo_surface_t *
to_surface (GdkPixbuf *picture, double brightness, gboolean *opaque)
{
  int width = gdk_pixbuf_get_width (picture);
  int height = gdk_pixbuf_get_height (picture);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  guint32 *out = (gpointer) cairo_image_surface_get_data (surface);
  guint32 level = (guint32) (brightness * 255);

  *opaque = TRUE;
  for (int y = 0; out != NULL && y < height; y++)
    {
      const guint8 *in = gdk_pixbuf_read_pixels (picture)
                         + (gssize) y * gdk_pixbuf_get_rowstride (picture);

      for (int x = 0; x < width; x++, in += 4)
        {
          guint32 share = in[3] * level / 255;

          *opaque &= in[3] == 255;
          *out++ = (guint32) in[3] << 24 | (in[0] * share / 255) << 16 | (in[1] * share / 255) << 8
                   | in[2] * share / 255;
        }
    }
  cairo_surface_mark_dirty (surface);
  return surface;
}

/* Opaque tiles have names of their own, so they take their room from ours. */
static void
draw_tile (HonbuCanvas *canvas,
           const HonbuPack *pack,
           HonbuTileId id,
           gboolean dark,
           cairo_region_t *done)
{
  cairo_rectangle_t place = honbu_tile_key_place (
      (HonbuTileKey){ (guint) id.zoom, (guint) id.x, (guint) id.y }, canvas->viewport);
  cairo_rectangle_int_t room = { (int) place.x, (int) place.y, (int) place.width,
                                 (int) place.height };
  g_autoptr (GBytes) bytes = cairo_region_contains_rectangle (done, &room)
                                     != CAIRO_REGION_OVERLAP_IN
                                 ? honbu_store_get_tile (canvas->store, pack->id, id)
                                 : NULL;
  g_autoptr (GdkPixbuf) picture = bytes != NULL ? honbu_picture_decode (bytes) : NULL;
  gboolean opaque = FALSE;

  if (picture == NULL || room.width <= 0 || room.height <= 0)
    return;

  g_autoptr (cairo_surface_t) surface = to_surface (picture, dark ? DARK_DIMMING : 1, &opaque);
  cairo_t *cr = canvas->cr;

  cairo_save (cr);
  cairo_rectangle (cr, place.x, place.y, place.width, place.height);
  cairo_translate (cr, place.x, place.y);
  cairo_scale (cr, place.width / gdk_pixbuf_get_width (picture),
               place.height / gdk_pixbuf_get_height (picture));
  cairo_set_source_surface (cr, surface, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_fill (cr);
  cairo_restore (cr);

  g_hash_table_add (canvas->used, GSIZE_TO_POINTER (pack->id));
  cairo_region_union_rectangle (done, &room);
  if (opaque)
    cairo_region_union_rectangle (canvas->taken, &room);
}

static gboolean
is_sharp_enough (const HonbuCanvas *canvas, int zoom)
{
  double enlargement = canvas->zoom - zoom;

  if (zoom >= STREET_ZOOM)
    return enlargement <= MAX_STREET_ENLARGEMENT;
  return enlargement <= (canvas->layers[HONBU_MAP_LAND]->len > 0 ? MAX_ENLARGEMENT_OVER_SHAPES
                                                                 : MAX_ENLARGEMENT);
}

static void
draw_level (HonbuCanvas *canvas,
            const HonbuPack *pack,
            int zoom,
            gboolean dark,
            cairo_region_t *done)
{
  const HonbuViewport *viewport = canvas->viewport;
  HonbuPoint first = honbu_viewport_to_world (viewport, (HonbuPoint){ 0, 0 });
  HonbuPoint last = honbu_viewport_to_world (viewport,
                                             (HonbuPoint){ viewport->width, viewport->height });

  if (zoom < 0 || zoom > HONBU_TILE_MAX_ZOOM
      || !honbu_store_has_tiles (canvas->store, pack->id, zoom))
    return;

  for (int x = (int) ldexp (MAX (first.x, 0), zoom); x < ldexp (MIN (last.x, 1), zoom); x++)
    for (int y = (int) ldexp (MAX (first.y, 0), zoom); y < ldexp (MIN (last.y, 1), zoom); y++)
      draw_tile (canvas, pack, (HonbuTileId){ zoom, x, y }, dark, done);
}

static gboolean
gives_way (const HonbuCanvas *canvas, const HonbuPack *pack)
{
  const GPtrArray *land = canvas->layers[HONBU_MAP_LAND];

  for (int zoom = TOWN_ZOOM; zoom <= HONBU_TILE_MAX_ZOOM; zoom++)
    if (honbu_store_has_tiles (canvas->store, pack->id, zoom))
      return FALSE;
  for (guint i = 0; i < land->len; i++)
    if (((const HonbuMapShape *) land->pdata[i])->name != NULL)
      return TRUE;
  return FALSE;
}

/* The best tiles go first, and the rest beneath them: those of the nearest zoom, and of those the
 * newest pack's. */
void
honbu_canvas_draw_tiles (HonbuCanvas *canvas, gboolean dark)
{
  HonbuBounds view = honbu_viewport_get_bounds (canvas->viewport, 0);
  g_autoptr (GPtrArray) packs = g_ptr_array_new ();
  int nearest = (int) lround (canvas->zoom);

  for (guint i = canvas->packs->len; i-- > 0;)
    {
      HonbuPack *pack = g_ptr_array_index (canvas->packs, i);

      if (g_str_equal (pack->kind, HONBU_PACK_KIND_TILES)
          && honbu_bounds_intersect (&pack->bounds, &view) && !gives_way (canvas, pack))
        g_ptr_array_add (packs, pack);
    }
  if (packs->len == 0)
    return;

  cairo_region_t *done = cairo_region_create ();

  cairo_push_group (canvas->cr);
  cairo_set_operator (canvas->cr, CAIRO_OPERATOR_DEST_OVER);
  for (int step = 0; step <= MAX_STREET_ENLARGEMENT + 1; step++)
    {
      int zoom = step <= 1 ? nearest + step : nearest + 1 - step;

      for (guint i = 0; i < packs->len && is_sharp_enough (canvas, zoom); i++)
        draw_level (canvas, packs->pdata[i], zoom, dark, done);
    }
  cairo_pop_group_to_source (canvas->cr);
  cairo_paint (canvas->cr);
  cairo_region_destroy (done);
}
