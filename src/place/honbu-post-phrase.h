/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"

/* What is said of a kilometre post or of the stretch between two. */
typedef struct
{
  /* All but the distances, spelled, with any route's number as in honbu_route_spell(). */
  char *words;

  char *lead; /* those that stand before the last distance */

  guint n_km; /* 1 or 2 */
  double km[2];
  HonbuBank bank;
  gboolean vague; /* the distances may not be all that places it: "123kpの200m先" */
} HonbuPostPhrase;

/* FALSE if @text gives no distance along anything. */
gboolean honbu_post_phrase_parse (HonbuPostPhrase *self, const char *text);
void honbu_post_phrase_clear (HonbuPostPhrase *self);

/* Reads a table's "123.4", "123.4kp" or "123k400". */
gboolean honbu_km_parse (const char *text, double *km);

/* "国道8号" for "8", "0008", "R8" or "一般国道8号線"; any other name as it is. */
char *honbu_route_get_name (const char *text);

/* honbu_spell() of that name. */
char *honbu_route_spell (const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuPostPhrase, honbu_post_phrase_clear)
