/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-image-node.h"

static const cairo_user_data_key_t image_key;

static GskRenderNode *
new_cairo_node (cairo_surface_t *image, const graphene_rect_t *bounds)
{
  GskRenderNode *node = gsk_cairo_node_new (bounds);
  cairo_t *cr = gsk_cairo_node_get_draw_context (node);

  cairo_set_source_surface (cr, image, 0, 0);
  /* The default takes ten times as long to shrink a picture that is about to be replaced. */
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_BILINEAR);
  cairo_paint (cr);
  /* Cairo would copy the picture if it were freed while the node lasts. */
  cairo_surface_set_user_data (cairo_get_target (cr), &image_key, cairo_surface_reference (image),
                               (cairo_destroy_func_t) cairo_surface_destroy);
  cairo_destroy (cr);
  return node;
}

static GskRenderNode *
new_texture_node (cairo_surface_t *image, const graphene_rect_t *bounds)
{
  int height = cairo_image_surface_get_height (image);
  gsize stride = (gsize) cairo_image_surface_get_stride (image);
  g_autoptr (GBytes) pixels = g_bytes_new_with_free_func (
      cairo_image_surface_get_data (image), stride * (gsize) height,
      (GDestroyNotify) cairo_surface_destroy, cairo_surface_reference (image));
  g_autoptr (GdkTexture) texture = gdk_memory_texture_new (
      cairo_image_surface_get_width (image), height, GDK_MEMORY_DEFAULT, pixels, stride);

  return gsk_texture_node_new (texture, bounds);
}

GskRenderNode *
honbu_image_node_new (GtkWidget *widget, cairo_surface_t *image, gboolean translucent)
{
  GtkNative *native = gtk_widget_get_native (widget);
  graphene_rect_t bounds = GRAPHENE_RECT_INIT (0, 0, (float) cairo_image_surface_get_width (image),
                                               (float) cairo_image_surface_get_height (image));
  double x_scale = 1;
  double y_scale = 1;

  cairo_surface_flush (image);
  cairo_surface_get_device_scale (image, &x_scale, &y_scale);
  graphene_rect_scale (&bounds, 1 / (float) x_scale, 1 / (float) y_scale, &bounds);

  /* Without GL, GTK 4.8 converts the whole of a texture on every frame, even a caret's blink.
   * But cairo 1.16 can crash on a cairo node that is the first thing drawn in an opacity group. */
  if (!translucent && native != NULL && GSK_IS_CAIRO_RENDERER (gtk_native_get_renderer (native)))
    return new_cairo_node (image, &bounds);
  return new_texture_node (image, &bounds);
}

void
honbu_image_node_snapshot (GskRenderNode *node, GtkSnapshot *snapshot, const graphene_rect_t *area)
{
  graphene_rect_t bounds;

  gsk_render_node_get_bounds (node, &bounds);
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &area->origin);
  gtk_snapshot_scale (snapshot, area->size.width / bounds.size.width,
                      area->size.height / bounds.size.height);
  gtk_snapshot_append_node (snapshot, node);
  gtk_snapshot_restore (snapshot);
}
