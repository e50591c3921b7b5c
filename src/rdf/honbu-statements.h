/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-rdf-terms.h"

/* Where statements go as they are made: to a file, a graph or the query engine. */
typedef struct HonbuStatements HonbuStatements;
struct HonbuStatements
{
  void (*add) (HonbuStatements *self,
               const char *subject,
               const char *predicate,
               const HonbuTerm *object);
};

/* A subject of which things are being said. Nothing is said of what is NULL, NAN or no time. */
typedef struct
{
  HonbuStatements *out;
  char *name;
} HonbuTopic;

/* Takes over @name. */
HonbuTopic honbu_topic_begin (HonbuStatements *out, char *name, const char *class_or_null);

/* The same, for one that @parent points to. */
HonbuTopic honbu_topic_begin_part (const HonbuTopic *parent,
                                   const char *predicate,
                                   char *name,
                                   const char *class_or_null);
void honbu_topic_clear (HonbuTopic *self);

void honbu_say_link (const HonbuTopic *topic, const char *predicate, const char *iri);
void honbu_say_text (const HonbuTopic *topic, const char *predicate, const char *text);
void honbu_say_typed (const HonbuTopic *topic,
                      const char *predicate,
                      const char *text,
                      const char *datatype_or_null);
void honbu_say_integer (const HonbuTopic *topic, const char *predicate, double rounded);
void honbu_say_decimal (const HonbuTopic *topic, const char *predicate, double number);
void honbu_say_time (const HonbuTopic *topic, const char *predicate, HonbuTime time);
void honbu_say_position (const HonbuTopic *topic, HonbuPosition position);

/* Links to DBpedia, if @name is that of a prefecture or a municipality. */
void honbu_say_area (const HonbuTopic *topic, const char *predicate, const char *name);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuTopic, honbu_topic_clear)
