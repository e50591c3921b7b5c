/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <shumate/shumate.h>

/* XYZ tiles, kept on disk. A kept tile is shown however old it is when no fresh one can be had,
 * and nothing is fetched that HONBU_OFFLINE forbids. */

#define HONBU_TYPE_TILE_SOURCE (honbu_tile_source_get_type ())
G_DECLARE_FINAL_TYPE (HonbuTileSource, honbu_tile_source, HONBU, TILE_SOURCE, ShumateDataSource)

/* Whether @url_template is an HTTP or HTTPS address with {z}, {x} and {y} in it. */
gboolean honbu_tile_source_is_valid (const char *url_template);

HonbuTileSource *honbu_tile_source_new (const char *url_template);
