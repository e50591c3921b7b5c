/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-statements.h"

#include <math.h>
#include <string.h>

#include "model/honbu-text.h"

HonbuTopic
honbu_topic_begin (HonbuStatements *out, char *name, const char *class_or_null)
{
  HonbuTopic self = { out, g_steal_pointer (&name) };

  honbu_say_link (&self, RDF_TYPE, class_or_null);
  return self;
}

HonbuTopic
honbu_topic_begin_part (const HonbuTopic *parent,
                        const char *predicate,
                        char *name,
                        const char *class_or_null)
{
  honbu_say_link (parent, predicate, name);
  return honbu_topic_begin (parent->out, name, class_or_null);
}

void
honbu_topic_clear (HonbuTopic *self)
{
  g_clear_pointer (&self->name, g_free);
}

void
honbu_say_link (const HonbuTopic *topic, const char *predicate, const char *iri)
{
  if (iri != NULL)
    topic->out->add (topic->out, topic->name, predicate, &(HonbuTerm){ iri, TRUE });
}

void
honbu_say_text (const HonbuTopic *topic, const char *predicate, const char *text)
{
  honbu_say_typed (topic, predicate, text, NULL);
}

void
honbu_say_typed (const HonbuTopic *topic,
                 const char *predicate,
                 const char *text,
                 const char *datatype_or_null)
{
  if (text != NULL)
    topic->out->add (topic->out, topic->name, predicate,
                     &(HonbuTerm){ text, FALSE, datatype_or_null });
}

void
honbu_say_integer (const HonbuTopic *topic, const char *predicate, double rounded)
{
  g_autofree char *text = isfinite (rounded) ? g_strdup_printf ("%.0f", round (rounded) + 0.0)
                                             : NULL;

  honbu_say_typed (topic, predicate, text, NS_XSD "integer");
}

void
honbu_say_decimal (const HonbuTopic *topic, const char *predicate, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  if (!isfinite (number))
    return;

  const char *digits = honbu_text_from_number (buffer, number);
  /* Turtle would read a decimal with no point as an integer. */
  g_autofree char *text = g_strconcat (digits, strpbrk (digits, ".e") == NULL ? ".0" : "", NULL);

  honbu_say_typed (topic, predicate, text,
                   strchr (text, 'e') != NULL ? NS_XSD "double" : NS_XSD "decimal");
}

void
honbu_say_time (const HonbuTopic *topic, const char *predicate, HonbuTime time)
{
  g_autofree char *text = time != HONBU_TIME_NONE ? honbu_time_to_jst (time) : NULL;

  honbu_say_typed (topic, predicate, text, NS_XSD "dateTime");
}

void
honbu_say_position (const HonbuTopic *topic, HonbuPosition position)
{
  honbu_say_decimal (topic, NS_GEO "lat", position.lat);
  honbu_say_decimal (topic, NS_GEO "long", position.lon);
}

void
honbu_say_area (const HonbuTopic *topic, const char *predicate, const char *name)
{
  if (name == NULL || g_utf8_strlen (name, -1) < 2 || g_str_has_suffix (name, "地区")
      || strstr ("都道府県市区町村", g_utf8_prev_char (name + strlen (name))) == NULL)
    return;

  g_autofree char *iri = honbu_rdf_make_iri (NS_DBPEDIA, name);

  honbu_say_link (topic, predicate, iri);
}
