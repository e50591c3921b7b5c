/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-places.h"

/* The placed shelters and lasting facilities, by which people say where something is. Failures are
 * left for honbu_store_end_place_reads(). */

typedef struct
{
  gint64 seq;
  char *key;              /* what the caller made of its title */
  HonbuPosition position; /* the middle of its box */
} HonbuLandmark;

/* Gives the key of a landmark that is wanted, or else NULL. */
typedef char *(*HonbuTitleFunc) (gint64 seq, const char *title, gpointer user_data);

/* Of HonbuLandmark, in the order stored, up to @last_seq. */
GArray *honbu_store_find_landmarks (HonbuStore *store,
                                    gboolean training,
                                    gint64 last_seq,
                                    HonbuTitleFunc func,
                                    gpointer user_data);

/* The same for those of @seqs, an array of gint64. */
GArray *honbu_store_find_landmarks_among (HonbuStore *store,
                                          const GArray *seqs,
                                          HonbuTitleFunc func,
                                          gpointer user_data);

/* NULL if it is damaged. */
HonbuPlace *honbu_store_read_landmark (HonbuStore *store, gint64 seq);
