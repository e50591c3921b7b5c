/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/fax/honbu-fax-review.h"
#include "app/map/honbu-map-view.h"

/* The open page, drawn here and over the map with its points and marks. The pointer on either goes
 * to the review. It uses the map only while it is itself on show. */

#define HONBU_TYPE_FAX_CANVAS (honbu_fax_canvas_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFaxCanvas, honbu_fax_canvas, HONBU, FAX_CANVAS, AdwBin)

void honbu_fax_canvas_attach (HonbuFaxCanvas *self, HonbuFaxReview *review, HonbuMapView *map);
