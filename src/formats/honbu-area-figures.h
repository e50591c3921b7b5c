/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-figure-keys.h"
#include "formats/honbu-source.h"

/* A district's outages and damage at one time, as a row of a table or a GML feature gives them. */

#define HONBU_AREA_OUTAGE_CLASS "honbu:AreaOutage"
#define HONBU_AREA_DAMAGE_CLASS "honbu:AreaDamage"

typedef struct
{
  const HonbuFigureKey *key; /* NULL for what is kept as an extra */
  const char *label;
  const char *text; /* NULL if it is blank */
  double multiple;  /* 1000 in a column of 千戸; 0 if it is not in such a unit */
} HonbuAreaFigure;

/* What 百, 千 or 万 at the start of @text stands for; else 0. */
double honbu_area_figures_read_multiple (const char *text_or_null);

/* Any text may be NULL. */
typedef struct
{
  const char *prefecture;
  const char *name;
  const char *code;
  const char *disaster; /* as the source calls it */
  HonbuTime as_of;
  HonbuGeometry *shape; /* if the source has one */
  guint line;
  GArray *figures;  /* of HonbuAreaFigure */
  GHashTable *seen; /* a set of texts, by which a table refuses a district twice; or NULL */
} HonbuAreaFigures;

/* Adds a state for each subject that has a figure. */
gboolean
honbu_area_figures_import (const HonbuSource *source, const HonbuAreaFigures *self, GError **error);
