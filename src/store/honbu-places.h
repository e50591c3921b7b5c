/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "store/honbu-store.h"

/* The gazetteer's rows. What goes into their scopes, spellings and keys is for place/ to decide.
 *
 * One look-up makes dozens of reads, so none reports an error: after a failure they all find
 * nothing, until honbu_store_end_place_reads() says why. */

/* Of two rows for one place, the higher is believed. */
typedef enum
{
  HONBU_RANK_UNPLACED, /* its file gave only the name */
  HONBU_RANK_DERIVED,  /* placed amid what it contains */
  HONBU_RANK_OUTLINED, /* placed in the middle of its boundaries */
  HONBU_RANK_GIVEN,
} HonbuPlaceRank;

/* As much of a row as its indexes hold; much cheaper to read than the whole. */
typedef struct
{
  gint64 id;
  gint64 pack;
  HonbuPlaceRank rank;
  HonbuPosition position;
  double km;            /* 0 if the entry was found by key */
  const char *scope;    /* what it is in or on */
  const char *spelling; /* what it is called there */
} HonbuPlaceEntry;

typedef struct
{
  HonbuPlaceType type;
  HonbuPlaceLevel level;

  /* Each of the rest is left out if it is zero. */
  const char *key;
  gboolean longer_keys; /* lets in every key that begins so */
  const char *scope;
  gboolean deeper_scopes; /* lets in every scope that begins so */
  const char *part;       /* of the spelling; for an address, of its scope and spelling */
  const char *code;       /* of a municipality, with the level HONBU_LEVEL_CITY */
  const HonbuBounds *bounds;
  const double *km_range; /* from and to */
  guint limit;
} HonbuPlaceQuery;

/* The entry's id is not used. */
gboolean honbu_store_add_place (HonbuStore *store,
                                const HonbuPlace *place,
                                const HonbuPlaceEntry *entry,
                                const char *key,
                                GError **error);

/* Of HonbuPlaceEntry. Those of one scope come in order of km, unless key or bounds were given. */
GPtrArray *honbu_store_find_places (HonbuStore *store, const HonbuPlaceQuery *query);

/* NULL if it has gone. */
HonbuPlace *honbu_store_read_place (HonbuStore *store, gint64 id);

gboolean honbu_store_end_place_reads (HonbuStore *store, GError **error);

/* FALSE until a pack has brought some. */
gboolean honbu_store_has_places (HonbuStore *store);
