/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-intake.h"

/* Downloads the tiles of an area into a region pack, from sources whose terms allow it. */

#define HONBU_SAVE_MAX_TILES 20000
#define HONBU_SAVE_MAX_ZOOM 18
#define HONBU_SAVE_TILES_PER_SECOND 10

typedef struct
{
  const char *id;
  const char *label; /* not yet translated */
  const char *url_template;
} HonbuTileService;

#define HONBU_GSI_TILES "https://cyberjapandata.gsi.go.jp/xyz/"

/* GSI's base maps, which the window also shows live. */
#define HONBU_TILE_SERVICES                                                                        \
  { "pale", N_ ("GSI pale"), HONBU_GSI_TILES "pale/{z}/{x}/{y}.png" },                             \
      { "standard", N_ ("GSI standard"), HONBU_GSI_TILES "std/{z}/{x}/{y}.png" },                  \
  {                                                                                                \
    "photo", N_ ("GSI photo"), HONBU_GSI_TILES "seamlessphoto/{z}/{x}/{y}.jpg"                     \
  }

/* Those, and then one that has no id. */
extern const HonbuTileService honbu_tile_services[];

typedef struct
{
  const char *source; /* a service's id, or an address with {z}, {x} and {y} in it */
  const char *credit; /* for an address; its host if NULL */
  gboolean permitted; /* the user says that the terms of an unknown address allow it */
  HonbuBounds bounds;
  int min_zoom;
  int max_zoom;
} HonbuTileOrder;

typedef enum
{
  HONBU_TERMS_ALLOW,
  HONBU_TERMS_UNKNOWN,
  HONBU_TERMS_FORBID, /* or @source is no source */
} HonbuTerms;

/* @explanation is set to a sentence for the user. */
HonbuTerms honbu_tile_source_get_terms (const char *source, char **explanation);

gint64 honbu_tile_order_count (const HonbuTileOrder *order);

/* Checks the terms and the limits, and contacts nobody. */
gboolean honbu_tile_order_check (const HonbuTileOrder *order, GError **error);

/* Saves all of the area or nothing. Blocks for a tenth of a second or more for each tile. */
gboolean honbu_tile_order_save (HonbuStore *store,
                                const HonbuTileOrder *order,
                                const HonbuPackWatch *watch,
                                HonbuPackReport *report,
                                GError **error);
