/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-gml.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-crs.h"

#define EPSG_TOKYO "4301"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlBuffer, xmlBufferFree)

static void
write_positions (GString *xml,
                 const char *element,
                 const HonbuGeometry *geometry,
                 const HonbuPath *path)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_xml_open (xml, element);
  for (guint i = path->first; i < path->first + path->length; i++)
    {
      g_string_append (g_string_append (xml, i > path->first ? " " : ""),
                       honbu_text_from_number (buffer, geometry->positions[i].lat));
      g_string_append (g_string_append_c (xml, ' '),
                       honbu_text_from_number (buffer, geometry->positions[i].lon));
    }
  honbu_xml_close (xml, element);
}

/* Returns the index of the path after the part. */
static guint
write_part (GString *xml, const HonbuGeometry *geometry, guint index, const char *id)
{
  static const char *const elements[] = { "gml:Point", "gml:LineString", "gml:Polygon" };

  g_string_append_printf (xml, "<%s gml:id=\"%s-%u\" srsName=\"" HONBU_GML_SRS "\">",
                          elements[geometry->shape], id, index + 1);
  if (geometry->shape != HONBU_SHAPE_AREA)
    write_positions (xml, geometry->shape == HONBU_SHAPE_POINT ? "gml:pos" : "gml:posList",
                     geometry, &geometry->paths[index++]);
  else
    do
      {
        const char *side = geometry->paths[index].hole ? "gml:interior" : "gml:exterior";

        g_string_append_printf (xml, "<%s><gml:LinearRing>", side);
        write_positions (xml, "gml:posList", geometry, &geometry->paths[index++]);
        g_string_append_printf (xml, "</gml:LinearRing></%s>", side);
      }
    while (index < geometry->n_paths && geometry->paths[index].hole);

  honbu_xml_close (xml, elements[geometry->shape]);
  return index;
}

static char *
find_srs_name (const xmlNode *element)
{
  char *name = NULL;

  for (; element != NULL && element->type == XML_ELEMENT_NODE && name == NULL;
       element = element->parent)
    {
      const xmlNode *first = honbu_xml_get_first (element);

      /* The envelope comes first, after any description and name. */
      for (guint i = 0;
           i < 3 && first != NULL && !g_str_equal ((const char *) first->name, "boundedBy"); i++)
        first = honbu_xml_get_next (first);

      name = honbu_xml_get_attribute (element, "srsName");
      if (name == NULL && first != NULL && g_str_equal ((const char *) first->name, "boundedBy"))
        name = honbu_xml_get_attribute (honbu_xml_get_first (first), "srsName");
    }
  return name;
}

static void
free_transformation (gpointer transformation)
{
  OCTDestroyCoordinateTransformation (transformation);
}

static gboolean
convert_datum (OGRGeometryH ogr, const char *srs_name, GError **error)
{
  static GPrivate cached = G_PRIVATE_INIT (free_transformation);

  if (srs_name == NULL
      || g_regex_match_simple (
          "^(JGD\\s*20\\d\\d|WGS\\s*84)\\s*(/\\s*\\(B\\s*,\\s*L\\).*)?$|\\b(4612|6668|4326)$",
          srs_name, G_REGEX_CASELESS, 0))
    return TRUE;
  if (!g_regex_match_simple ("^(TD|Tokyo)\\s*(/\\s*\\(B\\s*,\\s*L\\).*)?$|\\b4301$", srs_name,
                             G_REGEX_CASELESS, 0))
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                       _("Positions must be in JGD2000 / (B, L) or TD / (B, L), not “%s”"),
                          srs_name);

  if (g_private_get (&cached) == NULL)
    {
      g_autoptr (HonbuCrs) tokyo = honbu_crs_parse (EPSG_TOKYO, error);

      g_private_set (&cached, tokyo != NULL ? honbu_crs_new_transform (tokyo, error) : NULL);
    }
  return g_private_get (&cached) != NULL
         && (OGR_G_Transform (ogr, g_private_get (&cached)) == OGRERR_NONE
             || honbu_fail (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range")));
}

/* Some programs write NaN for a height that they do not know. */
static gboolean
holds_numbers (const xmlNode *list)
{
  g_autofree char *text = honbu_xml_get_content (list);
  g_autofree char *decimal = honbu_xml_get_attribute (list, "decimal");
  g_autofree char *cs = honbu_xml_get_attribute (list, "cs");
  g_autofree char *ts = honbu_xml_get_attribute (list, "ts");
  g_autofree char *gaps = g_strconcat (" \t\n,", cs != NULL ? cs : "", ts, NULL);
  guint count = 0;

  if (text == NULL)
    return TRUE;
  if (decimal != NULL)
    g_strdelimit (text, decimal, '.');

  for (const char *p = text; *(p += strspn (p, gaps)) != '\0'; count++)
    {
      char *end = NULL;
      double number = g_ascii_strtod (p, &end);

      p += strcspn (p, gaps);
      if (end != p || (!isfinite (number) && count % 3 != 2))
        return FALSE;
    }
  return count <= 3 || !honbu_xml_is (list, "pos");
}

/* The parser bounds the nesting. */
static gboolean
/* NOLINTNEXTLINE(misc-no-recursion) */
has_sound_coordinates (const xmlNode *element)
{
  if (honbu_xml_is (element, "pos|posList|coordinates|X|Y|lowerCorner|upperCorner"))
    return holds_numbers (element);

  for (const xmlNode *node = honbu_xml_get_first (element); node != NULL;
       node = honbu_xml_get_next (node))
    if (!has_sound_coordinates (node))
      return FALSE;
  return TRUE;
}

HonbuOgrGeometry *
honbu_gml_parse (const xmlNode *element, GError **error)
{
  g_autoptr (xmlBuffer) text = xmlBufferCreate ();

  honbu_ogr_quiet ();
  xmlNodeDump (text, element->doc, (xmlNode *) element, 0, 0);

  /* GDAL would read any word as 0. */
  HonbuOgrGeometry *ogr = has_sound_coordinates (element)
                              ? OGR_G_CreateFromGML ((const char *) xmlBufferContent (text))
                              : NULL;

  if (ogr == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Its shape is not valid GML"));
  return ogr;
}

void
honbu_gml_write (GString *xml, const HonbuGeometry *geometry, const char *id)
{
  static const char *const elements[][2] = { { "gml:MultiPoint", "gml:pointMember" },
                                             { "gml:MultiCurve", "gml:curveMember" },
                                             { "gml:MultiSurface", "gml:surfaceMember" } };
  const char *const *names = elements[geometry->shape];

  if (honbu_geometry_count_parts (geometry) == 1)
    {
      write_part (xml, geometry, 0, id);
      return;
    }

  g_string_append_printf (xml, "<%s gml:id=\"%s\" srsName=\"" HONBU_GML_SRS "\">", names[0], id);
  for (guint i = 0; i < geometry->n_paths;)
    {
      honbu_xml_open (xml, names[1]);
      i = write_part (xml, geometry, i, id);
      honbu_xml_close (xml, names[1]);
    }
  honbu_xml_close (xml, names[0]);
}

HonbuGeometry *
honbu_gml_read (const xmlNode *element, GError **error)
{
  g_autoptr (HonbuOgrGeometry) ogr = honbu_gml_parse (element, error);
  g_autofree char *srs_name = find_srs_name (element);

  if (ogr == NULL)
    return NULL;

  OGR_G_SwapXY (ogr);
  return convert_datum (ogr, srs_name, error) ? honbu_geometry_from_ogr (ogr, error) : NULL;
}
