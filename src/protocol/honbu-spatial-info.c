/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-spatial-info.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"

/* By HonbuShape. Each is both a value of spatialType and the name of an element. */
static const char *const shape_names[] = { "point", "curve", "surface" };

/* The systems that differ by less than matters here. The first is what we write. */
static const char *const crs_names[] = { "EPSG:6668", "EPSG:4612", "EPSG:4326",
                                         "JGD2011",   "JGD2000",   NULL };

static void
write_path (GString *xml, const char *name, const HonbuGeometry *geometry, const HonbuPath *path)
{
  honbu_xml_open (xml, name);
  for (guint i = path->first; i < path->first + path->length; i++)
    {
      honbu_xml_open (xml, "coordinate");
      honbu_xml_add_number (xml, "x", geometry->positions[i].lon);
      honbu_xml_add_number (xml, "y", geometry->positions[i].lat);
      honbu_xml_close (xml, "coordinate");
    }
  honbu_xml_close (xml, name);
}

static gboolean
read_path (HonbuGeometryBuilder *builder, const xmlNode *element, gboolean hole, GError **error)
{
  honbu_geometry_builder_begin_path (builder, hole);
  for (const xmlNode *node = honbu_xml_find (element, "coordinate"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      HonbuPosition position = { NAN, NAN };

      if (!honbu_xml_get_number (node, "x", &position.lon, error)
          || !honbu_xml_get_number (node, "y", &position.lat, error))
        return FALSE;
      if (isnan (position.lon) || isnan (position.lat))
        return honbu_fail (error, HONBU_ERROR_INVALID, _("A coordinate needs both <x> and <y>"));
      honbu_geometry_builder_add (builder, position);
    }
  return TRUE;
}

static gboolean
read_part (HonbuGeometryBuilder *builder, HonbuShape shape, const xmlNode *part, GError **error)
{
  if (shape != HONBU_SHAPE_AREA)
    return read_path (builder,
                      shape == HONBU_SHAPE_POINT ? part : honbu_xml_find (part, "coordinates"),
                      FALSE, error);
  if (!read_path (builder, honbu_xml_find (part, "exterior"), FALSE, error))
    return FALSE;

  for (const xmlNode *ring = honbu_xml_find (part, "interiors"); ring != NULL;
       ring = honbu_xml_find_next (ring))
    if (!read_path (builder, ring, TRUE, error))
      return FALSE;
  return TRUE;
}

void
honbu_spatial_info_write (GString *xml, const HonbuGeometry *geometry)
{
  const char *shape = shape_names[geometry->shape];

  honbu_xml_open (xml, "spatialInfo");
  honbu_xml_add_text (xml, "spatialType", shape);
  honbu_xml_add_text (xml, "crs", crs_names[0]);

  for (guint i = 0; i < geometry->n_paths; i++)
    {
      const HonbuPath *path = &geometry->paths[i];
      const char *ring = path->hole ? "interiors" : "exterior";

      if (geometry->shape == HONBU_SHAPE_POINT)
        {
          write_path (xml, shape, geometry, path);
          continue;
        }

      if (!path->hole)
        honbu_xml_open (xml, shape);
      write_path (xml, geometry->shape == HONBU_SHAPE_LINE ? "coordinates" : ring, geometry, path);
      if (i + 1 == geometry->n_paths || !path[1].hole)
        honbu_xml_close (xml, shape);
    }
  honbu_xml_close (xml, "spatialInfo");
}

HonbuGeometry *
honbu_spatial_info_read (const xmlNode *element, GError **error)
{
  g_autofree char *type = honbu_xml_get_text (element, "spatialType");
  g_autofree char *crs = honbu_xml_get_text (element, "crs");
  g_auto (HonbuGeometryBuilder) builder;
  guint shape = 0;

  honbu_geometry_builder_init (&builder);
  while (shape < G_N_ELEMENTS (shape_names) && g_strcmp0 (type, shape_names[shape]) != 0)
    shape++;

  if (shape == G_N_ELEMENTS (shape_names))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("<spatialType> must be point, curve or surface"));
  if (crs != NULL && !g_strv_contains (crs_names, crs))
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("Positions must be in EPSG:6668, with the longitude in <x>"));

  for (const xmlNode *part = honbu_xml_find (element, type); part != NULL;
       part = honbu_xml_find_next (part))
    if (!read_part (&builder, (HonbuShape) shape, part, error))
      return NULL;
  return honbu_geometry_builder_end (&builder, (HonbuShape) shape, error);
}
