/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "bulletins/honbu-coordinate.h"
#include "bulletins/honbu-telegram-private.h"

/* Warnings, observations, commentaries and ash fall: VFVO50 to 56 and 60, and VFSV. */

/* NULL for what is no level, such as a kind of eruption. A volcano that has no numbered levels is
 * given the one that its warning stands for. */
static const char *
get_style_name (const char *kind)
{
  static const char *const levels[][2] = {
    { "レベル５|居住地域厳重警戒|山麓厳重警戒", "volcano5" },
    { "レベル４", "volcano4" },
    { "レベル３|入山危険", "volcano3" },
    { "レベル２|火口周辺危険|周辺海域警戒", "volcano2" },
    { "レベル１|留意|平常", "volcano1" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (levels); i++)
    if (honbu_jma_mentions (kind, levels[i][0]))
      return levels[i][1];
  return NULL;
}

/* @reading is for each area under each item of @info that is still warned. */
static void
read_areas (HonbuTelegramReader *self, const xmlNode *info, HonbuReading reading)
{
  if (info != NULL)
    honbu_jma_tell_of (self, reading.aspect);
  FOR_EACH_CHILD (item, info, "Item")
    {
      reading.what = honbu_jma_get (self, item, "Kind/Name");
      if (honbu_jma_mentions (reading.what, "解除|噴火予報")
          || honbu_jma_mentions (honbu_jma_get (self, item, "Kind/Condition"), "解除"))
        continue;

      FOR_EACH_CHILD (area, honbu_xml_find (item, "Areas"), "Area")
        {
          reading.scheme = honbu_jma_guess_scheme (area);
          honbu_jma_add_reading (self, area, reading);
        }
    }
}

static void
read_ash (HonbuTelegramReader *self)
{
  /* The routine forecast is of what would fall if there were an eruption. */
  if (honbu_jma_mentions (self->telegram->kind, "定時"))
    return;

  FOR_EACH_CHILD (period, honbu_xml_find (self->body, "AshInfos"), "AshInfo")
    {
      FOR_EACH_CHILD (item, period, "Item")
        {
          FOR_EACH_CHILD (polygon, honbu_jma_find (item, "Kind/Property"), "Polygon")
            {
              honbu_jma_add_reading (
                  self, NULL,
                  (HonbuReading){
                      HONBU_ASPECT_ASH,
                      .name = honbu_jma_words (self, honbu_jma_get_clock (self, period, "EndTime"),
                                               "までの範囲"),
                      .what = honbu_jma_get (self, item, "Kind/Name"),
                      .style = honbu_jma_get_style (self, "ash"),
                      .geometry = honbu_coordinate_read_area (polygon) });
            }
        }
    }
}

static const char *
describe_plume (HonbuTelegramReader *self, const char *path, const char *caption)
{
  const xmlNode *plume = honbu_jma_find (self->body, path);

  if (plume == NULL)
    return NULL;
  return honbu_jma_words (
      self, caption,
      honbu_jma_get_attribute (self, honbu_xml_find (plume, "PlumeHeightAboveCrater"),
                               "description"),
      honbu_jma_get_attribute (self, honbu_xml_find (plume, "PlumeDirection"), "description"));
}

static void
read_observation (HonbuTelegramReader *self, const xmlNode *item)
{
  honbu_jma_add_reading (
      self, honbu_jma_find (item, "Areas/Area"),
      (HonbuReading){ HONBU_ASPECT_PLUME, .what = honbu_jma_get (self, item, "Kind/Name"),
                      .detail = honbu_jma_words (
                          self, honbu_jma_get_clock (self, item, "EventTime/EventDateTime"),
                          describe_plume (self, "VolcanoObservation/ColorPlume", "有色噴煙"),
                          describe_plume (self, "VolcanoObservation/WhitePlume", "白色噴煙")) });
}

/* What is serious must raise an alert even if it names no municipality. */
static void
read_warned (HonbuTelegramReader *self, const xmlNode *cities, HonbuReading reading)
{
  read_areas (self, cities, reading);
  if (cities == NULL && reading.style != NULL && reading.style->alert)
    honbu_jma_add_reading (self, NULL, reading);
}

static void
read_surroundings (HonbuTelegramReader *self, const xmlNode *item)
{
  HonbuTelegram *telegram = self->telegram;
  const xmlNode *cities = honbu_jma_find_typed (self->body, "VolcanoInfo", "対象市町村等");

  if (honbu_jma_mentions (telegram->kind, "海上"))
    read_areas (self, honbu_jma_find_typed (self->body, "VolcanoInfo", "海上予報区"),
                (HonbuReading){ HONBU_ASPECT_MARINE });
  else if (honbu_jma_mentions (telegram->kind, "降灰"))
    {
      read_areas (self, cities, (HonbuReading){ HONBU_ASPECT_ASH });
      read_ash (self);
    }
  else if (honbu_jma_mentions (telegram->kind, "噴火速報"))
    {
      telegram->expires = MIN (telegram->expires, telegram->issued + HONBU_TIME_DAY);
      read_warned (self, cities,
                   (HonbuReading){ HONBU_ASPECT_ERUPTION, .what = "噴火",
                                   .style = honbu_jma_get_style (self, "urgent"),
                                   .topic = self->event });
    }
  else if (honbu_jma_mentions (telegram->kind, "火山観測報"))
    read_observation (self, item);
  else if (honbu_jma_mentions (telegram->kind, "噴火警報"))
    read_warned (self, cities,
                 (HonbuReading){ .what = honbu_jma_get (self, item, "Kind/Name"),
                                 .style = telegram->style });
  else
    read_areas (self, cities, (HonbuReading){ .style = telegram->style });
}

void
honbu_jma_read_volcano (HonbuTelegramReader *self)
{
  HonbuTelegram *telegram = self->telegram;
  const xmlNode *item = honbu_jma_find (self->body, "VolcanoInfo/Item");
  const xmlNode *volcano = honbu_jma_find (item, "Areas/Area");
  /* An EventID is the volcano's code, or a time and that code. */
  const char *code = strchr (self->event, '_') != NULL ? strrchr (self->event, '_') + 1
                                                       : self->event;
  const char *level = get_style_name (honbu_jma_get (self, item, "Kind/Name"));

  /* 900 stands for all of them. */
  if (*code == '\0' || g_str_equal (code, "900"))
    {
      honbu_jma_read_notice (self);
      return;
    }

  HonbuSubject *subject = honbu_jma_add_subject (self, "honbu:Volcano", code);

  subject->name = honbu_jma_get (self, volcano, "Name");
  subject->position = honbu_coordinate_read_point (volcano, "Coordinate", NULL);
  telegram->style = level != NULL ? honbu_jma_get_style (self, level) : NULL;
  read_surroundings (self, item);
}
