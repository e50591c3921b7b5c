/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-network.h"

#include <math.h>

#include "model/honbu-ogr.h"
#include "packs/honbu-line-joiner.h"

/* Stretches of one name this near each other are one river, or one station. */
#define SAME_RIVER_DEGREES 0.3
#define SAME_SPOT_DEGREES 0.01

struct HonbuNetwork
{
  HonbuPackLoad *load;
  HonbuGazetteerWriter *writer;
  HonbuLineJoiner *joiner;
  GHashTable *listed;  /* name → GArray of HonbuPosition */
  OGRGeometryH shores; /* of the Global Map, which close into land */
};

HonbuNetwork *
honbu_network_new (HonbuPackLoad *load)
{
  HonbuNetwork *self = g_new0 (HonbuNetwork, 1);

  self->load = load;
  self->joiner = honbu_line_joiner_new ();
  self->writer = honbu_gazetteer_writer_new (load->store, load->pack->id);
  self->listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                        (GDestroyNotify) g_array_unref);
  self->shores = OGR_G_CreateGeometry (wkbMultiLineString);
  return self;
}

void
honbu_network_free (HonbuNetwork *self)
{
  honbu_gazetteer_writer_free (self->writer);
  honbu_line_joiner_free (self->joiner);
  g_hash_table_unref (self->listed);
  OGR_G_DestroyGeometry (self->shores);
  g_free (self);
}

static const char *
get_kind (HonbuMapLayer layer)
{
  switch (layer)
    {
    case HONBU_MAP_SHORE:
      return "coast";
    case HONBU_MAP_LAKE:
    case HONBU_MAP_LARGE_RIVER:
      return "water";
    case HONBU_MAP_RAILWAY:
    case HONBU_MAP_STATION:
      return "railways";
    case HONBU_MAP_CENTRE:
      return "towns";
    default:
      return "roads";
    }
}

static gboolean
list (HonbuNetwork *self, const HonbuMapEntry *entry, OGRGeometryH geometry, GError **error)
{
  HonbuPlace place = { .name = entry->shape.name, .type = entry->type, .level = HONBU_LEVEL_POINT };
  double reach = entry->type == HONBU_PLACE_RIVER ? SAME_RIVER_DEGREES : SAME_SPOT_DEGREES;
  GArray *others = g_hash_table_lookup (self->listed, place.name);

  if (!honbu_pack_find_anchor (geometry, &place.position))
    return TRUE;

  for (guint i = 0; others != NULL && i < others->len; i++)
    {
      HonbuPosition other = g_array_index (others, HonbuPosition, i);

      if (hypot (other.lon - place.position.lon, other.lat - place.position.lat) < reach)
        return TRUE;
    }

  if (others == NULL)
    {
      others = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
      g_hash_table_insert (self->listed, g_strdup (place.name), others);
    }
  g_array_append_val (others, place.position);
  return honbu_gazetteer_writer_add (self->writer, &place, error);
}

static gboolean
is_in_degrees (const HonbuGeometryBuilder *raw)
{
  for (guint i = 0; i < raw->positions->len; i++)
    {
      HonbuPosition position = g_array_index (raw->positions, HonbuPosition, i);

      if (!(fabs (position.lon) <= 180 && fabs (position.lat) <= 90))
        return FALSE;
    }
  return raw->positions->len >= 2;
}

/* For a layer of named points, any geometry is stored as a point on it. */
static gboolean
add_shape (HonbuNetwork *self, const HonbuMapShape *model, OGRGeometryH geometry, GError **error)
{
  g_auto (HonbuGeometryBuilder) raw;
  HonbuShape shape = model->layer == HONBU_MAP_LAKE ? HONBU_SHAPE_AREA : HONBU_SHAPE_LINE;
  gboolean is_point = model->layer >= HONBU_MAP_PREFECTURE;
  HonbuPosition anchor = { 0 };

  honbu_geometry_builder_init (&raw);
  if (!is_point)
    honbu_pack_collect_paths (&raw, geometry, shape);
  if (is_point ? !honbu_pack_find_anchor (geometry, &anchor) : !is_in_degrees (&raw))
    {
      self->load->n_rejected++;
      return TRUE;
    }

  self->load->pack->count++;
  if (is_point)
    return honbu_pack_add_point (self->load, model, anchor, error);

  /* Streets are too many to hold in memory, and show only from close by. */
  if (shape == HONBU_SHAPE_AREA || model->layer >= HONBU_MAP_STREET)
    return honbu_pack_add_paths (self->load, model, &raw, shape, error);

  honbu_line_joiner_add (self->joiner, model, &raw);
  return TRUE;
}

gboolean
honbu_network_add (HonbuNetwork *self,
                   const HonbuMapProduct *product,
                   const HonbuFeature *feature,
                   GError **error)
{
  HonbuMapEntry entry = { .shape.name = g_strdup (
                              honbu_feature_get (feature, product->name_column)) };
  gboolean drawn = product->read (feature, &entry);
  g_autofree char *name = entry.shape.name;

  self->load->promising = TRUE;
  if (!drawn)
    return TRUE;

  honbu_pack_load_identify (self->load,
                            product->kind != NULL ? product->kind : get_kind (entry.shape.layer),
                            product->credit);
  if (entry.shape.layer == HONBU_MAP_SHORE && (entry.shape.flags & HONBU_MAP_ROUGH)
      && feature->geometry != NULL
      && OGR_G_AddGeometry (self->shores, feature->geometry) == OGRERR_NONE)
    return TRUE;

  return add_shape (self, &entry.shape, feature->geometry, error)
         && (name == NULL || !entry.searchable || list (self, &entry, feature->geometry, error));
}

static gboolean
add_land (HonbuNetwork *self, GError **error)
{
  g_autoptr (HonbuOgrGeometry) land = OGR_G_Polygonize (self->shores);
  g_auto (HonbuGeometryBuilder) rings;
  HonbuMapShape model = { .layer = HONBU_MAP_LAND, .flags = HONBU_MAP_ROUGH };
  HonbuMapShape edge = { .layer = HONBU_MAP_LAND_EDGE, .flags = HONBU_MAP_ROUGH };

  honbu_geometry_builder_init (&rings);
  honbu_pack_collect_paths (&rings, land, HONBU_SHAPE_AREA);
  if (rings.paths->len == 0)
    return add_shape (self, &(HonbuMapShape){ .layer = HONBU_MAP_SHORE }, self->shores, error);

  /* An island within a ring is land too, and each ring is an edge. */
  for (guint i = 0; i < rings.paths->len; i++)
    g_array_index (rings.paths, HonbuPath, i).hole = FALSE;
  self->load->pack->count += rings.paths->len;
  return honbu_pack_add_paths (self->load, &model, &rings, HONBU_SHAPE_AREA, error)
         && honbu_pack_add_paths (self->load, &edge, &rings, HONBU_SHAPE_LINE, error);
}

gboolean
honbu_network_finish (HonbuNetwork *self, GError **error)
{
  return (OGR_G_IsEmpty (self->shores) || add_land (self, error))
         && honbu_line_joiner_finish (self->joiner, self->load, error)
         && honbu_pack_load_check_count (self->load, error)
         && honbu_gazetteer_writer_finish (self->writer, error);
}

static gboolean
read_feature (const HonbuFeature *feature, gpointer self, GError **error)
{
  for (const HonbuMapProduct *product = honbu_map_products; product->column != NULL; product++)
    if (honbu_feature_has (feature, product->column)
        && (product->second == NULL || honbu_feature_has (feature, product->second)))
      return honbu_network_add (self, product, feature, error);
  return TRUE;
}

static gboolean
load_network (HonbuPackLoad *load, GError **error)
{
  g_autoptr (HonbuNetwork) self = honbu_network_new (load);

  return honbu_pack_read_features (load, read_feature, self, error)
         && honbu_network_finish (self, error);
}

static HonbuPackMatch
match_network (const HonbuPackFile *file)
{
  gboolean found = FALSE;

  /* The largest of Geofabrik's files have nothing that is drawn. */
  if (g_regex_match_simple ("osm_(buildings|landuse|natural|pofw|traffic)_", file->name, 0, 0))
    return HONBU_PACK_NO;

  for (const HonbuMapProduct *product = honbu_map_products; product->column != NULL; product++)
    found |= honbu_pack_file_mentions (file, product->column)
             && (product->second == NULL || honbu_pack_file_mentions (file, product->second));

  /* Shelters and the like that were taken from OpenStreetMap are records. */
  if (found && honbu_pack_file_mentions (file, "amenity"))
    return HONBU_PACK_MAYBE;
  return honbu_pack_match_features (file, found);
}

const HonbuPackLoader honbu_network_loader = { match_network, load_network };
