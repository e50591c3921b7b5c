/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "render/honbu-clusters.h"

#define N_SYMBOLS 2000
#define SCALE_AT(zoom) ((double) (HONBU_TILE_PIXELS << (zoom)))

static const HonbuStyle *
get_style (const char *theme, const char *name)
{
  return honbu_theme_get_style (honbu_theme_find (theme, NULL), name);
}

/* The same symbols over Noto every time, in either order. */
static HonbuClusters *
scatter (guint zoom, gboolean backwards)
{
  const HonbuTheme *damage = honbu_theme_find ("damage", NULL);
  HonbuClusters *clusters = honbu_clusters_new (SCALE_AT (zoom));

  for (guint i = 0; i < N_SYMBOLS; i++)
    {
      g_autoptr (GRand) chance = g_rand_new_with_seed (backwards ? N_SYMBOLS - 1 - i : i);
      double lon = g_rand_double_range (chance, 136.6, 137.4);
      double lat = g_rand_double_range (chance, 37, 37.5);

      honbu_clusters_add (clusters, i, &damage->styles[g_rand_int (chance) % damage->n_styles],
                          (HonbuPosition){ lon, lat });
    }
  return clusters;
}

static void
test_all_are_counted_and_none_overlap_at_any_zoom (void)
{
  for (guint zoom = 0; zoom <= 20; zoom += 2)
    {
      g_autoptr (HonbuClusters) clusters = scatter (zoom, FALSE);
      const GPtrArray *found = honbu_clusters_finish (clusters);
      guint total = 0;

      for (guint i = 0; i < found->len; i++)
        {
          const HonbuCluster *cluster = g_ptr_array_index (found, i);

          total += cluster->count;
          for (guint j = 0; j < i; j++)
            {
              const HonbuCluster *earlier = g_ptr_array_index (found, j);

              g_assert_cmpfloat (honbu_point_get_distance (cluster->point, earlier->point), >=,
                                 HONBU_CLUSTER_SPACING);
              g_assert_cmpuint (cluster->style->rank, <=, earlier->style->rank);
            }
        }
      g_assert_cmpuint (total, ==, N_SYMBOLS);
    }
}

static void
test_the_order_of_additions_does_not_matter (void)
{
  g_autoptr (HonbuClusters) forwards = scatter (10, FALSE);
  g_autoptr (HonbuClusters) backwards = scatter (10, TRUE);
  const GPtrArray *first = honbu_clusters_finish (forwards);
  const GPtrArray *second = honbu_clusters_finish (backwards);

  g_assert_cmpuint (first->len, >, 10);
  g_assert_cmpuint (first->len, ==, second->len);
  for (guint i = 0; i < first->len; i++)
    {
      const HonbuCluster *a = g_ptr_array_index (first, i);
      const HonbuCluster *b = g_ptr_array_index (second, i);

      g_assert_cmpuint (a->count, ==, b->count);
      g_assert_true (a->style == b->style);
      g_assert_cmpfloat (honbu_point_get_distance (a->point, b->point), ==, 0);
    }
}

static HonbuClusters *
gather_three (guint zoom)
{
  HonbuClusters *clusters = honbu_clusters_new (SCALE_AT (zoom));

  honbu_clusters_add (clusters, 1, get_style ("shelter", "open"), (HonbuPosition){ 136.90, 37.39 });
  honbu_clusters_add (clusters, 2, get_style ("damage", "critical"),
                      (HonbuPosition){ 136.91, 37.39 });
  honbu_clusters_add (clusters, 3, get_style ("damage", "minor"), (HonbuPosition){ 136.92, 37.39 });
  return clusters;
}

static void
test_a_cluster_shows_its_worst_member (void)
{
  g_autoptr (HonbuClusters) clusters = gather_three (8);
  const HonbuCluster *cluster = g_ptr_array_index (honbu_clusters_finish (clusters), 0);

  g_assert_cmpuint (cluster->count, ==, 3);
  g_assert_cmpint (cluster->members[0] + cluster->members[1] + cluster->members[2], ==, 1 + 2 + 3);
  g_assert_true (cluster->style == get_style ("damage", "critical"));
  g_assert_cmpfloat (cluster->bounds.west, ==, 136.90);
  g_assert_cmpfloat (cluster->bounds.east, ==, 136.92);
}

static void
test_zooming_in_parts_a_cluster (void)
{
  g_autoptr (HonbuClusters) clusters = gather_three (14);

  g_assert_cmpuint (honbu_clusters_finish (clusters)->len, ==, 3);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clusters/all-are-counted-and-none-overlap-at-any-zoom",
                   test_all_are_counted_and_none_overlap_at_any_zoom);
  g_test_add_func ("/clusters/the-order-of-additions-does-not-matter",
                   test_the_order_of_additions_does_not_matter);
  g_test_add_func ("/clusters/a-cluster-shows-its-worst-member",
                   test_a_cluster_shows_its_worst_member);
  g_test_add_func ("/clusters/zooming-in-parts-a-cluster", test_zooming_in_parts_a_cluster);

  return g_test_run ();
}
