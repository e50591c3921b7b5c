/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "formats/honbu-pieces.h"
#include "model/honbu-ogr.h"
#include "render/honbu-scene.h"
#include "render/honbu-spot.h"

#define SQUARE "POLYGON((136 37,137 37,137 38,136 38))"
#define LAND 0xF7F5F0
#define SIDE 64

static void
add (HonbuStore *store, HonbuRecord *record_to_free)
{
  g_autoptr (HonbuRecord) record = record_to_free;

  g_assert_true (honbu_store_save (store, record, NULL));
}

/* The furthest that a pixel well inside SQUARE strays from @colour, in any channel. */
static int
measure_stray (HonbuStore *store, HonbuKindSet hidden, guint32 colour)
{
  HonbuViewport viewport = honbu_viewport_fit (&(HonbuBounds){ 136.2, 37.2, 136.8, 37.8 }, SIDE,
                                               SIDE, 20);
  g_autoptr (HonbuScene) scene = honbu_scene_new (store, &(HonbuFilter){ .hidden_kinds = hidden },
                                                  &viewport, NULL);
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, SIDE, SIDE);
  g_autoptr (cairo_t) cr = cairo_create (surface);
  const guint32 *pixels = (gconstpointer) cairo_image_surface_get_data (surface);
  int stray = 0;

  honbu_paint_set_colour (cr, LAND, 1);
  cairo_paint (cr);
  honbu_scene_draw (scene, cr);
  cairo_surface_flush (surface);
  for (int i = 0; i < SIDE * SIDE; i++)
    for (guint shift = 0; shift < 24; shift += 8)
      stray = MAX (stray, ABS ((int) (pixels[i] >> shift & 0xFF) - (int) (colour >> shift & 0xFF)));
  return stray;
}

static void
test_depths_are_read_in_their_usual_spellings (void)
{
  static const char *const cases[][3] = {
    { "0.5m以上3m未満", "0.5-3", "flood.0.5-3" },
    { "０．５ｍ以上　～　３．０ｍ未満の区域", "0.5-3", "flood.0.5-3" },
    { "0.01m以上 〜 0.3m未満", "0.01-0.3", "flood.0-0.3" },
    { "～ 0.3m未満", "0-0.3", "flood.0-0.3" },
    { "0～0.5ｍ未満", "0-0.5", "flood.0-0.5" },
    { "30～50cm", "0.3-0.5", "flood.0-0.5" },
    { "50cm以上1m未満", "0.5-1", "flood.0.5-1" },
    { "2.0-5.0m", "2-5", "flood.3-5" },
    { "5m以上", "5-", "flood.5-10" },
    { "10.0m～", "10-", "flood.10-20" },
    { "20以上", "20-", "flood.20-" },
    { "浸水深:3m", "3", "flood.3-5" },
    { "0.2", "0.2", "flood.0-0.5" },
    { "<0.5", "0-0.5", "flood.0-0.5" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HonbuRecord) zone = support_record (HAZARD, NULL, "kind", "flood", NULL);

      g_assert_true (honbu_record_set (zone, "depth", cases[i][0], NULL));
      g_assert_cmpstr (honbu_record_get (zone, "depth"), ==, cases[i][1]);
      g_assert_cmpstr (honbu_record_get_style (zone)->name, ==, cases[i][2]);
    }
}

static void
test_what_is_no_depth_is_refused (void)
{
  static const char *const cases[] = { "-9999", "9999", "3-1", "1 2", "ランク2", "床上", "1,5" };
  g_autoptr (HonbuRecord) zone = support_record (HAZARD, NULL, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    ASSERT_FAILS (honbu_record_set (zone, "depth", cases[i], &error), HONBU_ERROR_INVALID);
}

/* Each is added beneath or above the last, and the deepest so far must be all that shows. */
static void
test_the_deepest_zone_shows_in_its_official_colour (void)
{
  static const struct
  {
    const char *depth;
    guint32 colour;
  } steps[] = { { "0-0.3", 0xFFFFB3 }, { "0-0.5", 0xF7F5A9 }, { "0.5-1", 0xF8E1A6 },
                { "0.5-3", 0xFFD8C0 }, { "3-5", 0xFFB7B7 },   { "0.1", 0xFFB7B7 },
                { "5-10", 0xFF9191 },  { "10-20", 0xF285C9 }, { "20-", 0xDC7ADC } };
  g_autoptr (HonbuStore) store = support_open ("w");

  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      add (store,
           support_record (HAZARD, SQUARE, "kind", "tsunami", "depth", steps[i].depth, NULL));
      g_assert_cmpint (measure_stray (store, 0, steps[i].colour), <=, 5);
    }
  g_assert_cmpint (
      measure_stray (store, HONBU_KIND_BIT (honbu_theme_find_kind ("tsunami", NULL)), LAND), ==, 0);
}

static void
test_the_cells_of_a_mesh_show_no_seams (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");

  add (store, support_record (HAZARD, "POLYGON((136 37,137 37,137 38))", "kind", "flood", "depth",
                              "7", NULL));
  add (store, support_record (HAZARD, "POLYGON((136 37,137 38,136 38))", "kind", "flood", "depth",
                              "8", NULL));
  g_assert_cmpint (measure_stray (store, 0, 0xFF9191), <=, 5);
}

static void
test_zones_stay_out_of_the_clusters_of_reports (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  HonbuViewport viewport = honbu_viewport_fit (&(HonbuBounds){ 136, 37, 137, 38 }, 600, 800, 20);
  HonbuFilter reports = honbu_scene_narrow (&(HonbuFilter){ 0 }, HONBU_STRATUM_REPORTS);

  add (store, support_record (DAMAGE, "POINT(136.5 37.5)", "scale", "4", NULL));
  add (store, support_record (HAZARD, "POINT(136.5 37.5)", "kind", "steepSlope", NULL));

  g_autoptr (HonbuScene) scene = honbu_scene_new (store, &reports, &viewport, NULL);
  const HonbuCluster *symbol = honbu_scene_find_symbol (scene, (HonbuPosition){ 136.5, 37.5 });

  g_assert_cmpuint (symbol->count, ==, 1);
  g_assert_cmpstr (symbol->style->name, ==, "minor");
}

static char *
inspect (HonbuStore *store, const HonbuFilter *filter, HonbuPosition position)
{
  g_autoptr (GPtrArray) findings = honbu_spot_inspect (store, filter, position, HONBU_REACH_KEPT,
                                                       NULL, NULL);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < findings->len; i++)
    g_string_append_printf (text, "%s;", ((const HonbuFinding *) findings->pdata[i])->summary);
  return g_string_free (text, FALSE);
}

static void
test_a_spot_has_its_hazards_worst_first (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  const HonbuFilter all_off = { .hidden_themes = G_MAXUINT32, .hidden_kinds = G_MAXUINT32 };

  add (store, support_record (HAZARD, SQUARE, "kind", "flood", "depth", "1-2", NULL));
  add (store, support_record (HAZARD, SQUARE, "kind", "flood", "depth", "1-2", NULL));
  add (store, support_record (HAZARD, SQUARE, "kind", "evacuationSpace", NULL));
  add (store, support_record (DAMAGE, SQUARE, NULL));
  add (store,
       support_record (
           HAZARD,
           "POLYGON((136 37,137 37,137 38,136 38),(136.6 37.6,136.8 37.6,136.8 37.8,136.6 37.8))",
           "kind", "landslide", "zone", "special", "phenomenon", "debris", NULL));

  g_autofree char *both = inspect (store, &all_off, (HonbuPosition){ 136.5, 37.5 });
  g_autofree char *in_hole = inspect (store, &all_off, (HonbuPosition){ 136.7, 37.7 });
  g_autofree char *in_drill = inspect (store, &(HonbuFilter){ .training = TRUE },
                                       (HonbuPosition){ 136.5, 37.5 });

  g_assert_cmpstr (both, ==, "Landslide, special warning zone (debris flow);Flood, 1–2 m;");
  g_assert_cmpstr (in_hole, ==, "Flood, 1–2 m;");
  g_assert_cmpstr (in_drill, ==, "");
}

static void
test_each_of_the_pilots_layers_is_a_kind_of_its_own (void)
{
  static const char *const layers[] = { "MapLayer",
                                        "EvacuationSpaceRequired",
                                        "PastFloodedArea",
                                        "HazardPoint",
                                        "SteepSlopeFailurePoint",
                                        "FloodedArea",
                                        "LandslideHazardPoint",
                                        "EvacuationSpace",
                                        "DirectionOfEvacuation",
                                        "DirectionOfEvacuationArrow",
                                        "HospitalAndPublicBuilding" };
  g_autoptr (GHashTable) styles = g_hash_table_new (NULL, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (layers); i++)
    {
      g_autoptr (HonbuRecord) zone = support_record (HAZARD, NULL, NULL);

      g_assert_true (honbu_record_set (zone, "kind", layers[i], NULL));
      g_assert_cmpstr (honbu_record_get_style (zone)->name, !=, "unknown");
      g_assert_true (g_hash_table_add (styles, (gpointer) honbu_record_get_style (zone)));
    }
}

/* A saw of twenty teeth with a hole, and a square apart. */
static void
test_an_intricate_area_is_cut_into_pieces_that_cover_it (void)
{
  g_autoptr (GString) wkt = g_string_new ("MULTIPOLYGON(((40 0,0 0");
  g_autoptr (HonbuOgrGeometry) area = NULL;
  double covered = 0;

  for (int x = 0; x <= 40; x++)
    g_string_append_printf (wkt, ",%d %d", x, 3 + x % 2);
  g_string_append (wkt, ",40 0),(19 1,21 1,21 2,19 2,19 1)),((50 0,51 0,51 1,50 1,50 0)))");
  OGR_G_CreateFromWkt (&(char *){ wkt->str }, NULL, &area);
  g_assert_null (honbu_pieces_cut (area, 54));

  g_autoptr (GPtrArray) pieces = honbu_pieces_cut (area, 16);

  for (guint i = 0; i < pieces->len; i++)
    {
      g_autoptr (HonbuGeometry) piece = honbu_geometry_from_ogr (pieces->pdata[i], NULL);

      g_assert_cmpuint (piece->n_positions, <=, 16);
      covered += OGR_G_Area (pieces->pdata[i]);
    }
  g_assert_cmpfloat_with_epsilon (covered, 40 * 3.5 - 2 + 1, 1e-9);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/hazards/depths-are-read-in-their-usual-spellings",
                   test_depths_are_read_in_their_usual_spellings);
  g_test_add_func ("/hazards/what-is-no-depth-is-refused", test_what_is_no_depth_is_refused);
  g_test_add_func ("/hazards/the-deepest-zone-shows-in-its-official-colour",
                   test_the_deepest_zone_shows_in_its_official_colour);
  g_test_add_func ("/hazards/the-cells-of-a-mesh-show-no-seams",
                   test_the_cells_of_a_mesh_show_no_seams);
  g_test_add_func ("/hazards/zones-stay-out-of-the-clusters-of-reports",
                   test_zones_stay_out_of_the_clusters_of_reports);
  g_test_add_func ("/hazards/a-spot-has-its-hazards-worst-first",
                   test_a_spot_has_its_hazards_worst_first);
  g_test_add_func ("/hazards/each-of-the-pilots-layers-is-a-kind-of-its-own",
                   test_each_of_the_pilots_layers_is_a_kind_of_its_own);
  g_test_add_func ("/hazards/an-intricate-area-is-cut-into-pieces-that-cover-it",
                   test_an_intricate_area_is_cut_into_pieces_that_cover_it);

  return g_test_run ();
}
