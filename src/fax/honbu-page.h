/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-paint.h"

#define HONBU_PAGE_MAX_PIXELS 60000000
#define HONBU_PAGE_MAX_SIDE 30000
#define HONBU_PAGE_MAX_COUNT 200

/* One page of a TIFF, PNG or JPEG file. Immutable. */
typedef struct
{
  cairo_surface_t *image; /* the pixels as the file stores them */

  /* From those pixels to millimetres on the upright sheet. It undoes the file's rotation, and the
   * tall pixels of a standard-resolution fax. */
  cairo_matrix_t to_paper;
  double paper_width;
  double paper_height;
} HonbuPage;

/* Decodes every page, so that a damaged file is found out at once. Returns 0 on failure.
 * Errors give the cause but not the file's name. */
guint honbu_page_count (GBytes *file, GError **error);

/* @number counts from 1. */
HonbuPage *honbu_page_load (GBytes *file, guint number, GError **error);
HonbuPage *honbu_page_ref (HonbuPage *self);
void honbu_page_unref (HonbuPage *self);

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
