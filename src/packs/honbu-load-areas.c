/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack-features.h"
#include "store/honbu-areas.h"

/* The JMA's 予報区等GISデータ: the shapes of the areas that its telegrams name. */

#define NAME_PATTERN "Area(Forecast|Information|Tsunami)|予報区|細分区域|まとめた地域|市町村等"

/* An area may come as several features. */
typedef struct
{
  HonbuArea *area;
  HonbuShape shape;
  HonbuGeometryBuilder raw;
} Pieces;

typedef struct
{
  HonbuPackLoad *load;
  GPtrArray *areas; /* of Pieces */
  GHashTable *by_code;
} Areas;

static void
pieces_free (gpointer data)
{
  Pieces *pieces = data;

  honbu_area_free (pieces->area);
  honbu_geometry_builder_clear (&pieces->raw);
  g_free (pieces);
}

static gboolean
is_named_by_jma (const HonbuPackFile *file)
{
  return g_regex_match_simple (NAME_PATTERN, file->name, G_REGEX_CASELESS, 0);
}

/* NULL for the islets and reclaimed land that belong to no area. */
static const char *
get_scheme (const char *code, HonbuShape shape)
{
  if (code == NULL || code[strspn (code, "0123456789")] != '\0')
    return NULL;

  switch (strlen (code))
    {
    case 2:
      return HONBU_SCHEME_PREFECTURE;
    case 3:
      return shape == HONBU_SHAPE_LINE ? HONBU_SCHEME_TSUNAMI : HONBU_SCHEME_QUAKE;
    case 4:
      return HONBU_SCHEME_EARLY_WARNING;
    case 6:
      return HONBU_SCHEME_FORECAST;
    case 7:
      return HONBU_SCHEME_CITY;
    default:
      return NULL;
    }
}

static gboolean
read_feature (const HonbuFeature *feature, gpointer data, GError **error)
{
  Areas *self = data;
  gboolean is_city = honbu_feature_has (feature, "regioncode");
  const char *code = honbu_feature_get (feature, is_city ? "regioncode" : "code");
  HonbuShape shape = feature->geometry != NULL ? (HonbuShape) OGR_G_GetDimension (feature->geometry)
                                               : HONBU_SHAPE_AREA;
  const char *scheme = get_scheme (code, shape);

  if (scheme == NULL || shape == HONBU_SHAPE_POINT
      || !(honbu_feature_has (feature, "namekana") || is_city || is_named_by_jma (self->load->file)
           || (strlen (code) == 6 && honbu_feature_has (feature, "name")
               && feature->columns[2] == NULL)))
    return TRUE;

  Pieces *pieces = g_hash_table_lookup (self->by_code, code);

  if (pieces == NULL)
    {
      HonbuArea area = { g_strdup (scheme), g_strdup (code),
                         g_strdup (honbu_feature_get (feature, "name")),
                         g_strdup (honbu_feature_get (feature, "namekana")) };

      pieces = g_new (Pieces, 1);
      *pieces = (Pieces){ g_memdup2 (&area, sizeof area), shape };
      honbu_geometry_builder_init (&pieces->raw);
      g_ptr_array_add (self->areas, pieces);
      g_hash_table_insert (self->by_code, area.code, pieces);
    }

  honbu_pack_load_identify (self->load, "areas", HONBU_CREDIT_JMA);
  honbu_pack_collect_paths (&pieces->raw, feature->geometry, pieces->shape);
  return TRUE;
}

static gboolean
load_areas (HonbuPackLoad *load, GError **error)
{
  g_autoptr (GPtrArray) areas = g_ptr_array_new_with_free_func (pieces_free);
  g_autoptr (GHashTable) by_code = g_hash_table_new (g_str_hash, g_str_equal);

  if (!honbu_pack_read_features (load, read_feature, &(Areas){ load, areas, by_code }, error))
    return FALSE;

  for (guint i = 0; i < areas->len; i++)
    {
      const Pieces *pieces = g_ptr_array_index (areas, i);
      HonbuArea *area = pieces->area;

      area->geometry = honbu_pack_build_geometry (&pieces->raw, pieces->shape);
      if (area->geometry != NULL)
        honbu_bounds_extend (&load->pack->bounds, &area->geometry->bounds);
      if (!honbu_pack_load_advance (load, 0.5 + 0.5 * i / areas->len, error)
          || !honbu_store_add_area (load->store, load->pack->id, area, error))
        return FALSE;
    }

  load->pack->count = load->pack->bounds.west <= load->pack->bounds.east ? areas->len : 0;
  return honbu_pack_load_check_count (load, error);
}

static HonbuPackMatch
match_areas (const HonbuPackFile *file)
{
  gboolean has_code = honbu_pack_file_mentions (file, "code")
                      && honbu_pack_file_mentions (file, "name");
  gboolean found = (honbu_pack_file_mentions (file, "regioncode")
                    && honbu_pack_file_mentions (file, "regionname"))
                   || (has_code
                       && (honbu_pack_file_mentions (file, "namekana") || is_named_by_jma (file)));

  return has_code && !found ? HONBU_PACK_MAYBE : honbu_pack_match_features (file, found);
}

const HonbuPackLoader honbu_area_loader = { match_areas, load_areas };
