/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "fuzz-support.h"
#include "place/honbu-gazetteer.h"
#include "store/honbu-packs.h"

/* Each line is typed into the gazetteer. It is first added as a town and as a river, since a pack's
 * names may be as odd as a clerk's. */

#define MAX_LINES 20

static void
add_places (HonbuGazetteerWriter *writer, char *name)
{
  HonbuPlace town = { .level = HONBU_LEVEL_TOWN,
                      .position = { 135.75, 35.02 },
                      .prefecture = (char *) "京都府",
                      .city = (char *) "京都市上京区",
                      .town = name };
  HonbuPlace city = { .level = HONBU_LEVEL_CITY,
                      .position = { 136.9, 37.39 },
                      .prefecture = (char *) "石川県",
                      .city = name };

  honbu_gazetteer_writer_add (writer, &town, NULL);
  honbu_gazetteer_writer_add (writer, &city, NULL);
  for (int km = 0; km < 3; km++)
    honbu_gazetteer_writer_add (writer,
                                &(HonbuPlace){ .type = HONBU_PLACE_ROAD_POST,
                                               .position = { 137, 36 + km * 0.009 },
                                               .route = name,
                                               .km = km },
                                NULL);
}

static void
try_text (HonbuStore *store, const char *text, const HonbuPlaceContext *context)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (store, text, context, NULL);

  g_assert_nonnull (places);
  for (guint i = 0; i < places->len; i++)
    {
      const HonbuPlace *place = places->pdata[i];

      g_assert_true (g_utf8_validate (place->name, -1, NULL));
      g_assert_true (place->rest == NULL || g_utf8_validate (place->rest, -1, NULL));
      g_assert_true (fabs (place->position.lon) <= 360 && fabs (place->position.lat) <= 90);
    }
}

void
fuzz_one (GBytes *input)
{
  static HonbuStore *store;

  if (store == NULL)
    store = fuzz_open_store ();

  g_autoptr (HonbuTxn) never_committed = honbu_store_begin (store, NULL);
  g_autofree char *text = fuzz_get_text (input);
  g_auto (GStrv) lines = g_strsplit (text, "\n", MAX_LINES);
  HonbuPack pack = {
    .name = (char *) "", .kind = (char *) "", .series = (char *) "", .digest = (char *) ""
  };

  g_assert_nonnull (never_committed);
  g_assert_true (honbu_store_save_pack (store, &pack, NULL));

  g_autoptr (HonbuGazetteerWriter) writer = honbu_gazetteer_writer_new (store, pack.id);

  for (guint i = 0; lines[i] != NULL; i++)
    add_places (writer, lines[i]);
  g_assert_true (honbu_gazetteer_writer_finish (writer, NULL));

  for (guint i = 0; lines[i] != NULL; i++)
    {
      try_text (store, lines[i], NULL);
      try_text (store, lines[i],
                &(HonbuPlaceContext){ &(HonbuPosition){ 136.9, 37.39 }, lines[0], .typing = TRUE });
    }
}
