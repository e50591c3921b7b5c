/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* @image, an ARGB32 surface that will not change again, in the form that the renderer of @widget
 * draws fastest. Say whether it will be drawn @translucent, or straight onto the map. */
GskRenderNode *
honbu_image_node_new (GtkWidget *widget, cairo_surface_t *image, gboolean translucent);

/* Stretches @node over @area. */
void
honbu_image_node_snapshot (GskRenderNode *node, GtkSnapshot *snapshot, const graphene_rect_t *area);
