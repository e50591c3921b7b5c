/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-picture.h"

#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"

const char *
honbu_picture_get_type (GBytes *bytes)
{
  static const struct
  {
    gsize offset;
    const char *magic;
    const char *type;
  } types[] = { { 0, "\x89PNG", "png" },
                { 0, "\xFF\xD8\xFF", "jpeg" },
                { 0, "GIF8", "gif" },
                { 8, "WEBP", "webp" } };

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    {
      const char *there = g_bytes_get_region (bytes, 1, types[i].offset, strlen (types[i].magic));

      if (there != NULL && memcmp (there, types[i].magic, strlen (types[i].magic)) == 0)
        return types[i].type;
    }
  return NULL;
}

static GdkPixbuf *
read_bands (GDALDatasetH dataset)
{
  int width = GDALGetRasterXSize (dataset);
  int height = GDALGetRasterYSize (dataset);
  g_autoptr (GdkPixbuf) picture = MAX (width, height) <= HONBU_PICTURE_MAX_SIDE
                                      ? gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, width, height)
                                      : NULL;

  if (picture == NULL)
    return NULL;

  gdk_pixbuf_fill (picture, G_MAXUINT32);
  return GDALDatasetRasterIO (dataset, GF_Read, 0, 0, width, height,
                              gdk_pixbuf_get_pixels (picture), width, height, GDT_Byte,
                              MIN (GDALGetRasterCount (dataset), 4), NULL, 4,
                              gdk_pixbuf_get_rowstride (picture), 1)
                 == CE_None
             ? g_steal_pointer (&picture)
             : NULL;
}

/* GdkPixbuf needs a plug-in for this. */
static GdkPixbuf *
decode_webp (GBytes *bytes)
{
  static const char *const drivers[] = { "WEBP", NULL };
  g_autofree char *unique = g_uuid_string_random ();
  g_autofree char *path = g_strdup_printf ("/vsimem/%s.webp", unique);

  honbu_ogr_prepare_drivers ();
  VSIFCloseL (VSIFileFromMemBuffer (path, (GByte *) g_bytes_get_data (bytes, NULL),
                                    g_bytes_get_size (bytes), FALSE));

  GDALDatasetH dataset = GDALOpenEx (path, GDAL_OF_RASTER, drivers, NULL, NULL);
  GdkPixbuf *picture = dataset != NULL ? read_bands (dataset) : NULL;

  g_clear_pointer (&dataset, GDALClose);
  VSIUnlink (path);
  return picture;
}

static void
limit_size_cb (GdkPixbufLoader *loader, int width, int height)
{
  if (width > HONBU_PICTURE_MAX_SIDE || height > HONBU_PICTURE_MAX_SIDE)
    gdk_pixbuf_loader_set_size (loader, 0, 0);
}

GdkPixbuf *
honbu_picture_decode (GBytes *bytes)
{
  const char *type = honbu_picture_get_type (bytes);

  if (g_strcmp0 (type, "webp") == 0)
    return decode_webp (bytes);

  g_autoptr (GdkPixbufLoader) loader = type != NULL ? gdk_pixbuf_loader_new_with_type (type, NULL)
                                                    : NULL;

  if (loader == NULL)
    return NULL;

  g_signal_connect (loader, "size-prepared", G_CALLBACK (limit_size_cb), NULL);
  if (gdk_pixbuf_loader_write_bytes (loader, bytes, NULL) && gdk_pixbuf_loader_close (loader, NULL)
      && gdk_pixbuf_loader_get_pixbuf (loader) != NULL)
    return gdk_pixbuf_add_alpha (gdk_pixbuf_loader_get_pixbuf (loader), FALSE, 0, 0, 0);
  return NULL;
}
