/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Themes are what users see in place of classes. They are read once from data/themes.json,
 * never change and are never freed, so any thread may keep pointers to them. */
typedef struct HonbuTheme HonbuTheme;

/* One line of a theme's legend. */
typedef struct
{
  const HonbuTheme *theme;
  const char *name;
  const char *label;
  const char *symbol; /* resources/symbols/SYMBOL.svg */
  guint32 colour;     /* 0xRRGGBB */
  guint rank;         /* higher is worse; comparable between themes */
  gboolean dashed;
} HonbuStyle;

struct HonbuTheme
{
  const char *name;
  const char *label;
  guint index;
  gboolean zones; /* drawn as ground beneath the other themes, and never clustered */
  HonbuStyle *styles;
  guint n_styles;
};

/* A set of themes, one bit for each index. */
typedef guint32 HonbuThemeSet;
#define HONBU_THEME_BIT(theme) (1U << (theme)->index)

guint honbu_theme_count (void);
const HonbuTheme *honbu_theme_get (guint index);
const HonbuTheme *honbu_theme_find (const char *name, GError **error);

/* The style called @name, or else the theme's "unknown" style. */
const HonbuStyle *honbu_theme_get_style (const HonbuTheme *theme, const char *name);
