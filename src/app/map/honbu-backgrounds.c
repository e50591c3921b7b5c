/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-backgrounds.h"

#include <glib/gi18n.h>

#include "app/map/honbu-tile-source.h"
#include "render/honbu-tile-saver.h"

#define GSI_TERMS "https://maps.gsi.go.jp/development/ichiran.html"

static const HonbuBackground backgrounds[] = {
  HONBU_TILE_SERVICES,
  { "outline", N_ ("Offline map") },
  { HONBU_BACKGROUND_CUSTOM, N_ ("Other tiles") },
};

const HonbuBackground *
honbu_backgrounds_get (guint *count)
{
  *count = G_N_ELEMENTS (backgrounds);
  return backgrounds;
}

guint
honbu_backgrounds_get_chosen (GSettings *settings)
{
  g_autofree char *id = g_settings_get_string (settings, "background");
  guint index = G_N_ELEMENTS (backgrounds) - 1;

  while (index > 0 && !g_str_equal (backgrounds[index].id, id))
    index--;
  return index;
}

char *
honbu_backgrounds_get_url_template (GSettings *settings)
{
  const HonbuBackground *chosen = &backgrounds[honbu_backgrounds_get_chosen (settings)];
  g_autofree char *custom = g_settings_get_string (settings, "tile-url");

  if (!g_str_equal (chosen->id, HONBU_BACKGROUND_CUSTOM))
    return g_strdup (chosen->url_template);
  return honbu_tile_source_is_valid (custom) ? g_steal_pointer (&custom) : NULL;
}

char *
honbu_backgrounds_get_credit (GSettings *settings)
{
  g_autofree char *custom = g_settings_get_string (settings, "tile-credit");

  if (backgrounds[honbu_backgrounds_get_chosen (settings)].url_template == NULL)
    return g_markup_escape_text (custom, -1);
  return g_markup_printf_escaped ("<a href=\"%s\">%s</a>", GSI_TERMS,
                                  _("GSI Tiles (Geospatial Information Authority of Japan)"));
}
