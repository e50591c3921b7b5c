/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-paint.h"

#define HONBU_PAGE_MAX_PIXELS 60000000
#define HONBU_PAGE_MAX_SIDE 30000
#define HONBU_PAGE_MAX_COUNT 200

/* One page of a TIFF, PDF, PNG or JPEG file. Immutable. */
typedef struct
{
  cairo_surface_t *image; /* the pixels as the file stores them */

  /* From those pixels to millimetres on the upright sheet. It undoes the file's rotation, and the
   * tall pixels of a standard-resolution fax. */
  cairo_matrix_t to_paper;
  double paper_width;
  double paper_height;
} HonbuPage;

/* Decodes nothing, so any of the pages may still fail to load. Where a file breaks off, the page
 * that is lost there counts. Returns 0 on failure. Errors give the cause but not the file's name.
 */
guint honbu_page_count (GBytes *file, GError **error);

/* @number counts from 1. */
HonbuPage *honbu_page_load (GBytes *file, guint number, GError **error);
HonbuPage *honbu_page_ref (HonbuPage *self);
void honbu_page_unref (HonbuPage *self);

/* The same pixels on a sheet that is turned clockwise. */
HonbuPage *honbu_page_turn (const HonbuPage *self, double degrees);

/* A page that lies the same way, with pixels of its own that are still to be filled. */
HonbuPage *honbu_page_copy_blank (const HonbuPage *self);

/* A corner of the picture, from 0 to 3, in pixels. */
HonbuPoint honbu_page_get_corner (const HonbuPage *self, guint corner);

HonbuPoint honbu_page_to_paper (const HonbuPage *self, HonbuPoint pixel);
HonbuPoint honbu_page_from_paper (const HonbuPage *self, HonbuPoint paper);
gboolean honbu_page_contains (const HonbuPage *self, HonbuPoint pixel);

/* Paints the page where the context's units are millimetres on the sheet. */
void honbu_page_paint (const HonbuPage *self, cairo_t *cr);

/* For the decoders: a blank page whose pixels are @x_dpi by @y_dpi, turned as TIFF and Exif's
 * @orientation says. Refuses one past the limits. */
HonbuPage *honbu_page_new (guint width,
                           guint height,
                           double x_dpi,
                           double y_dpi,
                           guint orientation,
                           GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPage, honbu_page_unref)
