/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-depth.h"

/* Themes are what users see in place of classes. They are read once from data/themes.json,
 * never change and are never freed, so any thread may keep pointers to them. */
typedef struct HonbuTheme HonbuTheme;

/* How a style's lines and areas are drawn. */
typedef enum
{
  HONBU_LOOK_TINT,  /* see-through, with an outline */
  HONBU_LOOK_COVER, /* a flat colour that hides the lesser covers beneath it */
  HONBU_LOOK_EDGED, /* a cover with an outline */
  HONBU_LOOK_HATCH,
  HONBU_LOOK_OUTLINE,
  HONBU_LOOK_ARROW, /* a line ends in an arrowhead, and an area is solid */
  HONBU_LOOK_SHADE, /* a deep cover with white edges, for districts side by side */
  HONBU_LOOK_COAST, /* a broad band along a line */
  HONBU_LOOK_DOT,   /* a point is a small disc that joins no cluster */
  HONBU_LOOK_SPOTS, /* rows of discs, between which a shade beneath keeps its colour */
  HONBU_N_LOOKS,
} HonbuLook;

/* One line of a theme's legend: a kind of thing, or one grade of a kind, such as a depth. */
typedef struct HonbuStyle HonbuStyle;

struct HonbuStyle
{
  const HonbuTheme *theme;
  const char *name;
  const char *label;
  const char *symbol; /* resources/symbols/SYMBOL.svg */
  guint32 colour;     /* 0xRRGGBB */
  guint rank;         /* higher is worse; comparable between themes */
  gboolean dashed;
  gboolean swatch; /* the legend shows its shading, and not its symbol */
  gboolean alert;  /* is serious enough to interrupt the user */
  HonbuLook look;

  const HonbuStyle *kind; /* that it is a grade of; else itself */
  guint kind_index;
  guint n_grades; /* of a kind; they follow it in the theme's array, mildest first */

  /* Of a grade */
  const char *own_label; /* without its kind's */
  const char **when;     /* the field, value, field, value… that a record must have */
  const char *measures;  /* or else a field that holds a depth or a number, */
  double below;          /* and the value at which the next grade begins */
  gboolean fine;         /* only for a range that is published as ending within it */
};

struct HonbuTheme
{
  const char *name;
  const char *label;
  guint index;
  gboolean zones; /* drawn as ground beneath the other themes, and never clustered */
  HonbuStyle *styles;
  guint n_styles;
  GHashTable *styles_by_name;
};

/* A set of themes, one bit for each index. */
typedef guint32 HonbuThemeSet;
#define HONBU_THEME_BIT(theme) (1U << (theme)->index)

/* A set of the kinds of zone, with their grades. */
typedef guint32 HonbuKindSet;
#define HONBU_KIND_BIT(style) ((style)->theme->zones ? 1U << (style)->kind_index : 0)

guint honbu_theme_count (void);
const HonbuTheme *honbu_theme_get (guint index);
const HonbuTheme *honbu_theme_find (const char *name, GError **error);

/* The one theme whose records are zones. */
const HonbuTheme *honbu_theme_get_zones (void);

/* One of its kinds. The error lists them. */
const HonbuStyle *honbu_theme_find_kind (const char *name, GError **error);

/* The grade of @kind that @depth falls in, or else @kind. A range that spans several takes the
 * deepest, and one with no end takes the one in which it begins. */
const HonbuStyle *honbu_style_grade_depth (const HonbuStyle *kind, HonbuDepth depth);

/* Negative if @a is milder than @b. */
int honbu_style_compare (const HonbuStyle *a, const HonbuStyle *b);

/* The style called @name, or else the theme's "unknown" style. */
const HonbuStyle *honbu_theme_get_style (const HonbuTheme *theme, const char *name);
