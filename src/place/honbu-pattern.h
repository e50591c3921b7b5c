/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A regular expression that is compiled when it is first used, and kept. Declare one static. */
typedef struct
{
  const char *source;
  GRegex *regex;
  int n_tests;   /* atomic */
  gpointer code; /* the same as machine code, once it has been tested often */
} HonbuPattern;

GRegex *honbu_pattern_get (HonbuPattern *self);

/* NULL if it does not match. @text must outlive the result. */
GMatchInfo *honbu_pattern_match (HonbuPattern *self, const char *text);

gboolean honbu_pattern_is_in (HonbuPattern *self, const char *text);

char *honbu_pattern_replace (HonbuPattern *self, const char *text, const char *replacement);

/* The text of a named group, or NULL if it took nothing. */
char *honbu_match_get_text (const GMatchInfo *match, const char *group);

/* The same as a number, or @fallback. */
double honbu_match_get_number (const GMatchInfo *match, const char *group, double fallback);
