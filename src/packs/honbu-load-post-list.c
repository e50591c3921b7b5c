/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-text.h"
#include "packs/honbu-place-load.h"
#include "place/honbu-pattern.h"

/* National routes' posts with no header, one a line: "8 123,現道/37.2285,138.3323". */

#define MAX_BYTES ((gsize) 64 * 1024 * 1024)
#define LINES_LOOKED_AT 10

#define SEPARATOR "\"?[,;\\t][ \"]*"

static HonbuPattern post = {
  "^[\\s\"]*(?<route>[0-9]{1,4}) +(?<km>-?[0-9]+(?:\\.[0-9]+)?)" SEPARATOR
  "(?<branch>[^,/]*)/ *(?<lat>[0-9]+\\.[0-9]+)" SEPARATOR "(?<lon>[0-9]+\\.[0-9]+)[\\s\",;]*$"
};

static gboolean
add_line (HonbuPlaceLoad *places, const char *line, guint number, GError **error)
{
  g_autofree char *folded = honbu_text_fold (line);
  g_autoptr (GMatchInfo) found = honbu_pattern_match (&post, folded);

  if (found == NULL)
    {
      if (*folded != '\0')
        honbu_place_load_reject (places, number,
                                 _("A kilometre post needs its road or river, and its distance"));
      return TRUE;
    }

  g_autofree char *route = honbu_match_get_text (found, "route");
  g_autofree char *branch = honbu_match_get_text (found, "branch");
  HonbuPlace place = {
    .type = HONBU_PLACE_ROAD_POST,
    .position = { honbu_match_get_number (found, "lon", 0),
                  honbu_match_get_number (found, "lat", 0) },
    .route = route,
    .branch = g_strcmp0 (branch, "現道") != 0 ? branch : NULL,
    .km = honbu_match_get_number (found, "km", 0),
  };

  return honbu_place_load_add (places, &place, number, error);
}

static HonbuPackMatch
match (const HonbuPackFile *file)
{
  g_auto (GStrv) lines = g_strsplit (file->text, "\n", LINES_LOOKED_AT + 1);

  for (guint i = 0; i < LINES_LOOKED_AT && lines[i] != NULL; i++)
    {
      g_autofree char *folded = honbu_text_fold (lines[i]);
      g_autoptr (GMatchInfo) found = honbu_pattern_match (&post, folded);

      if (found != NULL)
        return HONBU_PACK_YES;
    }
  return HONBU_PACK_NO;
}

static gboolean
load_list (HonbuPackLoad *load, GError **error)
{
  g_auto (HonbuPlaceLoad) places = { load };
  g_autofree char *text = honbu_place_load_read_text (&places, MAX_BYTES, error);
  guint number = 0;

  if (text == NULL)
    return FALSE;

  honbu_place_load_begin (&places, "kiloposts", NULL);
  for (char *rest = text; rest != NULL;)
    if (!add_line (&places, strsep (&rest, "\n"), ++number, error))
      return FALSE;
  return honbu_place_load_finish (&places, error);
}

const HonbuPackLoader honbu_post_list_loader = { match, load_list };
