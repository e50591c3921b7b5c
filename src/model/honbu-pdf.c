/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-pdf.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

/* Cairo 1.16 leaks a little for each font that it embeds. A suppression could name only the whole
 * library, and would hide every surface that we leak. */
cairo_status_t
honbu_pdf_finish (cairo_t *cr)
{
  cairo_surface_t *surface = cairo_get_target (cr);

#ifdef __SANITIZE_ADDRESS__
  __lsan_disable ();
#endif
  cairo_surface_finish (surface);
#ifdef __SANITIZE_ADDRESS__
  __lsan_enable ();
#endif
  return cairo_status (cr) != CAIRO_STATUS_SUCCESS ? cairo_status (cr)
                                                   : cairo_surface_status (surface);
}
