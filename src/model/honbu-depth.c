/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-depth.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-text.h"

#define MAX_METRES 200
#define MAX_BYTES 200

#define FIGURE(name) "(?<" name ">[0-9]+(?:\\.[0-9]+)?)(?<" name "_unit>cm|センチ|m|メートル)?"
#define DASH "(?:[-~〜‐–—−ー]|から|to)"
#define FROM "(?:以上|超|を超え|ormore|\\+)"
#define BELOW "(?:未満|以下|まで)"

static gpointer
compile (gpointer unused)
{
  return g_regex_new ("^(?:最大|想定)?(?:浸水深さ?|水深)?:?約?(?:" /**/
                      "(?:>=?|≧|≥|over)" FIGURE ("over") "|"       /**/
                                                         "(?:<=?|≦|≤|under|[~〜])" FIGURE ("under")
                                                             BELOW "?|"            /**/
                      FIGURE ("first") "(?:(?<below>" BELOW ")|"                   /**/
                                       "(?<from>" FROM "[、,]?" DASH "?|" DASH ")" /**/
                                       "(?:" FIGURE ("second") BELOW "?)?)?"       /**/
                                                                     ")(?:の区域|程度)?$",
                      0, 0, NULL);
}

static gboolean
has (const GMatchInfo *match, const char *name)
{
  int start = -1;

  return g_match_info_fetch_named_pos (match, name, &start, NULL) && start >= 0;
}

/* In "30～50cm" the first figure takes the unit of the one called @unit_from. */
static double
get_metres (const GMatchInfo *match, const char *name, const char *unit_from)
{
  g_autofree char *own_unit = g_strconcat (name, "_unit", NULL);
  g_autofree char *other_unit = g_strconcat (unit_from, "_unit", NULL);
  g_autofree char *digits = g_match_info_fetch_named (match, name);
  g_autofree char *unit = g_match_info_fetch_named (match,
                                                    has (match, own_unit) ? own_unit : other_unit);
  gboolean small = g_strcmp0 (unit, "cm") == 0 || g_strcmp0 (unit, "センチ") == 0;

  return round (g_ascii_strtod (digits, NULL) * (small ? 10 : 1000)) / 1000;
}

gboolean
honbu_depth_parse (const char *text_or_null, HonbuDepth *depth)
{
  static GOnce pattern = G_ONCE_INIT;

  if (text_or_null == NULL || strlen (text_or_null) > MAX_BYTES)
    return FALSE;

  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *folded = honbu_text_fold (text_or_null);
  g_autoptr (GMatchInfo) match = NULL;

  /* A space between two digits stays, so that "1 2" is not twelve. */
  for (const char *p = folded; *p != '\0'; p++)
    if (!g_ascii_isspace (*p)
        || (text->len > 0 && g_ascii_isdigit (text->str[text->len - 1]) && g_ascii_isdigit (p[1])))
      g_string_append_c (text, *p);

  if (!g_regex_match (g_once (&pattern, compile, NULL), text->str, 0, &match))
    return FALSE;

  if (has (match, "over"))
    *depth = (HonbuDepth){ get_metres (match, "over", "over"), INFINITY };
  else if (has (match, "under"))
    *depth = (HonbuDepth){ 0, get_metres (match, "under", "under") };
  else
    {
      double first = get_metres (match, "first", "second");

      *depth = (HonbuDepth){ has (match, "below") ? 0 : first, first };
      if (has (match, "from"))
        depth->most = has (match, "second") ? get_metres (match, "second", "first") : INFINITY;
    }
  return depth->least <= depth->most
         && (isinf (depth->most) ? depth->least : depth->most) <= MAX_METRES;
}

char *
honbu_depth_to_text (HonbuDepth depth)
{
  char least[G_ASCII_DTOSTR_BUF_SIZE];
  char most[G_ASCII_DTOSTR_BUF_SIZE];

  return g_strconcat (honbu_text_from_number (least, depth.least),
                      depth.least == depth.most ? NULL : "-",
                      isinf (depth.most) ? NULL : honbu_text_from_number (most, depth.most), NULL);
}

char *
honbu_depth_describe (HonbuDepth depth)
{
  if (depth.least == depth.most)
    return g_strdup_printf (C_ ("depth", "%g m"), depth.least);
  if (isinf (depth.most))
    return g_strdup_printf (_("%g m or more"), depth.least);
  if (depth.least == 0)
    return g_strdup_printf (_("under %g m"), depth.most);
  return g_strdup_printf (_("%g–%g m"), depth.least, depth.most);
}
