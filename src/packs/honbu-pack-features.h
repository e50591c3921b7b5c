/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-gdal.h"
#include "packs/honbu-pack-loader.h"
#include "place/honbu-gazetteer.h"
#include "store/honbu-shapes.h"

/* What the loaders of maps have in common. */

#define HONBU_CREDIT_MLIT "国土数値情報（国土交通省）"
#define HONBU_CREDIT_GLOBAL_MAP "地球地図日本（国土地理院）"
#define HONBU_CREDIT_GSI_TILES "地理院タイル（国土地理院）"
#define HONBU_CREDIT_JMA "気象庁"
#define HONBU_CREDIT_OSM "© OpenStreetMap contributors"

extern const HonbuPackLoader honbu_area_loader;
extern const HonbuPackLoader honbu_area_table_loader;
extern const HonbuPackLoader honbu_boundary_loader;
extern const HonbuPackLoader honbu_network_loader;
extern const HonbuPackLoader honbu_osm_loader;
extern const HonbuPackLoader honbu_tile_loader;

typedef struct
{
  const char *const *columns;
  const char *const *cells;
  OGRGeometryH geometry; /* in JGD2011 degrees; may be NULL */
} HonbuFeature;

/* Column names are compared without regard to case. */
gboolean honbu_feature_has (const HonbuFeature *self, const char *column);
const char *honbu_feature_get (const HonbuFeature *self, const char *column);
gint64 honbu_feature_get_integer (const HonbuFeature *self, const char *column);

typedef gboolean (*HonbuFeatureFunc) (const HonbuFeature *feature, gpointer data, GError **error);

/* Reads the file as importing would. If after the first few features the pack has no kind and the
 * load is not promising, the file is taken to be someone else's, and this succeeds without reading
 * on. */
gboolean honbu_pack_read_features (HonbuPackLoad *load,
                                   HonbuFeatureFunc func,
                                   gpointer data,
                                   GError **error);

/* HONBU_PACK_YES if @found, and otherwise MAYBE for a file whose columns cannot be peeked at. */
HonbuPackMatch honbu_pack_match_features (const HonbuPackFile *file, gboolean found);

/* Sets the pack's kind and credit, unless it has a kind. */
void honbu_pack_load_identify (HonbuPackLoad *load, const char *kind, const char *credit);

/* Fails if the pack has a kind and nothing in it. */
gboolean honbu_pack_load_check_count (const HonbuPackLoad *load, GError **error);

/* Appends the paths of @geometry that have the shape @shape. */
void
honbu_pack_collect_paths (HonbuGeometryBuilder *builder, OGRGeometryH geometry, HonbuShape shape);

/* Thinned as far as a geometry's limit asks. NULL if @raw makes no @shape. */
HonbuGeometry *honbu_pack_build_geometry (const HonbuGeometryBuilder *raw, HonbuShape shape);

/* Stores each part of @raw as a shape like @model, whose pack and geometry are not read. */
gboolean honbu_pack_add_paths (HonbuPackLoad *load,
                               const HonbuMapShape *model,
                               const HonbuGeometryBuilder *raw,
                               HonbuShape shape,
                               GError **error);

gboolean honbu_pack_add_point (HonbuPackLoad *load,
                               const HonbuMapShape *model,
                               HonbuPosition position,
                               GError **error);

/* A position on a line, or well inside an area. FALSE if it has none in degrees. */
gboolean honbu_pack_find_anchor (OGRGeometryH geometry, HonbuPosition *anchor);
