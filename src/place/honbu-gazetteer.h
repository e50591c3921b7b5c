/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "place/honbu-name-index.h"
#include "store/honbu-store.h"

/* From words to places and back. Everything is read from the workspace's indexes as it is needed,
 * so there is nothing to start up and a look-up takes a few milliseconds.
 *
 * Arrays own their HonbuPlace elements. They are empty if nothing fits, and NULL only on error. */

#define HONBU_GAZETTEER_MAX_TEXT_BYTES 1000
#define HONBU_GAZETTEER_MAX_CANDIDATES 20

/* What is known besides the text. All zeros is nothing. */
typedef struct
{
  const HonbuPosition *near; /* puts near candidates first, and completes a short MGRS reference */
  const char *within;        /* a prefecture or municipality, by name or code, that is taken to
                              * be meant when the text names none */
  gboolean training;         /* which records' names count */
  gboolean addresses_only;   /* for an address column: no names, posts or coordinates */
  gboolean typing;           /* the text may be unfinished, so offer names that it begins */
  gboolean outlines;         /* a HonbuLocator gives municipalities theirs */
  HonbuNameIndex *names;     /* for one of many look-ups; may be NULL */
} HonbuPlaceContext;

/* Best first. The first is `sure` unless it is only one of several candidates. An address whose
 * town is not known gives its municipality. Text past the limit fits nothing. */
GPtrArray *honbu_gazetteer_locate (HonbuStore *store,
                                   const char *text,
                                   const HonbuPlaceContext *context_or_null,
                                   GError **error);

/* What is at @position: at most one HONBU_PLACE_ADDRESS, one HONBU_PLACE_ROAD_POST and one
 * HONBU_PLACE_RIVER_POST, each if it is near enough to be of use, and last its HONBU_PLACE_GRID. */
GPtrArray *honbu_gazetteer_reverse (HonbuStore *store, HonbuPosition position, GError **error);

/* The address alone, or NULL, as part of another look-up: it reports no error. */
HonbuPlace *honbu_gazetteer_find_address (HonbuStore *store, HonbuPosition position);

/* Which places are meant. Members that are zero let in everything. */
typedef struct
{
  HonbuPlaceType type;
  const HonbuPlaceLevel *level;
  const HonbuBounds *bounds;
  const char *text; /* found anywhere in the name, in any spelling */
  const HonbuPlace
      *parent;       /* lists what is directly under that address, or on that route or river */
  gboolean training; /* which records count as facilities */
  guint limit;
} HonbuPlaceFilter;

/* Each place once, however many packs have it. */
GPtrArray *honbu_gazetteer_list (HonbuStore *store, const HonbuPlaceFilter *filter, GError **error);

/* The place that honbu_place_get_id() named, or HONBU_ERROR_NOT_FOUND. */
HonbuPlace *
honbu_gazetteer_get (HonbuStore *store, const char *id, gboolean training, GError **error);

/* The address one level up, or the route or river that @place is on: none or one. */
GPtrArray *honbu_gazetteer_get_parents (HonbuStore *store, const HonbuPlace *place, GError **error);

/* Adds places to a pack, inside the transaction that loads it. */
typedef struct HonbuGazetteerWriter HonbuGazetteerWriter;

HonbuGazetteerWriter *honbu_gazetteer_writer_new (HonbuStore *store, gint64 pack);
void honbu_gazetteer_writer_free (HonbuGazetteerWriter *self);

/* Copies @place, which may be on the stack. An address needs its parts down to its level, and a
 * post its route and km, but neither a name. Anything else needs a name and a position. */
gboolean
honbu_gazetteer_writer_add (HonbuGazetteerWriter *self, const HonbuPlace *place, GError **error);

/* A municipality at the middle of its boundaries. A pack that places its office is preferred,
 * whichever was loaded first. */
gboolean honbu_gazetteer_writer_add_middle (HonbuGazetteerWriter *self,
                                            const HonbuPlace *city,
                                            GError **error);

/* Adds what follows from the rest: the municipalities of its towns, and the routes of its posts. */
gboolean honbu_gazetteer_writer_finish (HonbuGazetteerWriter *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuGazetteerWriter, honbu_gazetteer_writer_free)
