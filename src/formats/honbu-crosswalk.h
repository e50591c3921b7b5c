/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* Turns a record into the class that another standard has for the same thing, by the tables in
 * data/crosswalks.json. */

typedef enum
{
  HONBU_LOSS_DROPPED,
  HONBU_LOSS_SHORTENED,
  HONBU_LOSS_APPROXIMATED, /* the nearest code was used */
} HonbuLoss;

typedef void (*HonbuLossFunc) (const HonbuRecord *source,
                               const char *path,
                               HonbuLoss loss,
                               gpointer user_data);

/* The class of the dictionary @prefix for what @klass records, or NULL if it has none. */
const HonbuClass *honbu_crosswalk_find_target (const HonbuClass *klass, const char *prefix);

/* NULL if no crosswalk joins the two classes. The result has @source's id, position and origin.
 * @lost may be NULL. */
HonbuRecord *honbu_crosswalk_convert (const HonbuRecord *source,
                                      const HonbuClass *target,
                                      HonbuLossFunc lost,
                                      gpointer user_data);

/* Whether the crosswalk of @klass gives the value at @path a meaning in other classes. */
gboolean honbu_crosswalk_covers (const HonbuClass *klass, const char *path);
