/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-ogr.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-gdal.h"
#include "model/honbu-text.h"
#include "model/honbu-watched-file.h"

static void
add_path (HonbuGeometryBuilder *builder, OGRGeometryH path, gboolean hole)
{
  int length = OGR_G_GetPointCount (path);
  guint first = builder->positions->len;

  honbu_geometry_builder_begin_path (builder, hole);
  if (length == 0)
    return;

  g_array_set_size (builder->positions, first + (guint) length);
  g_array_index (builder->paths, HonbuPath, builder->paths->len - 1).length = (guint) length;

  HonbuPosition *start = &g_array_index (builder->positions, HonbuPosition, first);
  OGR_G_GetPoints (path, &start->lon, sizeof *start, &start->lat, sizeof *start, NULL, 0);
}

/* FALSE if a part is of another dimension than @dimension. GDAL bounds the nesting. */
static gboolean
/* NOLINTNEXTLINE(misc-no-recursion) */
add_parts (HonbuGeometryBuilder *builder, OGRGeometryH ogr, int dimension)
{
  OGRwkbGeometryType type = wkbFlatten (OGR_G_GetGeometryType (ogr));
  gboolean is_polygon = OGR_GT_IsSubClassOf (type, wkbPolygon);

  if (OGR_G_IsEmpty (ogr))
    return TRUE;
  if (OGR_G_GetDimension (ogr) != dimension)
    return FALSE;

  if (type == wkbPoint || type == wkbLineString)
    {
      add_path (builder, ogr, FALSE);
      return TRUE;
    }

  for (int i = 0; i < OGR_G_GetGeometryCount (ogr); i++)
    {
      if (is_polygon)
        add_path (builder, OGR_G_GetGeometryRef (ogr, i), i > 0);
      else if (!add_parts (builder, OGR_G_GetGeometryRef (ogr, i), dimension))
        return FALSE;
    }
  return TRUE;
}

static OGRGeometryH
path_to_ogr (const HonbuGeometry *self, const HonbuPath *path)
{
  static const OGRwkbGeometryType types[] = { wkbPoint, wkbLineString, wkbLinearRing };
  OGRGeometryH ogr = OGR_G_CreateGeometry (types[self->shape]);
  HonbuPosition *start = &self->positions[path->first];

  OGR_G_SetPoints (ogr, (int) path->length, &start->lon, sizeof *start, &start->lat, sizeof *start,
                   NULL, 0);
  return ogr;
}

HonbuOgrGeometry *
honbu_geometry_to_ogr (const HonbuGeometry *self)
{
  static const OGRwkbGeometryType types[] = { wkbMultiPoint, wkbMultiLineString, wkbMultiPolygon };
  OGRGeometryH whole = honbu_geometry_count_parts (self) > 1
                           ? OGR_G_CreateGeometry (types[self->shape])
                           : NULL;
  OGRGeometryH part = NULL;

  for (guint i = 0; i < self->n_paths; i++)
    {
      OGRGeometryH path = path_to_ogr (self, &self->paths[i]);

      if (!self->paths[i].hole)
        {
          part = self->shape == HONBU_SHAPE_AREA ? OGR_G_CreateGeometry (wkbPolygon) : path;
          if (whole != NULL)
            OGR_G_AddGeometryDirectly (whole, part);
        }
      if (self->shape == HONBU_SHAPE_AREA)
        OGR_G_AddGeometryDirectly (part, path);
    }
  return whole != NULL ? whole : part;
}

void
honbu_ogr_quiet (void)
{
  static gsize done;

  if (g_once_init_enter (&done))
    {
      CPLSetErrorHandler (CPLQuietErrorHandler);
      g_once_init_leave (&done, 1);
    }
}

/* A GeoJSON file may give its coordinate system as a link, which GDAL would follow. */
static CPLHTTPResult *
refuse_fetch (const char *url,
              CSLConstList options,
              GDALProgressFunc progress,
              void *progress_data,
              CPLHTTPFetchWriteFunc write,
              void *write_data,
              void *user_data)
{
  CPLHTTPResult *result = CPLCalloc (1, sizeof *result);

  result->nStatus = 1;
  return result;
}

void
honbu_ogr_prepare_drivers (void)
{
  static gsize done;

  if (g_once_init_enter (&done))
    {
      honbu_ogr_quiet ();
      CPLHTTPSetFetchCallback (refuse_fetch, NULL);
      GDALAllRegister ();
      honbu_watched_file_install ();
      g_once_init_leave (&done, 1);
    }
  CPLErrorReset ();
}

HonbuGeometry *
honbu_geometry_from_ogr (OGRGeometryH ogr, GError **error)
{
  g_autoptr (HonbuOgrGeometry) linear = OGR_G_HasCurveGeometry (ogr, FALSE)
                                            ? OGR_G_GetLinearGeometry (ogr, 0, NULL)
                                            : NULL;
  g_auto (HonbuGeometryBuilder) builder;
  int dimension = OGR_G_GetDimension (ogr);

  honbu_geometry_builder_init (&builder);
  if (!add_parts (&builder, linear != NULL ? linear : ogr, dimension))
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("One record cannot mix points, lines and areas"));
  return honbu_geometry_builder_end (&builder, (HonbuShape) dimension, error);
}

HonbuGeometry *
honbu_geometry_from_wkt (const char *wkt, GError **error)
{
  g_autoptr (HonbuOgrGeometry) ogr = NULL;
  char *rest = (char *) wkt; /* GDAL advances the pointer and leaves the text alone */

  honbu_ogr_quiet ();
  if (OGR_G_CreateFromWkt (&rest, NULL, &ogr) != OGRERR_NONE
      || rest[strspn (rest, " \t\r\n")] != '\0')
    {
      g_autofree char *quoted = honbu_text_shorten (wkt, 60);

      return honbu_fail_null (error, HONBU_ERROR_INVALID, _("“%s” is not a shape in WKT"), quoted);
    }
  return honbu_geometry_from_ogr (ogr, error);
}

HonbuOgrGeometry *
honbu_geometry_to_valid_ogr (const HonbuGeometry *self)
{
  static const char *const options[] = { "METHOD=STRUCTURE", "KEEP_COLLAPSED=YES", NULL };
  g_autoptr (HonbuOgrGeometry) ogr = honbu_geometry_to_ogr (self);

  honbu_ogr_quiet ();

  OGRGeometryH mended = self->shape != HONBU_SHAPE_POINT && !OGR_G_IsValid (ogr)
                            ? OGR_G_MakeValidEx (ogr, (CSLConstList) options)
                            : NULL;

  return mended != NULL ? mended : g_steal_pointer (&ogr);
}

char *
honbu_geometry_to_wkt (const HonbuGeometry *self)
{
  g_autoptr (HonbuOgrGeometry) ogr = honbu_geometry_to_ogr (self);
  char *exported = NULL;

  OGR_G_ExportToIsoWkt (ogr, &exported);

  char *wkt = g_strdup (exported);

  CPLFree (exported);
  return wkt;
}

gboolean
honbu_geometry_meets_bounds (const HonbuGeometry *self, const HonbuBounds *bounds)
{
  if (!honbu_bounds_intersect (&self->bounds, bounds))
    return FALSE;

  for (guint i = 0; i < self->n_positions; i++)
    {
      const HonbuPosition *p = &self->positions[i];

      if (honbu_bounds_intersect (&(HonbuBounds){ p->lon, p->lat, p->lon, p->lat }, bounds))
        return TRUE;
    }

  HonbuPosition corners[] = { { bounds->west, bounds->south },
                              { bounds->east, bounds->south },
                              { bounds->east, bounds->north },
                              { bounds->west, bounds->north },
                              { bounds->west, bounds->south } };
  HonbuPath ring = { 0, G_N_ELEMENTS (corners), FALSE };
  HonbuGeometry box = { HONBU_SHAPE_AREA, *bounds, 1, ring.length, &ring, corners };
  g_autoptr (HonbuOgrGeometry) a = honbu_geometry_to_ogr (&box);
  g_autoptr (HonbuOgrGeometry) b = honbu_geometry_to_ogr (self);

  return OGR_G_Intersects (a, b);
}
