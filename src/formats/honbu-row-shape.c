/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-row-shape.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-degrees.h"

static const char *
get_cell (const char *const *cells, int column)
{
  const char *text = column >= 0 ? cells[column] : NULL;

  return text != NULL
                 && (g_ascii_isdigit (*text) || !honbu_profile_suggests (HONBU_HINT_BLANK, text))
             ? text
             : NULL;
}

static gboolean
names_suggest (const HonbuRowShapes *self, HonbuHint hint)
{
  return honbu_profile_suggests (hint, self->plan->title)
         || (self->east >= 0 && honbu_profile_suggests (hint, self->plan->columns[self->east]));
}

/* 1365400 and 372324 are in Japan as degrees, minutes and seconds, and in no zone of it as metres.
 */
static gboolean
is_packed (const HonbuRowShapes *self)
{
  gboolean any = FALSE;

  for (guint i = 0; self->east >= 0 && self->north >= 0 && i < self->plan->sample->len; i++)
    {
      const char *const *cells =
          (const char *const *) ((GPtrArray *) self->plan->sample->pdata[i])->pdata;
      HonbuPosition position = { 0 };
      double east = 0;

      if (!honbu_ordinate_parse (cells[self->east], HONBU_NOTATION_METRES, &east) || east <= 0)
        continue;
      if ((east <= 180 && !names_suggest (self, HONBU_HINT_SEXAGESIMAL))
          || !honbu_ordinate_parse (cells[self->east], HONBU_NOTATION_PACKED, &position.lon)
          || !honbu_ordinate_parse (cells[self->north], HONBU_NOTATION_PACKED, &position.lat)
          || !honbu_position_is_near_japan (position))
        return FALSE;
      any = TRUE;
    }
  return any;
}

static gboolean
is_followed_by (const HonbuRowShapes *self, int column, HonbuColumnKind kind)
{
  return column >= 0 && self->plan->targets[column + 1].kind == kind;
}

static gboolean
read_ordinate (const HonbuRowShapes *self, const char *const *cells, int column, double *ordinate)
{
  if (!is_followed_by (self, column, HONBU_HOLDS_MINUTES) || cells[column] == NULL)
    return honbu_ordinate_parse (get_cell (cells, column), self->notation, ordinate);

  const char *seconds = is_followed_by (self, column + 1, HONBU_HOLDS_SECONDS) ? cells[column + 2]
                                                                               : NULL;
  g_autofree char *joined = g_strjoin (":", cells[column], cells[column + 1], seconds, NULL);

  return cells[column + 1] != NULL
         && honbu_ordinate_parse (joined, HONBU_NOTATION_DEGREES, ordinate);
}

static gboolean
read_point (const HonbuRowShapes *self, const char *const *cells, HonbuPosition *point)
{
  const char *both = get_cell (cells, self->both);

  if (get_cell (cells, self->east) != NULL || get_cell (cells, self->north) != NULL)
    return read_ordinate (self, cells, self->east, &point->lon)
           && read_ordinate (self, cells, self->north, &point->lat);

  g_autoptr (HonbuPlace) place = both != NULL ? honbu_degrees_locate (both) : NULL;

  if (place != NULL)
    *point = place->position;
  return both == NULL || place != NULL;
}

static OGRGeometryH
read_cells (const HonbuRowShapes *self, const char *const *cells, GError **error)
{
  char *wkt = (char *) get_cell (cells, self->wkt);
  OGRGeometryH shape = NULL;
  HonbuPosition point = { 0 };

  honbu_ogr_quiet ();
  if (wkt != NULL)
    return OGR_G_CreateFromWkt (&wkt, NULL, &shape) == OGRERR_NONE
               ? shape
               : honbu_fail_null (error, HONBU_ERROR_INVALID, _("Its shape is not in WKT"));
  if (!read_point (self, cells, &point))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("Its longitude and latitude cannot be read"));

  /* Spreadsheets write 0, 0 for "no position". */
  if (point.lon == 0 && point.lat == 0)
    return NULL;

  shape = OGR_G_CreateGeometry (wkbPoint);
  OGR_G_SetPoint_2D (shape, 0, point.lon, point.lat);
  return shape;
}

/* Japan's longitudes are no latitudes, so columns or axes in the wrong order cannot be misread. */
static void
unswap (OGRGeometryH shape)
{
  OGREnvelope box;

  OGR_G_GetEnvelope (shape, &box);
  if (box.MinX >= 20 && box.MaxX <= 46 && box.MinY >= 122 && box.MaxY <= 154)
    OGR_G_SwapXY (shape);
}

static gboolean
is_off_globe (OGRGeometryH shape)
{
  OGREnvelope box;

  OGR_G_GetEnvelope (shape, &box);
  return fabs (box.MinX) > 180 || fabs (box.MinY) > 90;
}

/* How many of the sample lie where @crs is meant to be used, if the column @east is east. */
static guint
count_at_home (const HonbuRowShapes *self, OGRSpatialReferenceH crs, int east, int north)
{
  HonbuBounds home = HONBU_BOUNDS_EMPTY;
  guint count = 0;

  OSRGetAreaOfUse (crs, &home.west, &home.south, &home.east, &home.north, NULL);
  for (guint i = 0; i < self->plan->sample->len; i++)
    {
      const GPtrArray *cells = self->plan->sample->pdata[i];
      HonbuPosition at = { 0 };

      if (honbu_ordinate_parse (cells->pdata[east], self->notation, &at.lon)
          && honbu_ordinate_parse (cells->pdata[north], self->notation, &at.lat)
          && OCTTransform (self->transform, 1, &at.lon, &at.lat, NULL)
          && honbu_bounds_intersect (&home, &(HonbuBounds){ at.lon, at.lat, at.lon, at.lat }))
        count++;
    }
  return count;
}

/* In the plane rectangular zones a surveyor's X is north, and a GIS's east. Where the zone's own
 * extent does not settle it, X座標 is taken for the surveyor's. */
static void
choose_axes (HonbuRowShapes *self, OGRSpatialReferenceH crs)
{
  int x = self->east;
  int y = self->north;
  guint as_gis = count_at_home (self, crs, x, y);
  guint as_survey = count_at_home (self, crs, y, x);

  if (as_gis != as_survey ? as_survey > as_gis : strstr (self->plan->columns[x], "座標") != NULL)
    {
      self->east = y;
      self->north = x;
    }
}

gboolean
honbu_row_shapes_init (HonbuRowShapes *self,
                       const HonbuPlan *plan,
                       OGRSpatialReferenceH stated,
                       GError **error)
{
  *self = (HonbuRowShapes){ .plan = plan,
                            .east = honbu_plan_find (plan, HONBU_HOLDS_LONGITUDE),
                            .north = honbu_plan_find (plan, HONBU_HOLDS_LATITUDE),
                            .both = honbu_plan_find (plan, HONBU_HOLDS_POSITION),
                            .wkt = honbu_plan_find (plan, HONBU_HOLDS_WKT),
                            .datum = honbu_plan_find (plan, HONBU_HOLDS_DATUM) };

  const char *name = plan->crs == NULL && stated == NULL
                             && names_suggest (self, HONBU_HINT_TOKYO_DATUM)
                         ? "Tokyo"
                         : plan->crs;
  g_autoptr (HonbuCrs) named = name != NULL ? honbu_crs_parse (name, error) : NULL;
  OGRSpatialReferenceH crs = name != NULL ? named : stated;

  if (name != NULL && named == NULL)
    return FALSE;

  if (crs != NULL && OSRIsProjected (crs))
    self->notation = HONBU_NOTATION_METRES;
  else if (is_packed (self))
    self->notation = HONBU_NOTATION_PACKED;

  if (crs == NULL && self->datum >= 0)
    {
      g_autoptr (HonbuCrs) tokyo = honbu_crs_parse ("Tokyo", error);

      self->from_tokyo = tokyo != NULL ? honbu_crs_new_transform (tokyo, error) : NULL;
      return self->from_tokyo != NULL;
    }

  self->transform = crs != NULL ? honbu_crs_new_transform (crs, error) : NULL;
  if (self->transform != NULL && OSREPSGTreatsAsNorthingEasting (crs) && self->east >= 0
      && self->north >= 0)
    choose_axes (self, crs);
  return crs == NULL || self->transform != NULL;
}

void
honbu_row_shapes_clear (HonbuRowShapes *self)
{
  g_clear_pointer (&self->transform, OCTDestroyCoordinateTransformation);
  g_clear_pointer (&self->from_tokyo, OCTDestroyCoordinateTransformation);
}

HonbuGeometry *
honbu_row_shapes_read (HonbuRowShapes *self,
                       const char *const *cells,
                       OGRGeometryH shape,
                       GError **error)
{
  HonbuPosition point = { 0 };

  /* Most rows have a point that needs nothing done to it, and so no GDAL. */
  if (shape == NULL && self->transform == NULL && self->from_tokyo == NULL
      && get_cell (cells, self->wkt) == NULL && read_point (self, cells, &point)
      && honbu_position_is_near_japan (point))
    {
      self->n_placed++;
      return honbu_geometry_new_point (point, error);
    }

  g_autoptr (HonbuOgrGeometry) from_cells = shape == NULL ? read_cells (self, cells, error) : NULL;

  shape = shape != NULL ? shape : from_cells;
  if (shape == NULL || OGR_G_IsEmpty (shape))
    return NULL;

  const char *datum = get_cell (cells, self->datum);
  HonbuCrsTransform *transform = self->from_tokyo != NULL
                                         && honbu_profile_suggests (HONBU_HINT_TOKYO_DATUM, datum)
                                     ? self->from_tokyo
                                     : self->transform;

  if (self->notation != HONBU_NOTATION_METRES)
    unswap (shape);
  if ((transform != NULL && OGR_G_Transform (shape, transform) != OGRERR_NONE)
      || is_off_globe (shape))
    {
      self->n_off_globe++;
      return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range"));
    }
  self->n_placed++;
  return honbu_geometry_from_ogr (shape, error);
}

gboolean
honbu_row_shapes_need_crs (const HonbuRowShapes *self)
{
  return self->n_off_globe > self->n_placed;
}
