/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-cell-text.h"

/* Apostrophes of the text's own are looked past, so that guarding it can be undone. */
static gboolean
needs_guard (const char *text)
{
  const char *start = text + strspn (text, "'");

  return *start != '\0' && g_utf8_strchr ("=+-@＝＋－−＠\t\r", -1, g_utf8_get_char (start)) != NULL;
}

void
honbu_cell_text_append (GString *line, const char *text_or_null)
{
  const char *text = text_or_null != NULL ? text_or_null : "";
  gboolean quoted = strpbrk (text, ",;\t\r\n\"") != NULL;

  if (quoted)
    g_string_append_c (line, '"');
  if (needs_guard (text))
    g_string_append_c (line, '\'');
  for (; *text != '\0'; text++)
    {
      if (*text == '"')
        g_string_append_c (line, '"');
      g_string_append_c (line, *text);
    }
  if (quoted)
    g_string_append_c (line, '"');
}

const char *
honbu_cell_text_unguard (const char *text_or_null)
{
  return text_or_null != NULL && *text_or_null == '\'' && needs_guard (text_or_null)
             ? text_or_null + 1
             : text_or_null;
}
