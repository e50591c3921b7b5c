/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-telegram.h"
#include "model/honbu-xml.h"
#include "store/honbu-areas.h"

/* What the readers of each family of telegram share. A path has "/" between the names of elements.
 * Any node may be NULL, and text is kept by the telegram. */

typedef struct
{
  HonbuTelegram *telegram;
  const xmlNode *head;
  const xmlNode *body;
  const char *event; /* its EventID, or "" */
} HonbuTelegramReader;

const xmlNode *honbu_jma_find (const xmlNode *node, const char *path);
/* The first child called @name whose type has @words in it. */
const xmlNode *honbu_jma_find_typed (const xmlNode *parent, const char *name, const char *words);
/* Whether @text, which may be NULL, has any of @words, which have "|" between. */
gboolean honbu_jma_mentions (const char *text, const char *words);

const char *honbu_jma_keep (HonbuTelegramReader *self, char *taken_or_null);
const char *honbu_jma_get (HonbuTelegramReader *self, const xmlNode *node, const char *path);
const char *
honbu_jma_get_attribute (HonbuTelegramReader *self, const xmlNode *node, const char *name);
/* NAN and HONBU_TIME_NONE for what is absent or not known. */
double honbu_jma_get_number (const xmlNode *node);
HonbuTime honbu_jma_get_time (const xmlNode *node, const char *path);
/* "1日16:22" in Japan's time, or NULL. */
const char *honbu_jma_get_clock (HonbuTelegramReader *self, const xmlNode *node, const char *path);
/* Those of the @count @parts that are not NULL, with spaces between. */
const char *honbu_jma_join (HonbuTelegramReader *self, const char *const *parts, gsize count);
#define honbu_jma_words(self, ...)                                                                 \
  honbu_jma_join (self, (const char *[]){ __VA_ARGS__ },                                           \
                  sizeof ((const char *[]){ __VA_ARGS__ }) / sizeof (char *))

HonbuSubject *
honbu_jma_add_subject (HonbuTelegramReader *self, const char *class_name, const char *key);
/* A style of the first subject's theme. */
const HonbuStyle *honbu_jma_get_style (HonbuTelegramReader *self, const char *name);
void honbu_jma_tell_of (HonbuTelegramReader *self, HonbuAspect aspect);
/* Takes the name and the code from @place, and the geometry from the caller. */
void honbu_jma_add_reading (HonbuTelegramReader *self, const xmlNode *place, HonbuReading reading);
/* That of a code of six digits or of seven, else NULL. */
const char *honbu_jma_guess_scheme (const xmlNode *area);
/* Makes the telegram's style that of its worst reading, or "lifted" if it has none. */
void honbu_jma_take_worst (HonbuTelegramReader *self);

/* Adds the earthquake @key. @earthquake is its element. */
void honbu_jma_add_earthquake (HonbuTelegramReader *self,
                               const char *key,
                               const xmlNode *earthquake,
                               HonbuHypocentreGrade grade);

/* Each adds at least one subject, even for a cancellation, which has no body to speak of. */
void honbu_jma_read_quake (HonbuTelegramReader *self);
void honbu_jma_read_tsunami (HonbuTelegramReader *self);
void honbu_jma_read_volcano (HonbuTelegramReader *self);
void honbu_jma_read_warning (HonbuTelegramReader *self);
void honbu_jma_read_river (HonbuTelegramReader *self);
void honbu_jma_read_typhoon (HonbuTelegramReader *self);
void honbu_jma_read_notice (HonbuTelegramReader *self);
