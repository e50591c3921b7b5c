/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-basemap.h"
#include "render/honbu-paint.h"
#include "store/honbu-packs.h"
#include "store/honbu-shapes.h"

/* Quiet colours, which leave red, orange and yellow to the records. */
typedef struct
{
  guint32 sea;
  guint32 land;
  guint32 coast;
  guint32 border;
  guint32 text;
  guint32 minor_text;
  guint32 river;
  guint32 water_text;
  guint32 railway;
  guint32 casing;
  guint32 street;
  guint32 national_road;
  guint32 national_casing;
  guint32 expressway;
  guint32 expressway_casing;
  double dashes[2];     /* of coasts and borders; zeros for none */
  gboolean light_names; /* none is bold */
} HonbuPalette;

/* One drawing of the base map. */
typedef struct
{
  HonbuStore *store;
  cairo_t *cr;
  const HonbuViewport *viewport;
  const HonbuPalette *palette;
  double zoom;

  gint64 boundaries[HONBU_LAST_PREFECTURE + 1]; /* the pack for each prefecture, or 0 */
  guint n_prefectures;                          /* that have one */

  GPtrArray *packs;                      /* of HonbuPack */
  GPtrArray *layers[HONBU_N_MAP_LAYERS]; /* of HonbuMapShape */
  GHashTable *used;                      /* the ids of the packs that show, as pointers */
  GPtrArray *displaced; /* of HonbuGeometry: land for which another pack is better */
  gboolean outline_used;
  cairo_region_t *taken; /* where no more names may go */
} HonbuCanvas;

/* A canvas whose layers are filled. */
HonbuCanvas honbu_canvas_open (HonbuStore *store,
                               cairo_t *cr,
                               const HonbuViewport *viewport,
                               const HonbuPalette *palette);
void honbu_canvas_clear (HonbuCanvas *canvas);
char *honbu_canvas_list_credits (const HonbuCanvas *canvas);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuCanvas, honbu_canvas_clear)

/* Fills the layers, with each thing from the best pack that has it. */
void honbu_canvas_gather (HonbuCanvas *canvas);
void honbu_canvas_gather_towns (HonbuCanvas *canvas, const HonbuBounds *bounds);

/* Adds to the path those shapes of @layer that run in a tunnel, or those that do not. */
void honbu_canvas_trace (const HonbuCanvas *canvas, HonbuMapLayer layer, gboolean tunnels);

void honbu_canvas_draw_land (HonbuCanvas *canvas);
void honbu_canvas_draw_tiles (HonbuCanvas *canvas, gboolean dark);
void honbu_canvas_draw_labels (HonbuCanvas *canvas);
