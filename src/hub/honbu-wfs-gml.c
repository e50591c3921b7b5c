/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-wfs-gml.h"

#include "model/honbu-text.h"

typedef struct
{
  GString *xml;
  HonbuWfsVersion version;
  const HonbuSrs *srs;
  const HonbuGeometry *geometry;
  const HonbuPosition *positions; /* in @srs */
  const char *type_name;
  const char *id;
  guint n_elements;
} Writer;

static void
write_positions (const Writer *self, const HonbuPath *path)
{
  gboolean is_gml2 = self->version == HONBU_WFS_1_0;
  gboolean north_first = honbu_srs_is_north_first (self->srs);
  const char *list = self->geometry->shape == HONBU_SHAPE_POINT ? "gml:pos" : "gml:posList";
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_xml_open (self->xml, is_gml2 ? "gml:coordinates" : list);
  for (guint i = 0; i < path->length; i++)
    {
      HonbuPosition p = self->positions[path->first + i];

      g_string_append (self->xml, i > 0 ? " " : "");
      g_string_append (self->xml, honbu_text_from_number (buffer, north_first ? p.lat : p.lon));
      g_string_append_c (self->xml, is_gml2 ? ',' : ' ');
      g_string_append (self->xml, honbu_text_from_number (buffer, north_first ? p.lon : p.lat));
    }
  honbu_xml_close (self->xml, is_gml2 ? "gml:coordinates" : list);
}

static void
open_geometry (Writer *self, const char *name)
{
  g_string_append_printf (self->xml, "<gml:%s", name);
  if (self->version == HONBU_WFS_2_0)
    g_string_append_printf (self->xml, " gml:id=\"%s.%s.%u\"", self->type_name, self->id,
                            self->n_elements);
  if (self->n_elements++ == 0)
    honbu_wfs_append (self->xml, " srsName=\"%s\"", honbu_srs_get_name (self->srs));
  g_string_append_c (self->xml, '>');
}

/* Returns the index of the path after the part. */
static guint
write_part (Writer *self, guint index)
{
  static const char *const names[] = { "Point", "LineString", "Polygon" };
  static const char *const sides[2][2] = { { "gml:outerBoundaryIs", "gml:innerBoundaryIs" },
                                           { "gml:exterior", "gml:interior" } };
  const HonbuGeometry *geometry = self->geometry;

  open_geometry (self, names[geometry->shape]);
  if (geometry->shape != HONBU_SHAPE_AREA)
    write_positions (self, &geometry->paths[index++]);
  else
    do
      {
        const char *side = sides[self->version != HONBU_WFS_1_0][geometry->paths[index].hole != 0];

        g_string_append_printf (self->xml, "<%s><gml:LinearRing>", side);
        write_positions (self, &geometry->paths[index++]);
        g_string_append_printf (self->xml, "</gml:LinearRing></%s>", side);
      }
    while (index < geometry->n_paths && geometry->paths[index].hole);
  g_string_append_printf (self->xml, "</gml:%s>", names[geometry->shape]);
  return index;
}

static void
write_collection (Writer *self)
{
  static const char *const members[2][HONBU_N_SHAPES] = {
    { "gml:pointMember", "gml:lineStringMember", "gml:polygonMember" },
    { "gml:pointMember", "gml:curveMember", "gml:surfaceMember" },
  };
  const char *name = honbu_wfs_name_collection (self->version, self->geometry->shape);
  const char *member = members[self->version != HONBU_WFS_1_0][self->geometry->shape];

  open_geometry (self, name);
  for (guint i = 0; i < self->geometry->n_paths;)
    {
      honbu_xml_open (self->xml, member);
      i = write_part (self, i);
      honbu_xml_close (self->xml, member);
    }
  g_string_append_printf (self->xml, "</gml:%s>", name);
}

gboolean
honbu_wfs_write_value (GString *xml,
                       HonbuWfsVersion version,
                       const HonbuWfsQuery *query,
                       const HonbuProperty *property,
                       const HonbuRecord *record,
                       GError **error)
{
  const HonbuFeatureType *type = query->search.type;

  if (property->kind != HONBU_PROPERTY_GEOMETRY || record->geometry == NULL)
    {
      g_autofree char *value = honbu_property_dup_value (property, record);
      g_autofree char *escaped = value != NULL ? g_markup_escape_text (value, -1) : NULL;

      if (escaped != NULL)
        g_string_append (xml, escaped);
      return TRUE;
    }

  g_autofree HonbuPosition *positions = honbu_srs_project (query->srs, record->geometry, error);
  Writer writer = { xml, version, query->srs, record->geometry, positions, type->name, record->id };

  if (positions == NULL)
    return FALSE;
  if (type->one_shape || honbu_geometry_count_parts (record->geometry) > 1)
    write_collection (&writer);
  else
    write_part (&writer, 0);
  return TRUE;
}

gboolean
honbu_wfs_finish_feature (GString *xml,
                          HonbuWfsVersion version,
                          const HonbuWfsQuery *query,
                          const HonbuRecord *record,
                          GError **error)
{
  const char *type_name = query->search.type->name;
  g_autoptr (GString) value = g_string_new (NULL);

  g_string_append_printf (xml, " %s=\"%s.%s\">", version == HONBU_WFS_1_0 ? "fid" : "gml:id",
                          type_name, record->id);
  for (guint i = 0; i < query->properties->len; i++)
    {
      const HonbuProperty *property = g_ptr_array_index (query->properties, i);

      if (!honbu_wfs_write_value (g_string_truncate (value, 0), version, query, property, record,
                                  error))
        return FALSE;
      if (value->len > 0)
        g_string_append_printf (
            xml, "<" HONBU_FEATURE_TYPE_PREFIX ":%s>%s</" HONBU_FEATURE_TYPE_PREFIX ":%s>",
            property->name, value->str, property->name);
    }
  g_string_append_printf (xml, "</" HONBU_FEATURE_TYPE_PREFIX ":%s>", type_name);
  return TRUE;
}

const char *
honbu_wfs_name_collection (HonbuWfsVersion version, HonbuShape shape)
{
  static const char *const names[2][HONBU_N_SHAPES] = {
    { "MultiPoint", "MultiLineString", "MultiPolygon" },
    { "MultiPoint", "MultiCurve", "MultiSurface" },
  };

  return names[version != HONBU_WFS_1_0][shape];
}
