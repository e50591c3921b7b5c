/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "fax/honbu-pdf.h"
#include "fax/honbu-photo.h"
#include "fax/honbu-tiff.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"

#define MILLIMETRES_PER_INCH 25.4
#define A4_LENGTH 297
#define FAX_X_DPI 204
#define FAX_STANDARD_Y_DPI 98

/* An A4 page has 1,728 pixels to a line, and about 1,143 lines at standard resolution, twice that
 * at fine, and four times at superfine. B4 and A3 keep those proportions. */
#define FAX_STANDARD_MAX_ASPECT 0.81
#define FAX_SUPERFINE_MIN_ASPECT 2.2
#define FAX_SUPERFINE_Y_DPI 391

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

static gboolean
is_fax_width (guint width)
{
  return width == 1728 || width == 2048 || width == 2432;
}

/* Fax software that saves PNG often drops the resolution, or writes a screen's in its place. */
static HonbuPoint
measure_pixel (guint width, guint height, double x_dpi, double y_dpi)
{
  gboolean stated = is_plausible (x_dpi, y_dpi) && (x_dpi > 96.5 || fabs (x_dpi - y_dpi) > 1);
  double square = (double) A4_LENGTH / MAX (width, height);

  if (stated)
    return (HonbuPoint){ MILLIMETRES_PER_INCH / x_dpi, MILLIMETRES_PER_INCH / y_dpi };
  if (is_fax_width (width) && height < width * FAX_STANDARD_MAX_ASPECT)
    return (HonbuPoint){ MILLIMETRES_PER_INCH / FAX_X_DPI,
                         MILLIMETRES_PER_INCH / FAX_STANDARD_Y_DPI };
  if (is_fax_width (width) && height > width * FAX_SUPERFINE_MIN_ASPECT)
    return (HonbuPoint){ MILLIMETRES_PER_INCH / FAX_X_DPI,
                         MILLIMETRES_PER_INCH / FAX_SUPERFINE_Y_DPI };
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

static cairo_surface_t *
new_image (int width, int height)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);

  if (cairo_surface_status (image) != CAIRO_STATUS_SUCCESS)
    g_error ("No memory for a picture of %d × %d pixels", width, height);
  return image;
}

guint
honbu_page_count (GBytes *file, GError **error)
{
  guint count = 1;

  if (honbu_tiff_matches (file))
    count = honbu_tiff_count_pages (file, error);
  else if (!honbu_photo_matches (file) && honbu_pdf_matches (file))
    count = honbu_pdf_count_pages (file, error);

  if (count > HONBU_PAGE_MAX_COUNT)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("The file has more than the limit of %d pages"), HONBU_PAGE_MAX_COUNT);
  return count;
}

HonbuPage *
honbu_page_load (GBytes *file, guint number, GError **error)
{
  if (honbu_tiff_matches (file))
    return honbu_tiff_load (file, number, error);
  if (honbu_photo_matches (file))
    return honbu_photo_load (file, error);
  if (honbu_pdf_matches (file))
    return honbu_pdf_load (file, number, error);
  if (honbu_file_is_web_page (file))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("It is a web page (HTML), not data. The download probably failed"));
  return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                          _("It is not a TIFF, PDF, PNG or JPEG picture"));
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

HonbuPage *
honbu_page_turn (const HonbuPage *self, double degrees)
{
  HonbuPage *turned = (g_atomic_rc_box_dup) (sizeof *self, self);
  HonbuPoint least = { INFINITY, INFINITY };
  HonbuPoint most = { -INFINITY, -INFINITY };
  cairo_matrix_t turn;

  cairo_surface_reference (turned->image);
  cairo_matrix_init_rotate (&turn, degrees * G_PI / 180);
  cairo_matrix_multiply (&turned->to_paper, &self->to_paper, &turn);
  for (guint i = 0; i < 4; i++)
    {
      HonbuPoint corner = honbu_page_to_paper (turned, honbu_page_get_corner (self, i));

      least = (HonbuPoint){ MIN (least.x, corner.x), MIN (least.y, corner.y) };
      most = (HonbuPoint){ MAX (most.x, corner.x), MAX (most.y, corner.y) };
    }
  turned->to_paper.x0 -= least.x;
  turned->to_paper.y0 -= least.y;
  turned->paper_width = most.x - least.x;
  turned->paper_height = most.y - least.y;
  return turned;
}

HonbuPage *
honbu_page_copy_blank (const HonbuPage *self)
{
  HonbuPage *copy = (g_atomic_rc_box_dup) (sizeof *self, self);

  copy->image = new_image (cairo_image_surface_get_width (self->image),
                           cairo_image_surface_get_height (self->image));
  return copy;
}

HonbuPoint
honbu_page_get_corner (const HonbuPage *self, guint corner)
{
  return (HonbuPoint){ corner & 1 ? cairo_image_surface_get_width (self->image) : 0,
                       corner & 2 ? cairo_image_surface_get_height (self->image) : 0 };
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

  self->image = new_image ((int) width, (int) height);
  cairo_matrix_init_scale (&self->to_paper, pixel.x, pixel.y);
  orient (self, width * pixel.x, height * pixel.y, orientation);
  return self;
}
