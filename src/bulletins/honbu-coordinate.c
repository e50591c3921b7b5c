/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-coordinate.h"

#include <math.h>
#include <string.h>

#include "bulletins/honbu-telegram-private.h"
#include "place/honbu-crs.h"

typedef struct
{
  HonbuPosition position;
  double height_m;
  gboolean in_minutes;
} Coordinate;

/* Moves @text past a signed number. @n_whole is how many digits stand before its point. */
static gboolean
read_figure (const char **text, double *figure, gsize *n_whole)
{
  const char *start = *text;

  if (*start != '+' && *start != '-')
    return FALSE;

  g_autofree char *digits = g_strndup (start, 1 + strspn (start + 1, "0123456789."));

  *n_whole = strspn (start + 1, "0123456789");
  *figure = g_ascii_strtod (digits, NULL);
  *text += strlen (digits);
  return *n_whole > 0;
}

/* Each two digits beyond those of the degrees are minutes, and then seconds. */
static double
to_degrees (double figure, gsize n_whole, gsize n_degree_digits)
{
  double rest = fabs (figure);
  double fraction = 0;

  for (gsize n = n_whole; n > n_degree_digits; n -= 2)
    {
      fraction = fmod (rest, 100) < 60 ? (fmod (rest, 100) + fraction) / 60 : NAN;
      rest = floor (rest / 100);
    }
  return copysign (rest + fraction, figure);
}

static gboolean
parse (const char *text, Coordinate *coordinate)
{
  double lat = 0;
  double lon = 0;
  gsize n_lat = 0;
  gsize n_lon = 0;
  gsize n_height = 0;

  if (!read_figure (&text, &lat, &n_lat) || !read_figure (&text, &lon, &n_lon))
    return FALSE;
  if (!read_figure (&text, &coordinate->height_m, &n_height))
    coordinate->height_m = NAN;
  coordinate->position = (HonbuPosition){ to_degrees (lon, n_lon, 3), to_degrees (lat, n_lat, 2) };
  coordinate->in_minutes = n_lat > 2;
  return fabs (coordinate->position.lat) <= 90 && fabs (coordinate->position.lon) <= 180;
}

static HonbuPosition
from_datum (const xmlNode *element, HonbuPosition position)
{
  /* Making it takes far longer than reading a telegram. */
  static GMutex mutex;
  static HonbuCrsTransform *from_tokyo;
  g_autofree char *datum = honbu_xml_get_attribute (element, "datum");
  HonbuPosition moved = position;

  if (g_strcmp0 (datum, "日本測地系") != 0)
    return position;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  g_autoptr (HonbuCrs) tokyo = from_tokyo == NULL ? honbu_crs_parse ("Tokyo", NULL) : NULL;

  if (tokyo != NULL)
    from_tokyo = honbu_crs_new_transform (tokyo, NULL);
  return from_tokyo != NULL && OCTTransform (from_tokyo, 1, &moved.lon, &moved.lat, NULL)
             ? moved
             : position;
}

HonbuGeometry *
honbu_coordinate_read_point (const xmlNode *parent, const char *name, double *height_m)
{
  const xmlNode *chosen = NULL;
  Coordinate best = { .height_m = NAN };

  FOR_EACH_CHILD (element, parent, name)
    {
      g_autofree char *text = honbu_xml_get_content (element);
      Coordinate coordinate = { 0 };

      if (text != NULL && parse (text, &coordinate) && (chosen == NULL || coordinate.in_minutes))
        {
          chosen = element;
          best = coordinate;
        }
    }
  if (height_m != NULL)
    *height_m = best.height_m;
  return chosen != NULL ? honbu_geometry_new_point (from_datum (chosen, best.position), NULL)
                        : NULL;
}

HonbuGeometry *
honbu_coordinate_read_area (const xmlNode *polygon)
{
  g_autofree char *text = honbu_xml_get_content (polygon);
  g_auto (GStrv) corners = g_strsplit (text != NULL ? text : "", "/", -1);
  g_auto (HonbuGeometryBuilder) builder;
  Coordinate corner = { 0 };

  honbu_geometry_builder_init (&builder);
  honbu_geometry_builder_begin_path (&builder, FALSE);
  for (GStrv each = corners; *each != NULL; each++)
    if (parse (g_strstrip (*each), &corner))
      honbu_geometry_builder_add (&builder, from_datum (polygon, corner.position));
  return honbu_geometry_builder_end (&builder, HONBU_SHAPE_AREA, NULL);
}
