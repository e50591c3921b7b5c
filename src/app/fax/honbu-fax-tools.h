/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/fax/honbu-fax-review.h"
#include "app/map/honbu-map-view.h"

/* What stands under the open page: remarks on it, its tools, its points or marks, and its text. */

#define HONBU_TYPE_FAX_TOOLS (honbu_fax_tools_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFaxTools, honbu_fax_tools, HONBU, FAX_TOOLS, AdwBin)

void honbu_fax_tools_attach (HonbuFaxTools *self, HonbuFaxReview *review, HonbuMapView *map);

/* Shows the entry for a sheet number, on any page, and gives it the focus. */
void honbu_fax_tools_ask_number (HonbuFaxTools *self);
