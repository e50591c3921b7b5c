/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-gazetteer.h"

#include "model/honbu-text.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-address.h"
#include "place/honbu-degrees.h"
#include "place/honbu-mgrs.h"
#include "place/honbu-names.h"
#include "place/honbu-pattern.h"
#include "place/honbu-postcodes.h"
#include "place/honbu-posts.h"
#include "place/honbu-spelling.h"
#include "store/honbu-places.h"

#define MAX_LEADING_PARTS 3

static HonbuPattern leading_part = {
  "^[^\\s　、,，:：(（]*[\\s　、,，:：(（]+(?<rest>.+?)[)）]?$"
};

static HonbuPlace *
get_first (const GPtrArray *places)
{
  return places->len > 0 ? places->pdata[0] : NULL;
}

/* NULL if @text is neither degrees nor a grid reference. */
static GPtrArray *
locate_numbers (const char *text, const HonbuPlaceContext *context)
{
  HonbuPlace *degrees = honbu_degrees_locate (text);

  if (degrees == NULL)
    return honbu_mgrs_locate (text, context->near);

  GPtrArray *places = honbu_place_array_new ();

  g_ptr_array_add (places, degrees);
  return places;
}

/* Whether an address accounts for the text, but for a lot's number and whatever follows that. */
static gboolean
is_whole_address (const HonbuPlace *address)
{
  g_autofree char *rest = honbu_spell (address->rest != NULL ? address->rest : "");
  gboolean has_lot = address->rest != NULL && strpbrk (address->rest, "0123456789") != NULL;

  return *rest == '\0' || address->level == HONBU_LEVEL_POINT
         || (address->level >= HONBU_LEVEL_TOWN && has_lot);
}

/* Names are looked for around a municipality too, and one that is next door may be a namesake. */
static void
doubt_if_outside (HonbuStore *store, HonbuPlace *place, const HonbuPlace *region)
{
  g_autoptr (HonbuPlace) address = place != NULL && place->sure
                                       ? honbu_gazetteer_find_address (store, place->position)
                                       : NULL;

  if (address == NULL || address->city == NULL)
    return;

  g_autofree char *found = honbu_address_get_path (address, HONBU_LEVEL_CITY);
  g_autofree char *named = honbu_address_get_path (region, MIN (region->level, HONBU_LEVEL_CITY));

  if (found != NULL && named != NULL && !g_str_has_prefix (found, named))
    place->sure = FALSE;
}

static GPtrArray *
locate_words (HonbuStore *store, const char *text, const HonbuPlaceContext *context)
{
  gboolean anchored = FALSE;
  GPtrArray *addresses = honbu_address_locate (store, text, context, &anchored);
  HonbuPlace *address = get_first (addresses);
  gboolean whole = address != NULL && is_whole_address (address);

  if (context->addresses_only || (whole && anchored && !(context->typing && address->rest == NULL)))
    return addresses;

  GPtrArray *places = honbu_place_array_new ();
  GPtrArray *loose = honbu_place_array_new ();

  honbu_names_locate (store, text, context, NULL, places, loose);

  /* 七尾市 山王小学校 */
  if (places->len == 0 && loose->len == 0 && anchored && !whole && address != NULL)
    {
      honbu_names_locate (store, address->rest, context, address, places, loose);
      doubt_if_outside (store, get_first (places), address);
    }

  /* A town comes before the station that is named after it, and a name before an address that is
   * only its start. */
  if (whole && (address->sure || places->len == 0 || address->rest == NULL))
    {
      GPtrArray *names = places;

      places = addresses;
      honbu_place_array_merge (places, names);
    }
  else if (places->len == 0 && (!anchored || context->typing))
    {
      honbu_place_array_merge (places, g_steal_pointer (&loose));
      loose = addresses;
    }
  else if (places->len > 0 && !anchored && !whole)
    g_ptr_array_unref (addresses);
  else
    honbu_place_array_merge (places, addresses);

  if (context->typing)
    honbu_address_complete (store, text, context, places);
  honbu_place_array_merge (places, loose);
  return places;
}

/* The address after a postcode says more than the code, unless the code knows the town. */
static GPtrArray *
locate_after_postcode (HonbuStore *store,
                       const char *digits,
                       const char *rest,
                       const HonbuPlaceContext *context)
{
  g_autoptr (GPtrArray) towns = honbu_postcodes_locate (store, digits);
  const HonbuPlace *town = get_first (towns);
  g_autofree char *within = town != NULL ? g_strconcat (town->prefecture, town->city, NULL) : NULL;
  HonbuPlaceContext narrowed = *context;

  if (rest == NULL)
    return g_steal_pointer (&towns);
  if (within != NULL)
    narrowed.within = within;

  g_autoptr (GPtrArray) places = locate_words (store, rest, &narrowed);
  const HonbuPlace *place = get_first (places);

  if (town != NULL
      && (place == NULL
          || (place->level < town->level && g_strcmp0 (place->code, town->code) == 0)))
    return g_steal_pointer (&towns);
  return g_steal_pointer (&places);
}

static GPtrArray *
locate (HonbuStore *store, const char *text, const HonbuPlaceContext *context)
{
  GPtrArray *places = context->addresses_only ? NULL : locate_numbers (text, context);

  if (places != NULL && places->len > 0)
    return places;
  g_clear_pointer (&places, g_ptr_array_unref);

  places = context->addresses_only ? NULL : honbu_posts_locate (store, text, context);
  if (places != NULL)
    {
      /* The whole road is no answer to a post that it does not have. */
      if (places->len == 0)
        honbu_place_array_merge (places, honbu_address_locate (store, text, context, NULL));
      return places;
    }

  g_autofree char *rest = NULL;
  g_autofree char *digits = honbu_postcode_read (text, &rest);

  return digits != NULL ? locate_after_postcode (store, digits, rest, context)
                        : locate_words (store, text, context);
}

/* "場所：輪島市…", "日本、〒928-0001 …" and "山田宅（輪島市…）". Only an address that names its
 * municipality, or a postcode, is taken from the middle of a text. */
static void
add_later_address (HonbuStore *store,
                   const char *text,
                   const HonbuPlaceContext *context,
                   GPtrArray *places)
{
  g_autofree char *rest = g_strdup (text);

  for (guint i = 0; i < MAX_LEADING_PARTS && places->len == 0; i++)
    {
      g_autofree char *whole = g_steal_pointer (&rest);
      g_autoptr (GMatchInfo) match = honbu_pattern_match (&leading_part, whole);

      if (match == NULL)
        return;
      rest = honbu_match_get_text (match, "rest");

      gboolean anchored = FALSE;
      g_autofree char *after = NULL;
      g_autofree char *digits = g_str_has_prefix (rest, "〒") ? honbu_postcode_read (rest, &after)
                                                              : NULL;
      g_autoptr (GPtrArray) found = digits != NULL
                                        ? locate_after_postcode (store, digits, after, context)
                                        : honbu_address_locate (store, rest, context, &anchored);

      if (anchored || digits != NULL)
        honbu_place_array_merge (places, g_steal_pointer (&found));
    }

  /* The words that were passed over may say more than a municipality does. */
  if (places->len > 0 && get_first (places)->level <= HONBU_LEVEL_CITY)
    get_first (places)->sure = FALSE;
}

GPtrArray *
honbu_gazetteer_locate (HonbuStore *store,
                        const char *text,
                        const HonbuPlaceContext *context_or_null,
                        GError **error)
{
  static const HonbuPlaceContext no_context;
  g_autofree char *clean = strnlen (text, HONBU_GAZETTEER_MAX_TEXT_BYTES + 1)
                                   <= HONBU_GAZETTEER_MAX_TEXT_BYTES
                               ? honbu_text_clean (text)
                               : NULL;
  const HonbuPlaceContext *context = context_or_null != NULL ? context_or_null : &no_context;
  g_autoptr (GPtrArray) places = clean != NULL ? locate (store, clean, context)
                                               : honbu_place_array_new ();

  if (clean != NULL && places->len == 0)
    add_later_address (store, clean, context, places);
  g_ptr_array_set_size (places, (int) MIN (places->len, HONBU_GAZETTEER_MAX_CANDIDATES));
  for (guint i = 1; i < places->len; i++)
    ((HonbuPlace *) places->pdata[i])->sure = FALSE;
  return honbu_store_end_place_reads (store, error) ? g_steal_pointer (&places) : NULL;
}
