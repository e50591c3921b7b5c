/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/fax/honbu-fax-review.h"
#include "app/fax/honbu-inbox-list.h"
#include "app/map/honbu-map-view.h"

/* The Fax view: the inbox, or the page that is open. */

#define HONBU_TYPE_FAX_PANE (honbu_fax_pane_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFaxPane, honbu_fax_pane, HONBU, FAX_PANE, AdwBin)

void honbu_fax_pane_attach (HonbuFaxPane *self,
                            HonbuConsole *console,
                            HonbuFaxReview *review,
                            HonbuMapView *map);

HonbuInboxList *honbu_fax_pane_get_list (HonbuFaxPane *self);
