/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-coordinate.h"
#include "bulletins/honbu-telegram-private.h"

/* A typhoon's centre and forecast track: VPTW. */

static const xmlNode *
find_part (const xmlNode *info, const char *name)
{
  FOR_EACH_CHILD (kind, honbu_xml_find (info, "Item"), "Kind")
    {
      const xmlNode *part = honbu_xml_find (honbu_xml_find (kind, "Property"), name);

      if (part != NULL)
        return part;
    }
  return NULL;
}

static HonbuGeometry *
read_centre (const xmlNode *part)
{
  const xmlNode *circle = honbu_xml_find (part, "ProbabilityCircle");

  return circle != NULL ? honbu_coordinate_read_point (circle, "BasePoint", NULL)
                        : honbu_coordinate_read_point (part, "Coordinate", NULL);
}

static void
list_moment (HonbuTelegramReader *self, const xmlNode *info)
{
  const xmlNode *centre = find_part (info, "CenterPart");
  const xmlNode *grade = find_part (info, "ClassPart");

  honbu_jma_add_reading (
      self, NULL,
      (HonbuReading){ .name = honbu_jma_get_clock (self, info, "DateTime"),
                      .what = self->telegram->readings->len == 0 ? "実況" : "予報",
                      .detail = honbu_jma_words (
                          self, honbu_jma_get (self, grade, "IntensityClass"),
                          honbu_jma_get (self, grade, "TyphoonClass"),
                          honbu_jma_get (self, centre, "Location"),
                          honbu_jma_get_attribute (self, honbu_xml_find (centre, "Pressure"),
                                                   "description")) });
}

void
honbu_jma_read_typhoon (HonbuTelegramReader *self)
{
  HonbuSubject *subject = honbu_jma_add_subject (self, "honbu:Typhoon", self->event);
  const xmlNode *infos = honbu_xml_find (self->body, "MeteorologicalInfos");
  const xmlNode *name = find_part (honbu_xml_find (infos, "MeteorologicalInfo"), "TyphoonNamePart");
  const char *number = honbu_jma_get (self, name, "Number");
  gboolean over = honbu_jma_mentions (honbu_jma_get (self, name, "Remark"),
                                      "消滅|台風発生の可能性が小さく|温帯低気圧化");
  g_auto (HonbuGeometryBuilder) track;

  /* Its number is two digits of the year, and two more. */
  self->telegram->series = "台風解析・予報情報";
  subject->name = number != NULL && g_regex_match_simple ("^[0-9]{4}$", number, 0, 0)
                      ? honbu_jma_keep (
                          self, g_strdup_printf ("台風第%s号", number + (number[2] == '0' ? 3 : 2)))
                      : "熱帯低気圧";
  self->telegram->style = honbu_jma_get_style (self, over ? "lifted" : "typhoon");

  honbu_geometry_builder_init (&track);
  honbu_geometry_builder_begin_path (&track, FALSE);
  FOR_EACH_CHILD (info, infos, "MeteorologicalInfo")
    {
      g_autoptr (HonbuGeometry) centre = read_centre (find_part (info, "CenterPart"));

      list_moment (self, info);
      if (centre != NULL)
        honbu_geometry_builder_add (&track, centre->positions[0]);
      if (subject->position == NULL)
        subject->position = g_steal_pointer (&centre);
    }
  if (!over && track.positions->len > 1)
    honbu_jma_add_reading (
        self, NULL,
        (HonbuReading){ .name = "予報円の中心を結ぶ線",
                        .what = "予報",
                        .style = self->telegram->style,
                        .geometry = honbu_geometry_builder_end (&track, HONBU_SHAPE_LINE, NULL) });
}
