/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "bulletins/honbu-telegram-private.h"

/* Weather warnings, old (VPWW53, 54) and renewed (VPWW55 to 61, VPWS50), and landslide alerts
 * (VXWW50). Each telegram tells all that is in force in its district. */

#define OLD_KINDS "気象警報・注意報"

static const char *
get_style_name (const char *kind)
{
  if (honbu_jma_mentions (kind, "レベル５|特別警報"))
    return "level5";
  if (honbu_jma_mentions (kind, "レベル４|危険警報|警戒情報"))
    return "level4";
  return honbu_jma_mentions (kind, "注意報") ? "level2" : "level3";
}

/* The part of @text that the first group of @pattern matches, or else all of it. */
static const char *
extract (HonbuTelegramReader *self, const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, text, 0, &match)
             ? honbu_jma_keep (self, g_match_info_fetch (match, 1))
             : text;
}

static void
read_items (HonbuTelegramReader *self, const xmlNode *warning, GHashTable *topics)
{
  FOR_EACH_CHILD (item, warning, "Item")
    {
      const xmlNode *area = honbu_xml_find (item, "Area");

      FOR_EACH_CHILD (kind, item, "Kind")
        {
          const char *name = honbu_jma_get (self, kind, "Name");
          const char *status = honbu_jma_get (self, kind, "Status");

          if (name == NULL || honbu_jma_mentions (name, "解除|なし")
              || g_strcmp0 (status, "解除") == 0)
            continue;
          if (g_str_equal (name, "警戒"))
            name = "土砂災害警戒情報";
          if (!g_hash_table_contains (topics, name))
            g_hash_table_insert (
                topics, (gpointer) name,
                (gpointer) extract (self, "^(?:レベル.)?(.+?)(?:特別|危険)?(?:警報|注意報)", name));
          honbu_jma_add_reading (
              self, area,
              (HonbuReading){ .scheme = honbu_jma_guess_scheme (area),
                              .what = name,
                              .topic = g_hash_table_lookup (topics, name),
                              .detail = honbu_jma_get (self, kind, "Condition"),
                              .style = honbu_jma_get_style (self, get_style_name (name)) });
        }
    }
}

/* A cancellation has no areas, so the district is taken from the title, which always names it. */
static char *
make_key (HonbuTelegramReader *self)
{
  HonbuTelegram *telegram = self->telegram;
  gboolean old = g_str_equal (telegram->kind, OLD_KINDS)
                 || honbu_jma_mentions (telegram->kind, "Ｈ２７|気象特別警報");

  /* The old kinds say the same in three formats. */
  telegram->series = old ? OLD_KINDS : telegram->kind;
  return g_strjoin (
      " ", telegram->series,
      extract (self, "^(.*?)(?:気象|レベル|大雨|土砂|高潮|暴風|波浪|大雪|その他)", telegram->title),
      NULL);
}

void
honbu_jma_read_warning (HonbuTelegramReader *self)
{
  g_autoptr (GHashTable) topics = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char *key = make_key (self);
  const xmlNode *districts = honbu_jma_find_typed (self->body, "Warning", "一次細分区域");
  const xmlNode *cities = honbu_jma_find_typed (self->body, "Warning", "（市町村等）");

  honbu_jma_add_subject (self, "honbu:WeatherWarning", key);
  honbu_jma_tell_of (self, HONBU_ASPECT_MAIN);
  read_items (self, districts, topics);
  read_items (self,
              cities != NULL || districts != NULL ? cities : honbu_xml_find (self->body, "Warning"),
              topics);
  honbu_jma_take_worst (self);
}
