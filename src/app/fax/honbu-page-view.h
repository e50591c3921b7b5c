/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "fax/honbu-page.h"

/* A page in its true proportions. The wheel zooms it and a drag moves it.
 *
 * Signals, in the page's stored pixels: "picked" (x, y) for a click on it, "pin-moved" (index, x,
 * y, whether it was let go) for a drag of a pin, and "pin-removed" (index) for a right click. */

#define HONBU_TYPE_PAGE_VIEW (honbu_page_view_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPageView, honbu_page_view, HONBU, PAGE_VIEW, GtkWidget)

/* Each takes NULL for none. The arrays are of HonbuPoint and HonbuMark. */
void honbu_page_view_set_page (HonbuPageView *self, HonbuPage *page);
void honbu_page_view_set_pins (HonbuPageView *self, GArray *pins);
void honbu_page_view_set_marks (HonbuPageView *self, GArray *marks);

HonbuPage *honbu_page_view_get_page (HonbuPageView *self);

/* Shows the top of the page as wide as the view, until the user moves it or it is taken away. */
void honbu_page_view_fill_width (HonbuPageView *self);

/* About the middle of the view. The whole page is as far out as it goes. */
void honbu_page_view_zoom (HonbuPageView *self, double factor);
