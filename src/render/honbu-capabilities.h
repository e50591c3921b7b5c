/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-raster.h"

/* The layers that the capabilities of a WMS 1.1 or 1.3, or of a WMTS, offer in a form that Honbu
 * can draw. There is at least one. @url is where the document came from. */
GPtrArray *honbu_capabilities_read (GBytes *bytes, const char *url, GError **error);

/* Fails, in the server's own words, if @bytes is its report of an exception. */
gboolean honbu_capabilities_check_exception (GBytes *bytes, GError **error);

/* @url with @query in place of any request that it holds. Other parameters, such as a key, stay. */
char *honbu_capabilities_ask (const char *url, const char *query);
