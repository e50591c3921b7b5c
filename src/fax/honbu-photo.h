/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-page.h"

/* PNG and JPEG pages, through gdk-pixbuf. */

gboolean honbu_photo_matches (GBytes *file);
HonbuPage *honbu_photo_load (GBytes *file, GError **error);
