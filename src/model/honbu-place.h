/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

#define HONBU_PLACE_MAX_KM 5000

/* Workspaces store these numbers, so new ones go at the end. */
typedef enum
{
  /* The twelve location types of the MLIT platform */
  HONBU_PLACE_ADDRESS,
  HONBU_PLACE_RIVER_POST, /* with a geometry, the stretch between two posts */
  HONBU_PLACE_ROAD_POST,  /* likewise */
  HONBU_PLACE_ROUTE,
  HONBU_PLACE_RIVER,
  HONBU_PLACE_FACILITY,
  HONBU_PLACE_ROAD_FACILITY,
  HONBU_PLACE_RIVER_FACILITY,
  HONBU_PLACE_ROAD_JUNCTION,
  HONBU_PLACE_RIVER_JUNCTION,
  HONBU_PLACE_OFFICE_AREA,
  HONBU_PLACE_BRANCH_AREA,

  HONBU_PLACE_STATION, /* an observing station or a gauge */
  HONBU_PLACE_POSTCODE,
  HONBU_PLACE_COORDINATES,
  HONBU_PLACE_GRID, /* MGRS */
  HONBU_N_PLACE_TYPES,
} HonbuPlaceType;

/* Coarsest first. Whatever is not an address or a postcode is at HONBU_LEVEL_POINT. */
typedef enum
{
  HONBU_LEVEL_PREFECTURE,
  HONBU_LEVEL_CITY,   /* a municipality, or a ward of one */
  HONBU_LEVEL_TOWN,   /* 大字 or 町, with its 丁目 */
  HONBU_LEVEL_HAMLET, /* 小字; named "town" too */
  HONBU_LEVEL_POINT,
} HonbuPlaceLevel;

typedef enum
{
  HONBU_BANK_NONE,
  HONBU_BANK_LEFT,
  HONBU_BANK_RIGHT,
} HonbuBank;

/* Something with a name and a position. Any text but @name may be NULL. */
typedef struct
{
  char *name; /* in full: "石川県輪島市河井町", "国道8号 123.4kp" */
  HonbuPlaceType type;
  HonbuPlaceLevel level;
  HonbuPosition position;
  double precision_m;      /* how far off the spot that was meant may well be; 0 if exact */
  HonbuGeometry *geometry; /* a line or an area, if it is more than a point */

  /* Where it is */
  char *code; /* the municipality's five digits, or the prefecture's two */
  char *prefecture;
  char *city;   /* "鳳珠郡能登町", "横浜市中区" */
  char *town;   /* "河井町", "本町一丁目" */
  char *detail; /* the 小字 or the block */
  char *postcode;

  /* What it is on */
  char *route;  /* the road or river: "国道8号", "手取川" */
  char *branch; /* "旧道", "新道" or a bypass's name; NULL on the main line */
  double km;    /* of a post, or of the start of a stretch */
  double end_km;
  HonbuBank bank;

  /* How it was found */
  gboolean sure;     /* it is the one answer, rather than one of several candidates */
  char *rest;        /* the end of the text, which it does not account for */
  char *record;      /* the id of the workspace's record that it is */
  double distance_m; /* from the position asked about, in a reverse look-up */
} HonbuPlace;

HonbuPlace *honbu_place_new (HonbuPlaceType type, HonbuPlaceLevel level, HonbuPosition position);
HonbuPlace *honbu_place_copy (const HonbuPlace *self);
void honbu_place_free (HonbuPlace *self);

/* Gives it the name and the precision that follow from its parts, where it has none. */
void honbu_place_complete (HonbuPlace *self);

/* An array that owns places. */
GPtrArray *honbu_place_array_new (void);

/* Moves those of @others that @places lacks to its end, and frees the rest. */
void honbu_place_array_merge (GPtrArray *places, GPtrArray *others);

void honbu_place_array_sort_by_distance (GPtrArray *places, HonbuPosition from);

/* Names the place for honbu_gazetteer_get(), in any workspace that has the same packs. */
char *honbu_place_get_id (const HonbuPlace *self);

/* A new reference to its geometry, or else its position as a point. */
HonbuGeometry *honbu_place_to_geometry (const HonbuPlace *self);

/* Whether it is a kilometre post, or the stretch between two; and whether it is the latter. */
gboolean honbu_place_is_post (const HonbuPlace *self);
gboolean honbu_place_is_stretch (const HonbuPlace *self);

/* The box that reaches @times its precision from its position. */
HonbuBounds honbu_place_get_surroundings (const HonbuPlace *self, double times);

/* The names that `honbuctl locate` prints. */
const char *honbu_place_type_to_name (HonbuPlaceType type);
const char *honbu_place_level_to_name (HonbuPlaceLevel level);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPlace, honbu_place_free)
