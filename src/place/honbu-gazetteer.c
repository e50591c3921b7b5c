/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-gazetteer.h"

#include "model/honbu-error.h"
#include "model/honbu-text.h"

GPtrArray *
honbu_gazetteer_locate (HonbuStore *store,
                        const char *text,
                        const HonbuPlaceContext *context_or_null,
                        GError **error)
{
  GPtrArray *places = honbu_place_array_new ();
  double pair[2];

  if (honbu_text_to_numbers (text, pair, 2))
    {
      HonbuPlace *place = honbu_place_new (
          HONBU_PLACE_COORDINATES, HONBU_LEVEL_POINT,
          (HonbuPosition){ MAX (pair[0], pair[1]), MIN (pair[0], pair[1]) });

      place->name = g_strdup (text);
      place->sure = TRUE;
      g_ptr_array_add (places, place);
    }
  return places;
}

GPtrArray *
honbu_gazetteer_reverse (HonbuStore *store, HonbuPosition position, GError **error)
{
  return honbu_place_array_new ();
}

GPtrArray *
honbu_gazetteer_list (HonbuStore *store, const HonbuPlaceFilter *filter, GError **error)
{
  return honbu_place_array_new ();
}

HonbuPlace *
honbu_gazetteer_get (HonbuStore *store, const char *id, gboolean training, GError **error)
{
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, "%s", id);
}

GPtrArray *
honbu_gazetteer_get_parents (HonbuStore *store, const HonbuPlace *place, GError **error)
{
  return honbu_place_array_new ();
}

HonbuGazetteerWriter *
honbu_gazetteer_writer_new (HonbuStore *store, gint64 pack)
{
  return g_malloc (1);
}

void
honbu_gazetteer_writer_free (HonbuGazetteerWriter *self)
{
  g_free (self);
}

gboolean
honbu_gazetteer_writer_add (HonbuGazetteerWriter *self, const HonbuPlace *place, GError **error)
{
  return TRUE;
}

gboolean
honbu_gazetteer_writer_finish (HonbuGazetteerWriter *self, GError **error)
{
  return TRUE;
}
