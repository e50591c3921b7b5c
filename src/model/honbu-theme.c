/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-theme.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

static HonbuLook
read_look (JsonObject *json)
{
  static const char *const names[HONBU_N_LOOKS] = { "tint",  "cover", "edged", "hatch", "outline",
                                                    "arrow", "shade", "coast", "dot",   "spots" };

  for (HonbuLook look = 0; look < HONBU_N_LOOKS; look++)
    if (g_strcmp0 (names[look], honbu_json_get_string (json, "look")) == 0)
      return look;
  return HONBU_LOOK_TINT;
}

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
  style->swatch = honbu_json_get_boolean (json, "swatch");
  style->alert = honbu_json_get_boolean (json, "alert");
  style->look = read_look (json);
  style->kind = style;
}

static void
read_grade (HonbuStyle *grade, const HonbuStyle *kind, JsonObject *scale, JsonObject *json)
{
  JsonObject *when = honbu_json_get_object (json, "when");
  g_autoptr (GList) fields = when != NULL ? json_object_get_members (when) : NULL;
  GPtrArray *pairs = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  read_style (grade, kind->theme, json);

  g_autofree char *name = g_strjoin (".", kind->name, grade->name, NULL);
  g_autofree char *label = g_strdup_printf (C_ ("kind and grade", "%s, %s"), kind->label,
                                            grade->label);

  for (const GList *field = fields; field != NULL; field = field->next)
    {
      g_ptr_array_add (pairs, g_strdup (field->data));
      g_ptr_array_add (pairs, g_strdup (honbu_json_get_string (when, field->data)));
    }

  grade->own_label = grade->label;
  grade->name = honbu_text_intern (name);
  grade->label = honbu_text_intern (label);
  grade->symbol = kind->symbol;
  grade->look = read_look (scale);
  grade->kind = kind;
  grade->kind_index = kind->kind_index;
  grade->when = (const char **) g_ptr_array_free (pairs, FALSE);
  grade->measures = honbu_text_intern (honbu_json_get_string (scale, "measures"));
  grade->below = json_object_get_double_member_with_default (json, "below", INFINITY);
  grade->fine = honbu_json_get_boolean (json, "fine");
}

static JsonObject *
get_scale (JsonObject *scales, JsonObject *style)
{
  const char *name = honbu_json_get_string (style, "scale");

  return name != NULL ? honbu_json_get_object (scales, name) : NULL;
}

static void
read_styles (HonbuTheme *theme, JsonObject *json, JsonObject *scales)
{
  guint n_kinds = honbu_json_count (json, "styles");

  g_assert (n_kinds <= sizeof (HonbuKindSet) * 8);
  theme->n_styles = n_kinds;
  for (guint i = 0; i < n_kinds; i++)
    theme->n_styles += honbu_json_count (
        get_scale (scales, honbu_json_get_object_at (json, "styles", i)), "grades");
  theme->styles = g_new0 (HonbuStyle, theme->n_styles);

  HonbuStyle *kind = theme->styles;

  for (guint i = 0; i < n_kinds; i++, kind += 1 + kind->n_grades)
    {
      JsonObject *source = honbu_json_get_object_at (json, "styles", i);
      JsonObject *scale = get_scale (scales, source);

      read_style (kind, theme, source);
      kind->kind_index = i;
      kind->n_grades = honbu_json_count (scale, "grades");
      for (guint g = 0; g < kind->n_grades; g++)
        read_grade (&kind[1 + g], kind, scale, honbu_json_get_object_at (scale, "grades", g));
    }
}

static HonbuTheme *
read_theme (JsonObject *json, JsonObject *scales, guint index)
{
  HonbuTheme *theme = g_new0 (HonbuTheme, 1);

  theme->name = honbu_text_intern (honbu_json_get_string (json, "name"));
  theme->label = honbu_json_get_label (json);
  theme->index = index;
  theme->zones = honbu_json_get_boolean (json, "zones");
  theme->styles_by_name = g_hash_table_new (g_str_hash, g_str_equal);
  read_styles (theme, json, scales);
  for (guint i = 0; i < theme->n_styles; i++)
    g_hash_table_insert (theme->styles_by_name, (gpointer) theme->styles[i].name,
                         &theme->styles[i]);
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
        g_ptr_array_add (loaded, read_theme (honbu_json_get_object_at (json, "themes", i),
                                             honbu_json_get_object (json, "scales"), i));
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

const HonbuTheme *
honbu_theme_get_zones (void)
{
  guint index = 0;

  while (!honbu_theme_get (index)->zones)
    index++;
  return honbu_theme_get (index);
}

const HonbuStyle *
honbu_theme_find_kind (const char *name, GError **error)
{
  const HonbuTheme *theme = honbu_theme_get_zones ();
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < theme->n_styles; i += 1 + theme->styles[i].n_grades)
    {
      if (g_strcmp0 (theme->styles[i].name, name) == 0)
        return &theme->styles[i];
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", theme->styles[i].name);
    }
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                          _("There is no kind of hazard “%s”. The kinds are: %s"), name,
                             names->str);
}

const HonbuStyle *
honbu_style_grade_depth (const HonbuStyle *kind, HonbuDepth depth)
{
  gboolean bounded = depth.least < depth.most && isfinite (depth.most);

  for (const HonbuStyle *grade = kind + 1; grade <= kind + kind->n_grades; grade++)
    if (grade->measures != NULL
        && (bounded ? depth.most <= grade->below : !grade->fine && depth.least < grade->below))
      return grade;
  return kind;
}

int
honbu_style_compare (const HonbuStyle *a, const HonbuStyle *b)
{
  if (a->rank != b->rank)
    return (int) a->rank - (int) b->rank;
  if (a->theme != b->theme)
    return (int) b->theme->index - (int) a->theme->index;
  return (a > b) - (a < b);
}

const HonbuStyle *
honbu_theme_get_style (const HonbuTheme *theme, const char *name)
{
  const HonbuStyle *style = name != NULL ? g_hash_table_lookup (theme->styles_by_name, name) : NULL;

  /* Every theme lists its "unknown" style last. */
  return style != NULL ? style : theme->styles[theme->n_styles - 1].kind;
}
