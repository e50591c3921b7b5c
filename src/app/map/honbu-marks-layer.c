/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-marks-layer.h"

#include "app/map/honbu-painted-layer.h"

#define HANDLE_RADIUS 6.0
#define HANDLE_REACH 10.0
#define MANY_HANDLES 50
#define PLACE_COLOUR 0x9141AC
#define PLACE_PIN_RADIUS 10.0

/* A shorter segment has no room for a handle in its middle. */
#define MIN_SPLIT_PIXELS 36

struct _HonbuMarksLayer
{
  ShumateLayer parent_instance;

  HonbuGeometry *selection;
  const HonbuStyle *selection_style;
  HonbuSketch *sketch;
  GArray *pins;
  GPtrArray *proposals;
  HonbuPlace *place; /* that was searched for */
  HonbuGeometry *rivals[2];
};

G_DEFINE_FINAL_TYPE (HonbuMarksLayer, honbu_marks_layer, SHUMATE_TYPE_LAYER)

static gboolean
is_in_sight (const HonbuViewport *view, HonbuPoint point)
{
  return point.x > -HONBU_SYMBOL_PIXELS && point.y > -HONBU_SYMBOL_PIXELS
         && point.x < view->width + HONBU_SYMBOL_PIXELS
         && point.y < view->height + HONBU_SYMBOL_PIXELS;
}

static gboolean
locate_handle (HonbuSketch *sketch,
               const HonbuViewport *view,
               guint index,
               gboolean midpoint,
               HonbuPoint *point)
{
  guint n_vertices = 0;
  const HonbuVertex *vertices = honbu_sketch_get_vertices (sketch, &n_vertices);
  HonbuPoint from = honbu_viewport_project (view, vertices[index].position);
  HonbuPoint to = midpoint ? honbu_viewport_project (
                      view, vertices[honbu_sketch_get_next (sketch, index)].position)
                           : from;

  *point = (HonbuPoint){ (from.x + to.x) / 2, (from.y + to.y) / 2 };
  return is_in_sight (view, *point)
         && (!midpoint || honbu_point_get_distance (from, to) >= MIN_SPLIT_PIXELS);
}

static void
draw_selection (HonbuMarksLayer *self, cairo_t *cr, const HonbuViewport *view)
{
  HonbuPoint anchor = honbu_viewport_project (view, honbu_geometry_get_anchor (self->selection));

  if (self->selection->shape != HONBU_SHAPE_POINT)
    {
      honbu_paint_trace (cr, view, self->selection);
      honbu_paint_cased_stroke (cr, HONBU_SELECTION_COLOUR, 4, FALSE);
    }

  if (!is_in_sight (view, anchor))
    return;

  cairo_arc (cr, anchor.x, anchor.y, HONBU_SYMBOL_PIXELS * 0.75, 0, 2 * G_PI);
  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  cairo_fill_preserve (cr);
  honbu_paint_cased_stroke (cr, HONBU_SELECTION_COLOUR, 3, FALSE);
  honbu_paint_symbol (cr, self->selection_style, anchor, HONBU_SYMBOL_PIXELS);
}

/* A pin, with the place's shape or else a circle as wide as its precision. */
static void
draw_place (const HonbuPlace *place, cairo_t *cr, const HonbuViewport *view)
{
  HonbuBounds around = honbu_place_get_surroundings (place, 1);
  HonbuPoint tip = honbu_viewport_project (view, place->position);
  double radius =
      honbu_viewport_project (view, (HonbuPosition){ around.east, place->position.lat }).x - tip.x;
  double head = tip.y - 2 * PLACE_PIN_RADIUS;

  if (place->geometry != NULL && place->geometry->shape != HONBU_SHAPE_POINT)
    {
      honbu_paint_trace (cr, view, place->geometry);
      honbu_paint_cased_stroke (cr, PLACE_COLOUR, 4, FALSE);
    }
  if (!is_in_sight (view, tip))
    return;

  if (place->geometry == NULL && radius > PLACE_PIN_RADIUS && radius < view->width + view->height)
    {
      cairo_arc (cr, tip.x, tip.y, radius, 0, 2 * G_PI);
      honbu_paint_set_colour (cr, PLACE_COLOUR, 0.08);
      cairo_fill_preserve (cr);
      honbu_paint_cased_stroke (cr, PLACE_COLOUR, 1.5, TRUE);
    }

  cairo_move_to (cr, tip.x, tip.y);
  cairo_arc (cr, tip.x, head, PLACE_PIN_RADIUS, G_PI * 5 / 6, G_PI / 6);
  cairo_close_path (cr);
  honbu_paint_set_colour (cr, PLACE_COLOUR, 1);
  cairo_fill_preserve (cr);
  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  cairo_set_line_width (cr, 2);
  cairo_stroke (cr);
  cairo_arc (cr, tip.x, head, PLACE_PIN_RADIUS / 3, 0, 2 * G_PI);
  cairo_fill (cr);
}

static void
draw_rivals (HonbuMarksLayer *self, cairo_t *cr, const HonbuViewport *view)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->rivals); i++)
    {
      if (self->rivals[i] == NULL)
        continue;

      HonbuPoint anchor = honbu_viewport_project (view,
                                                  honbu_geometry_get_anchor (self->rivals[i]));

      if (self->rivals[i]->shape != HONBU_SHAPE_POINT)
        {
          honbu_paint_trace (cr, view, self->rivals[i]);
          honbu_paint_cased_stroke (cr, HONBU_SELECTION_COLOUR, 3, i == 0);
        }
      if (is_in_sight (view, anchor))
        honbu_paint_pin (cr, anchor, i + 1);
    }
}

static void
draw_proposals (HonbuMarksLayer *self, cairo_t *cr, const HonbuViewport *view)
{
  for (guint i = 0; self->proposals != NULL && i < self->proposals->len; i++)
    {
      const HonbuGeometry *geometry = g_ptr_array_index (self->proposals, i);

      if (geometry == NULL)
        continue;

      HonbuPoint start = honbu_viewport_project (view, geometry->positions[0]);

      if (geometry->shape != HONBU_SHAPE_POINT)
        honbu_paint_trace (cr, view, geometry);
      if (is_in_sight (view, start))
        honbu_paint_proposal (cr, geometry->shape, start, i + 1);
      else
        honbu_paint_cased_stroke (cr, HONBU_SELECTION_COLOUR, 2, FALSE);
    }
}

static void
draw_sketch_outline (HonbuSketch *sketch, cairo_t *cr, const HonbuViewport *view)
{
  guint n_vertices = 0;
  const HonbuVertex *vertices = honbu_sketch_get_vertices (sketch, &n_vertices);
  g_autoptr (HonbuGeometry) geometry = NULL;

  /* An area is a line until it has three corners. */
  if (!honbu_sketch_to_geometry (sketch, &geometry, NULL) && n_vertices == 2)
    {
      g_auto (HonbuGeometryBuilder) builder;

      honbu_geometry_builder_init (&builder);
      honbu_geometry_builder_begin_path (&builder, FALSE);
      honbu_geometry_builder_add (&builder, vertices[0].position);
      honbu_geometry_builder_add (&builder, vertices[1].position);
      geometry = honbu_geometry_builder_end (&builder, HONBU_SHAPE_LINE, NULL);
    }

  if (geometry == NULL || geometry->shape == HONBU_SHAPE_POINT)
    return;

  honbu_paint_trace (cr, view, geometry);
  honbu_paint_set_colour (cr, HONBU_SELECTION_COLOUR,
                          geometry->shape == HONBU_SHAPE_AREA ? 0.25 : 0);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_fill_preserve (cr);
  honbu_paint_cased_stroke (cr, HONBU_SELECTION_COLOUR, 3, FALSE);
}

static void
draw_handles (HonbuSketch *sketch, cairo_t *cr, const HonbuViewport *view, gboolean midpoints)
{
  double radius = HANDLE_RADIUS * (midpoints ? 0.6 : 1);
  guint n_vertices = 0;
  HonbuPoint drawn = { INFINITY, INFINITY };
  HonbuPoint point;

  honbu_sketch_get_vertices (sketch, &n_vertices);
  for (guint i = 0; i < n_vertices; i++)
    {
      /* A boundary has hundreds, which would hide it. */
      if (!locate_handle (sketch, view, i, midpoints, &point)
          || (n_vertices > MANY_HANDLES
              && hypot (point.x - drawn.x, point.y - drawn.y) < MIN_SPLIT_PIXELS))
        continue;

      drawn = point;

      if (honbu_sketch_get_shape (sketch) == HONBU_SHAPE_POINT)
        {
          cairo_arc (cr, point.x, point.y, 2.5 * radius, 0, 2 * G_PI);
          honbu_paint_cased_stroke (cr, HONBU_SELECTION_COLOUR, 3, FALSE);
        }

      cairo_arc (cr, point.x, point.y, radius, 0, 2 * G_PI);
      honbu_paint_set_colour (cr, midpoints ? 0xFFFFFF : HONBU_SELECTION_COLOUR, 1);
      cairo_fill_preserve (cr);
      honbu_paint_set_colour (cr, midpoints ? HONBU_SELECTION_COLOUR : 0xFFFFFF, 1);
      cairo_set_line_width (cr, 2);
      cairo_stroke (cr);
    }
}

static void
honbu_marks_layer_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HonbuMarksLayer *self = HONBU_MARKS_LAYER (widget);
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self));

  if (self->selection == NULL && self->sketch == NULL && self->pins == NULL && self->place == NULL
      && self->proposals == NULL)
    return;

  g_autoptr (cairo_t) cr = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) view.width, (float) view.height));

  honbu_paint_set_sprite_scale (cr, gtk_widget_get_scale_factor (widget));

  for (guint i = 0; self->pins != NULL && i < self->pins->len; i++)
    {
      HonbuPoint point = honbu_viewport_project (&view,
                                                 g_array_index (self->pins, HonbuPosition, i));

      if (is_in_sight (&view, point))
        honbu_paint_pin (cr, point, i + 1);
    }

  if (self->sketch != NULL)
    draw_sketch_outline (self->sketch, cr, &view);
  draw_proposals (self, cr, &view);
  if (self->sketch != NULL)
    {
      draw_handles (self->sketch, cr, &view, TRUE);
      draw_handles (self->sketch, cr, &view, FALSE);
    }
  else if (self->selection != NULL && self->pins == NULL)
    draw_selection (self, cr, &view);
  if (self->sketch == NULL)
    draw_rivals (self, cr, &view);
  if (self->place != NULL)
    draw_place (self->place, cr, &view);
}

static void
honbu_marks_layer_finalize (GObject *object)
{
  HonbuMarksLayer *self = HONBU_MARKS_LAYER (object);

  g_clear_pointer (&self->selection, honbu_geometry_unref);
  g_clear_pointer (&self->rivals[0], honbu_geometry_unref);
  g_clear_pointer (&self->rivals[1], honbu_geometry_unref);
  g_clear_pointer (&self->pins, g_array_unref);
  g_clear_pointer (&self->proposals, g_ptr_array_unref);
  g_clear_pointer (&self->place, honbu_place_free);
  g_clear_object (&self->sketch);
  G_OBJECT_CLASS (honbu_marks_layer_parent_class)->finalize (object);
}

static void
honbu_marks_layer_class_init (HonbuMarksLayerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_marks_layer_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = honbu_marks_layer_snapshot;
}

static void
honbu_marks_layer_init (HonbuMarksLayer *self)
{
}

HonbuMarksLayer *
honbu_marks_layer_new (ShumateViewport *viewport)
{
  HonbuMarksLayer *self = g_object_new (HONBU_TYPE_MARKS_LAYER, "viewport", viewport, NULL);

  g_signal_connect_object (viewport, "notify", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  return self;
}

void
honbu_marks_layer_set_selection (HonbuMarksLayer *self,
                                 HonbuGeometry *geometry,
                                 const HonbuStyle *style)
{
  g_autoptr (HonbuGeometry) previous = self->selection;

  self->selection = honbu_geometry_ref (geometry);
  self->selection_style = style;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
honbu_marks_layer_set_sketch (HonbuMarksLayer *self, HonbuSketch *sketch)
{
  if (self->sketch != NULL)
    g_signal_handlers_disconnect_by_data (self->sketch, self);

  g_set_object (&self->sketch, sketch);
  if (sketch != NULL)
    g_signal_connect_object (sketch, "changed", G_CALLBACK (gtk_widget_queue_draw), self,
                             G_CONNECT_SWAPPED);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
honbu_marks_layer_set_place (HonbuMarksLayer *self, const HonbuPlace *place_or_null)
{
  g_clear_pointer (&self->place, honbu_place_free);
  self->place = place_or_null != NULL ? honbu_place_copy (place_or_null) : NULL;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
honbu_marks_layer_set_pins (HonbuMarksLayer *self, GArray *pins)
{
  g_autoptr (GArray) previous = self->pins;

  self->pins = pins != NULL ? g_array_ref (pins) : NULL;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
honbu_marks_layer_set_proposals (HonbuMarksLayer *self, GPtrArray *geometries)
{
  g_autoptr (GPtrArray) previous = self->proposals;

  self->proposals = geometries != NULL ? g_ptr_array_ref (geometries) : NULL;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
honbu_marks_layer_find_pin (HonbuMarksLayer *self,
                            HonbuPoint pixel,
                            guint *index,
                            HonbuPoint *cross)
{
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self));

  for (*index = self->pins != NULL ? self->pins->len : 0; (*index)-- > 0;)
    {
      *cross = honbu_viewport_project (&view, g_array_index (self->pins, HonbuPosition, *index));
      if (honbu_paint_pin_covers (*cross, pixel))
        return TRUE;
    }
  return FALSE;
}

gboolean
honbu_marks_layer_set_rivals (HonbuMarksLayer *self, HonbuGeometry *first, HonbuGeometry *second)
{
  if (honbu_geometry_equal (first, self->rivals[0])
      && honbu_geometry_equal (second, self->rivals[1]))
    return FALSE;

  g_clear_pointer (&self->rivals[0], honbu_geometry_unref);
  g_clear_pointer (&self->rivals[1], honbu_geometry_unref);
  self->rivals[0] = honbu_geometry_ref (first);
  self->rivals[1] = honbu_geometry_ref (second);
  gtk_widget_queue_draw (GTK_WIDGET (self));
  return TRUE;
}

HonbuSketch *
honbu_marks_layer_get_sketch (HonbuMarksLayer *self)
{
  return self->sketch;
}

gboolean
honbu_marks_layer_find_handle (HonbuMarksLayer *self,
                               HonbuPoint pixel,
                               gboolean midpoints,
                               guint *index)
{
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self));
  double nearest = HANDLE_REACH;
  guint n_vertices = 0;
  HonbuPoint point;

  if (self->sketch != NULL)
    honbu_sketch_get_vertices (self->sketch, &n_vertices);

  for (guint i = 0; i < n_vertices; i++)
    if (locate_handle (self->sketch, &view, i, midpoints, &point)
        && honbu_point_get_distance (point, pixel) < nearest)
      {
        nearest = honbu_point_get_distance (point, pixel);
        *index = i;
      }
  return nearest < HANDLE_REACH;
}
