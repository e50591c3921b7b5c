/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "fax/honbu-photo.h"
#include "fax/honbu-tiff.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"

#define MILLIMETRES_PER_INCH 25.4
#define A4_LENGTH 297
#define FAX_WIDTH 1728
#define FAX_X_DPI 204
#define FAX_STANDARD_Y_DPI 98

/* An A4 page has about 1,143 lines at standard resolution, and twice that at fine. */
#define FAX_STANDARD_MAX_LINES 1400

static void
clear_page (gpointer data)
{
  cairo_surface_destroy (((HonbuPage *) data)->image);
}

static gboolean
is_plausible (double x_dpi, double y_dpi)
{
  return x_dpi >= 10 && y_dpi >= 10 && x_dpi < y_dpi * 5 && y_dpi < x_dpi * 5 && x_dpi < 10000;
}

/* Fax software that saves PNG often drops the resolution, or writes a screen's in its place. */
static HonbuPoint
measure_pixel (guint width, guint height, double x_dpi, double y_dpi)
{
  gboolean stated = is_plausible (x_dpi, y_dpi) && (x_dpi > 96.5 || fabs (x_dpi - y_dpi) > 1);
  double square = (double) A4_LENGTH / MAX (width, height);

  if (stated)
    return (HonbuPoint){ MILLIMETRES_PER_INCH / x_dpi, MILLIMETRES_PER_INCH / y_dpi };
  if (width == FAX_WIDTH && height < FAX_STANDARD_MAX_LINES)
    return (HonbuPoint){ MILLIMETRES_PER_INCH / FAX_X_DPI,
                         MILLIMETRES_PER_INCH / FAX_STANDARD_Y_DPI };
  return (HonbuPoint){ square, square };
}

static void
orient (HonbuPage *self, double width, double height, guint orientation)
{
  const cairo_matrix_t turns[] = {
    { 1, 0, 0, 1, 0, 0 },
    { -1, 0, 0, 1, width, 0 },
    { -1, 0, 0, -1, width, height },
    { 1, 0, 0, -1, 0, height },
    { 0, 1, 1, 0, 0, 0 },
    { 0, 1, -1, 0, height, 0 },
    { 0, -1, -1, 0, height, width },
    { 0, -1, 1, 0, 0, width },
  };
  const cairo_matrix_t *turn =
      &turns[orientation >= 1 && orientation <= G_N_ELEMENTS (turns) ? orientation - 1 : 0];

  cairo_matrix_multiply (&self->to_paper, &self->to_paper, turn);
  self->paper_width = turn->xx != 0 ? width : height;
  self->paper_height = turn->xx != 0 ? height : width;
}

static HonbuPoint
transform (const cairo_matrix_t *matrix, HonbuPoint point)
{
  cairo_matrix_transform_point (matrix, &point.x, &point.y);
  return point;
}

guint
honbu_page_count (GBytes *file, GError **error)
{
  guint count = honbu_tiff_matches (file) ? honbu_tiff_count_pages (file, error) : 1;

  for (guint number = 1; number <= count; number++)
    {
      g_autoptr (HonbuPage) page = honbu_page_load (file, number, error);

      if (page == NULL)
        return 0;
    }
  return count;
}

HonbuPage *
honbu_page_load (GBytes *file, guint number, GError **error)
{
  if (honbu_tiff_matches (file))
    return honbu_tiff_load (file, number, error);
  if (honbu_photo_matches (file))
    return honbu_photo_load (file, error);
  if (honbu_file_is_web_page (file))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("It is a web page (HTML), not data. The download probably failed"));
  return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                          _("It is not a TIFF, PNG or JPEG picture"));
}

HonbuPage *
honbu_page_ref (HonbuPage *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_page_unref (HonbuPage *self)
{
  g_atomic_rc_box_release_full (self, clear_page);
}

HonbuPoint
honbu_page_to_paper (const HonbuPage *self, HonbuPoint pixel)
{
  return transform (&self->to_paper, pixel);
}

HonbuPoint
honbu_page_from_paper (const HonbuPage *self, HonbuPoint paper)
{
  cairo_matrix_t from_paper = self->to_paper;

  cairo_matrix_invert (&from_paper);
  return transform (&from_paper, paper);
}

gboolean
honbu_page_contains (const HonbuPage *self, HonbuPoint pixel)
{
  return pixel.x >= 0 && pixel.y >= 0 && pixel.x <= cairo_image_surface_get_width (self->image)
         && pixel.y <= cairo_image_surface_get_height (self->image);
}

void
honbu_page_paint (const HonbuPage *self, cairo_t *cr)
{
  /* A surface of its own over the same pixels lets several threads paint one page. */
  g_autoptr (cairo_surface_t) image = cairo_image_surface_create_for_data (
      cairo_image_surface_get_data (self->image), CAIRO_FORMAT_RGB24,
      cairo_image_surface_get_width (self->image), cairo_image_surface_get_height (self->image),
      cairo_image_surface_get_stride (self->image));

  cairo_save (cr);
  cairo_transform (cr, &self->to_paper);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
}

HonbuPage *
honbu_page_new (guint width,
                guint height,
                double x_dpi,
                double y_dpi,
                guint orientation,
                GError **error)
{
  if (width == 0 || height == 0 || MAX (width, height) > HONBU_PAGE_MAX_SIDE
      || (guint64) width * height > HONBU_PAGE_MAX_PIXELS)
    return honbu_fail_null (
        error, HONBU_ERROR_TOO_LARGE,
        _("The picture is %u × %u pixels. The limit is %d million pixels, and %d to a side"),
           width, height, HONBU_PAGE_MAX_PIXELS / 1000000, HONBU_PAGE_MAX_SIDE);

  HonbuPage *self = g_atomic_rc_box_new0 (HonbuPage);
  HonbuPoint pixel = measure_pixel (width, height, x_dpi, y_dpi);

  self->image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) width, (int) height);
  if (cairo_surface_status (self->image) != CAIRO_STATUS_SUCCESS)
    g_error ("No memory for a picture of %u × %u pixels", width, height);

  cairo_matrix_init_scale (&self->to_paper, pixel.x, pixel.y);
  orient (self, width * pixel.x, height * pixel.y, orientation);
  return self;
}
