/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "model/honbu-gdal.h"
#include "packs/honbu-pack.h"
#include "render/honbu-tile-saver.h"
#include "store/honbu-pack-copy.h"
#include "store/honbu-shapes.h"

#define COLLECTION(properties, geometry)                                                            \
  "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"properties\":{" properties \
  "},\"geometry\":" geometry "}]}"
#define POINT "{\"type\":\"Point\",\"coordinates\":[136,37]}"
#define LINE "{\"type\":\"LineString\",\"coordinates\":[[136,37],[136.1,37]]}"
#define AREA "{\"type\":\"Polygon\",\"coordinates\":[[[136,37],[136.1,37],[136,37.1],[136,37]]]}"
#define BOUNDARY COLLECTION ("\"N03_001\":\"石川県\",\"N03_004\":\"西浦市\"", AREA)

static const char *
write_file (const char *name, const char *text)
{
  g_assert_true (g_file_set_contents (support_path (name), text, -1, NULL));
  return support_path (name);
}

static gboolean
add (HonbuStore *store, const char *text, const HonbuPackWatch *watch, GError **error)
{
  g_auto (HonbuPackReport) report = { 0 };

  return honbu_pack_add (store, (const char *const[]){ write_file ("a.geojson", text), NULL },
                         watch, &report, error);
}

static void
test_editions_are_read_from_names (void)
{
  static const char *const cases[][3] = {
    { "N03-20240101_17.shp", "n03-_17", "20240101" },
    { "N03-21_17_210101.geojson", "n03-_17", "2021" },
    { "N01-07L-2K-17_Road.shp", "n01-l-2k-17_road", "2007" },
    { "N13-24_5636.shp", "n13-_5636", "2024" },
    { "chubu-latest.osm.pbf", "chubu-latest", NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HonbuPack) pack = honbu_pack_new ();

      pack->name = g_strdup (cases[i][0]);
      honbu_pack_guess_edition (pack);
      g_assert_cmpstr (pack->series, ==, cases[i][1]);
      g_assert_cmpstr (pack->edition, ==, cases[i][2]);
    }
}

static void
test_records_are_not_taken_for_packs (void)
{
  static const char *const records[] = {
    COLLECTION ("\"N03_001\":\"石川県\",\"名称\":\"河井小学校\"", POINT),
    COLLECTION ("\"路線名\":\"国道249号\",\"規制\":\"通行止\"", LINE),
    COLLECTION ("\"code\":\"123\",\"name\":\"浸水区域\"", AREA),
    COLLECTION ("\"@id\":\"node/1\",\"highway\":\"bus_stop\",\"amenity\":\"shelter\"", POINT),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (records); i++)
    g_assert_false (honbu_pack_recognise (write_file ("a.geojson", records[i])));
  g_assert_true (honbu_pack_recognise (write_file ("a.geojson", BOUNDARY)));
}

static const char *
write_workbook (const char *name, const char *csv)
{
  GDALAllRegister ();

  GDALDatasetH table = GDALOpenEx (write_file ("sheet.csv", csv), GDAL_OF_VECTOR, NULL, NULL, NULL);

  GDALClose (GDALVectorTranslate (support_path (name), NULL, 1, &table, NULL, NULL));
  GDALClose (table);
  return support_path (name);
}

static void
test_workbooks_are_known_by_their_headings (void)
{
  g_assert_true (honbu_pack_recognise (
      write_workbook ("posts.xlsx", "路線名,距離標,緯度,経度\n国道8号,1,37.1,137.1\n")));
  g_assert_false (honbu_pack_recognise (write_workbook (
      "closures.xlsx", "路線名,距離標,規制,緯度,経度\n国道8号,1,通行止,37.1,137.1\n")));
}

static void
test_each_product_gives_its_layer (void)
{
  static const struct
  {
    const char *text;
    HonbuMapLayer layer;
    const char *name;
  } cases[] = {
    { COLLECTION ("\"N01_001\":\"2\",\"N01_002\":\"国道8号\"", LINE), HONBU_MAP_NATIONAL_ROAD,
      "国道8号" },
    { COLLECTION ("\"N10_003\":1,\"N10_004\":\"能越道\"", LINE), HONBU_MAP_EXPRESSWAY, "能越道" },
    { COLLECTION ("\"N13_002\":\"3\",\"N13_003\":\"3\"", LINE), HONBU_MAP_TRACK, NULL },
    { COLLECTION ("\"N06_018\":\"穴水\",\"N06_019\":\"1\"", POINT), HONBU_MAP_STATION, "穴水IC" },
    { COLLECTION ("\"N06_018\":\"徳光\",\"N06_019\":\"2\"", POINT), HONBU_MAP_STATION, "徳光IC" },
    { COLLECTION ("\"N06_018\":\"西山ＩＣ\",\"N06_019\":\"1\"", POINT), HONBU_MAP_STATION,
      "西山ＩＣ" },
    { COLLECTION ("\"W05_003\":\"0\",\"W05_004\":\"名称不明\"", LINE), HONBU_MAP_STREAM, NULL },
    { COLLECTION ("\"W09_001\":\"河北潟\"", AREA), HONBU_MAP_LAKE, "河北潟" },
    { COLLECTION ("\"C23_001\":\"17204\"", LINE), HONBU_MAP_SHORE, NULL },
    { COLLECTION ("\"f_code\":\"BH140\",\"soc\":\"JPN\",\"nam\":\"SAI G.\"", LINE),
      HONBU_MAP_LARGE_RIVER, "Sai-gawa" },
    { COLLECTION ("\"osm_id\":\"1\",\"fclass\":\"trunk\",\"ref\":\"249;159\"", LINE),
      HONBU_MAP_NATIONAL_ROAD, "国道249号" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HonbuStore) store = honbu_store_open_in_memory (NULL);

      g_assert_true (add (store, cases[i].text, &(HonbuPackWatch){ 0 }, NULL));

      g_autoptr (GPtrArray) shapes = honbu_store_get_shapes (
          store, &(HonbuBounds){ 135, 36, 137, 38 }, 16, G_MAXUINT, NULL);

      g_assert_cmpuint (shapes->len, ==, 1);
      g_assert_cmpint (((HonbuMapShape *) shapes->pdata[0])->layer, ==, cases[i].layer);
      g_assert_cmpstr (((HonbuMapShape *) shapes->pdata[0])->name, ==, cases[i].name);
    }
}

static void
test_stretches_are_joined_up_to_a_junction (void)
{
  g_autoptr (HonbuStore) store = honbu_store_open_in_memory (NULL);
  guint n_positions = 0;

  /* Three in a row, one of them backwards; two more that fork from their end; and a ring of two. */
  g_assert_true (add (
      store,
      COLLECTION ("\"N13_003\":1",
                  "{\"type\":\"MultiLineString\",\"coordinates\":["
                  "[[136.2,37],[136.1,37.1]],[[136,37],[136.1,37.1]],[[136.2,37],[136.3,37.1]],"
                  "[[136.3,37.1],[136.4,37]],[[136.3,37.1],[136.4,37.3]],"
                  "[[136,37.5],[136.1,37.6],[136.2,37.5]],[[136.2,37.5],[136,37.5]]]}"),
      &(HonbuPackWatch){ 0 }, NULL));

  g_autoptr (GPtrArray) shapes = honbu_store_get_shapes (store, &(HonbuBounds){ 135, 36, 137, 38 },
                                                         16, G_MAXUINT, NULL);

  for (guint i = 0; i < shapes->len; i++)
    n_positions += ((HonbuMapShape *) shapes->pdata[i])->geometry->n_positions;
  g_assert_cmpuint (shapes->len, ==, 4);
  g_assert_cmpuint (n_positions, ==, 4 + 2 + 2 + 4);
}

static void
test_a_line_in_use_is_found_after_many_that_closed (void)
{
  g_autoptr (HonbuStore) store = honbu_store_open_in_memory (NULL);
  g_autoptr (GString) text = g_string_new ("{\"type\":\"FeatureCollection\",\"features\":[");

  for (int i = 100; i >= 0; i--)
    g_string_append_printf (text,
                            "{\"type\":\"Feature\",\"geometry\":" LINE
                            ",\"properties\":{\"N05_002\":\"能登線\",\"N05_005e\":%d}}%s",
                            i > 0 ? 2005 : 9999, i > 0 ? "," : "]}");
  g_assert_true (add (store, text->str, &(HonbuPackWatch){ 0 }, NULL));

  g_autoptr (GPtrArray) packs = honbu_store_get_packs (store, NULL);

  g_assert_cmpint (((HonbuPack *) packs->pdata[0])->count, ==, 1);
}

/* The other connection could not write if the load held the workspace's lock. */
static void
save_and_cancel_cb (const char *name, double fraction, gpointer cancellable)
{
  if (fraction < 0.5)
    return;

  g_autoptr (HonbuStore) clerk = support_open ("w");
  g_autoptr (HonbuRecord) report = support_record (DAMAGE, NULL, NULL);

  g_assert_true (honbu_store_save (clerk, report, NULL));
  g_cancellable_cancel (cancellable);
}

static void
test_a_clerk_saves_during_a_load_that_is_then_cancelled (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_assert_false (add (store, BOUNDARY,
                       &(HonbuPackWatch){ cancellable, save_and_cancel_cb, cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpuint (support_count (store, FALSE), ==, 1);
  g_assert_cmpint (honbu_store_get_packs_stamp (store), ==, 0);
}

static void
test_a_part_that_is_not_whole_is_refused (void)
{
  g_autoptr (HonbuStore) hub = honbu_store_open_in_memory (NULL);
  g_autoptr (HonbuStore) laptop = honbu_store_open_in_memory (NULL);

  g_assert_true (add (hub, BOUNDARY, &(HonbuPackWatch){ 0 }, NULL));

  g_autoptr (GPtrArray) packs = honbu_store_get_packs (hub, NULL);
  g_autoptr (GBytes) part = honbu_store_write_pack_part (hub, packs->pdata[0], 0, NULL);
  g_autoptr (HonbuPack) pack = NULL;
  const gsize lengths[] = { 0, 10, g_bytes_get_size (part) / 2 };
  gint64 next = 0;
  gint64 n_rows = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (lengths); i++)
    {
      g_autoptr (GBytes) cut = g_bytes_new_from_bytes (part, 0, lengths[i]);

      ASSERT_FAILS (honbu_store_read_pack_part (laptop, cut, &pack, &next, &n_rows, &error),
                    HONBU_ERROR_INVALID);
    }
  g_assert_true (honbu_store_read_pack_part (laptop, part, &pack, &next, &n_rows, NULL));
  g_assert_cmpstr (pack->kind, ==, "boundaries");
}

/* This only reads the words; nothing is asked of any server. */
static void
test_terms_follow_the_host (void)
{
  static const struct
  {
    const char *source;
    HonbuTerms terms;
  } cases[] = {
    { "pale", HONBU_TERMS_ALLOW },
    { "https://a.TILE.openstreetmap.org/{z}/{x}/{y}.png", HONBU_TERMS_FORBID },
    { "https://mt0.google.com/vt?x={x}&y={y}&z={z}", HONBU_TERMS_FORBID },
    { "https://gsi.go.jp.example/{z}/{x}/{y}", HONBU_TERMS_UNKNOWN },
    { "https://maps.example/{z}/{x}", HONBU_TERMS_FORBID },
    { "file:///{z}/{x}/{y}", HONBU_TERMS_FORBID },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *explanation = NULL;

      g_assert_cmpint (honbu_tile_source_get_terms (cases[i].source, &explanation), ==,
                       cases[i].terms);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/packs/editions-are-read-from-names", test_editions_are_read_from_names);
  g_test_add_func ("/packs/records-are-not-taken-for-packs", test_records_are_not_taken_for_packs);
  g_test_add_func ("/packs/each-product-gives-its-layer", test_each_product_gives_its_layer);
  g_test_add_func ("/packs/a-clerk-saves-during-a-load-that-is-then-cancelled",
                   test_a_clerk_saves_during_a_load_that_is_then_cancelled);
  g_test_add_func ("/packs/a-part-that-is-not-whole-is-refused",
                   test_a_part_that_is_not_whole_is_refused);
  g_test_add_func ("/packs/stretches-are-joined-up-to-a-junction",
                   test_stretches_are_joined_up_to_a_junction);
  g_test_add_func ("/packs/a-line-in-use-is-found-after-many-that-closed",
                   test_a_line_in_use_is_found_after_many_that_closed);
  g_test_add_func ("/packs/terms-follow-the-host", test_terms_follow_the_host);
  g_test_add_func ("/packs/workbooks-are-known-by-their-headings",
                   test_workbooks_are_known_by_their_headings);
  return g_test_run ();
}
