/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"
#include "model/honbu-place.h"

/* The places that some words may mean, looked up on a worker: the workspace's at once, and then the
 * hub's. It never takes the focus, which stays where the words are typed.
 *
 * Signals: "updated" when an answer has come, and "chosen" (the HonbuPlace). */

#define HONBU_TYPE_PLACE_LIST (honbu_place_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPlaceList, honbu_place_list, HONBU, PLACE_LIST, AdwBin)

typedef enum
{
  HONBU_LOOK_UP_ANYTHING = 0,
  HONBU_LOOK_UP_POSTS_ONLY = 1 << 0,
  HONBU_LOOK_UP_PRIVATELY = 1 << 1, /* the words are personal data, and stay on this computer */
} HonbuLookUpFlags;

/* Shows what is found for the first of @phrases that fits, in place of any earlier look-up. */
void honbu_place_list_look_up (HonbuPlaceList *self,
                               HonbuConsole *console,
                               const char *const *phrases,
                               HonbuLookUpFlags flags);
void honbu_place_list_clear (HonbuPlaceList *self);

guint honbu_place_list_count (HonbuPlaceList *self);

/* Whether what is shown is for earlier words, or is nothing while the hub is being asked. */
gboolean honbu_place_list_is_waiting (HonbuPlaceList *self);

/* Whether the workspace had no addresses to look in. */
gboolean honbu_place_list_lacks_gazetteer (HonbuPlaceList *self);

/* Why the last look-up is incomplete, or NULL. */
const char *honbu_place_list_get_problem (HonbuPlaceList *self);

gboolean honbu_place_list_has_highlight (HonbuPlaceList *self);

/* Moves the highlight by @step rows. Above the first row, there is none. */
void honbu_place_list_move (HonbuPlaceList *self, int step);

/* Emits "chosen" for the highlighted place; FALSE if there is none. */
gboolean honbu_place_list_choose (HonbuPlaceList *self);
