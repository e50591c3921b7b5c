/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-postcodes.h"

#include "model/honbu-text.h"
#include "place/honbu-address.h"
#include "place/honbu-pattern.h"
#include "store/honbu-places.h"

static HonbuPattern postcode_first = {
  "(?s)^[ \"]*(?:(?:〒|郵便番号)[ :]*(?<area>[0-9]{3})[-‐‑–—―−ー ]?|(?<area>[0-9]{3})[-‐‑–—―−ー]?)(?<town>[0-9]{4})(?![-0-9.])(?<rest>.*)"
};

char *
honbu_postcode_read (const char *text, char **rest)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *normal = g_utf8_normalize (valid, -1, G_NORMALIZE_NFKC);
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&postcode_first, normal);

  *rest = NULL;
  if (match == NULL)
    return NULL;

  g_autofree char *area = honbu_match_get_text (match, "area");
  g_autofree char *town = honbu_match_get_text (match, "town");
  g_autofree char *after = honbu_match_get_text (match, "rest");

  *rest = honbu_text_clean (after);
  return g_strconcat (area, town, NULL);
}

gboolean
honbu_postcode_place (HonbuStore *store, HonbuPlace *postcode)
{
  g_autoptr (GPtrArray) addresses = honbu_address_locate (store, postcode->name,
                                                          &(HonbuPlaceContext){ 0 }, NULL);
  const HonbuPlace *address = addresses->len > 0 ? addresses->pdata[0] : NULL;

  if (address == NULL || address->level == HONBU_LEVEL_PREFECTURE || postcode->postcode == NULL
      || strlen (postcode->postcode) != 7 || !g_str_is_ascii (postcode->postcode))
    return FALSE;

  g_autofree char *written = postcode->name;

  postcode->name = g_strdup_printf ("〒%.3s-%s %s", postcode->postcode, postcode->postcode + 3,
                                    written);
  postcode->level = MIN (address->level, HONBU_LEVEL_HAMLET);
  postcode->position = address->position;
  postcode->precision_m = address->precision_m;
  return TRUE;
}

GPtrArray *
honbu_postcodes_locate (HonbuStore *store, const char *digits)
{
  GPtrArray *places = honbu_place_array_new ();
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_POSTCODE, HONBU_LEVEL_POINT, .key = digits,
                                 .limit = HONBU_GAZETTEER_MAX_CANDIDATES });

  for (guint i = 0; i < entries->len; i++)
    {
      GPtrArray *one = honbu_place_array_new ();
      g_autoptr (HonbuPlace) place = honbu_store_read_place (
          store, ((HonbuPlaceEntry *) entries->pdata[i])->id);

      if (place != NULL && honbu_postcode_place (store, place))
        g_ptr_array_add (one, g_steal_pointer (&place));
      honbu_place_array_merge (places, one);
    }
  if (places->len == 1)
    ((HonbuPlace *) places->pdata[0])->sure = TRUE;
  return places;
}
