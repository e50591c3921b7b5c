/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-kindred.h"
#include "bulletins/honbu-telegram-private.h"

/* Tsunami warnings, arrival times and observations: VTSE41, 51 and 52. */

/* By the names, which have outlasted several sets of codes. NULL for none. */
static const char *
get_style_name (const char *kind)
{
  if (honbu_jma_mentions (kind, "若干の海面変動|津波予報"))
    return "tsunamiForecast";
  if (kind == NULL || honbu_jma_mentions (kind, "解除|なし"))
    return NULL;
  if (honbu_jma_mentions (kind, "大津波"))
    return "tsunamiMajor";
  return honbu_jma_mentions (kind, "注意") ? "tsunamiAdvisory" : "tsunamiWarning";
}

/* A height is given in words, since "巨大" and "１０ｍ超" are no numbers. */
static const char *
describe_height (HonbuTelegramReader *self, const xmlNode *place, const char *caption)
{
  const xmlNode *height = honbu_jma_find (place, "MaxHeight/TsunamiHeight");
  const char *words = honbu_jma_get_attribute (self, height, "description");
  const char *trend = honbu_jma_get_attribute (self, height, "condition");
  const char *state = honbu_jma_get (self, place, "MaxHeight/Condition");

  if (words == NULL && !honbu_jma_mentions (state, "観測中|推定中|微弱|欠測"))
    return NULL;
  return honbu_jma_words (self, caption, words != NULL ? words : state,
                          honbu_jma_mentions (trend, "上昇") ? trend : NULL,
                          honbu_jma_get_clock (self, place, "MaxHeight/DateTime"));
}

static const char *
describe_arrival (HonbuTelegramReader *self, const xmlNode *place, const char *caption)
{
  const char *clock = honbu_jma_get_clock (self, place, "FirstHeight/ArrivalTime");

  return honbu_jma_words (self, clock != NULL ? caption : NULL, clock,
                          honbu_jma_get (self, place, "FirstHeight/Initial"),
                          honbu_jma_get (self, place, "FirstHeight/Condition"));
}

static void
read_forecast (HonbuTelegramReader *self, const xmlNode *forecast)
{
  honbu_jma_tell_of (self, HONBU_ASPECT_MAIN);
  FOR_EACH_CHILD (item, forecast, "Item")
    {
      const char *kind = honbu_jma_get (self, item, "Category/Kind/Name");
      const char *style = get_style_name (kind);

      if (style == NULL)
        continue;
      honbu_jma_add_reading (
          self, honbu_xml_find (item, "Area"),
          (HonbuReading){ .scheme = HONBU_SCHEME_TSUNAMI,
                          .what = honbu_jma_mentions (kind, "大津波") ? "大津波警報" : kind,
                          .detail = honbu_jma_words (self,
                                                     describe_height (self, item, "予想の高さ"),
                                                     describe_arrival (self, item, "到達予想")),
                          .style = honbu_jma_get_style (self, style) });
      FOR_EACH_CHILD (station, item, "Station")
        {
          const char *tide = honbu_jma_get_clock (self, station, "HighTideDateTime");

          honbu_jma_add_reading (
              self, station,
              (HonbuReading){
                  HONBU_ASPECT_TIDES, .what = "到達予想・満潮時刻",
                  .detail = honbu_jma_words (self, describe_arrival (self, station, "到達予想"),
                                             tide != NULL ? "満潮" : NULL, tide) });
        }
    }
  honbu_jma_take_worst (self);

  /* No telegram lifts a slight change in sea level. */
  if (!self->telegram->style->alert && self->telegram->readings->len > 0)
    self->telegram->expires = MIN (self->telegram->expires,
                                   self->telegram->issued + HONBU_TIME_DAY);
}

static void
add_wave (HonbuTelegramReader *self,
          const xmlNode *wave,
          const xmlNode *place,
          HonbuReading reading)
{
  reading.detail = honbu_jma_words (self, describe_height (self, wave, "最大波"),
                                    describe_arrival (self, wave, "第1波"));
  honbu_jma_add_reading (self, place, reading);
}

static void
read_observations (HonbuTelegramReader *self, const xmlNode *tsunami)
{
  HonbuReading observed = honbu_jma_mentions (self->telegram->kind, "沖合")
                              ? (HonbuReading){ HONBU_ASPECT_OFFSHORE, .what = "沖合の津波観測" }
                              : (HonbuReading){ HONBU_ASPECT_OBSERVED, .what = "津波観測" };

  FOR_EACH_CHILD (item, honbu_xml_find (tsunami, "Observation"), "Item")
    {
      FOR_EACH_CHILD (station, item, "Station")
        {
          add_wave (self, station, station, observed);
        }
    }
  FOR_EACH_CHILD (item, honbu_xml_find (tsunami, "Estimation"), "Item")
    {
      add_wave (self, item, honbu_xml_find (item, "Area"),
                (HonbuReading){ HONBU_ASPECT_OFFSHORE, .what = "沿岸での推定値" });
    }
}

void
honbu_jma_read_tsunami (HonbuTelegramReader *self)
{
  HonbuTelegram *telegram = self->telegram;
  const xmlNode *tsunami = honbu_xml_find (self->body, "Tsunami");
  const xmlNode *earthquake = honbu_xml_find (self->body, "Earthquake");
  /* One tsunami may come of several earthquakes. It goes by each of them. */
  g_auto (GStrv) events = g_regex_split_simple (
      "\\s+", *self->event != '\0' ? self->event : telegram->hash, 0, 0);

  for (GStrv event = events; *event != NULL; event++)
    honbu_jma_add_subject (self, HONBU_TSUNAMI_CLASS, *event);
  for (GStrv event = events; *event != NULL && (earthquake != NULL || telegram->cancellation);
       event++)
    {
      honbu_jma_add_earthquake (self, *event, earthquake, HONBU_GRADE_ROUTINE);
      earthquake = earthquake != NULL ? honbu_xml_find_next (earthquake) : NULL;
    }

  telegram->leading = honbu_jma_mentions (telegram->kind, "警報");
  telegram->series = telegram->leading ? "津波警報・注意報・予報" : telegram->title;
  telegram->tsunami = "true";
  if (honbu_xml_find (tsunami, "Forecast") != NULL)
    read_forecast (self, honbu_xml_find (tsunami, "Forecast"));
  read_observations (self, tsunami);
}
