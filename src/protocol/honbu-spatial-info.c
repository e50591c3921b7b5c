/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-spatial-info.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"

/* By HonbuShape. Each is both a value of spatialType and the name of an element. */
static const char *const shape_names[] = { "point", "curve", "surface" };

static gboolean
write_path (GString *xml,
            const char *name,
            const HonbuGeometry *geometry,
            const HonbuPath *path,
            HonbuFrame *frame)
{
  honbu_xml_open (xml, name);
  for (guint i = path->first; i < path->first + path->length; i++)
    {
      double x = 0;
      double y = 0;

      if (!honbu_frame_from_position (frame, geometry->positions[i], &x, &y))
        return FALSE;

      honbu_xml_open (xml, "coordinate");
      honbu_xml_add_number (xml, "x", x);
      honbu_xml_add_number (xml, "y", y);
      honbu_xml_close (xml, "coordinate");
    }
  honbu_xml_close (xml, name);
  return TRUE;
}

static gboolean
write_parts (GString *xml, const char *shape, const HonbuGeometry *geometry, HonbuFrame *frame)
{
  gboolean is_point = geometry->shape == HONBU_SHAPE_POINT;

  for (guint i = 0; i < geometry->n_paths; i++)
    {
      const HonbuPath *path = &geometry->paths[i];
      const char *const names[] = { shape, "coordinates", path->hole ? "interiors" : "exterior" };

      if (!is_point && !path->hole)
        honbu_xml_open (xml, shape);
      if (!write_path (xml, names[geometry->shape], geometry, path, frame))
        return FALSE;
      if (!is_point && (i + 1 == geometry->n_paths || !path[1].hole))
        honbu_xml_close (xml, shape);
    }
  return TRUE;
}

static gboolean
write_geometry (GString *xml, const HonbuGeometry *geometry, HonbuFrame *frame)
{
  honbu_xml_open (xml, "spatialInfo");
  honbu_xml_add_text (xml, "spatialType", shape_names[geometry->shape]);
  honbu_xml_add_text (xml, "crs", honbu_frame_get_name (frame));
  if (!write_parts (xml, shape_names[geometry->shape], geometry, frame))
    return FALSE;

  honbu_xml_close (xml, "spatialInfo");
  return TRUE;
}

static gboolean
read_path (HonbuGeometryBuilder *builder,
           const xmlNode *element,
           gboolean hole,
           HonbuFrame *frame,
           GError **error)
{
  honbu_geometry_builder_begin_path (builder, hole);
  for (const xmlNode *node = honbu_xml_find (element, "coordinate"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      HonbuPosition position;
      double x = NAN;
      double y = NAN;

      if (!honbu_xml_get_number (node, "x", &x, error)
          || !honbu_xml_get_number (node, "y", &y, error))
        return FALSE;
      if (isnan (x) || isnan (y))
        return honbu_fail (error, HONBU_ERROR_INVALID, _("A coordinate needs both <x> and <y>"));
      if (!honbu_frame_to_position (frame, x, y, &position))
        return honbu_fail (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range"));
      honbu_geometry_builder_add (builder, position);
    }
  return TRUE;
}

static gboolean
read_part (HonbuGeometryBuilder *builder,
           HonbuShape shape,
           const xmlNode *part,
           HonbuFrame *frame,
           GError **error)
{
  if (shape != HONBU_SHAPE_AREA)
    return read_path (builder,
                      shape == HONBU_SHAPE_POINT ? part : honbu_xml_find (part, "coordinates"),
                      FALSE, frame, error);
  if (!read_path (builder, honbu_xml_find (part, "exterior"), FALSE, frame, error))
    return FALSE;

  for (const xmlNode *ring = honbu_xml_find (part, "interiors"); ring != NULL;
       ring = honbu_xml_find_next (ring))
    if (!read_path (builder, ring, TRUE, frame, error))
      return FALSE;
  return TRUE;
}

static HonbuGeometry *
read_parts (const xmlNode *parent,
            const char *name,
            HonbuShape shape,
            const char *crs,
            GError **error)
{
  g_autoptr (HonbuFrame) frame = honbu_frame_new (crs, error);
  g_auto (HonbuGeometryBuilder) builder;

  honbu_geometry_builder_init (&builder);
  if (frame == NULL)
    return NULL;

  for (const xmlNode *part = honbu_xml_find (parent, name); part != NULL;
       part = honbu_xml_find_next (part))
    if (!read_part (&builder, shape, part, frame, error))
      return NULL;
  return honbu_geometry_builder_end (&builder, shape, error);
}

void
honbu_spatial_info_write (GString *xml, const HonbuGeometry *geometry)
{
  g_autoptr (HonbuFrame) native = honbu_frame_new (NULL, NULL);

  write_geometry (xml, geometry, native);
}

void
honbu_spatial_info_write_in (GString *xml, const HonbuGeometry *geometry, HonbuFrame *frame)
{
  gsize start = xml->len;

  if (!write_geometry (xml, geometry, frame))
    honbu_spatial_info_write (g_string_truncate (xml, start), geometry);
}

HonbuGeometry *
honbu_spatial_info_read (const xmlNode *element, GError **error)
{
  g_autofree char *type = honbu_xml_get_text (element, "spatialType");
  g_autofree char *crs = honbu_xml_get_text (element, "crs");
  guint shape = 0;

  while (shape < G_N_ELEMENTS (shape_names) && g_strcmp0 (type, shape_names[shape]) != 0)
    shape++;

  if (shape == G_N_ELEMENTS (shape_names))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("<spatialType> must be point, curve or surface"));
  return read_parts (element, type, (HonbuShape) shape, crs, error);
}

void
honbu_spatial_info_write_surfaces (GString *xml, const char *name, const HonbuGeometry *area)
{
  g_autoptr (HonbuFrame) native = honbu_frame_new (NULL, NULL);

  write_parts (xml, name, area, native);
}

HonbuGeometry *
honbu_spatial_info_read_surfaces (const xmlNode *parent, const char *name, GError **error)
{
  return read_parts (parent, name, HONBU_SHAPE_AREA, NULL, error);
}
