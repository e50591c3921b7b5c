/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xml-shape.h"

#include "model/honbu-geometry.h"

#define MAX_DEPTH 64
#define SPACES " \t\r\n"

/* 国土数値情報 has links that differ from their targets in case, or by a leading underscore. */
static const xmlNode *
find_target (const HonbuShapeReader *self, const char *id)
{
  const xmlNode *target = g_hash_table_lookup (self->ids, id);
  g_autofree char *lower = target == NULL ? g_ascii_strdown (id, -1) : NULL;

  if (target == NULL)
    target = g_hash_table_lookup (self->ids, lower);
  return target == NULL && *lower == '_' ? g_hash_table_lookup (self->ids, lower + 1) : target;
}

/* The element that @element links to, or else itself. NULL once too much has been read. */
static const xmlNode *
follow (HonbuShapeReader *self, const xmlNode *element, guint depth)
{
  g_autofree char *link = self->ids != NULL ? honbu_xml_get_attribute (element, "href") : NULL;
  const xmlNode *target = link != NULL ? find_target (self, link + (*link == '#')) : NULL;

  if (--self->budget < 0 || depth > MAX_DEPTH)
    {
      self->budget = -1;
      return NULL;
    }
  return target != NULL ? target : element;
}

/* A position is @dimension numbers, or with 0, as many as commas join. */
static void
read_positions (const char *text, guint dimension, GArray *positions)
{
  while (TRUE)
    {
      double numbers[2] = { 0 };
      guint count = 0;
      gboolean joined = TRUE;

      for (; dimension > 0 ? count < dimension : joined; count++)
        {
          char *end = NULL;
          double number = g_ascii_strtod (text, &end);

          if (end == text)
            break;
          if (count < G_N_ELEMENTS (numbers))
            numbers[count] = number;
          text = end + strspn (end, SPACES);
          joined = *text == ',';
          text += joined ? 1 : 0;
        }
      if (count < G_N_ELEMENTS (numbers))
        return;

      HonbuPosition position = { numbers[0], numbers[1] };

      g_array_append_val (positions, position);
    }
}

static void
reverse_from (GArray *positions, guint first)
{
  HonbuPosition *all = (HonbuPosition *) (void *) positions->data;

  for (guint a = first, b = positions->len; a + 1 < b; a++, b--)
    {
      HonbuPosition held = all[a];

      all[a] = all[b - 1];
      all[b - 1] = held;
    }
}

static guint
get_dimension (const HonbuShapeReader *self, const xmlNode *list)
{
  guint dimension = 0;

  if (!honbu_xml_is (list, "posList"))
    return honbu_xml_is (list, "coordinates") ? 0 : 3;
  for (; dimension == 0 && list != NULL && list->type == XML_ELEMENT_NODE; list = list->parent)
    dimension = honbu_xml_get_count (list, "srsDimension", 0);
  return dimension > 0 ? dimension : self->dimension;
}

/* Appends every position under @link, in the order of the line. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
trace (HonbuShapeReader *self, const xmlNode *link, GArray *positions, guint depth)
{
  const xmlNode *element = follow (self, link, depth);
  g_autofree char *orientation = honbu_xml_get_attribute (element, "orientation");
  guint first = positions->len;

  if (honbu_xml_is (element, "posList|pos|coordinates|coord"))
    {
      g_autofree char *text = honbu_xml_get_content (element);

      read_positions (text != NULL ? text : "", get_dimension (self, element), positions);
      self->budget -= positions->len - first;
      return;
    }

  for (const xmlNode *child = honbu_xml_get_first (element); child != NULL;
       child = honbu_xml_get_next (child))
    trace (self, child, positions, depth + 1);
  if (g_strcmp0 (orientation, "-") == 0)
    reverse_from (positions, first);
}

static OGRGeometryH
read_path (HonbuShapeReader *self, const xmlNode *element, OGRwkbGeometryType type, guint depth)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
  OGRGeometryH path = OGR_G_CreateGeometry (type);

  trace (self, element, positions, depth);
  for (guint i = 0; i < (type == wkbPoint ? MIN (positions->len, 1) : positions->len); i++)
    OGR_G_AddPoint_2D (path, g_array_index (positions, HonbuPosition, i).lon,
                       g_array_index (positions, HonbuPosition, i).lat);
  return path;
}

static OGRGeometryH
read_polygon (HonbuShapeReader *self, const xmlNode *element, guint depth)
{
  OGRGeometryH polygon = OGR_G_CreateGeometry (wkbPolygon);

  for (const xmlNode *side = honbu_xml_get_first (element); side != NULL;
       side = honbu_xml_get_next (side))
    if (honbu_xml_is (side, "exterior|interior|outerBoundaryIs|innerBoundaryIs"))
      for (const xmlNode *ring = honbu_xml_get_first (side); ring != NULL;
           ring = honbu_xml_get_next (ring))
        OGR_G_AddGeometryDirectly (polygon, read_path (self, ring, wkbLinearRing, depth + 1));
  OGR_G_CloseRings (polygon);
  return polygon;
}

/* Sorts the shapes under @link into @found by their dimension. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
gather (HonbuShapeReader *self, const xmlNode *link, OGRGeometryH found[static 3], guint depth)
{
  const xmlNode *element = follow (self, link, depth);
  OGRGeometryH shape = NULL;

  if (honbu_xml_is (element, "Point"))
    shape = read_path (self, element, wkbPoint, depth);
  else if (honbu_xml_is (element,
                         "LineString|LinearRing|Curve|CompositeCurve|OrientableCurve|Track"))
    shape = read_path (self, element, wkbLineString, depth);
  else if (honbu_xml_is (element, "Polygon|PolygonPatch|Triangle|Rectangle"))
    shape = read_polygon (self, element, depth);
  else
    for (const xmlNode *child = honbu_xml_get_first (element); child != NULL;
         child = honbu_xml_get_next (child))
      gather (self, child, found, depth + 1);

  if (shape != NULL && !OGR_G_IsEmpty (shape))
    OGR_G_AddGeometryDirectly (found[OGR_G_GetDimension (shape)], shape);
  else if (shape != NULL)
    OGR_G_DestroyGeometry (shape);
}

void
honbu_shape_reader_index (HonbuShapeReader *self, const char *id, const xmlNode *element)
{
  g_autofree char *lower = g_ascii_strdown (id, -1);

  g_hash_table_insert (self->ids, g_strdup (id), (gpointer) element);
  if (!g_hash_table_contains (self->ids, lower))
    g_hash_table_insert (self->ids, g_steal_pointer (&lower), (gpointer) element);
}

OGRGeometryH
honbu_shape_reader_read (HonbuShapeReader *self, const xmlNode *element)
{
  OGRGeometryH found[] = { OGR_G_CreateGeometry (wkbMultiPoint),
                           OGR_G_CreateGeometry (wkbMultiLineString),
                           OGR_G_CreateGeometry (wkbMultiPolygon) };
  OGRGeometryH widest = NULL;

  gather (self, element, found, 0);
  for (gsize i = G_N_ELEMENTS (found); i-- > 0;)
    {
      int count = OGR_G_GetGeometryCount (found[i]);

      if (widest == NULL && count == 1)
        widest = OGR_G_Clone (OGR_G_GetGeometryRef (found[i], 0));
      else if (widest == NULL && count > 1)
        widest = g_steal_pointer (&found[i]);
      g_clear_pointer (&found[i], OGR_G_DestroyGeometry);
    }
  return widest;
}
