/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/honbu-export.h"
#include "store/honbu-workspace.h"

/* Keeps a folder with a CSV file for each theme, or a GeoPackage, current for another GIS. A file
 * is replaced at one stroke, and only when its records have changed. Emits "changed" after each
 * round that wrote something or failed. */

typedef struct
{
  const char *path;   /* a GeoPackage if it ends in .gpkg, and else a folder */
  HonbuFilter filter; /* must point only to what outlasts the bridge */
  gboolean cp932;
  gboolean in_words;
} HonbuBridgePlan;

#define HONBU_TYPE_BRIDGE (honbu_bridge_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBridge, honbu_bridge, HONBU, BRIDGE, GObject)

/* Starts at once. */
HonbuBridge *honbu_bridge_new (HonbuWorkspace *workspace, const HonbuBridgePlan *plan);
void honbu_bridge_stop (HonbuBridge *self);

const HonbuBridgePlan *honbu_bridge_get_plan (HonbuBridge *self);

/* Of the last round. The time is HONBU_TIME_NONE until one has succeeded, and the trouble NULL if
 * there was none. */
HonbuTime honbu_bridge_get_written (HonbuBridge *self);
const char *honbu_bridge_get_trouble (HonbuBridge *self);
const GPtrArray *honbu_bridge_get_notes (HonbuBridge *self);

/* One round that writes every file, and blocks. */
gboolean honbu_bridge_write (HonbuStore *store,
                             const HonbuBridgePlan *plan,
                             GPtrArray *notes,
                             GError **error);

gboolean honbu_bridge_plan_is_geopackage (const HonbuBridgePlan *plan);
