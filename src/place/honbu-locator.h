/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-gazetteer.h"

/* A gazetteer, in the workspace or across a network. The functions are as honbu_gazetteer_locate()
 * and honbu_gazetteer_reverse(), and are passed @source. */
typedef struct
{
  GPtrArray *(*locate) (gpointer source,
                        const char *text,
                        const HonbuPlaceContext *context,
                        GError **error);
  GPtrArray *(*reverse) (gpointer source, HonbuPosition position, GError **error);
  gpointer source;
} HonbuLocator;

HonbuLocator honbu_locator_for_store (HonbuStore *store);

/* The one candidate that may be taken without asking, or NULL. */
const HonbuPlace *honbu_locator_pick (const GPtrArray *candidates_or_null);

/* The candidates for the first of @phrases that settles the matter, or else the first with any. */
GPtrArray *honbu_locator_look_up (const HonbuLocator *self,
                                  const char *const *phrases,
                                  const HonbuPlaceContext *context,
                                  GError **error);

/* The first of @places with that type, or NULL. */
const HonbuPlace *honbu_locator_find_type (const GPtrArray *places, HonbuPlaceType type);
