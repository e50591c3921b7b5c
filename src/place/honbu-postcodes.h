/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-gazetteer.h"

/* The seven digits that @text starts with, as "〒928-0001" or "9280001", or NULL. @rest is set to
 * what follows them, or to NULL if nothing does. */
char *honbu_postcode_read (const char *text, char **rest);

/* A postcode's row has no position. This gives it that of its town, or else of its municipality.
 * FALSE if neither has one. */
gboolean honbu_postcode_place (HonbuStore *store, HonbuPlace *postcode);

/* The towns that have these seven @digits. */
GPtrArray *honbu_postcodes_locate (HonbuStore *store, const char *digits);
