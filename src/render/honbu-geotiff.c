/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-geotiff.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-crs.h"
#include "render/honbu-viewport.h"

#define SIDE HONBU_TILE_PIXELS
#define EDGE_POINTS 21
#define CREDIT_CHARS 100

typedef void Tiff;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tiff, GDALClose)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GDALWarpAppOptions, GDALWarpAppOptionsFree)

/* How the samples of a file become colours. */
typedef struct
{
  gboolean rgb;
  GDALColorTableH palette;
  const HonbuStyle *depths;
  double black;
  double white;
} Colouring;

static Tiff *
open_tiff (const char *path, GError **error)
{
  if (!honbu_file_check (path, G_MAXSIZE, error))
    return NULL;

  honbu_ogr_prepare_drivers ();

  Tiff *tiff = GDALOpenEx (path, GDAL_OF_RASTER, (const char *const[]){ "GTiff", NULL }, NULL,
                           NULL);

  return tiff != NULL ? tiff
                      : honbu_fail_null (error, HONBU_ERROR_INVALID,
                                         _("It is not a GeoTIFF, or it is damaged"));
}

static gboolean
find_bounds (Tiff *tiff, const char *crs_or_null, HonbuBounds *bounds, GError **error)
{
  double matrix[6];
  HonbuBounds own = { INFINITY, INFINITY, -INFINITY, -INFINITY };

  if (GDALGetGeoTransform (tiff, matrix) != CE_None)
    return honbu_fail (
        error, HONBU_ERROR_UNSUPPORTED,
        _("This picture does not say where it lies. Put its world file (.tfw) beside it, or place it by hand as a fax"));
  if (crs_or_null == NULL && GDALGetSpatialRef (tiff) == NULL)
    return honbu_fail (
        error, HONBU_ERROR_AMBIGUOUS,
        _("It does not name its coordinate system. Give that as a code such as EPSG:6675"));

  for (int corner = 0; corner < 4; corner++)
    {
      HonbuPosition at = { 0 };

      GDALApplyGeoTransform (matrix, corner & 1 ? GDALGetRasterXSize (tiff) : 0,
                             corner & 2 ? GDALGetRasterYSize (tiff) : 0, &at.lon, &at.lat);
      honbu_bounds_include (&own, at);
    }

  g_autoptr (HonbuCrs) crs = crs_or_null != NULL ? honbu_crs_parse (crs_or_null, error)
                                                 : OSRClone (GDALGetSpatialRef (tiff));
  g_autoptr (HonbuCrsTransform) transform = crs != NULL ? honbu_crs_new_transform (crs, error)
                                                        : NULL;

  if (transform == NULL)
    return FALSE;
  if (!OCTTransformBounds (transform, own.west, own.south, own.east, own.north, &bounds->west,
                           &bounds->south, &bounds->east, &bounds->north, EDGE_POINTS)
      || !(bounds->west >= -181 && bounds->east <= 181 && bounds->west < bounds->east
           && bounds->south >= -91 && bounds->north <= 91))
    return honbu_fail (
        error, HONBU_ERROR_AMBIGUOUS,
        _("Its coordinates do not fit its coordinate system. Give the right one as a code such as EPSG:6675"));
  return TRUE;
}

static Colouring
get_colouring (Tiff *tiff, const HonbuRaster *raster)
{
  GDALRasterBandH band = GDALGetRasterBand (tiff, 1);
  const HonbuStyle *kind = raster->kind;
  gboolean measured = GDALDataTypeIsFloating (GDALGetRasterDataType (band)) && kind != NULL
                      && kind->n_grades > 0 && kind[1].measures != NULL;

  return (Colouring){ GDALGetRasterCount (tiff) >= 3, GDALGetRasterColorTable (band),
                      measured ? kind : NULL, raster->black, raster->white };
}

static guint8
stretch (const Colouring *self, double sample)
{
  double share = self->white > self->black ? (sample - self->black) / (self->white - self->black)
                                           : 0;

  return share > 0 ? (guint8) round (MIN (share, 1) * 255) : 0;
}

/* @sample is red, green, blue and alpha. Without colour, the first three are the same. */
static void
colour_pixel (const Colouring *self, const float sample[static 4], guint8 pixel[static 4])
{
  for (int i = 0; i < 3; i++)
    pixel[i] = stretch (self, sample[i]);
  pixel[3] = isfinite (sample[0]) ? (guint8) CLAMP (sample[3], 0, 255) : 0;
  if (self->rgb || pixel[3] == 0)
    return;

  if (self->palette != NULL)
    {
      GDALColorEntry entry = { 0 };

      GDALGetColorEntryAsRGB (self->palette, (int) sample[0], &entry);
      memcpy (
          pixel,
          (guint8[]){ (guint8) entry.c1, (guint8) entry.c2, (guint8) entry.c3, (guint8) entry.c4 },
          4);
    }
  else if (self->depths != NULL)
    {
      guint32 colour =
          honbu_style_grade_depth (self->depths, (HonbuDepth){ sample[0], sample[0] })->colour;

      memcpy (pixel,
              (guint8[]){ colour >> 16 & 0xFF, colour >> 8 & 0xFF, colour & 0xFF,
                          sample[0] > 0 ? 255 : 0 },
              4);
    }
}

static int
progress_cb (double share, const char *message, void *cancellable)
{
  return !g_cancellable_is_cancelled (cancellable);
}

/* The result has the file's bands, and alpha last. */
static Tiff *
warp (Tiff *tiff, HonbuBounds metres, GCancellable *cancellable)
{
  g_autofree char *line = g_strdup_printf (
      "-of MEM -ot Float32 -dstalpha -r near -t_srs EPSG:3857 -ts %d %d -te %.6f %.6f %.6f %.6f",
      SIDE, SIDE, metres.west, metres.south, metres.east, metres.north);
  g_auto (GStrv) arguments = g_strsplit (line, " ", -1);
  g_autoptr (GDALWarpAppOptions) options = GDALWarpAppOptionsNew (arguments, NULL);

  GDALWarpAppOptionsSetProgress (options, progress_cb, cancellable);
  return GDALWarp ("", NULL, 1, &tiff, options, NULL);
}

/* A view of @tiff in another coordinate system, which leaves the file alone. */
static Tiff *
assign_crs (Tiff *tiff, const char *text)
{
  g_autoptr (HonbuCrs) crs = honbu_crs_parse (text, NULL);
  Tiff *view = crs != NULL
                   ? GDALCreateCopy (GDALGetDriverByName ("VRT"), "", tiff, FALSE, NULL, NULL, NULL)
                   : NULL;

  if (view == NULL)
    return NULL;

  OSRSetAxisMappingStrategy (crs, OAMS_TRADITIONAL_GIS_ORDER);
  GDALSetSpatialRef (view, crs);
  return view;
}

gboolean
honbu_geotiff_is_placed (const char *path)
{
  g_autoptr (Tiff) tiff = open_tiff (path, NULL);
  double matrix[6];

  return tiff != NULL && GDALGetGeoTransform (tiff, matrix) == CE_None;
}

HonbuRaster *
honbu_geotiff_describe (const char *path, const char *crs_or_null, GError **error)
{
  g_autofree char *whole_path = g_canonicalize_filename (path, NULL);
  g_autofree char *name = honbu_file_get_name (path);
  g_autoptr (Tiff) tiff = open_tiff (whole_path, error);
  g_autoptr (HonbuRaster) raster = honbu_raster_new (HONBU_RASTER_GEOTIFF, whole_path, name);

  if (tiff == NULL || !find_bounds (tiff, crs_or_null, &raster->bounds, error))
    return NULL;
  if (!g_utf8_validate (whole_path, -1, NULL))
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("Its path is not in UTF-8. Rename it"));

  g_autofree char *credit = honbu_text_clean (
      GDALGetMetadataItem (tiff, "TIFFTAG_COPYRIGHT", NULL));
  GDALRasterBandH band = GDALGetRasterBand (tiff, 1);
  double range[] = { 0, 255 };

  if (GDALGetRasterDataType (band) != GDT_Byte || GDALGetRasterCount (tiff) < 3)
    GDALComputeRasterMinMax (band, TRUE, range);
  raster->black = isfinite (range[0]) ? range[0] : 0;
  raster->white = isfinite (range[1]) ? range[1] : 0;
  raster->crs = g_strdup (crs_or_null);
  raster->credit = credit != NULL ? honbu_text_shorten (credit, CREDIT_CHARS) : NULL;
  return g_steal_pointer (&raster);
}

GdkPixbuf *
honbu_geotiff_read (const HonbuRaster *raster,
                    HonbuBounds metres,
                    GCancellable *cancellable,
                    GError **error)
{
  g_autoptr (Tiff) tiff = open_tiff (raster->address, error);

  if (tiff == NULL)
    return NULL;

  g_autoptr (Tiff) view = raster->crs != NULL ? assign_crs (tiff, raster->crs) : NULL;
  g_autoptr (Tiff) warped = warp (view != NULL ? view : tiff, metres, cancellable);
  g_autofree float *samples = g_new (float, (gsize) 4 * SIDE * SIDE);
  Colouring colouring = get_colouring (tiff, raster);
  int bands[] = { 1, colouring.rgb ? 2 : 1, colouring.rgb ? 3 : 1,
                  warped != NULL ? GDALGetRasterCount (warped) : 0 };
  const int step = sizeof (float);

  if (warped == NULL
      || GDALDatasetRasterIO (warped, GF_Read, 0, 0, SIDE, SIDE, samples, SIDE, SIDE, GDT_Float32,
                              4, bands, 4 * step, 4 * step * SIDE, step)
             != CE_None)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("It is not a GeoTIFF, or it is damaged"));

  GdkPixbuf *picture = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, SIDE, SIDE);
  guint8 *pixels = gdk_pixbuf_get_pixels (picture);

  for (gsize i = 0; i < (gsize) 4 * SIDE * SIDE; i += 4)
    colour_pixel (&colouring, &samples[i], &pixels[i]);
  return picture;
}
