/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-crs.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

#define EPSG_JGD2011 6668
#define EPSG_MAX 999999
#define EPSG_WGS84_UTM 32600
#define FIRST_UTM_ZONE 51
#define LAST_UTM_ZONE 55

/* Each datum's EPSG codes; those of the zones run on from the first. JGD2024 changed heights only.
 */
static const struct
{
  const char *pattern;
  guint geographic;
  guint first_plane;
  guint first_utm;
} datums[] = {
  { "^(jgd2000|日本測地系2000)", 4612, 2443, 3097 },
  { "^(jgd20(11|24)|日本測地系20(11|24)|世界測地系)", EPSG_JGD2011, 6669, 6688 },
  { "^(tokyo(datum)?|td|旧?日本測地系|旧測地系)", 4301, 30161, 3092 },
  { "^(wgs84|.*crs:?84)", 4326, 0, EPSG_WGS84_UTM + FIRST_UTM_ZONE },
  { "^()", 0, 6669, 6688 },
};

static const char *const numerals[HONBU_CRS_N_PLANE_ZONES] = {
  "i",  "ii",  "iii",  "iv",  "v",  "vi",  "vii",  "viii",  "ix",  "x",
  "xi", "xii", "xiii", "xiv", "xv", "xvi", "xvii", "xviii", "xix",
};

/* The first group that @pattern captures in @text, or NULL. */
static char *
capture (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, text, 0, &match) ? g_match_info_fetch (match, 1) : NULL;
}

/* 0 if @text is no number up to @maximum. */
static guint
read_number (const char *text, guint maximum)
{
  guint64 number = 0;

  for (guint i = 0; i < G_N_ELEMENTS (numerals); i++)
    if (g_strcmp0 (text, numerals[i]) == 0)
      return i + 1;
  return text != NULL && g_ascii_string_to_unsigned (text, 10, 1, maximum, &number, NULL)
             ? (guint) number
             : 0;
}

/* @rest is what follows the datum's name. */
static guint
find_zone (gsize datum, const char *rest)
{
  g_autofree char *utm_text = capture ("^[/:_-]?utm(?:zone)?[:_-]?(\\d\\d)n?$", rest);
  g_autofree char *plane_text = capture (
      "^[/:_-]?(?:japanplanerectangularcs|平面直角(?:座標系?)?|plane|zone|jpr|cs)?[:_-]?第?"
      "(\\d+|[ivx]+)系?(?:\\(x,y\\).*)?$",
      rest);
  guint utm = read_number (utm_text, 60);
  guint plane = read_number (plane_text, HONBU_CRS_N_PLANE_ZONES);

  if (utm > 0)
    return utm >= FIRST_UTM_ZONE && utm <= LAST_UTM_ZONE
               ? datums[datum].first_utm + utm - FIRST_UTM_ZONE
               : EPSG_WGS84_UTM + utm;
  if (plane > 0 && datums[datum].first_plane > 0)
    return datums[datum].first_plane + plane - 1;
  return *rest == '\0' || g_str_has_prefix (rest, "/(b,l)") ? datums[datum].geographic : 0;
}

/* 0 if there is none. */
static guint
find_epsg_code (const char *text)
{
  g_autofree char *name = honbu_text_loosen (honbu_text_fold (text));
  g_autofree char *code = capture ("(?:^|epsg:?|epsg.*[:/#])(\\d{4,6})$", name);

  for (gsize i = 0; code == NULL && i < G_N_ELEMENTS (datums); i++)
    {
      g_autofree char *datum = capture (datums[i].pattern, name);

      if (datum != NULL)
        return find_zone (i, name + strlen (datum));
    }
  return read_number (code, EPSG_MAX);
}

static HonbuCrsTransform *
new_transform (OGRSpatialReferenceH crs, gboolean reverse, GError **error)
{
  g_autoptr (HonbuCrs) theirs = OSRClone (crs);
  g_autoptr (HonbuCrs) ours = OSRNewSpatialReference (NULL);

  OSRImportFromEPSG (ours, EPSG_JGD2011);
  OSRSetAxisMappingStrategy (theirs, OAMS_TRADITIONAL_GIS_ORDER);
  OSRSetAxisMappingStrategy (ours, OAMS_TRADITIONAL_GIS_ORDER);

  HonbuCrsTransform *transform = reverse ? OCTNewCoordinateTransformation (ours, theirs)
                                         : OCTNewCoordinateTransformation (theirs, ours);

  if (transform == NULL)
    return honbu_fail_null (
        error, HONBU_ERROR_UNSUPPORTED,
        _("Its coordinate system cannot be converted to longitude and latitude"));
  return transform;
}

HonbuCrs *
honbu_crs_parse (const char *text, GError **error)
{
  g_autoptr (HonbuCrs) crs = OSRNewSpatialReference (NULL);
  guint code = find_epsg_code (text);

  honbu_ogr_quiet ();
  if (code == 0 || OSRImportFromEPSG (crs, (int) code) != OGRERR_NONE)
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("“%s” is not a known coordinate system. Give an EPSG code or a name, such as EPSG:6675, JGD2011/7, Tokyo or UTM54"),
           text);
  return g_steal_pointer (&crs);
}

HonbuCrsTransform *
honbu_crs_new_transform (OGRSpatialReferenceH source, GError **error)
{
  return new_transform (source, FALSE, error);
}

HonbuCrsTransform *
honbu_crs_new_reverse_transform (OGRSpatialReferenceH target, GError **error)
{
  return new_transform (target, TRUE, error);
}
