/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-ogr.h"
#include "place/honbu-tether.h"
#include "store/honbu-packs.h"
#include "test-support.h"

/* A road that runs east, turns north at post 11 and east again at 12, with towns along it. */

#define KAWAI "石川県輪島市河井町"
#define TSUKADA "石川県輪島市塚田町"
#define AT_KAWAI "POINT (136.9 37.392)"
#define AT_TSUKADA "POINT (136.93 37.4)"
#define BESIDE_POST_10 "POINT (136.9 37.3901)"
#define BESIDE_POST_14 "POINT (136.933 37.3991)"
#define ROUND_THE_BEND "LINESTRING (136.9055 37.39,136.911 37.39,136.911 37.399,136.9165 37.399)"

typedef struct
{
  HonbuStore *store;
  HonbuTether *tether;
  HonbuRecord *now;
} Form;

static void
load_region (HonbuStore *store)
{
  static const struct
  {
    const char *code;
    const char *city;
    const char *town;
    HonbuPosition position;
  } towns[] = {
    { "17204", "輪島市", "河井町", { 136.9, 37.392 } },
    { "17204", "輪島市", "塚田町", { 136.93, 37.4 } },
    { "17204", "輪島市", "本町", { 136.8, 37.3 } },
    { "17202", "七尾市", "本町", { 136.96, 37.04 } },
  };
  static const HonbuPosition posts[] = {
    { 136.9, 37.39 },    { 136.911, 37.39 },  { 136.911, 37.399 },
    { 136.922, 37.399 }, { 136.933, 37.399 },
  };
  HonbuPack pack = { .name = (char *) "noto",
                     .kind = (char *) "addresses",
                     .series = (char *) "noto",
                     .digest = (char *) "0" };
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, NULL);

  g_assert_true (honbu_store_save_pack (store, &pack, NULL));

  g_autoptr (HonbuGazetteerWriter) writer = honbu_gazetteer_writer_new (store, pack.id);

  for (gsize i = 0; i < G_N_ELEMENTS (towns); i++)
    {
      const HonbuPlace town = { .level = HONBU_LEVEL_TOWN,
                                .position = towns[i].position,
                                .code = (char *) towns[i].code,
                                .prefecture = (char *) "石川県",
                                .city = (char *) towns[i].city,
                                .town = (char *) towns[i].town };

      g_assert_true (honbu_gazetteer_writer_add (writer, &town, NULL));
    }
  for (gsize i = 0; i < G_N_ELEMENTS (posts); i++)
    {
      const HonbuPlace post = { .type = HONBU_PLACE_ROAD_POST,
                                .position = posts[i],
                                .route = (char *) "国道249号",
                                .km = 10 + (double) i };

      g_assert_true (honbu_gazetteer_writer_add (writer, &post, NULL));
    }
  g_assert_true (honbu_gazetteer_writer_finish (writer, NULL));
  g_assert_true (honbu_txn_commit (txn, NULL));
}

static void
form_clear (Form *form)
{
  honbu_tether_free (form->tether);
  honbu_record_free (form->now);
  honbu_store_close (form->store);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Form, form_clear)

static Form
open_form (const char *class_name)
{
  Form form = { .store = support_open ("console"), .now = support_record (class_name, NULL, NULL) };

  load_region (form.store);
  form.tether = honbu_tether_new (form.now);
  return form;
}

static void
save_and_edit (Form *form)
{
  g_autoptr (HonbuRecord) unsaved = form->now;

  form->now = support_save (form->store, unsaved);
  honbu_tether_free (form->tether);
  form->tether = honbu_tether_new (form->now);
}

/* On a copy, as the window's worker does it. */
static void
update (Form *form)
{
  const HonbuLocator locator = honbu_locator_for_store (form->store);
  g_autoptr (HonbuTether) previous = form->tether;

  form->tether = honbu_tether_copy (previous);
  g_assert_true (honbu_tether_update (form->tether, &locator, NULL, form->now, NULL));
  g_assert_false (honbu_tether_is_due (form->tether, form->now));
}

static void
type (Form *form, const char *field, const char *text_or_null)
{
  honbu_record_put (form->now, field, text_or_null);
  g_assert_true (honbu_tether_is_due (form->tether, form->now));
  update (form);
}

static void
draw (Form *form, const char *wkt)
{
  g_autoptr (HonbuGeometry) geometry = support_geometry (wkt);

  honbu_record_place (form->now, geometry, HONBU_PLACEMENT_MAP, 0);
  update (form);
}

static void
assert_at (const Form *form, const char *wkt, HonbuPlacement placement)
{
  g_autoptr (HonbuGeometry) expected = support_geometry (wkt);
  const HonbuGeometry *actual = form->now->geometry;

  g_assert_nonnull (actual);
  g_assert_cmpuint (actual->n_positions, ==, expected->n_positions);
  for (guint i = 0; i < actual->n_positions; i++)
    g_assert_cmpfloat (honbu_position_get_distance (actual->positions[i], expected->positions[i]),
                       <, 1);
  g_assert_cmpint (form->now->placement, ==, placement);
}

static void
assert_says (const Form *form, const char *part)
{
  g_autofree char *note = honbu_tether_describe (form->tether, TRUE);

  g_assert_nonnull (note);
  g_assert_nonnull (strstr (note, part));
}

#define ASSERT_HOLDS(form, field, text)                                                            \
  g_assert_cmpstr (honbu_record_get ((form).now, field), ==, text)

static void
test_an_address_places_and_a_correction_moves (void)
{
  g_auto (Form) form = open_form (DAMAGE);

  type (&form, "site", "輪島市河井町２－１ 朝市ビル");
  assert_at (&form, AT_KAWAI, HONBU_PLACEMENT_ADDRESS);
  g_assert_cmpfloat (form.now->precision_m, >=, 300);
  ASSERT_HOLDS (form, "site", "輪島市河井町２－１ 朝市ビル");
  ASSERT_HOLDS (form, "segment.start", NULL);

  type (&form, "site", "輪島市塚田町");
  assert_at (&form, AT_TSUKADA, HONBU_PLACEMENT_ADDRESS);
  type (&form, "site", NULL);
  g_assert_null (form.now->geometry);
}

static void
test_doubtful_words_place_nothing_until_one_is_chosen (void)
{
  g_auto (Form) form = open_form (DAMAGE);
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (form.store, "七尾市本町", NULL, NULL);

  type (&form, "site", "輪島市どこか町");
  g_assert_null (form.now->geometry);
  assert_says (&form, "gives no position");
  type (&form, "site", "本町");
  g_assert_null (form.now->geometry);
  assert_says (&form, "“本町” is not certain");

  honbu_tether_choose (form.tether, form.now, "site", places->pdata[0]);
  update (&form);
  ASSERT_HOLDS (form, "site", "石川県七尾市本町");
  assert_at (&form, "POINT (136.96 37.04)", HONBU_PLACEMENT_ADDRESS);
}

static void
test_two_posts_give_the_road_between (void)
{
  g_auto (Form) form = open_form (RESTRICTION);

  type (&form, "name", "国道249号 土砂崩れ");
  g_assert_null (form.now->geometry);
  type (&form, "segment.start", "１０．５");
  assert_at (&form, "POINT (136.9055 37.39)", HONBU_PLACEMENT_POST);
  type (&form, "segment.end", "12.5kp");
  assert_at (&form, ROUND_THE_BEND, HONBU_PLACEMENT_POST);
  type (&form, "segment.end", "125");
  assert_at (&form, "POINT (136.9055 37.39)", HONBU_PLACEMENT_POST);
  assert_says (&form, "Placed at 国道249号 10.5kp only");
  type (&form, "segment.end", NULL);
  assert_at (&form, "POINT (136.9055 37.39)", HONBU_PLACEMENT_POST);

  type (&form, "name", "国道8号");
  g_assert_null (form.now->geometry);
}

static void
test_a_closure_in_one_phrase_fills_both_ends (void)
{
  g_auto (Form) form = open_form (RESTRICTION);

  type (&form, "name", "R249 10.5kp～12.5kp");
  assert_at (&form, ROUND_THE_BEND, HONBU_PLACEMENT_POST);
  ASSERT_HOLDS (form, "segment.start", "国道249号 10.5kp");
  ASSERT_HOLDS (form, "segment.end", "国道249号 12.5kp");

  type (&form, "name", "R249 10.5kp～10.8kp");
  ASSERT_HOLDS (form, "segment.end", "国道249号 10.8kp");
}

static void
test_a_click_fills_only_what_nobody_has_touched (void)
{
  g_auto (Form) form = open_form (DAMAGE);

  draw (&form, BESIDE_POST_10);
  ASSERT_HOLDS (form, "site", KAWAI);
  ASSERT_HOLDS (form, "segment.start", "国道249号 10.0kp");
  draw (&form, BESIDE_POST_14);
  ASSERT_HOLDS (form, "site", TSUKADA);
  ASSERT_HOLDS (form, "segment.start", "国道249号 14.0kp");

  type (&form, "site", "塚田橋のたもと");
  type (&form, "segment.start", NULL);
  draw (&form, BESIDE_POST_10);
  assert_at (&form, BESIDE_POST_10, HONBU_PLACEMENT_MAP);
  ASSERT_HOLDS (form, "site", "塚田橋のたもと");
  ASSERT_HOLDS (form, "segment.start", NULL);
}

static void
test_a_drawn_line_fills_its_road_and_both_posts (void)
{
  g_auto (Form) form = open_form (RESTRICTION);

  draw (&form, "LINESTRING (136.9055 37.3901,136.9165 37.3991)");
  ASSERT_HOLDS (form, "name", "国道249号");
  ASSERT_HOLDS (form, "segment.start", "国道249号 10.5kp");
  ASSERT_HOLDS (form, "segment.end", "国道249号 12.5kp");
}

static void
test_a_line_on_another_road_takes_no_post (void)
{
  g_auto (Form) form = open_form (RESTRICTION);

  type (&form, "name", "県道1号");
  draw (&form, "LINESTRING (136.9 37.3901,136.933 37.3991)");
  ASSERT_HOLDS (form, "segment.start", KAWAI);
  ASSERT_HOLDS (form, "segment.end", TSUKADA);
}

static void
test_words_only_offer_to_move_a_clicked_position (void)
{
  g_auto (Form) form = open_form (DAMAGE);

  draw (&form, BESIDE_POST_10);
  type (&form, "site", "輪島市河井町1");
  g_assert_null (honbu_tether_get_offer (form.tether));
  type (&form, "site", "七尾市本町");
  assert_at (&form, BESIDE_POST_10, HONBU_PLACEMENT_MAP);
  assert_says (&form, "石川県七尾市本町 is elsewhere");

  g_autoptr (HonbuPlace) offer = honbu_place_copy (honbu_tether_get_offer (form.tether));

  honbu_tether_take (form.tether, form.now, offer);
  update (&form);
  assert_at (&form, "POINT (136.96 37.04)", HONBU_PLACEMENT_ADDRESS);
  ASSERT_HOLDS (form, "segment.start", NULL);
}

static void
test_a_post_outweighs_an_address (void)
{
  g_auto (Form) form = open_form (DAMAGE);

  type (&form, "segment.start", "国道249号 10.5kp");
  ASSERT_HOLDS (form, "site", KAWAI);
  type (&form, "site", "輪島市塚田町");
  assert_at (&form, "POINT (136.9055 37.39)", HONBU_PLACEMENT_POST);
}

static void
test_degrees_and_grid_references_are_coordinates (void)
{
  g_auto (Form) form = open_form (DAMAGE);
  g_autoptr (GPtrArray) around = honbu_gazetteer_reverse (form.store,
                                                          (HonbuPosition){ 136.93, 37.4 }, NULL);

  type (&form, "site", "北緯37度23分24秒 東経136度54分0秒");
  assert_at (&form, "POINT (136.9 37.39)", HONBU_PLACEMENT_COORDINATES);
  ASSERT_HOLDS (form, "segment.start", "国道249号 10.0kp");

  type (&form, "site", honbu_locator_find_type (around, HONBU_PLACE_GRID)->name);
  g_assert_cmpfloat (honbu_position_get_distance (form.now->geometry->positions[0],
                                                  (HonbuPosition){ 136.93, 37.4 }),
                     <, 15);
}

static void
test_what_was_filled_in_follows_in_a_later_edit (void)
{
  g_auto (Form) form = open_form (DAMAGE);

  draw (&form, BESIDE_POST_10);
  save_and_edit (&form);
  g_assert_false (honbu_tether_is_due (form.tether, form.now));
  draw (&form, BESIDE_POST_14);
  ASSERT_HOLDS (form, "site", TSUKADA);
  ASSERT_HOLDS (form, "segment.start", "国道249号 14.0kp");

  type (&form, "site", "輪島市塚田町5");
  save_and_edit (&form);
  draw (&form, BESIDE_POST_10);
  ASSERT_HOLDS (form, "site", "輪島市塚田町5");
}

static void
test_the_address_that_placed_a_record_outlasts_a_click (void)
{
  g_auto (Form) form = open_form (DAMAGE);

  type (&form, "site", KAWAI);
  save_and_edit (&form);
  draw (&form, BESIDE_POST_14);
  ASSERT_HOLDS (form, "site", KAWAI);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/tether/an-address-places-and-a-correction-moves",
                   test_an_address_places_and_a_correction_moves);
  g_test_add_func ("/tether/doubtful-words-place-nothing-until-one-is-chosen",
                   test_doubtful_words_place_nothing_until_one_is_chosen);
  g_test_add_func ("/tether/two-posts-give-the-road-between", test_two_posts_give_the_road_between);
  g_test_add_func ("/tether/a-closure-in-one-phrase-fills-both-ends",
                   test_a_closure_in_one_phrase_fills_both_ends);
  g_test_add_func ("/tether/a-click-fills-only-what-nobody-has-touched",
                   test_a_click_fills_only_what_nobody_has_touched);
  g_test_add_func ("/tether/a-drawn-line-fills-its-road-and-both-posts",
                   test_a_drawn_line_fills_its_road_and_both_posts);
  g_test_add_func ("/tether/a-line-on-another-road-takes-no-post",
                   test_a_line_on_another_road_takes_no_post);
  g_test_add_func ("/tether/words-only-offer-to-move-a-clicked-position",
                   test_words_only_offer_to_move_a_clicked_position);
  g_test_add_func ("/tether/a-post-outweighs-an-address", test_a_post_outweighs_an_address);
  g_test_add_func ("/tether/degrees-and-grid-references-are-coordinates",
                   test_degrees_and_grid_references_are_coordinates);
  g_test_add_func ("/tether/what-was-filled-in-follows-in-a-later-edit",
                   test_what_was_filled_in_follows_in_a_later_edit);
  g_test_add_func ("/tether/the-address-that-placed-a-record-outlasts-a-click",
                   test_the_address_that_placed_a_record_outlasts_a_click);

  return g_test_run ();
}
