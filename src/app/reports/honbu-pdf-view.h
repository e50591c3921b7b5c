/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* Shows a PDF a page at a time, as it will be printed. Pages are drawn on a worker. */
#define HONBU_TYPE_PDF_VIEW (honbu_pdf_view_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPdfView, honbu_pdf_view, HONBU, PDF_VIEW, AdwBin)

/* It stays at the same place, since a draft is made again at each change. */
void honbu_pdf_view_show (HonbuPdfView *self, GBytes *pdf);

/* Shows nothing, and then the top of the next PDF. */
void honbu_pdf_view_clear (HonbuPdfView *self);
