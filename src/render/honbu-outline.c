/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-outline.h"

#include "honbu-resources.h"
#include "model/honbu-environment.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

enum
{
  COLUMN_KIND,
  COLUMN_MIN_ZOOM,
  COLUMN_NAME_JA,
  COLUMN_NAME_EN,
  COLUMN_WKT,
  N_COLUMNS
};

static gpointer
load_features (gpointer unused)
{
  g_autoptr (GBytes) table = g_resource_lookup_data (honbu_get_resource (),
                                                     "/org/honbu/Honbu/basemap/japan.tsv", 0, NULL);
  g_auto (GStrv) lines = g_strsplit (g_bytes_get_data (table, NULL), "\n", -1);
  GArray *features = g_array_new (FALSE, FALSE, sizeof (HonbuOutlineFeature));

  for (GStrv line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) cells = g_strsplit (*line, "\t", -1);

      if (**line == '#' || g_strv_length (cells) != N_COLUMNS)
        continue;

      HonbuOutlineFeature feature = {
        .geometry = honbu_geometry_from_wkt (cells[COLUMN_WKT], NULL),
        .min_zoom = g_ascii_strtod (cells[COLUMN_MIN_ZOOM], NULL),
        .name = honbu_text_intern (
            cells[honbu_environment_is_japanese () ? COLUMN_NAME_JA : COLUMN_NAME_EN]),
      };

      g_assert (feature.geometry != NULL);
      g_array_append_val (features, feature);
    }
  return features;
}

GPtrArray *
honbu_outline_select (const HonbuBounds *bounds, double zoom, HonbuShape shape)
{
  static GOnce once = G_ONCE_INIT;
  const GArray *features = g_once (&once, load_features, NULL);
  GPtrArray *selected = g_ptr_array_new ();

  for (guint i = 0; i < features->len; i++)
    {
      HonbuOutlineFeature *feature = &g_array_index (features, HonbuOutlineFeature, i);

      if (feature->geometry->shape == shape && feature->min_zoom <= zoom
          && honbu_bounds_intersect (&feature->geometry->bounds, bounds))
        g_ptr_array_add (selected, feature);
    }
  return selected;
}

gboolean
honbu_outline_is_japanese (const HonbuOutlineFeature *land)
{
  const HonbuBounds *box = &land->geometry->bounds;
  gboolean off_korea = (box->east < 129 && box->north > 33.1)
                       || (box->west < 131.2 && box->south > 35);
  gboolean off_russia = box->west < 139 && box->south > 40;

  return box->west > 122.8 && box->east < 154.1 && box->south > 20.2 && box->north < 45.58
         && !off_korea && !off_russia;
}
