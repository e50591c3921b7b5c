/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#define HONBU_BACKGROUND_CUSTOM "custom"
#define HONBU_BACKGROUND_MAX_ZOOM 18

/* A choice of tiles to draw over the outline map. The setting "background" holds its id. */
typedef struct
{
  const char *id;
  const char *label;        /* not yet translated */
  const char *url_template; /* NULL for the user's own address, and for no tiles */
} HonbuBackground;

const HonbuBackground *honbu_backgrounds_get (guint *count);

/* The index of the one that @settings choose. */
guint honbu_backgrounds_get_chosen (GSettings *settings);

/* NULL if the choice is to have no tiles. */
char *honbu_backgrounds_get_url_template (GSettings *settings);

/* The credit for the chosen tiles, as markup. */
char *honbu_backgrounds_get_credit (GSettings *settings);
