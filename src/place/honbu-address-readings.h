/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-spelling.h"
#include "store/honbu-places.h"

/* The ways in which the start of a text can be read as a prefecture, a municipality and a town. */

typedef struct
{
  char *path; /* as in honbu-address-tree.h */
  HonbuPlaceLevel level;
  gsize start; /* of its last part in the spelled text */
  gsize end;
  int score;
  HonbuPosition position; /* roughly; zeros for a prefecture */
  gboolean anchored;      /* the text names its municipality or prefecture */
  gboolean doubtful;      /* it may well be the start of some other name */
  gboolean guessed;       /* it fits only if the text has a mistake */
} HonbuReading;

/* How far below the best a reading may score and still be worth offering. */
#define HONBU_READING_MARGIN 6

/* Of HonbuReading, in no order, each node once. A text that names no municipality is taken to be in
 * the node @within at @within_level, where it can be. */
GPtrArray *honbu_address_read (HonbuStore *store,
                               const HonbuSpelling *typed,
                               const char *within_or_null,
                               HonbuPlaceLevel within_level);
