/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-telegram-private.h"
#include "place/honbu-prefecture.h"

/* Forecasts, record rain, snow, and every kind that has no reader of its own. All the JMA's weather
 * telegrams lay out their figures alike, so those are listed whatever they are of. */

#define URGENT                                                                                     \
  "記録的短時間大雨|線状降水帯発生|顕著な大雨|顕著な大雪|短時間大雪|南海トラフ地震臨時情報|後発地震注意情報"
#define MAX_READINGS 2000

typedef struct
{
  HonbuTelegramReader *reader;
  GHashTable *periods; /* timeId → its name */
  GString *figures;
} Property;

static GHashTable *
name_periods (HonbuTelegramReader *self, const xmlNode *series)
{
  GHashTable *periods = g_hash_table_new (g_str_hash, g_str_equal);

  FOR_EACH_CHILD (define, honbu_xml_find (series, "TimeDefines"), "TimeDefine")
    {
      const char *id = honbu_jma_get_attribute (self, define, "timeId");
      const char *name = honbu_jma_get (self, define, "Name");
      HonbuTime start = honbu_jma_get_time (define, "DateTime");
      gboolean whole_day = g_strcmp0 (honbu_jma_get (self, define, "Duration"), "P1D") == 0;

      if (name == NULL && start != HONBU_TIME_NONE)
        name = honbu_jma_keep (self, honbu_time_format (start, whole_day ? "%-d日" : "%-d日%-H時"));
      if (id != NULL)
        g_hash_table_insert (periods, (gpointer) id, (gpointer) name);
    }
  return periods;
}

static const char *
describe_value (HonbuTelegramReader *self, const xmlNode *element)
{
  const char *words = honbu_jma_get_attribute (self, element, "description");
  const char *text = honbu_jma_get (self, element, "");

  if (honbu_xml_get_first (element) != NULL)
    return honbu_jma_get (self, element,
                          honbu_xml_find (element, "Sentence") != NULL ? "Sentence" : "Name");
  if (words != NULL || text == NULL)
    return words;
  return honbu_jma_words (self, text, honbu_jma_get_attribute (self, element, "unit"));
}

/* The parser limits how deep this goes. */
static void
gather_figures (Property *self, const xmlNode *parent) // NOLINT(misc-no-recursion)
{
  for (const xmlNode *node = honbu_xml_get_first (parent); node != NULL;
       node = honbu_xml_get_next (node))
    {
      const char *period = honbu_jma_get_attribute (self->reader, node, "refID");
      gboolean measured = honbu_xml_get_first (node) == NULL
                          && (xmlHasProp (node, BAD_CAST "type") != NULL
                              || honbu_xml_is (node, "EventName"));

      /* These say again what stands beside them. */
      if (honbu_xml_is (node, "Text|WeatherCodePart")
          || (honbu_xml_is (node, "DetailForecast")
              && honbu_xml_find (parent, "WeatherPart") != NULL))
        continue;

      const char *value = period != NULL || measured ? describe_value (self->reader, node) : NULL;

      if (value != NULL)
        g_string_append_printf (
            self->figures, "%s%s", self->figures->len > 0 ? "、" : "",
            honbu_jma_words (self->reader,
                             period != NULL ? g_hash_table_lookup (self->periods, period) : NULL,
                             value));
      else
        gather_figures (self, node);
    }
}

static void
read_figures (HonbuTelegramReader *self, const xmlNode *info)
{
  g_autoptr (GHashTable) periods = name_periods (self, info);

  FOR_EACH_CHILD (item, info, "Item")
    {
      const xmlNode *area = honbu_xml_find (item, "Area");
      const xmlNode *place = area != NULL ? area : honbu_xml_find (item, "Station");

      FOR_EACH_CHILD (kind, item, "Kind")
        {
          FOR_EACH_CHILD (element, kind, "Property")
            {
              g_autoptr (GString) figures = g_string_new (NULL);

              gather_figures (&(Property){ self, periods, figures }, element);
              if (figures->len > 0 && self->telegram->readings->len < MAX_READINGS)
                honbu_jma_add_reading (
                    self, place,
                    (HonbuReading){ .scheme = honbu_jma_guess_scheme (area),
                                    .what = honbu_jma_get (self, element, "Type"),
                                    .detail = honbu_jma_keep (self, g_strdup (figures->str)) });
            }
        }
    }
}

/* The areas that its headline is about. */
static void
read_areas (HonbuTelegramReader *self, const HonbuStyle *style)
{
  FOR_EACH_CHILD (item, honbu_jma_find (self->head, "Headline/Information"), "Item")
    {
      const char *name = honbu_jma_get (self, item, "Kind/Name");

      if (honbu_jma_mentions (name, "解除|なし"))
        continue;
      FOR_EACH_CHILD (area, honbu_xml_find (item, "Areas"), "Area")
        {
          honbu_jma_add_reading (
              self, area,
              (HonbuReading){ .scheme = honbu_jma_guess_scheme (area),
                              .what = g_strcmp0 (name, "情報タグ") == 0
                                          ? honbu_jma_get (self, item, "Kind/Condition")
                                          : name,
                              .style = style });
        }
    }
}

/* The number of the one prefecture that @title is about, or 0. That of a region may name one too,
 * as in 九州北部地方（山口県を含む）. */
static guint
find_prefecture (const char *title)
{
  guint number = 0;

  for (guint i = 0; i < HONBU_N_PREFECTURES; i++)
    if (honbu_jma_mentions (title, honbu_prefecture_get (i)->name))
      {
        if (number > 0)
          return 0;
        number = i + 1;
      }
  return honbu_jma_mentions (title, "を含む|を除く") ? 0 : number;
}

void
honbu_jma_read_notice (HonbuTelegramReader *self)
{
  HonbuTelegram *telegram = self->telegram;
  const char *field = self->body != NULL && self->body->ns != NULL
                          ? (const char *) self->body->ns->href
                          : NULL;
  gboolean seismic = honbu_jma_mentions (field, "seismology|volcanology")
                     || honbu_jma_mentions (telegram->kind, "地震|津波|火山");
  gboolean urgent = honbu_jma_mentions (telegram->title, URGENT)
                    && !honbu_jma_mentions (telegram->title, "調査終了");
  /* A routine product has no EventID, and its title names its district. */
  g_autofree char *key = g_strjoin (" ", telegram->kind,
                                    *self->event != '\0' ? self->event : telegram->title, NULL);

  honbu_jma_add_subject (self, seismic ? "honbu:QuakeNotice" : "honbu:WeatherNotice", key);
  honbu_jma_tell_of (self, HONBU_ASPECT_MAIN);
  telegram->style = honbu_jma_get_style (self, urgent ? "urgent" : NULL);
  read_areas (self, urgent ? telegram->style : NULL);
  if (urgent && telegram->readings->len == 0)
    honbu_jma_add_reading (self, NULL,
                           (HonbuReading){ .prefecture = find_prefecture (telegram->title),
                                           .style = telegram->style });

  FOR_EACH_CHILD (infos, self->body, "MeteorologicalInfos")
    {
      for (const xmlNode *info = honbu_xml_get_first (infos); info != NULL;
           info = honbu_xml_get_next (info))
        read_figures (self, info);
    }
}
