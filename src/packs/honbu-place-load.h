/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-loader.h"
#include "place/honbu-gazetteer.h"

/* What the loaders of gazetteer files have in common. */

extern const HonbuPackLoader honbu_place_table_loader;
extern const HonbuPackLoader honbu_postcode_loader;
extern const HonbuPackLoader honbu_post_list_loader;
extern const HonbuPackLoader honbu_geolonia_loader;

#define HONBU_CREDIT_GEOLONIA "Geolonia 住所データ (CC BY 4.0)"

typedef struct
{
  HonbuPackLoad *load;
  HonbuGazetteerWriter *writer; /* NULL until it has begun */
  char *first_fault;
} HonbuPlaceLoad;

/* Claims the file. May be called again, for its next table. */
void honbu_place_load_begin (HonbuPlaceLoad *self, const char *kind, const char *credit_or_null);

/* An entry that makes no sense is counted and left out. Only a failure to store it, or the user's
 * cancelling, is an error. @number is its line, from 1. */
gboolean
honbu_place_load_add (HonbuPlaceLoad *self, const HonbuPlace *place, guint number, GError **error);
void honbu_place_load_reject (HonbuPlaceLoad *self, guint number, const char *cause);

/* Fails if there was no entry that made sense. */
gboolean honbu_place_load_finish (HonbuPlaceLoad *self, GError **error);
void honbu_place_load_clear (HonbuPlaceLoad *self);

/* The whole of the file, as UTF-8. */
char *honbu_place_load_read_text (const HonbuPlaceLoad *self, gsize max_bytes, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuPlaceLoad, honbu_place_load_clear)
