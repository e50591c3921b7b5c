/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <shumate/shumate.h>

#include "app/honbu-console.h"
#include "render/honbu-paint.h"

/* A map layer that is painted on a worker thread. While a new picture is on its way, the last one
 * moves and scales with the map, so no amount of data holds up a frame. Emits "painted" when the
 * new one is on show. */

typedef struct
{
  /* On the main thread: gathers what painting needs. NULL means there is nothing to paint. */
  gpointer (*prepare) (gpointer user_data);

  /* On a worker. It may leave results in @state. */
  gboolean (*paint) (gpointer state,
                     HonbuStore *store,
                     cairo_t *cr,
                     const HonbuViewport *viewport,
                     GError **error);

  GDestroyNotify free_state;
} HonbuPainter;

#define HONBU_TYPE_PAINTED_LAYER (honbu_painted_layer_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPaintedLayer, honbu_painted_layer, HONBU, PAINTED_LAYER, ShumateLayer)

/* @painter and @user_data must outlast the layer's time in a window. */
HonbuPaintedLayer *honbu_painted_layer_new (ShumateViewport *viewport,
                                            HonbuConsole *console,
                                            const HonbuPainter *painter,
                                            gpointer user_data);

void honbu_painted_layer_repaint (HonbuPaintedLayer *self);

/* The state of the picture on show, or NULL. */
gconstpointer honbu_painted_layer_get_state (HonbuPaintedLayer *self);

/* What any layer of a map shows now. */
HonbuViewport honbu_layer_get_view (ShumateLayer *layer);
