/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-tiff.h"

#include <glib/gi18n.h>
#include <stdio.h>
#include <tiffio.h>

#include "model/honbu-error.h"

#define CENTIMETRES_PER_INCH 2.54
#define MAX_ALLOCATION ((tmsize_t) 512 * 1024 * 1024)

typedef struct
{
  const guchar *data;
  toff_t size;
  toff_t offset;
  gboolean cut_short; /* libtiff asked for bytes past the end */
  TIFF *tiff;
} Source;

static tmsize_t
read_cb (thandle_t handle, void *buffer, tmsize_t wanted)
{
  Source *source = handle;
  toff_t length = source->offset < source->size
                      ? MIN ((toff_t) wanted, source->size - source->offset)
                      : 0;

  if (length > 0)
    memcpy (buffer, source->data + source->offset, length);
  source->offset += length;
  source->cut_short |= length < (toff_t) wanted;
  return (tmsize_t) length;
}

static tmsize_t
write_cb (thandle_t handle, void *buffer, tmsize_t length)
{
  return -1;
}

static toff_t
seek_cb (thandle_t handle, toff_t offset, int whence)
{
  Source *source = handle;

  if (whence == SEEK_SET)
    source->offset = offset;
  else
    source->offset = offset + (whence == SEEK_END ? source->size : source->offset);
  return source->offset;
}

static int
close_cb (thandle_t handle)
{
  return 0;
}

static toff_t
size_cb (thandle_t handle)
{
  return ((const Source *) handle)->size;
}

/* Line noise is normal in a fax, and libtiff reads on past it. */
static int
ignore_message_cb (TIFF *tiff,
                   void *user_data,
                   const char *module,
                   const char *format,
                   va_list arguments)
{
  return TRUE;
}

static gboolean
fail_damaged (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID, _("The picture is cut short or damaged"));
}

static gboolean
source_open (Source *source, GBytes *file, GError **error)
{
  TIFFOpenOptions *options = TIFFOpenOptionsAlloc ();

  source->data = g_bytes_get_data (file, NULL);
  source->size = g_bytes_get_size (file);
  TIFFOpenOptionsSetMaxSingleMemAlloc (options, MAX_ALLOCATION);
  TIFFOpenOptionsSetErrorHandlerExtR (options, ignore_message_cb, NULL);
  TIFFOpenOptionsSetWarningHandlerExtR (options, ignore_message_cb, NULL);
  source->tiff = TIFFClientOpenExt ("fax", "rm", source, read_cb, write_cb, seek_cb, close_cb,
                                    size_cb, NULL, NULL, options);
  TIFFOpenOptionsFree (options);
  return source->tiff != NULL || fail_damaged (error);
}

static void
source_clear (Source *source)
{
  g_clear_pointer (&source->tiff, TIFFClose);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Source, source_clear)

static HonbuPage *
new_page (TIFF *tiff, guint16 orientation, GError **error)
{
  guint32 width = 0;
  guint32 height = 0;
  guint16 unit = RESUNIT_INCH;
  float x_resolution = 0;
  float y_resolution = 0;

  TIFFGetField (tiff, TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField (tiff, TIFFTAG_IMAGELENGTH, &height);
  TIFFGetField (tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
  TIFFGetField (tiff, TIFFTAG_XRESOLUTION, &x_resolution);
  TIFFGetField (tiff, TIFFTAG_YRESOLUTION, &y_resolution);

  double to_dpi = unit == RESUNIT_CENTIMETER ? CENTIMETRES_PER_INCH : 1;

  return honbu_page_new (width, height, x_resolution * to_dpi, y_resolution * to_dpi, orientation,
                         error);
}

gboolean
honbu_tiff_matches (GBytes *file)
{
  gsize length = 0;
  const char *data = g_bytes_get_data (file, &length);

  static const char magics[][4] = { "II*\0", "MM\0*", "II+\0", "MM\0+" };

  for (gsize i = 0; length >= sizeof magics[0] && i < G_N_ELEMENTS (magics); i++)
    if (memcmp (data, magics[i], sizeof magics[i]) == 0)
      return TRUE;
  return FALSE;
}

guint
honbu_tiff_count_pages (GBytes *file, GError **error)
{
  g_auto (Source) source = { 0 };
  guint count = 1;

  if (!source_open (&source, file, error))
    return 0;

  for (; count <= HONBU_PAGE_MAX_COUNT && !TIFFLastDirectory (source.tiff); count++)
    if (!TIFFReadDirectory (source.tiff))
      return count + 1;
  return count;
}

HonbuPage *
honbu_tiff_load (GBytes *file, guint number, GError **error)
{
  g_auto (Source) source = { 0 };
  guint16 orientation = ORIENTATION_TOPLEFT;

  if (!source_open (&source, file, error))
    return NULL;
  if (number == 0 || number > honbu_tiff_count_pages (file, NULL))
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("The file has no page %u"), number);
  if (!TIFFSetDirectory (source.tiff, number - 1))
    {
      fail_damaged (error);
      return NULL;
    }

  TIFFGetField (source.tiff, TIFFTAG_ORIENTATION, &orientation);

  g_autoptr (HonbuPage) page = new_page (source.tiff, orientation, error);

  if (page == NULL)
    return NULL;

  guint32 width = (guint32) cairo_image_surface_get_width (page->image);
  guint32 height = (guint32) cairo_image_surface_get_height (page->image);
  guint32 *pixels = (gpointer) cairo_image_surface_get_data (page->image);

  /* Asking for the file's own orientation leaves the pixels as they are stored. */
  if (!TIFFReadRGBAImageOriented (source.tiff, width, height, pixels, orientation, TRUE)
      || source.cut_short)
    {
      fail_damaged (error);
      return NULL;
    }

  /* The colours come multiplied by their opacity; the rest is white paper. */
  for (gsize i = 0; i < (gsize) width * height; i++)
    {
      guint32 paper = 0xFF - TIFFGetA (pixels[i]);

      pixels[i] = MIN (TIFFGetR (pixels[i]) + paper, 0xFF) << 16
                  | MIN (TIFFGetG (pixels[i]) + paper, 0xFF) << 8
                  | MIN (TIFFGetB (pixels[i]) + paper, 0xFF);
    }

  cairo_surface_mark_dirty (page->image);
  return g_steal_pointer (&page);
}
