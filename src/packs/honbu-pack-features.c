/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack-features.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-reader.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "place/honbu-crs.h"

#define TRIAL_FEATURES 50

/* About 20 cm. */
#define FINEST_DEGREES 2e-6

/* Lines are cut up, so that a view reads little of what lies outside it. */
#define LINE_POSITIONS 400

typedef struct
{
  HonbuSink sink;
  HonbuPackLoad *load;
  HonbuFeatureFunc func;
  gpointer data;
  GStrv columns;
  HonbuCrsTransform *transform;
  guint n_read;
  gboolean gave_up;
} Reading;

static int
find_column (const HonbuFeature *self, const char *column)
{
  for (int i = 0; column != NULL && self->columns[i] != NULL; i++)
    if (g_ascii_strcasecmp (self->columns[i], column) == 0)
      return i;
  return -1;
}

gboolean
honbu_feature_has (const HonbuFeature *self, const char *column)
{
  return find_column (self, column) >= 0;
}

const char *
honbu_feature_get (const HonbuFeature *self, const char *column)
{
  int index = find_column (self, column);

  return index >= 0 ? self->cells[index] : NULL;
}

gint64
honbu_feature_get_integer (const HonbuFeature *self, const char *column)
{
  const char *text = honbu_feature_get (self, column);

  return text != NULL ? g_ascii_strtoll (text, NULL, 10) : 0;
}

static gboolean
begin_cb (HonbuSink *sink, const char *const *columns, OGRSpatialReferenceH crs, GError **error)
{
  Reading *reading = (Reading *) sink;

  g_strfreev (reading->columns);
  reading->columns = g_strdupv ((GStrv) columns);
  g_clear_pointer (&reading->transform, OCTDestroyCoordinateTransformation);
  reading->transform = crs != NULL ? honbu_crs_new_transform (crs, error) : NULL;
  return crs == NULL || reading->transform != NULL;
}

static gboolean
give_up (Reading *reading, GError **error)
{
  reading->gave_up = TRUE;
  return honbu_fail (error, HONBU_ERROR_UNSUPPORTED, "Not recognised");
}

static gboolean
row_cb (HonbuSink *sink,
        const char *const *cells,
        OGRGeometryH geometry,
        guint number,
        GError **error)
{
  Reading *reading = (Reading *) sink;
  HonbuFeature feature = { (const char *const *) reading->columns, cells, geometry };

  if (reading->load->pack->kind == NULL && !reading->load->promising
      && reading->n_read++ == TRIAL_FEATURES)
    return give_up (reading, error);
  if (geometry != NULL && reading->transform != NULL
      && OGR_G_Transform (geometry, reading->transform) != OGRERR_NONE)
    feature.geometry = NULL;
  return !g_cancellable_set_error_if_cancelled (reading->load->cancellable, error)
         && reading->func (&feature, reading->data, error);
}

static gboolean
document_cb (HonbuSink *sink, const char *text, GError **error)
{
  return give_up ((Reading *) sink, error);
}

gboolean
honbu_pack_read_features (HonbuPackLoad *load, HonbuFeatureFunc func, gpointer data, GError **error)
{
  Reading reading = {
    { .begin = begin_cb, .row = row_cb, .document = document_cb }, load, func, data
  };
  g_autoptr (GError) cause = NULL;
  gboolean done = honbu_reader_read (load->file->path, &reading.sink, &cause) || reading.gave_up;

  g_strfreev (reading.columns);
  g_clear_pointer (&reading.transform, OCTDestroyCoordinateTransformation);
  if (!done)
    g_propagate_error (error, g_steal_pointer (&cause));
  return done;
}

HonbuPackMatch
honbu_pack_match_features (const HonbuPackFile *file, gboolean found)
{
  if (found)
    return HONBU_PACK_YES;
  return honbu_pack_file_has_magic (file, 68, "GP") ? HONBU_PACK_MAYBE : HONBU_PACK_NO;
}

void
honbu_pack_load_identify (HonbuPackLoad *load, const char *kind, const char *credit)
{
  if (load->pack->kind != NULL)
    return;

  load->pack->kind = g_strdup (kind);
  load->pack->credit = g_strdup (credit);
}

gboolean
honbu_pack_load_check_count (const HonbuPackLoad *load, GError **error)
{
  return load->pack->kind == NULL || load->pack->count > 0
         || honbu_fail (
             error, HONBU_ERROR_INVALID,
             _("Nothing in it has a position in degrees. A projected file must say its coordinate system"));
}

/* GDAL bounds the nesting. */
void
/* NOLINTNEXTLINE(misc-no-recursion) */
honbu_pack_collect_paths (HonbuGeometryBuilder *builder, OGRGeometryH geometry, HonbuShape shape)
{
  OGRwkbGeometryType type = geometry != NULL ? wkbFlatten (OGR_G_GetGeometryType (geometry))
                                             : wkbNone;
  gboolean is_area = type == wkbPolygon && shape == HONBU_SHAPE_AREA;
  gboolean is_line = type == wkbLineString && shape == HONBU_SHAPE_LINE;
  int n_paths = is_area ? OGR_G_GetGeometryCount (geometry) : is_line;

  for (int i = 0; i < n_paths; i++)
    {
      OGRGeometryH path = is_area ? OGR_G_GetGeometryRef (geometry, i) : geometry;
      int length = OGR_G_GetPointCount (path);

      honbu_geometry_builder_begin_path (builder, i > 0);
      for (int j = 0; j < length; j++)
        honbu_geometry_builder_add (builder,
                                    (HonbuPosition){ OGR_G_GetX (path, j), OGR_G_GetY (path, j) });
    }

  if (OGR_GT_IsSubClassOf (type, wkbGeometryCollection))
    for (int i = 0; i < OGR_G_GetGeometryCount (geometry); i++)
      honbu_pack_collect_paths (builder, OGR_G_GetGeometryRef (geometry, i), shape);
}

static HonbuGeometry *
build (const HonbuPath *paths, guint n_paths, const GArray *positions, HonbuShape shape)
{
  /* A view of what is too large to be a geometry, which is all that thinning reads. */
  HonbuGeometry raw = { .shape = shape,
                        .n_paths = n_paths,
                        .paths = (HonbuPath *) paths,
                        .positions = &g_array_index (positions, HonbuPosition, 0) };
  HonbuGeometry *geometry = honbu_geometry_thin (&raw, FINEST_DEGREES);

  for (int coarser = 2;
       geometry == NULL && positions->len > HONBU_GEOMETRY_MAX_POSITIONS && coarser <= 10;
       coarser += 2)
    geometry = honbu_geometry_thin (&raw, ldexp (FINEST_DEGREES, coarser));
  return geometry;
}

HonbuGeometry *
honbu_pack_build_geometry (const HonbuGeometryBuilder *raw, HonbuShape shape)
{
  return raw->positions->len > 0 ? build (&g_array_index (raw->paths, HonbuPath, 0),
                                          raw->paths->len, raw->positions, shape)
                                 : NULL;
}

static gboolean
add_geometry (HonbuPackLoad *load,
              const HonbuMapShape *model,
              HonbuGeometry *owned_or_null,
              GError **error)
{
  g_autoptr (HonbuGeometry) geometry = owned_or_null;
  HonbuMapShape shape = *model;

  if (geometry == NULL)
    return TRUE;

  shape.pack = load->pack->id;
  shape.geometry = geometry;
  honbu_bounds_extend (&load->pack->bounds, &geometry->bounds);
  return honbu_store_add_shape (load->store, &shape, error);
}

gboolean
honbu_pack_add_paths (HonbuPackLoad *load,
                      const HonbuMapShape *model,
                      const HonbuGeometryBuilder *raw,
                      HonbuShape shape,
                      GError **error)
{
  gboolean ok = TRUE;

  for (guint first = 0, n_paths = 1; ok && first < raw->paths->len; first += n_paths)
    {
      const HonbuPath *path = &g_array_index (raw->paths, HonbuPath, first);

      n_paths = 1;
      while (first + n_paths < raw->paths->len && path[n_paths].hole)
        n_paths++;

      if (shape == HONBU_SHAPE_AREA)
        ok = add_geometry (load, model, build (path, n_paths, raw->positions, shape), error);

      for (guint start = 0; ok && shape == HONBU_SHAPE_LINE && start + 1 < path->length;
           start += LINE_POSITIONS - 1)
        {
          HonbuPath piece = { path->first + start, MIN (LINE_POSITIONS, path->length - start) };

          ok = add_geometry (load, model, build (&piece, 1, raw->positions, shape), error);
        }
    }
  return ok;
}

gboolean
honbu_pack_add_point (HonbuPackLoad *load,
                      const HonbuMapShape *model,
                      HonbuPosition position,
                      GError **error)
{
  return add_geometry (load, model, honbu_geometry_new_point (position, NULL), error);
}

gboolean
honbu_pack_find_anchor (OGRGeometryH geometry, HonbuPosition *anchor)
{
  if (geometry == NULL || OGR_G_IsEmpty (geometry))
    return FALSE;

  g_autoptr (HonbuGeometry) simple = OGR_G_GetDimension (geometry) < 2
                                         ? honbu_geometry_from_ogr (geometry, NULL)
                                         : NULL;
  g_autoptr (HonbuOgrGeometry) point = OGR_G_CreateGeometry (wkbPoint);

  if (simple != NULL)
    {
      *anchor = honbu_geometry_get_anchor (simple);
      return TRUE;
    }

  OGR_G_Centroid (geometry, point);

  /* The centre of a crescent is outside it. */
  g_autoptr (HonbuOgrGeometry) inside = OGR_G_Intersects (geometry, point)
                                            ? NULL
                                            : OGR_G_PointOnSurface (geometry);
  OGRGeometryH best = inside != NULL ? inside : point;

  *anchor = (HonbuPosition){ OGR_G_GetX (best, 0), OGR_G_GetY (best, 0) };
  return !OGR_G_IsEmpty (best) && fabs (anchor->lon) <= 180 && fabs (anchor->lat) <= 90;
}
