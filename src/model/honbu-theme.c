/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-theme.h"
#include "model/honbu-text.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"

static void
read_style (HonbuStyle *style, const HonbuTheme *theme, JsonObject *json)
{
  const char *name = honbu_json_get_string (json, "name");
  const char *symbol = honbu_json_get_string (json, "symbol");
  g_autofree char *own_symbol = g_strjoin ("-", theme->name, name, NULL);

  style->theme = theme;
  style->name = honbu_text_intern (name);
  style->label = honbu_json_get_label (json);
  style->symbol = honbu_text_intern (symbol != NULL ? symbol : own_symbol);
  style->colour = (guint32) g_ascii_strtoull (honbu_json_get_string (json, "colour") + 1, NULL, 16);
  style->rank = (guint) json_object_get_int_member (json, "rank");
  style->dashed = honbu_json_get_boolean (json, "dashed");
}

static HonbuTheme *
read_theme (JsonObject *json, guint index)
{
  HonbuTheme *theme = g_new0 (HonbuTheme, 1);

  theme->name = honbu_text_intern (honbu_json_get_string (json, "name"));
  theme->label = honbu_json_get_label (json);
  theme->index = index;
  theme->zones = honbu_json_get_boolean (json, "zones");
  theme->n_styles = honbu_json_count (json, "styles");
  theme->styles = g_new0 (HonbuStyle, theme->n_styles);
  for (guint i = 0; i < theme->n_styles; i++)
    read_style (&theme->styles[i], theme, honbu_json_get_object_at (json, "styles", i));
  return theme;
}

static const GPtrArray *
get_themes (void)
{
  static GPtrArray *themes;

  if (g_once_init_enter (&themes))
    {
      g_autoptr (JsonNode) root = honbu_json_load_resource ("/org/honbu/Honbu/themes.json");
      JsonObject *json = json_node_get_object (root);
      GPtrArray *loaded = g_ptr_array_new ();

      for (guint i = 0; i < honbu_json_count (json, "themes"); i++)
        g_ptr_array_add (loaded, read_theme (honbu_json_get_object_at (json, "themes", i), i));
      g_assert (loaded->len <= sizeof (HonbuThemeSet) * 8);
      g_once_init_leave (&themes, loaded);
    }
  return themes;
}

guint
honbu_theme_count (void)
{
  return get_themes ()->len;
}

const HonbuTheme *
honbu_theme_get (guint index)
{
  g_assert (index < honbu_theme_count ());

  return g_ptr_array_index (get_themes (), index);
}

const HonbuTheme *
honbu_theme_find (const char *name, GError **error)
{
  for (guint i = 0; i < honbu_theme_count (); i++)
    if (g_strcmp0 (honbu_theme_get (i)->name, name) == 0)
      return honbu_theme_get (i);

  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < honbu_theme_count (); i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", honbu_theme_get (i)->name);
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                          _("There is no theme “%s”. The themes are: %s"), name, names->str);
}

const HonbuStyle *
honbu_theme_get_style (const HonbuTheme *theme, const char *name)
{
  for (guint i = 0; i < theme->n_styles; i++)
    if (g_strcmp0 (theme->styles[i].name, name) == 0)
      return &theme->styles[i];

  /* Every theme lists its "unknown" style last. */
  return &theme->styles[theme->n_styles - 1];
}
