/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-pattern.h"

GRegex *
honbu_pattern_get (HonbuPattern *self)
{
  if (g_once_init_enter (&self->regex))
    g_once_init_leave (&self->regex, g_regex_new (self->source, G_REGEX_DUPNAMES, 0, NULL));
  return self->regex;
}

GMatchInfo *
honbu_pattern_match (HonbuPattern *self, const char *text)
{
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (honbu_pattern_get (self), text, 0, &match) ? g_steal_pointer (&match)
                                                                   : NULL;
}

gboolean
honbu_pattern_is_in (HonbuPattern *self, const char *text)
{
  return g_regex_match (honbu_pattern_get (self), text, 0, NULL);
}

char *
honbu_pattern_replace (HonbuPattern *self, const char *text, const char *replacement)
{
  char *replaced = g_regex_replace (honbu_pattern_get (self), text, -1, 0, replacement, 0, NULL);

  return replaced != NULL ? replaced : g_strdup (text);
}

char *
honbu_match_get_text (const GMatchInfo *match, const char *group)
{
  g_autofree char *text = g_match_info_fetch_named (match, group);

  return text != NULL && *text != '\0' ? g_steal_pointer (&text) : NULL;
}

double
honbu_match_get_number (const GMatchInfo *match, const char *group, double fallback)
{
  g_autofree char *text = honbu_match_get_text (match, group);

  return text != NULL ? g_ascii_strtod (text, NULL) : fallback;
}
