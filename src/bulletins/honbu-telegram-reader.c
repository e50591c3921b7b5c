/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>
#include <string.h>

#include "bulletins/honbu-telegram-private.h"
#include "model/honbu-text.h"

const xmlNode *
honbu_jma_find (const xmlNode *node, const char *path)
{
  g_auto (GStrv) names = g_strsplit (path, "/", -1);

  for (GStrv name = names; *name != NULL; name++)
    node = honbu_xml_find (node, *name);
  return node;
}

const xmlNode *
honbu_jma_find_typed (const xmlNode *parent, const char *name, const char *words)
{
  FOR_EACH_CHILD (child, parent, name)
    {
      g_autofree char *type = honbu_xml_get_attribute (child, "type");

      if (honbu_jma_mentions (type, words))
        return child;
    }
  return NULL;
}

gboolean
honbu_jma_mentions (const char *text, const char *words)
{
  g_auto (GStrv) each = g_strsplit (words, "|", -1);

  for (GStrv word = each; text != NULL && *word != NULL; word++)
    if (strstr (text, *word) != NULL)
      return TRUE;
  return FALSE;
}

const char *
honbu_jma_keep (HonbuTelegramReader *self, char *taken_or_null)
{
  g_autofree char *text = taken_or_null;

  return text != NULL ? g_string_chunk_insert_const (self->telegram->strings, text) : NULL;
}

const char *
honbu_jma_get (HonbuTelegramReader *self, const xmlNode *node, const char *path)
{
  return honbu_jma_keep (self, honbu_xml_get_content (honbu_jma_find (node, path)));
}

const char *
honbu_jma_get_attribute (HonbuTelegramReader *self, const xmlNode *node, const char *name)
{
  return honbu_jma_keep (self, honbu_xml_get_attribute (node, name));
}

double
honbu_jma_get_number (const xmlNode *node)
{
  g_autofree char *text = honbu_xml_get_content (node);
  double number = NAN;

  return text != NULL && honbu_text_to_number (text, &number) ? number : NAN;
}

HonbuTime
honbu_jma_get_time (const xmlNode *node, const char *path)
{
  g_autofree char *text = honbu_xml_get_content (honbu_jma_find (node, path));

  return honbu_time_parse (text, HONBU_TIME_NONE);
}

const char *
honbu_jma_get_clock (HonbuTelegramReader *self, const xmlNode *node, const char *path)
{
  HonbuTime time = honbu_jma_get_time (node, path);

  return honbu_jma_keep (self,
                         time != HONBU_TIME_NONE ? honbu_time_format (time, "%-d日%H:%M") : NULL);
}

const char *
honbu_jma_join (HonbuTelegramReader *self, const char *const *parts, gsize count)
{
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < count; i++)
    if (parts[i] != NULL)
      g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", parts[i]);
  return honbu_jma_keep (self, g_string_free (text, text->len == 0));
}

HonbuSubject *
honbu_jma_add_subject (HonbuTelegramReader *self, const char *class_name, const char *key)
{
  GArray *subjects = self->telegram->subjects;
  HonbuSubject subject = { .klass = honbu_dictionary_resolve (class_name),
                           .key = honbu_jma_keep (self, g_strdup (key)),
                           .origin = HONBU_TIME_NONE,
                           .depth_km = NAN,
                           .magnitude = NAN };

  g_array_append_val (subjects, subject);
  return &g_array_index (subjects, HonbuSubject, subjects->len - 1);
}

const HonbuStyle *
honbu_jma_get_style (HonbuTelegramReader *self, const char *name)
{
  return honbu_theme_get_style (
      g_array_index (self->telegram->subjects, HonbuSubject, 0).klass->theme, name);
}

void
honbu_jma_tell_of (HonbuTelegramReader *self, HonbuAspect aspect)
{
  self->telegram->aspects |= 1U << aspect;
}

void
honbu_jma_add_reading (HonbuTelegramReader *self, const xmlNode *place, HonbuReading reading)
{
  if (place != NULL)
    {
      reading.name = honbu_jma_get (self, place, "Name");
      reading.code = honbu_jma_get (self, place, "Code");
    }
  if (reading.what == NULL)
    reading.what = self->telegram->title;
  honbu_jma_tell_of (self, reading.aspect);
  g_array_append_val (self->telegram->readings, reading);
}

const char *
honbu_jma_guess_scheme (const xmlNode *area)
{
  g_autofree char *code = honbu_xml_get_text (area, "Code");
  gsize length = code != NULL ? strlen (code) : 0;

  if (length == 6)
    return HONBU_SCHEME_FORECAST;
  return length == 7 ? HONBU_SCHEME_CITY : NULL;
}

void
honbu_jma_take_worst (HonbuTelegramReader *self)
{
  HonbuTelegram *telegram = self->telegram;

  telegram->style = honbu_jma_get_style (self, "lifted");
  for (guint i = 0; i < telegram->readings->len; i++)
    {
      const HonbuStyle *style = g_array_index (telegram->readings, HonbuReading, i).style;

      if (style != NULL && style->rank > telegram->style->rank)
        telegram->style = style;
    }
}
