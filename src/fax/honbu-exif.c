/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-exif.h"

#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

typedef void Dataset;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Dataset, GDALClose)

/* GDAL gives degrees, minutes and seconds as "(37) (23) (24.5)". */
static gboolean
read_angle (GDALDatasetH photo, const char *tag, char negative, double *degrees)
{
  g_autofree char *side_tag = g_strconcat (tag, "Ref", NULL);
  g_autofree char *text = g_strdup (GDALGetMetadataItem (photo, tag, NULL));
  const char *side = GDALGetMetadataItem (photo, side_tag, NULL);
  double parts[3] = { 0 };

  if (text == NULL
      || !honbu_text_to_numbers (g_strstrip (g_strdelimit (text, "()", ' ')), parts,
                                 G_N_ELEMENTS (parts)))
    return FALSE;

  *degrees = (parts[0] + parts[1] / 60 + parts[2] / 3600)
             * (side != NULL && *side == negative ? -1 : 1);
  return TRUE;
}

HonbuGeometry *
honbu_exif_read_position (const char *path)
{
  static const char *const drivers[] = { "JPEG", NULL };
  static const char *const no_companions[] = { NULL };
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  HonbuPosition position = { 0 };

  honbu_ogr_prepare_drivers ();

  g_autoptr (Dataset) photo = g_file_test (absolute, G_FILE_TEST_IS_REGULAR)
                                  ? GDALOpenEx (absolute, GDAL_OF_RASTER | GDAL_OF_READONLY,
                                                drivers, NULL, no_companions)
                                  : NULL;

  if (photo == NULL || !read_angle (photo, "EXIF_GPSLatitude", 'S', &position.lat)
      || !read_angle (photo, "EXIF_GPSLongitude", 'W', &position.lon))
    return NULL;

  /* A camera with no fix writes zeros. */
  return position.lat != 0 || position.lon != 0 ? honbu_geometry_new_point (position, NULL) : NULL;
}
