/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-raster-tile.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-picture.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "render/honbu-capabilities.h"
#include "render/honbu-geotiff.h"
#include "sync/honbu-download.h"

#define SIDE HONBU_TILE_PIXELS
#define MAX_ENLARGEMENT 7 /* zoom levels */
#define WORLD_METRES 40075016.68557849
#define PORTAL_FRESH_FOR (7 * G_TIME_SPAN_DAY)
#define FRESH_FOR (10 * G_TIME_SPAN_MINUTE)

static HonbuPoint
get_corner (HonbuTileKey key, double across, double down)
{
  return (HonbuPoint){ ldexp (key.x + across, -(int) key.zoom),
                       ldexp (key.y + down, -(int) key.zoom) };
}

static HonbuBounds
get_degrees (HonbuTileKey key)
{
  HonbuPosition south_west = honbu_mercator_unproject (get_corner (key, 0, 1));
  HonbuPosition north_east = honbu_mercator_unproject (get_corner (key, 1, 0));

  return (HonbuBounds){ south_west.lon, south_west.lat, north_east.lon, north_east.lat };
}

static HonbuBounds
get_metres (HonbuTileKey key)
{
  HonbuPoint low = get_corner (key, 0, 1);
  HonbuPoint high = get_corner (key, 1, 0);

  return (HonbuBounds){ (low.x - 0.5) * WORLD_METRES, (0.5 - low.y) * WORLD_METRES,
                        (high.x - 0.5) * WORLD_METRES, (0.5 - high.y) * WORLD_METRES };
}

static void
fill_in (GString *url, const char *name, char *value_to_free)
{
  g_string_replace (url, name, value_to_free, 0);
  g_free (value_to_free);
}

static char *
write_box (HonbuBounds box)
{
  return g_strdup_printf ("%.9f,%.9f,%.9f,%.9f", box.west, box.south, box.east, box.north);
}

/* NULL if the server has no tiles of that zoom. */
static char *
get_url (const HonbuRaster *raster, HonbuTileKey key)
{
  g_autoptr (GString) url = g_string_new (raster->address);
  HonbuBounds box = get_degrees (key);

  if (raster->type == HONBU_RASTER_WMTS)
    {
      if (key.zoom >= g_strv_length (raster->matrices) || *raster->matrices[key.zoom] == '\0')
        return NULL;
      fill_in (url, "{matrix}", g_uri_escape_string (raster->matrices[key.zoom], ":", FALSE));
    }

  fill_in (url, "{z}", g_strdup_printf ("%u", key.zoom));
  fill_in (url, "{x}", g_strdup_printf ("%u", key.x));
  fill_in (url, "{y}", g_strdup_printf ("%u", key.y));
  fill_in (url, "{-y}", g_strdup_printf ("%u", (1U << key.zoom) - 1 - key.y));
  fill_in (url, "{mercator}", write_box (get_metres (key)));
  fill_in (url, "{lonlat}", write_box (box));
  fill_in (url, "{latlon}", write_box ((HonbuBounds){ box.south, box.west, box.north, box.east }));
  return g_string_free (g_steal_pointer (&url), FALSE);
}

static GdkPixbuf *
decode (GBytes *bytes, GError **error)
{
  GdkPixbuf *picture = honbu_picture_decode (bytes);

  if (picture == NULL && honbu_capabilities_check_exception (bytes, error))
    g_set_error_literal (error, HONBU_ERROR, HONBU_ERROR_INVALID,
                         _("The server sent something other than a map picture"));
  return picture;
}

/* Sets tile->known if there is an answer, and that answer may be NULL. An empty file in the cache
 * stands for a tile that the server does not have. */
static GdkPixbuf *
load (const HonbuRaster *raster,
      const char *url,
      HonbuReach reach,
      GCancellable *cancellable,
      HonbuRasterTile *tile)
{
  GTimeSpan age = 0;
  g_autoptr (GBytes) kept = honbu_download_get_kept (url, &age);
  gboolean fresh = kept != NULL
                   && age < (raster->type == HONBU_RASTER_PORTAL ? PORTAL_FRESH_FOR : FRESH_FOR);

  if (!fresh && reach == HONBU_REACH_NETWORK && tile->trouble == NULL)
    {
      g_autoptr (GBytes) bytes = honbu_download (url, cancellable, &tile->trouble);
      GdkPixbuf *picture = bytes != NULL ? decode (bytes, &tile->trouble) : NULL;

      if (raster->type != HONBU_RASTER_WMS
          && g_error_matches (tile->trouble, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
        {
          g_clear_error (&tile->trouble);
          bytes = g_bytes_new_static ("", 0);
        }
      if (tile->trouble == NULL)
        {
          honbu_download_keep (url, bytes);
          tile->known = TRUE;
          return picture;
        }
    }

  GdkPixbuf *picture = kept != NULL && g_bytes_get_size (kept) > 0 ? decode (kept, NULL) : NULL;

  tile->known = picture != NULL || (kept != NULL && g_bytes_get_size (kept) == 0);
  tile->provisional |= !fresh || !tile->known;
  return picture;
}

/* Cuts @key out of the picture of @whole. Pixels are never blended, since colours have meanings. */
static cairo_surface_t *
resample (GdkPixbuf *source, HonbuTileKey whole, HonbuTileKey key, gboolean in_degrees)
{
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, SIDE, SIDE);
  guint32 *out = (gpointer) cairo_image_surface_get_data (surface);
  int width = gdk_pixbuf_get_width (source);
  int height = gdk_pixbuf_get_height (source);
  HonbuBounds box = get_degrees (whole);

  for (int y = 0; y < SIDE; y++)
    {
      HonbuPoint start = get_corner (key, 0, (y + 0.5) / SIDE);
      double down = in_degrees ? (box.north - honbu_mercator_unproject (start).lat)
                                     / (box.north - box.south)
                               : ldexp (start.y, (int) whole.zoom) - whole.y;
      const guint8 *row = gdk_pixbuf_read_pixels (source)
                          + (gssize) CLAMP ((int) (down * height), 0, height - 1)
                                * gdk_pixbuf_get_rowstride (source);
      double left = (ldexp (start.x, (int) whole.zoom) - whole.x) * width;
      double step = ldexp ((double) width / SIDE, (int) whole.zoom - (int) key.zoom);

      for (int x = 0; x < SIDE; x++)
        {
          const guint8 *in = row + (gssize) 4 * MIN ((int) (left + (x + 0.5) * step), width - 1);
          guint32 alpha = in[3];

          *out++ = alpha << 24 | (in[0] * alpha / 255) << 16 | (in[1] * alpha / 255) << 8
                   | in[2] * alpha / 255;
        }
    }
  cairo_surface_mark_dirty (surface);
  return surface;
}

static void
read_from_server (const HonbuRaster *raster,
                  HonbuTileKey key,
                  HonbuReach reach,
                  GCancellable *cancellable,
                  HonbuRasterTile *tile)
{
  guint first = key.zoom - MIN (key.zoom, raster->max_zoom);
  guint last = MIN (first + MAX_ENLARGEMENT, key.zoom - raster->min_zoom);
  gboolean in_degrees = strstr (raster->address, "{lonlat}") != NULL
                        || strstr (raster->address, "{latlon}") != NULL;

  for (guint up = first; up <= last; up++)
    {
      HonbuTileKey whole = { key.zoom - up, key.x >> up, key.y >> up };
      g_autofree char *url = get_url (raster, whole);
      g_autoptr (GdkPixbuf) picture = url != NULL ? load (raster, url, reach, cancellable, tile)
                                                  : NULL;

      if (picture != NULL)
        tile->picture = resample (picture, whole, key, in_degrees);

      /* How far plain tiles go is not known, so a missing one may just be too close. */
      if (picture != NULL || (tile->known && raster->type != HONBU_RASTER_XYZ))
        return;
      tile->coarseness += url != NULL && !tile->known ? 1 : 0;
      tile->known = FALSE;
    }
}

static int
compare_nearest_first (gconstpointer a, gconstpointer b, gpointer middle)
{
  double first = honbu_point_get_distance (get_corner (*(const HonbuTileKey *) a, 0.5, 0.5),
                                           *(HonbuPoint *) middle);
  double second = honbu_point_get_distance (get_corner (*(const HonbuTileKey *) b, 0.5, 0.5),
                                            *(HonbuPoint *) middle);

  return (first > second) - (first < second);
}

static void
draw_tile (const HonbuRaster *raster, HonbuTileKey key, cairo_t *cr, const HonbuViewport *viewport)
{
  g_auto (HonbuRasterTile) tile = honbu_raster_read_tile (raster, key, HONBU_REACH_KEPT, NULL);
  cairo_rectangle_t place = honbu_tile_key_place (key, viewport);

  if (tile.picture == NULL || place.width < 1 || place.height < 1)
    return;

  cairo_save (cr);
  cairo_translate (cr, place.x, place.y);
  cairo_scale (cr, place.width / SIDE, place.height / SIDE);
  cairo_set_source_surface (cr, tile.picture, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_rectangle (cr, 0, 0, SIDE, SIDE);
  cairo_clip (cr);
  cairo_paint_with_alpha (cr, raster->opacity);
  cairo_restore (cr);
}

HonbuRasterTile
honbu_raster_read_tile (const HonbuRaster *raster,
                        HonbuTileKey key,
                        HonbuReach reach,
                        GCancellable *cancellable)
{
  HonbuRasterTile tile = { 0 };
  HonbuBounds box = get_degrees (key);

  if (key.zoom < raster->min_zoom || !honbu_bounds_intersect (&box, &raster->bounds))
    tile.known = TRUE;
  else if (raster->type == HONBU_RASTER_GEOTIFF)
    {
      g_autoptr (GdkPixbuf) picture = honbu_geotiff_read (raster, get_metres (key), cancellable,
                                                          &tile.trouble);

      tile.known = picture != NULL;
      tile.picture = picture != NULL ? resample (picture, key, key, FALSE) : NULL;
    }
  else
    read_from_server (raster, key, reach, cancellable, &tile);
  return tile;
}

void
honbu_raster_tile_clear (HonbuRasterTile *self)
{
  g_clear_pointer (&self->picture, cairo_surface_destroy);
  g_clear_error (&self->trouble);
}

GdkPixbuf *
honbu_raster_read_legend (const HonbuRaster *raster, GCancellable *cancellable)
{
  g_auto (HonbuRasterTile) outcome = { 0 };

  return load (raster, raster->legend_url, HONBU_REACH_NETWORK, cancellable, &outcome);
}

GArray *
honbu_tile_keys_cover (const HonbuViewport *viewport)
{
  GArray *keys = g_array_new (FALSE, FALSE, sizeof (HonbuTileKey));
  double zoom = CLAMP (round (honbu_viewport_get_zoom (viewport)), 0, HONBU_RASTER_MAX_ZOOM);
  double count = exp2 (zoom);
  HonbuPoint middle = viewport->centre;
  HonbuPoint low = honbu_viewport_to_world (viewport, (HonbuPoint){ 0, 0 });
  HonbuPoint high = honbu_viewport_to_world (viewport,
                                             (HonbuPoint){ viewport->width, viewport->height });

  for (guint y = (guint) MAX (low.y * count, 0); y < MIN (high.y, 1) * count; y++)
    for (guint x = (guint) MAX (low.x * count, 0); x < MIN (high.x, 1) * count; x++)
      g_array_append_vals (keys, &(HonbuTileKey){ (guint) zoom, x, y }, 1);
  g_array_sort_with_data (keys, compare_nearest_first, &middle);
  return keys;
}

cairo_rectangle_t
honbu_tile_key_place (HonbuTileKey key, const HonbuViewport *viewport)
{
  HonbuPoint low = honbu_viewport_from_world (viewport, get_corner (key, 0, 0));
  HonbuPoint high = honbu_viewport_from_world (viewport, get_corner (key, 1, 1));

  return (cairo_rectangle_t){ round (low.x), round (low.y), round (high.x) - round (low.x),
                              round (high.y) - round (low.y) };
}

void
honbu_rasters_draw (const GPtrArray *rasters, cairo_t *cr, const HonbuViewport *viewport)
{
  g_autoptr (GArray) keys = honbu_tile_keys_cover (viewport);

  for (guint i = 0; i < rasters->len; i++)
    {
      const HonbuRaster *raster = g_ptr_array_index (rasters, i);

      for (guint k = 0; raster->visible && k < keys->len; k++)
        draw_tile (raster, g_array_index (keys, HonbuTileKey, k), cr, viewport);
    }
}
