/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-painted-layer.h"

#include <math.h>

#include "app/honbu-ui.h"
#include "app/map/honbu-image-node.h"

/* Painted beyond each edge, so that a short pan needs no new picture. */
#define MARGIN 192

typedef struct
{
  const HonbuPainter *painter;
  gpointer state;
  HonbuViewport viewport;
  int scale_factor;
  cairo_surface_t *image;
  GskRenderNode *node;  /* of @image, once it has been shown */
  gboolean translucent; /* as @node was made */
} Picture;

struct _HonbuPaintedLayer
{
  ShumateLayer parent_instance;

  HonbuConsole *console;
  const HonbuPainter *painter;
  gpointer user_data;

  Picture shown;
  gboolean painting;
  gboolean outdated;
};

G_DEFINE_FINAL_TYPE (HonbuPaintedLayer, honbu_painted_layer, SHUMATE_TYPE_LAYER)

static guint painted_signal;

static void
picture_clear (Picture *picture)
{
  if (picture->state != NULL)
    picture->painter->free_state (g_steal_pointer (&picture->state));
  g_clear_pointer (&picture->image, cairo_surface_destroy);
  g_clear_pointer (&picture->node, gsk_render_node_unref);
}

static void
picture_free (gpointer picture)
{
  picture_clear (picture);
  g_free (picture);
}

static gboolean
is_blank (cairo_surface_t *image)
{
  cairo_surface_flush (image);

  const guint8 *pixels = cairo_image_surface_get_data (image);
  gsize length = (gsize) cairo_image_surface_get_stride (image)
                 * (gsize) cairo_image_surface_get_height (image);

  return pixels == NULL || length == 0
         || (*pixels == 0 && memcmp (pixels, pixels + 1, length - 1) == 0);
}

static gboolean
paint_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Picture *picture = data;
  int width = picture->viewport.width * picture->scale_factor;
  int height = picture->viewport.height * picture->scale_factor;
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width,
                                                                    height);

  cairo_surface_set_device_scale (surface, picture->scale_factor, picture->scale_factor);

  g_autoptr (cairo_t) cr = cairo_create (surface);

  if (!picture->painter->paint (picture->state, store, cr, &picture->viewport, error))
    return FALSE;

  /* Without a graphics device, even a blank layer slows every frame. */
  picture->image = is_blank (surface) ? NULL : g_steal_pointer (&surface);
  return TRUE;
}

/* A picture that failed is shown as an empty one, so that it is not tried again on every frame. */
static void
painted_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuPaintedLayer *self = HONBU_PAINTED_LAYER (widget);
  Picture *picture = data;

  picture_clear (&self->shown);
  self->shown = *picture;
  *picture = (Picture){ 0 };
  self->painting = FALSE;
  gtk_widget_queue_draw (widget);
  g_signal_emit (self, painted_signal, 0);
}

static void
start_painting (HonbuPaintedLayer *self, const HonbuViewport *view)
{
  Picture picture = { self->painter, self->painter->prepare (self->user_data), *view,
                      gtk_widget_get_scale_factor (GTK_WIDGET (self)) };

  self->outdated = FALSE;
  if (picture.state == NULL)
    {
      picture_clear (&self->shown);
      return;
    }

  picture.viewport.width += 2 * MARGIN;
  picture.viewport.height += 2 * MARGIN;
  self->painting = TRUE;
  honbu_ui_run (GTK_WIDGET (self), self->console, paint_job, g_memdup2 (&picture, sizeof picture),
                picture_free, painted_cb);
}

/* Where the shown picture lies in @view. */
static graphene_rect_t
place_picture (const Picture *picture, const HonbuViewport *view)
{
  HonbuPoint corner = honbu_viewport_from_world (
      view, honbu_viewport_to_world (&picture->viewport, (HonbuPoint){ 0, 0 }));
  double ratio = view->scale / picture->viewport.scale;

  return GRAPHENE_RECT_INIT ((float) round (corner.x), (float) round (corner.y),
                             (float) (picture->viewport.width * ratio),
                             (float) (picture->viewport.height * ratio));
}

static gboolean
is_good_for (HonbuPaintedLayer *self, const HonbuViewport *view)
{
  if (self->outdated || self->shown.state == NULL || self->shown.viewport.scale != view->scale
      || self->shown.scale_factor != gtk_widget_get_scale_factor (GTK_WIDGET (self)))
    return FALSE;

  graphene_rect_t area = place_picture (&self->shown, view);

  graphene_rect_inset (&area, MARGIN / 2.0F, MARGIN / 2.0F);
  return graphene_rect_contains_rect (
      &area, &GRAPHENE_RECT_INIT (0, 0, (float) view->width, (float) view->height));
}

static void
honbu_painted_layer_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HonbuPaintedLayer *self = HONBU_PAINTED_LAYER (widget);
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self));

  if (!self->painting && !is_good_for (self, &view))
    start_painting (self, &view);

  if (self->shown.image == NULL)
    return;

  gboolean translucent = gtk_widget_get_opacity (widget) < 1;

  if (self->shown.node == NULL || self->shown.translucent != translucent)
    {
      g_clear_pointer (&self->shown.node, gsk_render_node_unref);
      self->shown.node = honbu_image_node_new (widget, self->shown.image, translucent);
      self->shown.translucent = translucent;
    }

  graphene_rect_t area = place_picture (&self->shown, &view);

  honbu_image_node_snapshot (self->shown.node, snapshot, &area);
}

static void
honbu_painted_layer_finalize (GObject *object)
{
  HonbuPaintedLayer *self = HONBU_PAINTED_LAYER (object);

  picture_clear (&self->shown);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_painted_layer_parent_class)->finalize (object);
}

static void
honbu_painted_layer_class_init (HonbuPaintedLayerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_painted_layer_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = honbu_painted_layer_snapshot;
  painted_signal = g_signal_new ("painted", HONBU_TYPE_PAINTED_LAYER, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
honbu_painted_layer_init (HonbuPaintedLayer *self)
{
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);

  /* GTK would otherwise reuse the last snapshot, whose node may not suit the new opacity. */
  g_signal_connect (self, "notify::opacity", G_CALLBACK (gtk_widget_queue_draw), NULL);
}

HonbuPaintedLayer *
honbu_painted_layer_new (ShumateViewport *viewport,
                         HonbuConsole *console,
                         const HonbuPainter *painter,
                         gpointer user_data)
{
  HonbuPaintedLayer *self = g_object_new (HONBU_TYPE_PAINTED_LAYER, "viewport", viewport, NULL);

  self->console = g_object_ref (console);
  self->painter = painter;
  self->user_data = user_data;
  g_signal_connect_object (viewport, "notify", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  return self;
}

void
honbu_painted_layer_repaint (HonbuPaintedLayer *self)
{
  self->outdated = TRUE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gconstpointer
honbu_painted_layer_get_state (HonbuPaintedLayer *self)
{
  return self->shown.state;
}

HonbuViewport
honbu_layer_get_view (ShumateLayer *layer)
{
  ShumateViewport *viewport = shumate_layer_get_viewport (layer);
  ShumateLocation *centre = SHUMATE_LOCATION (viewport);
  double zoom = shumate_viewport_get_zoom_level (viewport);

  /* Between two whole zoom levels, libshumate's tiles grow linearly. */
  return (HonbuViewport){
    .centre = honbu_mercator_project ((HonbuPosition){ shumate_location_get_longitude (centre),
                                                       shumate_location_get_latitude (centre) }),
    .scale = shumate_map_source_get_tile_size_at_zoom (
                 shumate_viewport_get_reference_map_source (viewport), zoom)
             * exp2 (floor (zoom)),
    .width = gtk_widget_get_width (GTK_WIDGET (layer)),
    .height = gtk_widget_get_height (GTK_WIDGET (layer)),
  };
}
