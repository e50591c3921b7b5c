/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "bulletins/honbu-coordinate.h"
#include "bulletins/honbu-intensity.h"
#include "bulletins/honbu-telegram-private.h"

/* Intensities and hypocentres: VXSE43 to 45, 51 to 53, 61 and 62. */

#define MAX_DEPTH_KM 1000
#define MAX_MAGNITUDE 10

static void
add_intensity (HonbuTelegramReader *self,
               const xmlNode *place,
               const char *element,
               HonbuReading reading)
{
  HonbuIntensity intensity = honbu_intensity_parse (honbu_jma_get (self, place, element));
  HonbuIntensity feared = honbu_intensity_parse (honbu_jma_get (self, place, "Condition"));

  /* A municipality whose worst station is silent must not pass for the 4 that the others gave. */
  if (feared > intensity && intensity != HONBU_INTENSITY_UNKNOWN)
    reading.detail = honbu_jma_words (self, "入電済みの最大は",
                                      honbu_intensity_get_japanese (intensity));
  intensity = MAX (intensity, feared);
  reading.what = honbu_intensity_get_japanese (intensity);
  reading.style = honbu_intensity_get_style (intensity);
  honbu_jma_add_reading (self, place, reading);
}

static void
read_region (HonbuTelegramReader *self, const xmlNode *region, guint prefecture)
{
  const char *code = honbu_jma_get (self, region, "Code");

  add_intensity (self, region, "MaxInt",
                 (HonbuReading){ .scheme = HONBU_SCHEME_QUAKE, .prefecture = prefecture });
  FOR_EACH_CHILD (city, region, "City")
    {
      add_intensity (self, city, "MaxInt",
                     (HonbuReading){ HONBU_ASPECT_LOCAL, HONBU_SCHEME_CITY, .parent = code });
      FOR_EACH_CHILD (station, city, "IntensityStation")
        {
          add_intensity (self, station, "Int",
                         (HonbuReading){ HONBU_ASPECT_LOCAL, HONBU_SCHEME_INTENSITY,
                                         .parent = honbu_jma_get (self, city, "Code") });
        }
    }
}

static void
read_long_period (HonbuTelegramReader *self, const xmlNode *region, guint prefecture)
{
  const char *grade = honbu_jma_get (self, region, "MaxLgInt");

  if (grade != NULL)
    honbu_jma_add_reading (
        self, region,
        (HonbuReading){
            HONBU_ASPECT_LONG_PERIOD, .prefecture = prefecture,
            .what = honbu_jma_keep (self, g_strconcat ("長周期地震動階級", grade, NULL)) });
}

static void
read_observation (HonbuTelegramReader *self, const xmlNode *observation)
{
  gboolean long_period = honbu_xml_find (observation, "MaxLgInt") != NULL;

  self->telegram->intensity = honbu_intensity_get_code (
      honbu_intensity_parse (honbu_jma_get (self, observation, "MaxInt")));
  FOR_EACH_CHILD (prefecture, observation, "Pref")
    {
      double code = honbu_jma_get_number (honbu_xml_find (prefecture, "Code"));

      FOR_EACH_CHILD (region, prefecture, "Area")
        {
          (long_period ? read_long_period
                       : read_region) (self, region, code > 0 && code < 100 ? (guint) code : 0);
        }
    }
}

static const char *
describe_expected (HonbuTelegramReader *self, const xmlNode *region)
{
  HonbuIntensity from = honbu_intensity_parse (honbu_jma_get (self, region, "ForecastInt/From"));
  HonbuIntensity to = honbu_intensity_parse (honbu_jma_get (self, region, "ForecastInt/To"));

  if (MAX (from, to) == HONBU_INTENSITY_UNKNOWN)
    return NULL;
  return honbu_jma_words (self, "予想", honbu_intensity_get_japanese (MAX (from, to)),
                          to == HONBU_INTENSITY_UNKNOWN ? "以上" : NULL);
}

/* The regions under an early warning. A prefecture's number is the middle of its code, as in 9380.
 */
static void
read_forecast (HonbuTelegramReader *self, const xmlNode *forecast)
{
  FOR_EACH_CHILD (prefecture, forecast, "Pref")
    {
      double code = honbu_jma_get_number (honbu_xml_find (prefecture, "Code"));

      FOR_EACH_CHILD (region, prefecture, "Area")
        {
          const char *kind = honbu_jma_get (self, region, "Category/Kind/Name");

          if (honbu_jma_mentions (kind, "警報"))
            honbu_jma_add_reading (
                self, region,
                (HonbuReading){
                    HONBU_ASPECT_EARLY, HONBU_SCHEME_QUAKE,
                    .prefecture = code >= 9010 && code < 9480 ? (guint) code / 10 % 100 : 0,
                    .what = kind, .topic = kind, .detail = describe_expected (self, region),
                    .style = honbu_jma_get_style (self, "urgent") });
        }
    }
}

static const char *
read_tsunami_outlook (HonbuTelegramReader *self)
{
  const char *comment = honbu_jma_get (self, self->body, "Comments/ForecastComment/Text");

  if (honbu_jma_mentions (comment, "を発表中です|海面変動"))
    return "true";
  return honbu_jma_mentions (comment, "津波の心配はありません|津波の影響はありません") ? "false"
                                                                                       : NULL;
}

void
honbu_jma_add_earthquake (HonbuTelegramReader *self,
                          const char *key,
                          const xmlNode *earthquake,
                          HonbuHypocentreGrade grade)
{
  HonbuSubject *subject = honbu_jma_add_subject (self, HONBU_EARTHQUAKE_CLASS, key);
  const xmlNode *area = honbu_jma_find (earthquake, "Hypocenter/Area");
  double magnitude = honbu_jma_get_number (honbu_xml_find (earthquake, "Magnitude"));
  const char *words = honbu_jma_get_attribute (self, honbu_xml_find (earthquake, "Magnitude"),
                                               "description");
  double height_m = NAN;

  subject->grade = earthquake != NULL ? grade : HONBU_GRADE_NONE;
  subject->name = honbu_jma_get (self, area, "Name");
  subject->position = honbu_coordinate_read_point (area, "Coordinate", &height_m);
  subject->depth_km = fabs (height_m) / 1000 <= MAX_DEPTH_KM ? fabs (height_m) / 1000 : NAN;
  subject->magnitude = magnitude >= 0 && magnitude <= MAX_MAGNITUDE ? magnitude : NAN;
  subject->vast = honbu_jma_mentions (words, "巨大") ? words : NULL;
  subject->origin = honbu_jma_get_time (earthquake, "OriginTime");
  if (subject->origin == HONBU_TIME_NONE)
    subject->origin = earthquake != NULL ? honbu_jma_get_time (earthquake, "ArrivalTime")
                                         : honbu_jma_get_time (self->head, "TargetDateTime");
}

void
honbu_jma_read_quake (HonbuTelegramReader *self)
{
  HonbuTelegram *telegram = self->telegram;
  HonbuHypocentreGrade grade = HONBU_GRADE_ROUTINE;

  if (honbu_jma_mentions (telegram->kind, "緊急地震速報"))
    grade = HONBU_GRADE_EARLY;
  else if (honbu_jma_mentions (telegram->kind, "震源要素更新"))
    grade = HONBU_GRADE_REVISED;

  honbu_jma_add_earthquake (self, *self->event != '\0' ? self->event : telegram->hash,
                            honbu_xml_find (self->body, "Earthquake"), grade);
  read_observation (self, honbu_jma_find (self->body, "Intensity/Observation"));
  read_forecast (self, honbu_jma_find (self->body, "Intensity/Forecast"));
  telegram->tsunami = read_tsunami_outlook (self);
}
