/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-pdf.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-poppler.h"

#define POINTS_PER_INCH 72.0
#define START "%PDF-"
#define END "%%EOF"
#define START_REACH 1024
#define END_REACH 4096

/* A picture saved at a point to the pixel makes a page of a metre. It is drawn no larger than A3.
 */
#define MAX_LENGTH 3400

static PopplerDocument *
open_document (GBytes *file, GError **error)
{
  gsize length = 0;
  const char *data = g_bytes_get_data (file, &length);
  gsize reach = MIN (length, END_REACH);
  g_autoptr (GError) cause = NULL;

  /* Poppler mends a file that is cut short, and says nothing of the pages that are missing. */
  g_autoptr (PopplerDocument) document = memmem (data + length - reach, reach, END, strlen (END))
                                                 != NULL
                                             ? poppler_document_new_from_bytes (file, NULL, &cause)
                                             : NULL;

  if (g_error_matches (cause, POPPLER_ERROR, POPPLER_ERROR_ENCRYPTED))
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("The PDF is locked with a password"));
  if (document == NULL || poppler_document_get_n_pages (document) < 1)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("The PDF is cut short or damaged"));
  return g_steal_pointer (&document);
}

gboolean
honbu_pdf_matches (GBytes *file)
{
  gsize length = 0;
  const char *data = g_bytes_get_data (file, &length);

  return length > 0 && memmem (data, MIN (length, START_REACH), START, strlen (START)) != NULL;
}

guint
honbu_pdf_count_pages (GBytes *file, GError **error)
{
  g_autoptr (PopplerDocument) document = open_document (file, error);

  return document != NULL ? (guint) poppler_document_get_n_pages (document) : 0;
}

HonbuPage *
honbu_pdf_load (GBytes *file, guint number, GError **error)
{
  g_autoptr (PopplerDocument) document = open_document (file, error);

  if (document == NULL)
    return NULL;
  if (number == 0 || number > (guint) poppler_document_get_n_pages (document))
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("The file has no page %u"), number);

  g_autoptr (PopplerPage) source = poppler_document_get_page (document, (int) number - 1);
  double width = 0;
  double height = 0;

  if (source != NULL)
    poppler_page_get_size (source, &width, &height);
  if (!(width >= 1 && height >= 1 && isfinite (width + height)))
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("The PDF is cut short or damaged"));

  double scale = MIN (HONBU_PDF_DPI / POINTS_PER_INCH, MAX_LENGTH / MAX (width, height));
  HonbuPage *page = honbu_page_new ((guint) ceil (width * scale), (guint) ceil (height * scale),
                                    HONBU_PDF_DPI, HONBU_PDF_DPI, 1, error);

  if (page == NULL)
    return NULL;

  g_autoptr (cairo_t) cr = cairo_create (page->image);

  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  cairo_paint (cr);
  cairo_scale (cr, scale, scale);
  poppler_page_render (source, cr);
  cairo_surface_flush (page->image);
  return page;
}
