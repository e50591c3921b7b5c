/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Whether @body, which may be NULL, is text and long enough to shrink. */
gboolean honbu_gzip_is_worthwhile (GBytes *body, const char *media_type);
GBytes *honbu_gzip_deflate (GBytes *plain);

/* Stops as soon as the result would pass @max_bytes. */
GBytes *honbu_gzip_inflate (GBytes *packed, gsize max_bytes, GError **error);
