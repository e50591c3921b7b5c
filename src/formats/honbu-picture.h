/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gdk-pixbuf/gdk-pixbuf.h>

/* The pictures that map tiles are. Any thread may call these. */

#define HONBU_PICTURE_MAX_SIDE 2048

/* "png", "jpeg", "gif" or "webp", by the first bytes. NULL for anything else. */
const char *honbu_picture_get_type (GBytes *bytes);

/* With an alpha channel. NULL if it is damaged or too large. */
GdkPixbuf *honbu_picture_decode (GBytes *bytes);
