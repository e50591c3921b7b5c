/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-locator.h"

#include "place/honbu-outline.h"

static GPtrArray *
locate_in_store (gpointer store, const char *text, const HonbuPlaceContext *context, GError **error)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (store, text, context, error);

  for (guint i = 0; places != NULL && context != NULL && context->outlines && i < places->len; i++)
    if (((const HonbuPlace *) places->pdata[i])->level == HONBU_LEVEL_CITY
        && !honbu_outline_attach (store, places->pdata[i], error))
      return NULL;
  return g_steal_pointer (&places);
}

static GPtrArray *
reverse_in_store (gpointer store, HonbuPosition position, GError **error)
{
  return honbu_gazetteer_reverse (store, position, error);
}

HonbuLocator
honbu_locator_for_store (HonbuStore *store)
{
  return (HonbuLocator){ locate_in_store, reverse_in_store, store };
}

/* A whole road or prefecture is no position, and nor is a municipality that only stands in for a
 * town which is not known. */
const HonbuPlace *
honbu_locator_pick (const GPtrArray *candidates_or_null)
{
  static const char *const all_of_it[] = { "全域", "全体", "一円", "内", "内全域", "の全域", NULL };
  const HonbuPlace *first = candidates_or_null != NULL && candidates_or_null->len > 0
                                ? candidates_or_null->pdata[0]
                                : NULL;

  if (first == NULL || !first->sure || first->type == HONBU_PLACE_ROUTE
      || first->type == HONBU_PLACE_RIVER || first->level == HONBU_LEVEL_PREFECTURE)
    return NULL;
  return first->level > HONBU_LEVEL_CITY || first->rest == NULL
                 || g_strv_contains (all_of_it, first->rest)
             ? first
             : NULL;
}

GPtrArray *
honbu_locator_look_up (const HonbuLocator *self,
                       const char *const *phrases,
                       const HonbuPlaceContext *context,
                       GError **error)
{
  g_autoptr (GPtrArray) best = honbu_place_array_new ();

  for (; *phrases != NULL; phrases++)
    {
      g_autoptr (GPtrArray) places = self->locate (self->source, *phrases, context, error);

      if (places == NULL || honbu_locator_pick (places) != NULL)
        return g_steal_pointer (&places);
      if (best->len == 0)
        g_ptr_array_extend_and_steal (best, g_steal_pointer (&places));
    }
  return g_steal_pointer (&best);
}

const HonbuPlace *
honbu_locator_find_type (const GPtrArray *places, HonbuPlaceType type)
{
  for (guint i = 0; i < places->len; i++)
    if (((const HonbuPlace *) places->pdata[i])->type == type)
      return places->pdata[i];
  return NULL;
}
