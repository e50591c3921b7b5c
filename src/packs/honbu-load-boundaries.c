/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "packs/honbu-borders.h"
#include "place/honbu-prefecture.h"

/* 国土数値情報 N03, at any detail, and the Global Map's administrative areas. */

#define UNASSIGNED "所属未定地"

/* Islands further than this from the largest part do not pull a name towards them. */
#define NEAR_DEGREES 1.2

typedef struct
{
  HonbuDistrict district;
  char *code;
  char *county; /* or the designated city, if @name is that of a ward */
  char *name;

  double area;         /* in square degrees */
  double largest_area; /* of a part */
  HonbuPosition anchor;
} Municipality;

typedef struct
{
  HonbuPackLoad *load;
  GPtrArray *municipalities;
  GHashTable *by_key;
} Boundaries;

static void
municipality_free (gpointer data)
{
  Municipality *self = data;

  honbu_geometry_builder_clear (&self->district.land);
  g_free (self->code);
  g_free (self->county);
  g_free (self->name);
  g_free (self);
}

static gboolean
ends_with (const char *text_or_null, const char *suffix)
{
  return text_or_null != NULL && g_str_has_suffix (text_or_null, suffix);
}

static gboolean
is_ward (const Municipality *self)
{
  return ends_with (self->county, "市");
}

/* Until 2023 a ward stood in the municipality's column, and its city in the county's. */
static void
read_names (const HonbuFeature *feature, const char **county, const char **name)
{
  gboolean ward_apart = ends_with (honbu_feature_get (feature, "N03_005"), "区");

  *county = honbu_feature_get (feature, ward_apart ? "N03_004" : "N03_003");
  *name = honbu_feature_get (feature, ward_apart ? "N03_005" : "N03_004");
  if (*name == NULL && ends_with (*county, "市"))
    *name = *county;
  if (g_strcmp0 (*name, *county) == 0 || (!ends_with (*county, "市") && !ends_with (*county, "郡")))
    *county = NULL;
  if (g_strcmp0 (*name, UNASSIGNED) == 0)
    *name = NULL;
}

static void
measure (Municipality *self, OGRGeometryH geometry)
{
  gboolean is_multi = wkbFlatten (OGR_G_GetGeometryType (geometry)) != wkbPolygon;
  OGRGeometryH largest = NULL;

  for (int i = 0; i < (is_multi ? OGR_G_GetGeometryCount (geometry) : 1); i++)
    {
      OGRGeometryH part = is_multi ? OGR_G_GetGeometryRef (geometry, i) : geometry;
      double area = OGR_G_GetDimension (part) == 2 ? OGR_G_Area (part) : 0;

      self->area += area;
      largest = area > self->largest_area ? part : largest;
      self->largest_area = MAX (self->largest_area, area);
    }
  honbu_pack_find_anchor (largest, &self->anchor);
}

static gboolean
read_feature (const HonbuFeature *feature, gpointer data, GError **error)
{
  Boundaries *self = data;
  gboolean is_n03 = honbu_feature_has (feature, "N03_001");
  g_autofree char *code = honbu_municipality_code_parse (
      honbu_feature_get (feature, is_n03 ? "N03_007" : "adm_code"));
  const HonbuPrefecture *found = honbu_prefecture_find (
      code != NULL ? code : honbu_feature_get (feature, "N03_001"));
  guint prefecture = found != NULL ? (guint) g_ascii_strtoull (found->code, NULL, 10) : 0;
  const char *county = NULL;
  const char *name = NULL;
  OGREnvelope envelope;

  if ((!is_n03 && !honbu_feature_has (feature, "adm_code")) || feature->geometry == NULL
      || OGR_G_GetDimension (feature->geometry) != 2)
    return TRUE;

  honbu_pack_load_identify (self->load, "boundaries",
                            is_n03 ? HONBU_CREDIT_MLIT : HONBU_CREDIT_GLOBAL_MAP);
  OGR_G_GetEnvelope (feature->geometry, &envelope);
  if (prefecture == 0 || !(fabs (envelope.MaxX) <= 180 && fabs (envelope.MaxY) <= 90))
    {
      self->load->n_rejected++;
      return TRUE;
    }

  read_names (feature, &county, &name);

  g_autofree char *key = g_strdup_printf ("%u %s %s %s", prefecture, code != NULL ? code : "",
                                          county != NULL ? county : "", name != NULL ? name : "");
  Municipality *municipality = g_hash_table_lookup (self->by_key, key);

  if (municipality == NULL)
    {
      municipality = g_new (Municipality, 1);
      *municipality = (Municipality){
        { prefecture }, g_steal_pointer (&code), g_strdup (county), g_strdup (name)
      };
      honbu_geometry_builder_init (&municipality->district.land);
      g_ptr_array_add (self->municipalities, municipality);
      g_hash_table_insert (self->by_key, g_steal_pointer (&key), municipality);
    }

  honbu_pack_collect_paths (&municipality->district.land, feature->geometry, HONBU_SHAPE_AREA);
  measure (municipality, feature->geometry);
  return TRUE;
}

/* Cities are named before towns, and wards last. */
static double
weigh (const Municipality *self)
{
  if (is_ward (self))
    return self->area;
  return self->area + (ends_with (self->name, "市") ? 2 : 1);
}

static gboolean
add_municipality (HonbuPackLoad *load,
                  HonbuGazetteerWriter *writer,
                  const Municipality *self,
                  GError **error)
{
  guint prefecture = self->district.prefecture;
  g_autofree char *city = self->name != NULL ? g_strconcat (
                              self->county != NULL ? self->county : "", self->name, NULL)
                                             : NULL;
  HonbuMapShape land = { .layer = HONBU_MAP_LAND, .prefecture = prefecture, .name = self->name };
  HonbuMapShape label = {
    .layer = HONBU_MAP_CITY, .prefecture = prefecture, .weight = weigh (self), .name = self->name
  };
  HonbuPlace place = { .type = HONBU_PLACE_ADDRESS,
                       .level = HONBU_LEVEL_CITY,
                       .position = self->anchor,
                       .code = self->code,
                       .prefecture = (char *) honbu_prefecture_get (prefecture - 1)->name,
                       .city = city };

  load->pack->count++;
  return honbu_pack_add_paths (load, &land, &self->district.land, HONBU_SHAPE_AREA, error)
         && (city == NULL || self->area == 0
             || (honbu_pack_add_point (load, &label, self->anchor, error)
                 && honbu_gazetteer_writer_add_middle (writer, &place, error)));
}

/* The middle of a prefecture, or of the wards of one of its cities. */
static HonbuPosition
find_middle (const GPtrArray *members)
{
  const Municipality *largest = members->pdata[0];
  HonbuPosition sum = { 0 };
  double total = 0;

  for (guint i = 0; i < members->len; i++)
    if (((const Municipality *) members->pdata[i])->area > largest->area)
      largest = members->pdata[i];

  for (guint i = 0; i < members->len; i++)
    {
      const Municipality *member = members->pdata[i];
      double distance = hypot (member->anchor.lon - largest->anchor.lon,
                               member->anchor.lat - largest->anchor.lat);
      double weight = distance < NEAR_DEGREES ? member->area : 0;

      sum.lon += member->anchor.lon * weight;
      sum.lat += member->anchor.lat * weight;
      total += weight;
    }
  return total > 0 ? (HonbuPosition){ sum.lon / total, sum.lat / total } : largest->anchor;
}

static gboolean
add_designated_cities (HonbuPackLoad *load, const GPtrArray *members, GError **error)
{
  g_autoptr (GHashTable) done = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < members->len; i++)
    {
      const Municipality *first = members->pdata[i];
      g_autoptr (GPtrArray) wards = g_ptr_array_new ();
      HonbuMapShape label = { .layer = HONBU_MAP_CITY,
                              .prefecture = first->district.prefecture,
                              .weight = 3,
                              .name = first->county };

      if (!is_ward (first) || !g_hash_table_add (done, first->county))
        continue;

      for (guint j = i; j < members->len; j++)
        if (g_strcmp0 (((const Municipality *) members->pdata[j])->county, first->county) == 0)
          g_ptr_array_add (wards, members->pdata[j]);
      if (!honbu_pack_add_point (load, &label, find_middle (wards), error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
add_prefecture (Boundaries *self, HonbuGazetteerWriter *writer, guint prefecture, GError **error)
{
  g_autoptr (GPtrArray) members = g_ptr_array_new ();
  HonbuCoverage coverage = { prefecture };

  for (guint i = 0; i < self->municipalities->len; i++)
    {
      Municipality *member = g_ptr_array_index (self->municipalities, i);

      if (member->district.prefecture != prefecture)
        continue;
      if (!add_municipality (self->load, writer, member, error))
        return FALSE;

      g_ptr_array_add (members, member);
      coverage.area += member->area;
      coverage.n_positions += member->district.land.positions->len;
      coverage.municipal |= member->name != NULL;
    }

  HonbuMapShape label = { .layer = HONBU_MAP_PREFECTURE,
                          .prefecture = prefecture,
                          .weight = coverage.area,
                          .name = (char *) honbu_prefecture_get (prefecture - 1)->name };

  return members->len == 0
         || (honbu_store_add_coverage (self->load->store, self->load->pack->id, &coverage, error)
             && honbu_pack_add_point (self->load, &label, find_middle (members), error)
             && add_designated_cities (self->load, members, error));
}

static gboolean
load_boundaries (HonbuPackLoad *load, GError **error)
{
  g_autoptr (GPtrArray) municipalities = g_ptr_array_new_with_free_func (municipality_free);
  g_autoptr (GHashTable) by_key = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (HonbuGazetteerWriter) writer = honbu_gazetteer_writer_new (load->store,
                                                                        load->pack->id);
  Boundaries self = { load, municipalities, by_key };

  if (!honbu_pack_read_features (load, read_feature, &self, error))
    return FALSE;

  for (guint i = 1; i <= HONBU_N_PREFECTURES; i++)
    if (!honbu_pack_load_advance (load, 0.4 + 0.3 * i / HONBU_N_PREFECTURES, error)
        || !add_prefecture (&self, writer, i, error))
      return FALSE;
  return honbu_pack_load_check_count (load, error)
         && honbu_borders_add (load, municipalities, error)
         && honbu_gazetteer_writer_finish (writer, error);
}

static HonbuPackMatch
match_boundaries (const HonbuPackFile *file)
{
  return honbu_pack_match_features (file,
                                    honbu_pack_file_mentions (file, "polygon")
                                        && (honbu_pack_file_mentions (file, "n03_001")
                                            || (honbu_pack_file_mentions (file, "adm_code")
                                                && honbu_pack_file_mentions (file, "f_code"))));
}

const HonbuPackLoader honbu_boundary_loader = { match_boundaries, load_boundaries };
