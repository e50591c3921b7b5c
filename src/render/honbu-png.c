/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-png.h"

#include <glib/gi18n.h>
#include <png.h>

#include "model/honbu-error.h"

#define COMPRESSION_LEVEL 2

static void
append_cb (png_structp png, png_bytep data, size_t length)
{
  g_byte_array_append (png_get_io_ptr (png), data, (guint) length);
}

/* libpng leaves by longjmp() if it runs out of memory. */
static gboolean
write_image (png_structp png, png_infop info, cairo_surface_t *image, GByteArray *out)
{
  if (setjmp (png_jmpbuf (png)) != 0)
    return FALSE;

  png_set_write_fn (png, out, append_cb, NULL);
  png_set_compression_level (png, COMPRESSION_LEVEL);
  png_set_filter (png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
  png_set_IHDR (png, info, (png_uint_32) cairo_image_surface_get_width (image),
                (png_uint_32) cairo_image_surface_get_height (image), 8, PNG_COLOR_TYPE_RGB,
                PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_write_info (png, info);
  png_set_bgr (png);
  png_set_filler (png, 0, PNG_FILLER_AFTER);
  for (int y = 0; y < cairo_image_surface_get_height (image); y++)
    png_write_row (png, cairo_image_surface_get_data (image)
                            + (gsize) y * (gsize) cairo_image_surface_get_stride (image));
  png_write_end (png, info);
  return TRUE;
}

GBytes *
honbu_png_encode (cairo_surface_t *image, GError **error)
{
  g_autoptr (GByteArray) out = g_byte_array_new ();
  png_structp png = png_create_write_struct (PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct (png);
  cairo_status_t status = cairo_surface_status (image);

  cairo_surface_flush (image);
  if (status == CAIRO_STATUS_SUCCESS && (info == NULL || !write_image (png, info, image, out)))
    status = CAIRO_STATUS_NO_MEMORY;
  png_destroy_write_struct (&png, &info);

  if (status != CAIRO_STATUS_SUCCESS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("The picture could not be drawn (%s)"),
                               cairo_status_to_string (status));
  return g_byte_array_free_to_bytes (g_steal_pointer (&out));
}
