/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-bridge-target.h"

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "formats/honbu-plan.h"
#include "model/honbu-error.h"
#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

#define MAX_HEADING_BYTES ((gsize) 256 * 1024)

static gboolean
is_own_layer (OGRLayerH layer, gboolean training)
{
  int flag = OGR_FD_GetFieldIndex (OGR_L_GetLayerDefn (layer), HONBU_GEOJSON_TRAINING);
  OGRFeatureH first = flag >= 0 ? OGR_L_GetNextFeature (layer) : NULL;
  gboolean own = flag >= 0
                 && (first == NULL || (OGR_F_GetFieldAsInteger (first, flag) != 0) == training);

  g_clear_pointer (&first, OGR_F_Destroy);
  return own;
}

static gboolean
is_own_geopackage (const char *path, gboolean training)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);

  honbu_ogr_prepare_drivers ();

  GDALDatasetH dataset = GDALOpenEx (absolute, GDAL_OF_VECTOR | GDAL_OF_READONLY,
                                     (const char *const[]){ "GPKG", NULL }, NULL, NULL);
  gboolean own = dataset != NULL;

  for (int i = 0; own && i < GDALDatasetGetLayerCount (dataset); i++)
    own = is_own_layer (GDALDatasetGetLayer (dataset, i), training);
  g_clear_pointer (&dataset, GDALClose);
  return own;
}

/* Its name tells a drill's apart. */
static gboolean
is_own_table (const char *path)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);
  const char *start = file != NULL ? g_mapped_file_get_contents (file) : NULL;
  const char *end = start != NULL ? memchr (
                        start, '\r', MIN (g_mapped_file_get_length (file), MAX_HEADING_BYTES))
                                  : NULL;

  if (end == NULL)
    return FALSE;

  g_autoptr (GBytes) bytes = g_bytes_new_static (start, (gsize) (end - start));
  g_autofree char *heading = honbu_text_decode (bytes, NULL);
  g_auto (GStrv) columns = g_strsplit (heading != NULL ? heading : "", ",", -1);

  return g_strv_contains ((const char *const *) columns, HONBU_GEOJSON_TRAINING)
         || honbu_plan_is_export_in_words ((const char *const *) columns);
}

gboolean
honbu_bridge_check_target (const HonbuExportOrder *order, GError **error)
{
  g_autofree char *name = g_filename_display_name (order->path);

  return !g_file_test (order->path, G_FILE_TEST_EXISTS)
         || (g_str_equal (order->format->name, "gpkg")
                 ? is_own_geopackage (order->path, order->filter.training)
                 : is_own_table (order->path))
         || honbu_fail (
             error, HONBU_ERROR_INVALID,
             _("%s is not this bridge’s own file, so it is left as it is. Move it, or choose another place"),
                name);
}
