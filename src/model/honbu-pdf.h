/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

/* Ends the PDF that @cr draws, and tells how that and the drawing went. */
cairo_status_t honbu_pdf_finish (cairo_t *cr);
