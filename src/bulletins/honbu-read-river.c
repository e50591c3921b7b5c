/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "bulletins/honbu-telegram-private.h"

/* River floods: VXKO, and VXSU for the smaller rivers. */

/* The first digit of a kind's code is its level, and 1 is for none. */
static const HonbuStyle *
get_style (HonbuTelegramReader *self, const xmlNode *item)
{
  const char *code = honbu_jma_get (self, item, "Kind/Code");
  g_autofree char *name = code != NULL && *code >= '2' && *code <= '5'
                              ? g_strdup_printf ("level%c", *code)
                              : NULL;

  return name != NULL ? honbu_jma_get_style (self, name) : NULL;
}

static guint
get_prefecture (const xmlNode *area)
{
  double code = honbu_jma_get_number (honbu_xml_find (area, "Code"));

  return code >= 10000 && code < 480000 ? (guint) code / 10000 : 0;
}

static void
read_rivers (HonbuTelegramReader *self, const xmlNode *headline)
{
  const xmlNode *districts = honbu_jma_find (
      honbu_jma_find_typed (headline, "Information", "府県予報区"), "Item/Areas");

  FOR_EACH_CHILD (item, honbu_jma_find_typed (headline, "Information", "（河川）"), "Item")
    {
      HonbuReading reading = { .scheme = HONBU_SCHEME_RIVER,
                               .prefecture = get_prefecture (honbu_xml_find (districts, "Area")),
                               .what = honbu_jma_get (self, item, "Kind/Name"),
                               .style = get_style (self, item) };

      if (reading.style == NULL)
        continue;
      FOR_EACH_CHILD (river, honbu_xml_find (item, "Areas"), "Area")
        {
          honbu_jma_add_reading (self, river, reading);
        }
    }
}

/* The municipalities that would be flooded, each once. */
static void
read_cities (HonbuTelegramReader *self, HonbuReading reading)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  reading.scheme = HONBU_SCHEME_CITY;
  reading.detail = "浸水想定地区あり";
  FOR_EACH_CHILD (warning, self->body, "Warning")
    {
      FOR_EACH_CHILD (item, warning, "Item")
        {
          FOR_EACH_CHILD (area, honbu_xml_find (item, "Areas"), "Area")
            {
              reading.name = honbu_jma_get (self, area, "City");
              reading.code = honbu_jma_get (self, area, "CityCode");
              if (reading.code != NULL && g_hash_table_add (seen, (gpointer) reading.code))
                honbu_jma_add_reading (self, NULL, reading);
            }
        }
    }
}

static HonbuTime
find_time (HonbuTelegramReader *self, const xmlNode *series, const char *id)
{
  FOR_EACH_CHILD (define, honbu_xml_find (series, "TimeDefines"), "TimeDefine")
    {
      if (g_strcmp0 (honbu_jma_get_attribute (self, define, "timeId"), id) == 0)
        return honbu_jma_get_time (define, "DateTime");
    }
  return HONBU_TIME_NONE;
}

static void
read_marks (HonbuTelegramReader *self, HonbuGauge *gauge)
{
  static const char *const names[HONBU_N_MARKS] = { "水防団待機", "氾濫注意|はん濫注意", "避難判断",
                                                    "氾濫危険|はん濫危険" };
  const xmlNode *criteria = NULL;

  FOR_EACH_CHILD (part, honbu_jma_find (self->body, "AdditionalInfo/FloodForecastAddition"),
                  "HydrometricStationPart")
    {
      if (g_strcmp0 (honbu_jma_get (self, part, "Area/Name"), gauge->name) == 0)
        criteria = honbu_xml_find (part, "Criteria");
    }
  for (HonbuGaugeMark mark = 0; mark < HONBU_N_MARKS; mark++)
    gauge->marks[mark] = honbu_jma_get_number (
        honbu_jma_find_typed (criteria, "WaterLevel", names[mark]));
}

static void
list_gauge (HonbuTelegramReader *self, const HonbuGauge *gauge)
{
  double danger = gauge->marks[HONBU_MARK_DANGER];
  char level[G_ASCII_DTOSTR_BUF_SIZE];
  char limit[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (level, sizeof level, "%.2f", gauge->observed.value);
  g_ascii_formatd (limit, sizeof limit, "%.2f", danger);
  g_strlcat (level, "m", sizeof level);
  g_strlcat (limit, "m", sizeof limit);
  honbu_jma_add_reading (self, NULL,
                         (HonbuReading){ .name = gauge->name,
                                         .what = "水位",
                                         .detail = honbu_jma_words (
                                             self, isnan (gauge->observed.value) ? "欠測" : level,
                                             isnan (danger) ? NULL : "／ 氾濫危険水位",
                                             isnan (danger) ? NULL : limit) });
}

static void
read_gauge (HonbuTelegramReader *self, const xmlNode *series, const xmlNode *item)
{
  const xmlNode *part = honbu_jma_find (item, "Kind/Property/WaterLevelPart");
  HonbuGauge gauge = { honbu_jma_get (self, item, "Station/Name"),
                       { self->telegram->issued, NAN } };

  if (part == NULL || gauge.name == NULL)
    return;

  gauge.forecast = g_array_new (FALSE, FALSE, sizeof (HonbuSample));
  FOR_EACH_CHILD (level, part, "WaterLevel")
    {
      HonbuSample sample = { find_time (self, series,
                                        honbu_jma_get_attribute (self, level, "refID")),
                             honbu_jma_get_number (level) };

      if (g_strcmp0 (honbu_jma_get_attribute (self, level, "type"), "水位") != 0
          || sample.time == HONBU_TIME_NONE || isnan (sample.value))
        continue;
      if (sample.time <= self->telegram->issued)
        gauge.observed = sample;
      else
        g_array_append_val (gauge.forecast, sample);
    }
  read_marks (self, &gauge);
  list_gauge (self, &gauge);
  g_array_append_val (self->telegram->gauges, gauge);
}

void
honbu_jma_read_river (HonbuTelegramReader *self)
{
  HonbuTelegram *telegram = self->telegram;

  honbu_jma_add_subject (self, "honbu:RiverWarning",
                         *self->event != '\0' ? self->event : telegram->title);
  honbu_jma_tell_of (self, HONBU_ASPECT_MAIN);
  read_rivers (self, honbu_xml_find (self->head, "Headline"));
  honbu_jma_take_worst (self);
  if (telegram->readings->len > 0)
    read_cities (self, g_array_index (telegram->readings, HonbuReading, 0));

  FOR_EACH_CHILD (infos, self->body, "MeteorologicalInfos")
    {
      FOR_EACH_CHILD (series, infos, "TimeSeriesInfo")
        {
          FOR_EACH_CHILD (item, series, "Item")
            {
              read_gauge (self, series, item);
            }
        }
    }
}
