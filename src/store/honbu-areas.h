/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "store/honbu-store.h"

/* The areas and stations that the JMA's telegrams name by code. */

/* A code means something only within one of these. */
#define HONBU_SCHEME_FORECAST "forecast" /* six digits: a forecast district or a part of one */
#define HONBU_SCHEME_CITY "city"         /* seven digits: a municipality or a part of one */
#define HONBU_SCHEME_QUAKE "quake"       /* three digits: a region of earthquake reports */
#define HONBU_SCHEME_EARLY_WARNING "early-warning" /* four digits */
#define HONBU_SCHEME_PREFECTURE "prefecture"
#define HONBU_SCHEME_TSUNAMI "tsunami" /* three digits: a coast */
#define HONBU_SCHEME_AMEDAS "amedas"
#define HONBU_SCHEME_INTENSITY "intensity" /* a seismic intensity station */

/* Any member but @scheme may be NULL. Some lists of stations have names and no codes. */
typedef struct
{
  char *scheme;
  char *code;
  char *name;
  char *kana;
  char *english;
  char *parent;            /* the code of the forecast district, or of a station's municipality */
  HonbuGeometry *geometry; /* a point for a station */
} HonbuArea;

void honbu_area_free (HonbuArea *self);

gboolean
honbu_store_add_area (HonbuStore *store, gint64 pack, const HonbuArea *area, GError **error);

/* Of HonbuArea: those with this code or name, in @scheme_or_null or in any. Each comes once, with
 * all that the packs say of it; where they differ, the latest edition holds. */
GPtrArray *honbu_store_find_areas (HonbuStore *store,
                                   const char *scheme_or_null,
                                   const char *code_or_name,
                                   GError **error);
