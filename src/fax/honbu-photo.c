/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-photo.h"

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <glib/gi18n.h>

#include "model/honbu-error.h"

#define PNG_START "\x89PNG"
#define PNG_END "IEND"
#define JPEG_START "\xFF\xD8\xFF"
#define JPEG_SCAN "\xFF\xDA"
#define JPEG_END "\xFF\xD9"

typedef struct
{
  int width;
  int height;
} Size;

/* The offset of the last @marker in @file, or -1. */
static gssize
find_last (GBytes *file, const char *marker)
{
  const char *data = g_bytes_get_data (file, NULL);
  gsize length = strlen (marker);
  gssize offset = (gssize) g_bytes_get_size (file) - (gssize) length;

  while (offset >= 0 && memcmp (data + offset, marker, length) != 0)
    offset--;
  return MAX (offset, -1);
}

static gboolean
starts_with (GBytes *file, const char *marker)
{
  return g_bytes_get_size (file) >= strlen (marker)
         && memcmp (g_bytes_get_data (file, NULL), marker, strlen (marker)) == 0;
}

/* The offset after a JPEG's header segments, one of which may hold a whole thumbnail. */
static gssize
skip_jpeg_header (GBytes *file)
{
  gsize length = 0;
  const guchar *data = g_bytes_get_data (file, &length);
  gsize offset = 2;

  while (offset + 4 <= length && data[offset] == 0xFF && memcmp (data + offset, JPEG_SCAN, 2) != 0)
    offset += data[offset + 1] == 0xFF ? 1 : 2 + ((gsize) data[offset + 2] << 8 | data[offset + 3]);
  return (gssize) offset;
}

/* The loaders give the first part of a cut file with no complaint. */
static gboolean
is_whole (GBytes *file)
{
  return starts_with (file, PNG_START) ? find_last (file, PNG_END) > 0
                                       : find_last (file, JPEG_END) > skip_jpeg_header (file);
}

static void
size_prepared_cb (GdkPixbufLoader *loader, int width, int height, Size *size)
{
  *size = (Size){ width, height };
  if ((gint64) width * height > HONBU_PAGE_MAX_PIXELS)
    gdk_pixbuf_loader_set_size (loader, 0, 0);
}

static double
get_option (GdkPixbuf *pixbuf, const char *name)
{
  const char *text = pixbuf != NULL ? gdk_pixbuf_get_option (pixbuf, name) : NULL;

  return text != NULL ? g_ascii_strtod (text, NULL) : 0;
}

static guint32
lighten (guint value, guint alpha)
{
  return value * alpha / 0xFF + 0xFF - alpha;
}

static void
copy_onto_white (GdkPixbuf *pixbuf, cairo_surface_t *image)
{
  guint32 *target = (gpointer) cairo_image_surface_get_data (image);
  int channels = gdk_pixbuf_get_n_channels (pixbuf);
  int width = gdk_pixbuf_get_width (pixbuf);

  for (int y = 0; y < gdk_pixbuf_get_height (pixbuf); y++)
    {
      const guchar *source = gdk_pixbuf_read_pixels (pixbuf)
                             + (gsize) y * (gsize) gdk_pixbuf_get_rowstride (pixbuf);

      for (int x = 0; x < width; x++, source += channels)
        {
          guint alpha = channels == 4 ? source[3] : 0xFF;

          *target++ = alpha == 0xFF
                          ? (guint32) (source[0] << 16 | source[1] << 8 | source[2])
                          : lighten (source[0], alpha) << 16 | lighten (source[1], alpha) << 8
                                | lighten (source[2], alpha);
        }
    }
  cairo_surface_mark_dirty (image);
}

gboolean
honbu_photo_matches (GBytes *file)
{
  return starts_with (file, PNG_START) || starts_with (file, JPEG_START);
}

HonbuPage *
honbu_photo_load (GBytes *file, GError **error)
{
  g_autoptr (GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type (
      starts_with (file, PNG_START) ? "png" : "jpeg", error);
  Size size = { 0 };

  if (loader == NULL)
    return NULL;

  g_signal_connect (loader, "size-prepared", G_CALLBACK (size_prepared_cb), &size);

  gboolean written = gdk_pixbuf_loader_write_bytes (loader, file, NULL);
  GdkPixbuf *pixbuf = gdk_pixbuf_loader_close (loader, NULL) && written && is_whole (file)
                          ? gdk_pixbuf_loader_get_pixbuf (loader)
                          : NULL;

  if (pixbuf == NULL && (gint64) size.width * size.height <= HONBU_PAGE_MAX_PIXELS)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("The picture is cut short or damaged"));

  HonbuPage *page = honbu_page_new ((guint) size.width, (guint) size.height,
                                    get_option (pixbuf, "x-dpi"), get_option (pixbuf, "y-dpi"),
                                    (guint) get_option (pixbuf, "orientation"), error);

  if (page != NULL)
    copy_onto_white (pixbuf, page->image);
  return page;
}
