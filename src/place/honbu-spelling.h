/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The one spelling that the ways of writing a place's name have in common: today's character forms,
 * katakana, Arabic numerals with "-" between one number and the next, and no spaces, punctuation,
 * 大字 or 字. Packs store spellings, so a change here needs a step of the schema. */

/* Stands for a character that was lost in conversion. */
#define HONBU_SPELLING_LOST "\uFFFD"

/* Never NULL. @text need not be valid. */
char *honbu_spell (const char *text);

/* A character among the first @count of @spelled that honbu_spelling_may_have() can look for, or 0.
 */
gunichar honbu_spelling_pick_clue (const char *spelled, guint count);

/* FALSE only if the spelling of the valid @text lacks @clue. Far quicker than spelling it. */
gboolean honbu_spelling_may_have (const char *text, gunichar clue);

/* The valid @text with Arabic numerals wherever kanji ones stand before one of @units, which have
 * spaces between: "123.4キロ" for "百二十三点四キロ". */
char *honbu_spell_quantities (const char *text, const char *units);

/* A typed address, spelled without what stands in brackets. Offsets are in bytes of @text. */
typedef struct
{
  char *text;
  char *source;  /* what was typed, in NFKC */
  GArray *marks; /* ties the two together */
} HonbuSpelling;

void honbu_spelling_init (HonbuSpelling *self, const char *typed);
void honbu_spelling_clear (HonbuSpelling *self);

/* Whether a space, a bracket or 字 was dropped just before @offset. */
gboolean honbu_spelling_has_gap (const HonbuSpelling *self, gsize offset);

/* What was typed from the end of the character before @offset. */
const char *honbu_spelling_get_source (const HonbuSpelling *self, gsize offset);

/* Whether a number that is no part of a name starts at @offset: 3 does, but not the 三 of 三井. */
gboolean honbu_spelling_has_number (const HonbuSpelling *self, gsize offset);

/* The length in bytes of the first of @words, which have spaces between, that @text begins with. */
gsize honbu_text_skip_word (const char *text, const char *words);

/* Whether the first character of @text is one of @characters. */
gboolean honbu_text_starts_among (const char *text, const char *characters);

static inline gsize
honbu_text_count_digits (const char *text)
{
  return strspn (text, "0123456789");
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuSpelling, honbu_spelling_clear)
