/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-namesakes.h"
#include "model/honbu-prints.h"
#include "store/honbu-bulk.h"

/* An imported record's id is derived from what its row says, so a corrected row leads to another
 * id. This finds the record that the row made before, by its class's import profile. */

typedef struct
{
  const char *key;    /* the name of the value that holds the publisher's lasting id, or NULL */
  const char *id;     /* the same for an id that may not last */
  const char *region; /* the municipality that the row is in, or NULL */
  const HonbuPrints *taken; /* the records that belong to other rows */
  guint64 salt;             /* of their prints */
  HonbuBulk *bulk;          /* is paused if need be */
} HonbuCorrectionClues;

/* What honbu_corrections_find() searches. */
HonbuNamesakes *honbu_corrections_new_namesakes (HonbuStore *store);

/* Gives the id of the imported record that @fresh corrects, or NULL if there is not just one. */
gboolean honbu_corrections_find (HonbuStore *store,
                                 HonbuNamesakes *namesakes,
                                 const HonbuRecord *fresh,
                                 const HonbuCorrectionClues *clues,
                                 char **id,
                                 GError **error);
