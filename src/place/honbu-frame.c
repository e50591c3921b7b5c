/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-frame.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-crs.h"

#define MAX_NAME_CHARS 80
#define N_PLANE_ZONES 19
#define EPSG_WGS84 4326

/* Finer than a stored position, so that a round trip ends where it began. */
#define STEPS_PER_DEGREE 1e10
#define STEPS_PER_METRE 1e6

typedef enum
{
  AXES_EAST_FIRST,
  AXES_NORTH_FIRST,
  AXES_AS_DEFINED,
} Axes;

struct HonbuFrame
{
  char *name;
  gboolean north_first;
  double steps_per_unit;

  /* NULL where only the order of the axes differs from ours. */
  HonbuCrsTransform *inward;
  HonbuCrsTransform *outward;
};

static const struct
{
  const char *name;
  guint degrees;    /* EPSG codes */
  guint first_zone; /* 0 if it has no plane rectangular zones */
  gboolean as_ours; /* its degrees differ from JGD2011's by less than matters here */
} datums[] = {
  { "jgd2011", 6668, 6669, TRUE }, { "jgd2024", 6668, 6669, TRUE },
  { "jgd2000", 4612, 2443, TRUE }, { "wgs84", EPSG_WGS84, 0, TRUE },
  { "tokyo", 4301, 30161, FALSE }, { "td", 4301, 30161, FALSE },
};

/* The groups of @pattern in @name, from 1; NULL if it does not match. */
static GStrv
match (const char *pattern, const char *name)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);
  g_autoptr (GMatchInfo) info = NULL;

  return g_regex_match (regex, name, 0, &info) ? g_match_info_fetch_all (info) : NULL;
}

/* "jgd2000,tp/(b,l),h" or "jgd2011/7(x,y)", in which X points north; or a datum alone. */
static guint
read_jis_name (const char *name, Axes *axes)
{
  g_auto (GStrv) parts = match ("^(\\w+)(?:,tp)?(?:/(\\d\\d?)?\\((b,l|l,b|x,y|y,x)\\)(?:,h)?)?()$",
                                name);

  for (gsize i = 0; parts != NULL && i < G_N_ELEMENTS (datums); i++)
    {
      guint zone = (guint) g_ascii_strtoull (parts[2], NULL, 10);
      char first_axis = parts[3][0];

      if (!g_str_equal (parts[1], datums[i].name))
        continue;

      *axes = first_axis == 'b' || first_axis == 'x' ? AXES_NORTH_FIRST : AXES_EAST_FIRST;
      if (first_axis != 'x' && first_axis != 'y')
        return *parts[2] == '\0' ? datums[i].degrees : 0;
      if (zone >= 1 && zone <= N_PLANE_ZONES && datums[i].first_zone != 0)
        return datums[i].first_zone + zone - 1;
    }
  return 0;
}

/* The EPSG code, or 0. @name is folded and has no spaces. */
static guint
read_name (const char *name, Axes *axes)
{
  g_auto (GStrv) brief = match ("^(?:epsg:)?(\\d{1,6})$", name);
  g_auto (GStrv) formal = match ("^(?:urn:(?:x-)?ogc:def:crs:epsg:(?:[\\d.]*:)?"
                                 "|https?://www\\.opengis\\.net/def/crs/epsg/[\\d.]+/)(\\d{1,6})$",
                                 name);

  *axes = formal != NULL ? AXES_AS_DEFINED : AXES_EAST_FIRST;
  if (brief != NULL || formal != NULL)
    return (guint) g_ascii_strtoull (brief != NULL ? brief[1] : formal[1], NULL, 10);
  if (g_regex_match_simple ("(^|[:/])crs:?84$", name, 0, 0))
    return EPSG_WGS84;
  return read_jis_name (name, axes);
}

static char *
normalize (const char *name)
{
  g_autofree char *folded = honbu_text_fold (name);
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);

  return g_strjoinv ("", words);
}

static gboolean
set_up (HonbuFrame *self, guint code, Axes axes)
{
  for (gsize i = 0; i < G_N_ELEMENTS (datums); i++)
    if (datums[i].as_ours && datums[i].degrees == code)
      {
        self->north_first = axes != AXES_EAST_FIRST;
        return TRUE;
      }

  g_autofree char *epsg = g_strdup_printf ("EPSG:%u", code);
  g_autoptr (HonbuCrs) crs = honbu_crs_parse (epsg, NULL);

  if (crs == NULL || (!OSRIsGeographic (crs) && !OSRIsProjected (crs)))
    return FALSE;

  self->north_first = axes == AXES_AS_DEFINED
                          ? OSREPSGTreatsAsLatLong (crs) || OSREPSGTreatsAsNorthingEasting (crs)
                          : axes == AXES_NORTH_FIRST;
  self->steps_per_unit = OSRIsProjected (crs) ? STEPS_PER_METRE : STEPS_PER_DEGREE;
  self->inward = honbu_crs_new_transform (crs, NULL);
  self->outward = honbu_crs_new_reverse_transform (crs, NULL);
  return self->inward != NULL && self->outward != NULL;
}

static gboolean
convert (HonbuCrsTransform *transform, double *east, double *north)
{
  return OCTTransform (transform, 1, east, north, NULL) && isfinite (*east) && isfinite (*north);
}

HonbuFrame *
honbu_frame_new (const char *name_or_null, GError **error)
{
  g_autoptr (HonbuFrame) self = g_new0 (HonbuFrame, 1);

  self->name = honbu_text_shorten (name_or_null != NULL ? name_or_null : HONBU_FRAME_NATIVE,
                                   MAX_NAME_CHARS);
  if (g_str_equal (self->name, HONBU_FRAME_NATIVE))
    return g_steal_pointer (&self);

  g_autofree char *normal = normalize (self->name);
  Axes axes = AXES_EAST_FIRST;
  guint code = read_name (normal, &axes);

  if (!set_up (self, code, axes))
    return honbu_fail_null (
        error, HONBU_ERROR_UNSUPPORTED,
        _("“%s” is not a known coordinate system. Give an EPSG code, such as EPSG:6675"),
           self->name);
  return g_steal_pointer (&self);
}

void
honbu_frame_free (HonbuFrame *self)
{
  g_clear_pointer (&self->inward, OCTDestroyCoordinateTransformation);
  g_clear_pointer (&self->outward, OCTDestroyCoordinateTransformation);
  g_free (self->name);
  g_free (self);
}

const char *
honbu_frame_get_name (const HonbuFrame *self)
{
  return self->name;
}

gboolean
honbu_frame_to_position (HonbuFrame *self, double x, double y, HonbuPosition *position)
{
  *position = self->north_first ? (HonbuPosition){ y, x } : (HonbuPosition){ x, y };
  return self->inward == NULL || convert (self->inward, &position->lon, &position->lat);
}

gboolean
honbu_frame_from_position (HonbuFrame *self, HonbuPosition position, double *x, double *y)
{
  double *east = self->north_first ? y : x;
  double *north = self->north_first ? x : y;

  *east = position.lon;
  *north = position.lat;
  if (self->outward == NULL)
    return TRUE;
  if (!convert (self->outward, east, north))
    return FALSE;

  *x = round (*x * self->steps_per_unit) / self->steps_per_unit;
  *y = round (*y * self->steps_per_unit) / self->steps_per_unit;
  return TRUE;
}
