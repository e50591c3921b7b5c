/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-pattern.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* Making machine code costs as much as this many tests. */
#define TESTS_WORTH_COMPILING 200

static void
free_match (gpointer match)
{
  pcre2_match_data_free (match);
}

/* With GRegex's own options. GRegex is built on PCRE2, but spends ten times as long round a test of
 * short text as in it, and an import makes several tests of each cell. */
static pcre2_code *
compile (const char *source)
{
  pcre2_compile_context *context = pcre2_compile_context_create (NULL);
  PCRE2_SIZE offset = 0;
  int code = 0;

  pcre2_set_newline (context, PCRE2_NEWLINE_ANY);
  pcre2_code *compiled = pcre2_compile ((PCRE2_SPTR) source, PCRE2_ZERO_TERMINATED,
                                        PCRE2_UTF | PCRE2_UCP | PCRE2_DUPNAMES, &code, &offset,
                                        context);
  pcre2_compile_context_free (context);
  if (compiled == NULL)
    g_error ("PCRE2 cannot read %s", source);

  /* Where the system forbids machine code, it is interpreted. */
  pcre2_jit_compile (compiled, PCRE2_JIT_COMPLETE);
  return compiled;
}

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
  static GPrivate matches = G_PRIVATE_INIT (free_match);

  if (g_atomic_int_get (&self->n_tests) < TESTS_WORTH_COMPILING)
    {
      g_atomic_int_inc (&self->n_tests);
      return g_regex_match (honbu_pattern_get (self), text, 0, NULL);
    }

  pcre2_match_data *match = g_private_get (&matches);

  if (match == NULL)
    {
      match = pcre2_match_data_create (1, NULL);
      g_private_set (&matches, match);
    }
  if (g_once_init_enter (&self->code))
    g_once_init_leave (&self->code, compile (self->source));

  int result = pcre2_match (self->code, (PCRE2_SPTR) text, strlen (text), 0, 0, match, NULL);

  if (result == PCRE2_ERROR_JIT_STACKLIMIT)
    return g_regex_match (honbu_pattern_get (self), text, 0, NULL);
  return result >= 0;
}

char *
honbu_pattern_replace (HonbuPattern *self, const char *text, const char *replacement)
{
  char *replaced = honbu_pattern_is_in (self, text) ? g_regex_replace (
                       honbu_pattern_get (self), text, -1, 0, replacement, 0, NULL)
                                                    : NULL;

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
