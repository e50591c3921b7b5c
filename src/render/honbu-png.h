/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>
#include <glib.h>

/* An image surface with nothing see-through, as PNG. It is packed lightly: cairo's own writer takes
 * longer than drawing a map does. */
GBytes *honbu_png_encode (cairo_surface_t *image, GError **error);
