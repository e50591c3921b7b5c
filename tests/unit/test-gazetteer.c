/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <math.h>

#include "place/honbu-gazetteer.h"
#include "store/honbu-packs.h"
#include "store/honbu-shapes.h"

/* The names are real, and the positions are made up. */
static const struct
{
  const char *prefecture;
  const char *city;
  const char *town;
  const char *detail;
  HonbuPosition position;
} addresses[] = {
  { "石川県", "輪島市", "河井町", NULL, { 136.90, 37.39 } },
  { "石川県", "輪島市", "河井町", "二部", { 136.905, 37.392 } },
  { "石川県", "輪島市", "門前町走出", NULL, { 136.77, 37.29 } },
  { "石川県", "輪島市", "門前町門前", NULL, { 136.78, 37.28 } },
  { "石川県", "輪島市", "門前町剱地", NULL, { 136.70, 37.22 } },
  { "石川県", "珠洲市", "飯田町", NULL, { 137.26, 37.44 } },
  { "石川県", "輪島市", "三井町長沢", NULL, { 136.91, 37.32 } },
  { "石川県", "七尾市", "山王町", NULL, { 136.97, 37.04 } },
  { "石川県", "七尾市", "山王町", "ツ", { 136.974, 37.041 } },
  { "石川県", "七尾市", "袖ケ江町", NULL, { 136.96, 37.05 } },
  { "石川県", "鳳珠郡能登町", "字宇出津", NULL, { 137.15, 37.31 } },
  { "石川県", "金沢市", "広坂一丁目", NULL, { 136.657, 36.560 } },
  { "石川県", "金沢市", "広坂二丁目", NULL, { 136.655, 36.563 } },
  { "石川県", "金沢市", "本町一丁目", NULL, { 136.652, 36.575 } },
  { "石川県", "金沢市", "泉一丁目", NULL, { 136.645, 36.550 } },
  { "石川県", "金沢市", "泉町", NULL, { 136.640, 36.540 } },
  { "石川県", "金沢市", "十一屋町", NULL, { 136.660, 36.545 } },
  { "石川県", "金沢市", "白山", NULL, { 136.620, 36.530 } },
  { "石川県", "野々市市", "本町一丁目", NULL, { 136.61, 36.53 } },
  { "石川県", "白山市", "倉光二丁目", NULL, { 136.56, 36.51 } },
  { "山形県", "山形市", "大字山寺", NULL, { 140.43, 38.31 } },
  { "山形県", "山形市", "旅篭町二丁目", NULL, { 140.34, 38.25 } },
  { "北海道", "札幌市北区", "北二十四条西七丁目", NULL, { 141.34, 43.09 } },
  { "岩手県", "盛岡市", "飯岡新田４地割", NULL, { 141.13, 39.67 } },
  { "新潟県", "十日町市", "中条丁", NULL, { 138.78, 37.16 } },
  { "奈良県", "大和郡山市", "北郡山町", NULL, { 135.78, 34.65 } },
  { "京都府", "京都市上京区", "薮之内町", NULL, { 135.755, 35.02 } },
  { "京都府", "京都市上京区", "新町", NULL, { 135.750, 35.03 } },
  { "京都府", "京都市東山区", "三町目", NULL, { 135.775, 35.00 } },
  { "京都府", "京都市東山区", "夷町", NULL, { 135.780, 35.01 } },
  { "京都府", "京都市中京区", "亀屋町", NULL, { 135.760, 35.010 } },
  { "京都府", "京都市中京区", "亀屋町", NULL, { 135.766, 35.016 } },
  { "東京都", "府中市", "宮西町二丁目", NULL, { 139.48, 35.67 } },
  { "広島県", "府中市", "府川町", NULL, { 133.24, 34.57 } },
};

/* A degree of latitude, in metres. */
#define NORTH_M 111195.0

typedef struct
{
  const char *text;
  const char *answer; /* the first one's name, with "?" after it unless it is sure; "" for none */
} Case;

static void
add (HonbuGazetteerWriter *writer, HonbuPlace place)
{
  g_assert_true (honbu_gazetteer_writer_add (writer, &place, NULL));
}

static void
add_addresses (HonbuGazetteerWriter *writer)
{
  for (gsize i = 0; i < G_N_ELEMENTS (addresses); i++)
    add (writer,
         (HonbuPlace){ .level = addresses[i].detail != NULL ? HONBU_LEVEL_HAMLET : HONBU_LEVEL_TOWN,
                       .position = addresses[i].position,
                       .prefecture = (char *) addresses[i].prefecture,
                       .city = (char *) addresses[i].city,
                       .town = (char *) addresses[i].town,
                       .detail = (char *) addresses[i].detail });

  add (writer, (HonbuPlace){ .level = HONBU_LEVEL_POINT,
                             .position = { 136.6575, 36.5605 },
                             .prefecture = (char *) "石川県",
                             .city = (char *) "金沢市",
                             .town = (char *) "広坂一丁目",
                             .detail = (char *) "7" });
  add (writer, (HonbuPlace){ .type = HONBU_PLACE_POSTCODE,
                             .prefecture = (char *) "石川県",
                             .city = (char *) "輪島市",
                             .town = (char *) "河井町",
                             .postcode = (char *) "9280001" });
}

/* So many metres east and north of 137°E 36°N. */
static HonbuPosition
at (double east_m, double north_m)
{
  return (HonbuPosition){ 137 + east_m / NORTH_M / cos (36 * G_PI / 180), 36 + north_m / NORTH_M };
}

static void
add_post (HonbuGazetteerWriter *writer,
          const char *route,
          const char *branch,
          double km,
          HonbuPosition position)
{
  add (writer, (HonbuPlace){ .type = HONBU_PLACE_ROAD_POST,
                             .position = position,
                             .route = (char *) route,
                             .branch = (char *) branch,
                             .km = km });
}

/* Route 8 runs north to 122, turns east at 123 and ends at 125. Between 120 and 121 it has a bend
 * that the posts do not show. */
static void
add_posts (HonbuGazetteerWriter *writer)
{
  add_post (writer, "8", NULL, 124, at (1000, 2800));
  add_post (writer, "8", NULL, 120, at (0, 0));
  add_post (writer, "8", NULL, 121, at (0, 800));
  add_post (writer, "8", NULL, 122, at (0, 1800));
  add_post (writer, "8", NULL, 123, at (0, 2800));
  add_post (writer, "8", NULL, 125, at (2000, 2800));
  add_post (writer, "8", "旧道", 122, at (-900, 1800));
  add_post (writer, "8", "旧道", 123, at (-900, 2800));
  add_post (writer, "国道18号", NULL, 123, at (50000, 0));

  /* It counts from each of its ends. */
  for (int km = 0; km <= 2; km++)
    {
      add_post (writer, "国道470号", NULL, km, at (-20000, km * 1000));
      add_post (writer, "国道470号", NULL, km, at (-60000, km * 1000));
    }
  for (int km = 4; km <= 6; km++)
    for (HonbuBank bank = HONBU_BANK_LEFT; bank <= HONBU_BANK_RIGHT; bank++)
      add (writer,
           (HonbuPlace){ .type = HONBU_PLACE_RIVER_POST,
                         .route = (char *) "手取川",
                         .position = at (10000 + km * 1000, bank == HONBU_BANK_LEFT ? 0 : 400),
                         .km = km,
                         .bank = bank });
}

static gint64
add_pack (HonbuStore *store)
{
  HonbuPack pack = { .name = (char *) "test",
                     .kind = (char *) "addresses",
                     .series = (char *) "test",
                     .digest = (char *) "0" };

  g_assert_true (honbu_store_save_pack (store, &pack, NULL));
  return pack.id;
}

static HonbuStore *
open_gazetteer (void)
{
  HonbuStore *store = honbu_store_open_in_memory (NULL);
  g_autoptr (HonbuGazetteerWriter) writer = honbu_gazetteer_writer_new (store, add_pack (store));

  add (writer,
       (HonbuPlace){ (char *) "七尾駅", HONBU_PLACE_FACILITY, .position = { 136.964, 37.043 } });
  add (writer,
       (HonbuPlace){ (char *) "穴水IC", HONBU_PLACE_ROAD_JUNCTION, .position = { 136.9, 37.24 } });
  add_addresses (writer);
  add_posts (writer);
  g_assert_true (honbu_gazetteer_writer_finish (writer, NULL));
  return store;
}

static void
check_cases (HonbuStore *store, const HonbuPlaceContext *context, const Case *cases)
{
  for (const Case *one = cases; one->text != NULL; one++)
    {
      g_autoptr (GPtrArray) places = honbu_gazetteer_locate (store, one->text, context, NULL);
      const HonbuPlace *first = places->len > 0 ? places->pdata[0] : NULL;
      g_autofree char *answer = first != NULL
                                    ? g_strconcat (first->name, first->sure ? "" : "?", NULL)
                                    : g_strdup ("");

      if (!g_str_equal (answer, one->answer))
        {
          g_test_message ("%s gave “%s”, not “%s”", one->text, answer, one->answer);
          g_test_fail ();
        }
    }
}

#define CHECK(store, context, ...)                                                                 \
  check_cases (store, context, (const Case[]){ __VA_ARGS__, { NULL } })

static HonbuPlace *
locate_first (HonbuStore *store, const char *text)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (store, text, NULL, NULL);

  g_assert_cmpuint (places->len, >, 0);
  return g_ptr_array_steal_index (places, 0);
}

static guint
count_answers (HonbuStore *store, const char *text)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (store, text, NULL, NULL);

  return places->len;
}

#define ASSERT_NEAR(position, expected, metres)                                                    \
  g_assert_cmpfloat (honbu_position_get_distance (position, expected), <, metres)

static void
assert_found_at (HonbuStore *store, const char *text, HonbuPosition expected, double metres)
{
  g_autoptr (HonbuPlace) place = locate_first (store, text);

  g_test_message ("%s", text);
  ASSERT_NEAR (place->position, expected, metres);
}

static void
test_typed_addresses (void)
{
  static const Case cases[] = {
    { "石川県金沢市広坂一丁目1番1号", "石川県金沢市広坂一丁目" },
    { "金沢市広坂1-1-1", "石川県金沢市広坂一丁目" },
    { "金沢市　広坂２－１－１", "石川県金沢市広坂二丁目" },
    { "金沢市広坂二ノ一ノ一", "石川県金沢市広坂二丁目" },
    { "金澤市廣坂壱丁目", "石川県金沢市広坂一丁目" },
    { "金沢市広坂1丁目7-3", "石川県金沢市広坂一丁目7" },
    { "金沢市広坂2-1-1 第3本町ビル4階", "石川県金沢市広坂二丁目" },
    { "金沢市広坂", "石川県金沢市広坂" },
    { "金沢市11屋町3-45", "石川県金沢市十一屋町" },
    { "金沢市泉町1-2", "石川県金沢市泉町" },
    { "金沢市泉1-2", "石川県金沢市泉一丁目" },
    { "石川 輪島 河井町", "石川県輪島市河井町" },
    { "輪島市河井町2部287", "石川県輪島市河井町二部" },
    { "輪島市河井2番地", "石川県輪島市河井町" },
    { "輪島市走出6-69", "石川県輪島市門前町走出" },
    { "輪島市3井町長澤", "石川県輪島市三井町長沢" },
    { "七尾市山王町ﾂ部34", "石川県七尾市山王町ツ" },
    { "七尾市袖ヶ江町25", "石川県七尾市袖ケ江町" },
    { "七尾市袖が江町", "石川県七尾市袖ケ江町" },
    { "七尾市袖江町", "石川県七尾市袖ケ江町" },
    { "七尾市石川県七尾市袖ケ江町", "石川県七尾市袖ケ江町" },
    { "金沢市白山市倉光2-1", "石川県白山市倉光二丁目" },
    { "能登町宇出津ト字50", "石川県鳳珠郡能登町字宇出津" },
    { "石川県鳳至郡能登町大字宇出津", "石川県鳳珠郡能登町字宇出津" },
    { "山形市山寺４４５６", "山形県山形市大字山寺" },
    { "〒990-8540 山形市旅籠町2丁目3-25", "山形県山形市旅篭町二丁目" },
    { "札幌市北区北24条西7-1-10", "北海道札幌市北区北二十四条西七丁目" },
    { "盛岡市飯岡新田第四地割1001", "岩手県盛岡市飯岡新田４地割" },
    { "大和郡山市北郡山町248", "奈良県大和郡山市北郡山町" },
    { "京都市上京区下立売通新町西入藪ノ内町", "京都府京都市上京区薮之内町" },
    { "京都市上京区新町通下立売上ル薮之内町85", "京都府京都市上京区薮之内町" },
    { "京都市東山区三条通白川橋東入三丁目夷町175", "京都府京都市東山区夷町" },
    { "府中市府川町315", "広島県府中市府川町" },
    { "珠州市飯田町", "石川県珠洲市飯田町" },
    { "石川県の輪島市の河井町", "石川県輪島市河井町" },
    { "12\t輪島市河井町", "石川県輪島市河井町" },
    { "場所：輪島市河井町", "石川県輪島市河井町" },
    { "山田宅（輪島市河井町2-29）", "石川県輪島市河井町" },
    { "日本、〒928-0001 石川県輪島市河井町２部２９", "石川県輪島市河井町二部" },
    { "輪島市門前町", "石川県輪島市門前町" },
    { "輪島市門前地区", "石川県輪島市門前町" },
    { "門前町", "石川県輪島市門前町" },
    { "輪島市門前町門前1", "石川県輪島市門前町門前" },
    { NULL },
  };
  g_autoptr (HonbuStore) store = open_gazetteer ();
  g_autoptr (HonbuPlace) place = locate_first (store, "輪島市河井町 朝市ビル");

  check_cases (store, NULL, cases);
  g_assert_cmpstr (place->rest, ==, "朝市ビル");
  g_assert_cmpint (place->level, ==, HONBU_LEVEL_TOWN);
  ASSERT_NEAR (place->position, addresses[0].position, 0.01);
}

static void
test_doubtful_addresses (void)
{
  static const Case cases[] = {
    { "輪島市架空町1", "石川県輪島市" },
    { "輪島市山王町1", "石川県輪島市" },
    { "七尾市山王2線北3", "石川県七尾市" },
    { "十日町市中条甲12", "新潟県十日町市" },
    { "金沢市泉が丘2-1", "石川県金沢市" },
    { "京都市上京区新町通下立売上ル", "京都府京都市上京区" },
    { "石川県架空市河井町", "石川県" },
    { "架空市河井町1", "" },
    { "架空市 河井町1", "" },
    { "国道249号 10kp 輪島市", "石川県輪島市?" },
    { "石川県江沼郡山王町 本町1", "石川県" },
    { "山形県山寺川郡温海町湯温海", "山形県" },
    { "石川県鳳至郡門前町走出", "石川県輪島市門前町走出" },
    { "輪島市・珠洲市", "石川県輪島市" },
    { "白山台村12", "" },
    { "京都市中京区亀屋町", "京都府京都市中京区亀屋町?" },
    { "1-2-3", "" },
    { " ", "" },
    { "' OR 1 = 1; --", "" },
    { "\xFF\xFE", "" },
    { NULL },
  };
  g_autoptr (HonbuStore) store = open_gazetteer ();
  g_autofree char *padding = g_strnfill (HONBU_GAZETTEER_MAX_TEXT_BYTES, '1');
  g_autofree char *too_long = g_strconcat ("輪島市河井町", padding, NULL);

  check_cases (store, NULL, cases);
  g_assert_cmpuint (count_answers (store, "府中市"), ==, 2);
  g_assert_cmpuint (count_answers (store, "本町1-2"), ==, 2);
  g_assert_cmpuint (count_answers (store, too_long), ==, 0);

  CHECK (store, &((HonbuPlaceContext){ .near = &(HonbuPosition){ 133, 34.5 } }),
         { "府中市", "広島県府中市?" });
  CHECK (store, &((HonbuPlaceContext){ .near = &(HonbuPosition){ 139, 35.5 } }),
         { "府中市", "東京都府中市?" });
  CHECK (store, &((HonbuPlaceContext){ .within = "野々市市" }),
         { "本町1-2", "石川県野々市市本町一丁目" }, { "金沢市本町1-2", "石川県金沢市本町一丁目" });
  CHECK (store, &((HonbuPlaceContext){ .typing = TRUE }), { "門前町走", "石川県輪島市門前町走出?" },
         { "鳳至郡能都町宇出津", "石川県鳳珠郡能登町字宇出津?" });
  g_assert_cmpuint (count_answers (store, "石川県松任市倉光2-1"), ==, 2);
}

static void
test_office_before_middle (void)
{
  g_autoptr (HonbuStore) store = honbu_store_open_in_memory (NULL);
  g_autoptr (HonbuGazetteerWriter) offices = honbu_gazetteer_writer_new (store, add_pack (store));
  g_autoptr (HonbuGazetteerWriter) borders = honbu_gazetteer_writer_new (store, add_pack (store));
  HonbuPlace city = { .level = HONBU_LEVEL_CITY,
                      .position = { 136.899, 37.39 },
                      .prefecture = (char *) "石川県",
                      .city = (char *) "輪島市" };
  HonbuPosition office = city.position;

  add (offices, city);
  city.position.lat = 37.33;
  g_assert_true (honbu_gazetteer_writer_add_middle (borders, &city, NULL));
  assert_found_at (store, "輪島市", office, 0.01);
}

static void
test_postcodes (void)
{
  g_autoptr (HonbuStore) store = open_gazetteer ();

  CHECK (store, NULL, { "928-0001", "〒928-0001 石川県輪島市河井町" },
         { "〒９２８０００１", "〒928-0001 石川県輪島市河井町" },
         { "928-0001 門前町走出", "石川県輪島市門前町走出" }, { "928-0002", "" });
  assert_found_at (store, "9280001", addresses[0].position, 0.01);
}

static void
add_shelter (HonbuStore *store, const char *name, const char *wkt, gboolean training)
{
  g_autoptr (HonbuRecord) record = support_record (SHELTER, wkt, "name", name, NULL);

  record->training = training;
  g_assert_true (honbu_store_save (store, record, NULL));
}

static void
test_names (void)
{
  static const Case cases[] = {
    { "輪島中学校", "輪島市立輪島中学校（体育館）" },
    { "輪島中", "輪島市立輪島中学校（体育館）" },
    { "ふれあい健康センター", "輪島市ふれあい健康センター" },
    { "ﾌﾚｱｲ健康ｾﾝﾀｰ", "輪島市ふれあい健康センター" },
    { "中央公民館", "中央公民館?" },
    { "七尾市 中央公民館", "中央公民館" },
    { "健康", "輪島市ふれあい健康センター?" },
    { "珠洲市 輪島中学校", "石川県珠洲市" },
    { "能登町 曽々木会館", "曽々木会館?" },
    { "輪島市 曽々木会館", "曽々木会館" },
    { "JR七尾駅前", "七尾駅" },
    { "のと鉄道 七尾駅", "七尾駅" },
    { "能越道 穴水インターチェンジ付近", "穴水IC" },
    { "能登島", "能登島グラウンド?" },
    { "珠洲市役所", "珠洲市役所（5階）" },
    { "訓練会場", "" },
    { "場所不明の集会所", "" },
    { NULL },
  };
  g_autoptr (HonbuStore) store = open_gazetteer ();

  add_shelter (store, "輪島市立輪島中学校（体育館）", "POINT(136.912 37.389)", FALSE);
  add_shelter (store, "旧輪島市立輪島中学校", "POINT(136.89 37.38)", FALSE);
  add_shelter (store, "輪島市ふれあい健康センター", "POINT(136.901 37.394)", FALSE);
  add_shelter (store, "中央公民館", "POINT(140.34 38.25)", FALSE);
  add_shelter (store, "中央公民館", "POINT(136.96 37.04)", FALSE);
  add_shelter (store, "曽々木会館", "POINT(136.94 37.33)", FALSE);
  add_shelter (store, "能登島グラウンド", "POINT(137 37.12)", FALSE);
  add_shelter (store, "珠洲市役所（5階）", "POINT(137.26 37.436)", FALSE);
  add_shelter (store, "訓練会場", "POINT(136.9 37.3)", TRUE);
  add_shelter (store, "場所不明の集会所", NULL, FALSE);

  check_cases (store, NULL, cases);
  assert_found_at (store, "七尾市 中央公民館", (HonbuPosition){ 136.96, 37.04 }, 0.01);
  CHECK (store, &((HonbuPlaceContext){ .training = TRUE }), { "訓練会場", "訓練会場" },
         { "中央公民館", "" });
}

static void
test_posts (void)
{
  static const Case cases[] = {
    { "国道8号 123.4kp", "国道8号 123.4kp" },
    { "国道８号線１２３．４ＫＰ", "国道8号 123.4kp" },
    { "R8 123k400", "国道8号 123.4kp" },
    { "8号 上り 123.4キロ付近", "国道8号 123.4kp" },
    { "国道8号 KP123+450", "国道8号 123.45kp" },
    { "国道八号 百二十三点〇五キロ", "国道8号 123.05kp" },
    { "国道8号 124", "国道8号 124.0kp" },
    { "国道18号 123kp", "国道18号 123.0kp" },
    { "国道8号 旧道 122.5kp", "国道8号 旧道 122.5kp" },
    { "国道8号 125.3kp", "国道8号 125.0kp?" },
    { "国道8号 300kp", "" },
    { "国道9号 123kp", "" },
    { "国道470号 1.5kp", "国道470号 1.5kp?" },
    { "国道8号", "国道8号" },
    { "国道8号の山側", "国道8号?" },
    { "手取川 右岸 5.2k", "手取川 右岸 5.2k" },
    { "手取川5.2km左岸", "手取川 左岸 5.2k" },
    { "手取川 L5k200", "手取川 左岸 5.2k" },
    { "手取川 5.2k", "手取川 左岸 5.2k?" },
    { "国道8号 123,4kp", "国道8号 123.4kp" },
    { "国道8号 123。4kp", "国道8号 123.4kp" },
    { "R8-123.4kp", "国道8号 123.4kp" },

    /* Other numbers, and other routes. */
    { "国道8号 段差0.5m 123.4kp 渋滞2km", "国道8号 123.4kp" },
    { "国道8号 123.4kp L=0.5km", "国道8号 123.4kp" },
    { "国道8号 123キロポストから125m先", "国道8号 123.0kp?" },
    { "国道8号 123.4kp 200m手前", "国道8号 123.4kp?" },
    { "国道8号 金沢から122km", "国道8号?" },
    { "国道8号 起点から122km", "国道8号 122.0kp" },
    { "手取川 右岸 4.5kpから5km", "手取川 右岸 4.5k～5.0k?" },
    { "国道8号 123kp 国道18号との交差点", "国道8号 123.0kp" },
    { "国道18号との交差点 国道8号 123kp", "国道8号 123.0kp?" },
    { "国道8号との交差点 県道5号 123kp", "国道8号 123.0kp?" },
    { "国道8号 手取川橋 123kp", "国道8号 123.0kp" },
    { "手取川 右岸 5.2k 国道8号の下", "手取川 右岸 5.2k" },
    { "石川県 一級河川 手取川水系 手取川 川北町 右岸 5.2k", "手取川 右岸 5.2k" },
    { "旧手取川 右岸 5.2k", "手取川 右岸 5.2k?" },
    { "手取川支川 大日川 右岸 5.2k", "手取川 右岸 5.2k?" },
    { NULL },
  };
  g_autoptr (HonbuStore) store = open_gazetteer ();

  check_cases (store, NULL, cases);
  assert_found_at (store, "国道8号 123.4kp", at (400, 2800), 0.1);
  assert_found_at (store, "国道8号 旧道 122.5kp", at (-900, 2300), 0.1);
  assert_found_at (store, "手取川 右岸 5.2k", at (15200, 400), 0.1);
  g_assert_cmpuint (count_answers (store, "国道470号 1.5kp"), ==, 2);
  g_assert_cmpuint (count_answers (store, "手取川 5.2k"), ==, 2);
}

static void
assert_line (HonbuStore *store, const char *text, const HonbuPosition *expected, guint count)
{
  g_autoptr (HonbuPlace) place = locate_first (store, text);

  g_test_message ("%s", text);
  g_assert_true (place->sure);
  g_assert_nonnull (place->geometry);
  g_assert_cmpuint (place->geometry->n_positions, ==, count);
  for (guint i = 0; i < count; i++)
    ASSERT_NEAR (place->geometry->positions[i], expected[i], 2);
}

static void
test_stretches (void)
{
  static const char *const phrases[] = { "国道8号 122.5kp～124.5kp", "国道8号 122.5-124.5kp",
                                         "R8 122k500から124k500まで 通行止め" };
  const HonbuPosition corner[] = { at (0, 2300), at (0, 2800), at (1000, 2800), at (1500, 2800) };
  const HonbuPosition backwards[] = { at (200, 2800), at (0, 2800), at (0, 1800) };
  const HonbuPosition bank[] = { at (14500, 400), at (15000, 400), at (15500, 400) };
  g_autoptr (HonbuStore) store = open_gazetteer ();

  for (gsize i = 0; i < G_N_ELEMENTS (phrases); i++)
    assert_line (store, phrases[i], corner, G_N_ELEMENTS (corner));
  assert_line (store, "国道8号 123.2kp～122kp", backwards, G_N_ELEMENTS (backwards));
  assert_line (store, "手取川 右岸 4.5k～5.5k", bank, G_N_ELEMENTS (bank));
  CHECK (store, NULL, { "国道8号 124kp～130kp", "国道8号 124.0kp?" });
}

static void
add_road (HonbuStore *store, HonbuMapFlags flags, HonbuPosition from, HonbuPosition to)
{
  g_auto (HonbuGeometryBuilder) builder = { 0 };

  honbu_geometry_builder_init (&builder);
  honbu_geometry_builder_begin_path (&builder, FALSE);
  honbu_geometry_builder_add (&builder, from);
  honbu_geometry_builder_add (&builder, to);

  g_autoptr (HonbuGeometry) line = honbu_geometry_builder_end (&builder, HONBU_SHAPE_LINE, NULL);

  g_assert_true (honbu_store_add_shape (
      store, &(HonbuMapShape){ 1, HONBU_MAP_NATIONAL_ROAD, flags, .geometry = line }, NULL));
}

static char *
describe_spot (HonbuStore *store, HonbuPosition position)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_reverse (store, position, NULL);
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < places->len; i++)
    if (((HonbuPlace *) places->pdata[i])->type != HONBU_PLACE_GRID)
      g_string_append (names, ((HonbuPlace *) places->pdata[i])->name);
  return g_string_free (names, FALSE);
}

static void
assert_spot (HonbuStore *store, HonbuPosition position, const char *expected)
{
  g_autofree char *names = describe_spot (store, position);

  g_assert_cmpstr (names, ==, expected);
}

static void
test_posts_on_roads (void)
{
  const HonbuPosition bend[] = { at (150, 200), at (300, 400), at (0, 800), at (0, 1300) };
  g_autoptr (HonbuStore) store = open_gazetteer ();

  /* Neither a small-scale map nor a way of the wrong length is believed. */
  add_road (store, HONBU_MAP_ROUGH, at (0, 0), at (-300, 400));
  add_road (store, HONBU_MAP_ROUGH, at (-300, 400), at (0, 800));
  add_road (store, 0, at (0, 0), at (-500, 400));
  add_road (store, 0, at (-500, 400), at (0, 800));
  assert_found_at (store, "国道8号 120.5kp", at (0, 400), 2);

  add_road (store, 0, at (0, 0), at (300, 400));
  add_road (store, 0, at (0, 800), at (300, 400));
  assert_found_at (store, "国道8号 120.5kp", at (300, 400), 2);
  assert_line (store, "国道8号 120.25kp～121.5kp", bend, G_N_ELEMENTS (bend));
  assert_spot (store, at (200, 230), "国道8号 120.3kp");
}

static void
test_reverse (void)
{
  g_autoptr (HonbuStore) store = open_gazetteer ();

  assert_spot (store, (HonbuPosition){ 136.906, 37.393 }, "石川県輪島市河井町");
  assert_spot (store, (HonbuPosition){ 136.6576, 36.5606 }, "石川県金沢市広坂一丁目7");
  assert_spot (store, at (420, 2850), "国道8号 123.4kp");
  assert_spot (store, at (-850, 2300), "国道8号 旧道 122.5kp");
  assert_spot (store, at (15210, 330), "手取川 右岸 5.2k");
  assert_spot (store, at (1500, 1500), "");
}

static void
test_degrees (void)
{
  static const char *const spellings[] = {
    "37.39, 136.9025",
    "136.9025 37.39",
    "３７．３９，１３６．９０２５",
    "北緯37度23分24秒 東経136度54分9秒",
    "東経136.9025度、北緯37.39度",
    "北緯三十七度二十三分二十四秒 東経百三十六度五十四分九秒",
    "N37°23'24\" E136°54'09\"",
    "37°23′24″N 136°54′9″E",
    "37°23.4'N 136°54.15'E",
    "37d23m24s 136d54m09s",
    "37-23-24 136-54-09",
    "37.23.24.0 136.54.09.0",
    "372324 1365409",
    "POINT(136.9025 37.39)",
    "geo:37.39,136.9025",
    "37。39、136。9025",
    "X=37.39 Y=136.9025",
    "{\"lat\": 37.39, \"lng\": 136.9025}",
    "北緯37.39 東経136.9025です",
    "https://maps.example/place/a/@37.4,136.8,12z/data=!8m2!3d37.39!4d136.9025",
    "https://maps.example/?mlat=37.39&mlon=136.9025#map=12/37.4/136.8",
    "https://maps.example/#15/37.39/136.9025/",
  };
  g_autoptr (HonbuStore) store = honbu_store_open_in_memory (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    assert_found_at (store, spellings[i], (HonbuPosition){ 136.9025, 37.39 }, 0.01);
  CHECK (store, NULL, { "33.85S 151.2E", "33.850000°S 151.200000°E?" },
         { "3.739, 136.9", "3.739000°N 136.900000°E?" }, { "37度61分 136度54分", "" },
         { "N95 E136", "" }, { "12 34", "" }, { "37.39", "" });
}

/* The positions are those of GeographicLib's GeoConvert. */
static void
test_mgrs (void)
{
  static const struct
  {
    const char *reference;
    HonbuPosition position;
  } squares[] = {
    { "53SPB6819539831", { 136.9000016, 37.3899993 } },
    { "54S UE 88435 49293", { 139.7671230, 35.6812317 } },
    { "５４ＴＷＮ２８８５７６７７７１", { 141.3544004, 43.0620967 } },
    { "52rcp6821899876", { 127.6808980, 26.2124021 } },
    { "51RVH9873304680", { 122.9875037, 24.4557006 } },
    { "54SVK2317528133", { 140.0999989, 39.9998957 } },
    { "56HLH3490052288", { 151.2152992, -33.8568023 } },
  };
  g_autoptr (HonbuStore) store = honbu_store_open_in_memory (NULL);
  g_autoptr (GPtrArray) around = honbu_gazetteer_reverse (store, squares[0].position, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (squares); i++)
    assert_found_at (store, squares[i].reference, squares[i].position, 0.05);
  g_assert_cmpstr (((HonbuPlace *) around->pdata[0])->name, ==, "53S PB 6819 3983");

  CHECK (store, NULL, { "PB 681 398", "53S PB 681 398" }, { "681398", "" }, { "53SPB68193", "" },
         { "53SAB681398", "" });
  CHECK (store, &((HonbuPlaceContext){ .near = &(HonbuPosition){ 137.1, 37.2 } }),
         { "681398", "53S PB 681 398?" }, { "6819 3983", "53S PB 6819 3983" },
         { "座標681398付近", "53S PB 681 398" });
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/gazetteer/typed-addresses", test_typed_addresses);
  g_test_add_func ("/gazetteer/doubtful-addresses", test_doubtful_addresses);
  g_test_add_func ("/gazetteer/office-before-middle", test_office_before_middle);
  g_test_add_func ("/gazetteer/postcodes", test_postcodes);
  g_test_add_func ("/gazetteer/names", test_names);
  g_test_add_func ("/gazetteer/posts", test_posts);
  g_test_add_func ("/gazetteer/stretches", test_stretches);
  g_test_add_func ("/gazetteer/posts-on-roads", test_posts_on_roads);
  g_test_add_func ("/gazetteer/reverse", test_reverse);
  g_test_add_func ("/gazetteer/degrees", test_degrees);
  g_test_add_func ("/gazetteer/mgrs", test_mgrs);
  return g_test_run ();
}
