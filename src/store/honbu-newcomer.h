/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* The first version of an imported record, as the row that will be stored. It needs no store, and
 * is one block of memory, so one thread can make it while another writes. */
typedef struct
{
  const HonbuClass *klass;
  const HonbuStyle *style;
  gboolean training;
  HonbuPlacement placement;
  HonbuTime reported;
  HonbuTime happened;
  double precision_m;
  HonbuBounds bounds;
  gint64 fingerprint;
  const char *id;
  const char *change;
  const char *author;
  const char *source;
  const char *disaster;
  const char *people;
  const char *title;
  const char *place;
  const char *values;
  const char *search;
  gconstpointer geometry; /* NULL if it has none */
  gsize geometry_length;
  gsize size; /* of the block */
} HonbuNewcomer;

/* Free it with g_free(). NULL if saving @record takes more than one row, as it does for links and
 * for an office's classes. @record is not too large. */
HonbuNewcomer *honbu_newcomer_new (const HonbuRecord *record);
