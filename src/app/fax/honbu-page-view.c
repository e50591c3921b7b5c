/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-page-view.h"

#include <math.h>

#include "fax/honbu-mark.h"

#define MAX_ZOOM 12.0
#define WHEEL_FACTOR 1.25
#define CLICK_SLOP 5
#define INDICATOR_WIDTH 5

struct _HonbuPageView
{
  GtkWidget parent_instance;

  HonbuPage *page;
  GArray *pins;
  GArray *marks;
  int held; /* the pin that is being dragged, or -1 */
  gboolean dragged;

  /* Scaling a page takes too long to do for each step of such a drag. */
  cairo_surface_t *picture;
  graphene_rect_t picture_area;

  gboolean fills_width;
  double zoom;       /* 1 when the whole page fits */
  HonbuPoint centre; /* in millimetres on the sheet */
  HonbuPoint drag_start;
  HonbuPoint drag_centre;
  HonbuPoint pointer;
};

G_DEFINE_FINAL_TYPE (HonbuPageView, honbu_page_view, GTK_TYPE_WIDGET)

static guint picked_signal;
static guint pin_moved_signal;
static guint pin_removed_signal;

static HonbuPoint
get_middle (HonbuPageView *self)
{
  return (HonbuPoint){ gtk_widget_get_width (GTK_WIDGET (self)) / 2.0,
                       gtk_widget_get_height (GTK_WIDGET (self)) / 2.0 };
}

/* Pixels of the widget to a millimetre. */
static double
get_scale (HonbuPageView *self)
{
  HonbuPoint middle = get_middle (self);

  return self->zoom * 2
         * MIN (middle.x / self->page->paper_width, middle.y / self->page->paper_height);
}

static HonbuPoint
to_paper (HonbuPageView *self, HonbuPoint point)
{
  HonbuPoint middle = get_middle (self);

  return (HonbuPoint){ self->centre.x + (point.x - middle.x) / get_scale (self),
                       self->centre.y + (point.y - middle.y) / get_scale (self) };
}

static HonbuPoint
from_paper (HonbuPageView *self, HonbuPoint paper)
{
  HonbuPoint middle = get_middle (self);

  return (HonbuPoint){ middle.x + (paper.x - self->centre.x) * get_scale (self),
                       middle.y + (paper.y - self->centre.y) * get_scale (self) };
}

static HonbuPoint
from_pixel (HonbuPageView *self, const GArray *pixels, guint index)
{
  return from_paper (self,
                     honbu_page_to_paper (self->page, g_array_index (pixels, HonbuPoint, index)));
}

static int
find_pin (HonbuPageView *self, HonbuPoint point)
{
  for (guint i = self->page != NULL && self->pins != NULL ? self->pins->len : 0; i-- > 0;)
    if (honbu_paint_pin_covers (from_pixel (self, self->pins, i), point))
      return (int) i;
  return -1;
}

/* The page stays in view, and in the middle along any side on which it fits. */
static void
move_to (HonbuPageView *self, HonbuPoint centre)
{
  HonbuPoint middle = get_middle (self);
  double reach_x = MIN (middle.x / get_scale (self), self->page->paper_width / 2);
  double reach_y = MIN (middle.y / get_scale (self), self->page->paper_height / 2);

  self->fills_width = FALSE;
  self->centre.x = CLAMP (centre.x, reach_x, self->page->paper_width - reach_x);
  self->centre.y = CLAMP (centre.y, reach_y, self->page->paper_height - reach_y);
  g_clear_pointer (&self->picture, cairo_surface_destroy);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
zoom_about (HonbuPageView *self, double factor, HonbuPoint point)
{
  if (self->page == NULL)
    return;

  HonbuPoint before = to_paper (self, point);

  self->zoom = CLAMP (self->zoom * factor, 1, MAX_ZOOM);

  HonbuPoint after = to_paper (self, point);

  move_to (self, (HonbuPoint){ self->centre.x + before.x - after.x,
                               self->centre.y + before.y - after.y });
}

static void
motion_cb (HonbuPageView *self, double x, double y)
{
  self->pointer = (HonbuPoint){ x, y };
}

static gboolean
scroll_cb (HonbuPageView *self, double dx, double dy)
{
  zoom_about (self, pow (WHEEL_FACTOR, -CLAMP (dy, -1, 1)), self->pointer);
  return GDK_EVENT_STOP;
}

static void
right_click_cb (HonbuPageView *self, int n_presses, double x, double y)
{
  int index = find_pin (self, (HonbuPoint){ x, y });

  if (index >= 0)
    g_signal_emit (self, pin_removed_signal, 0, index);
}

static void
drag_begin_cb (HonbuPageView *self, double x, double y)
{
  self->held = find_pin (self, (HonbuPoint){ x, y });
  self->dragged = FALSE;
  self->drag_start = self->held >= 0 ? from_pixel (self, self->pins, (guint) self->held)
                                     : (HonbuPoint){ x, y };
  self->drag_centre = self->centre;
}

static HonbuPoint
get_dragged_pixel (HonbuPageView *self, double dx, double dy)
{
  return honbu_page_from_paper (
      self->page,
      to_paper (self, (HonbuPoint){ self->drag_start.x + dx, self->drag_start.y + dy }));
}

/* A pin stops at the edge of the page. */
static void
move_pin (HonbuPageView *self, double dx, double dy, gboolean dropped)
{
  HonbuPoint pixel = get_dragged_pixel (self, dx, dy);

  g_signal_emit (self, pin_moved_signal, 0, self->held,
                 CLAMP (pixel.x, 0.0, cairo_image_surface_get_width (self->page->image)),
                 CLAMP (pixel.y, 0.0, cairo_image_surface_get_height (self->page->image)), dropped);
}

static void
drag_update_cb (HonbuPageView *self, double dx, double dy)
{
  self->dragged |= hypot (dx, dy) > CLICK_SLOP;
  if (self->page == NULL || !self->dragged)
    return;

  if (self->held >= 0)
    move_pin (self, dx, dy, FALSE);
  else
    move_to (self, (HonbuPoint){ self->drag_centre.x - dx / get_scale (self),
                                 self->drag_centre.y - dy / get_scale (self) });
}

static void
drag_end_cb (HonbuPageView *self, double dx, double dy)
{
  if (self->page == NULL)
    return;

  HonbuPoint pixel = get_dragged_pixel (self, dx, dy);

  self->dragged |= hypot (dx, dy) > CLICK_SLOP;
  if (self->dragged && self->held >= 0)
    move_pin (self, dx, dy, TRUE);
  else if (!self->dragged && self->held < 0 && honbu_page_contains (self->page, pixel))
    g_signal_emit (self, picked_signal, 0, pixel.x, pixel.y);
}

static void
fit_to_width (HonbuPageView *self)
{
  HonbuPoint middle = get_middle (self);

  self->zoom *= 2 * middle.x / self->page->paper_width / get_scale (self);
  self->centre = (HonbuPoint){ self->page->paper_width / 2,
                               MIN (middle.y / get_scale (self), self->page->paper_height / 2) };
}

/* Like a scroll bar, so that the rest of the page is not overlooked. */
static void
draw_indicator (HonbuPageView *self, cairo_t *cr, const graphene_size_t *size)
{
  double shown = size->height / get_scale (self) / self->page->paper_height;
  double top = to_paper (self, (HonbuPoint){ 0, 0 }).y / self->page->paper_height;

  if (shown > 0.99)
    return;

  cairo_set_source_rgba (cr, 0.4, 0.4, 0.4, 0.7);
  cairo_rectangle (cr, size->width - INDICATOR_WIDTH - 1, top * size->height, INDICATOR_WIDTH,
                   shown * size->height);
  cairo_fill (cr);
}

static void
paint_picture (HonbuPageView *self, const graphene_rect_t *area)
{
  int density = gtk_widget_get_scale_factor (GTK_WIDGET (self));
  HonbuPoint origin = from_paper (self, (HonbuPoint){ 0, 0 });

  g_clear_pointer (&self->picture, cairo_surface_destroy);
  self->picture_area = *area;
  self->picture = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, (int) area->size.width * density,
                                              (int) area->size.height * density);
  cairo_surface_set_device_scale (self->picture, density, density);

  g_autoptr (cairo_t) cr = cairo_create (self->picture);

  cairo_translate (cr, origin.x, origin.y);
  cairo_scale (cr, get_scale (self), get_scale (self));
  honbu_page_paint (self->page, cr);
}

static void
draw_mark (HonbuPageView *self, cairo_t *cr, guint index)
{
  const HonbuMark *mark = &g_array_index (self->marks, HonbuMark, index);

  if (mark->points->len == 0)
    return;

  for (guint i = 0; mark->shape != HONBU_SHAPE_POINT && i < mark->points->len; i++)
    cairo_line_to (cr, from_pixel (self, mark->points, i).x, from_pixel (self, mark->points, i).y);
  honbu_paint_proposal (cr, mark->shape, from_pixel (self, mark->points, 0), index + 1);
}

static void
honbu_page_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HonbuPageView *self = HONBU_PAGE_VIEW (widget);
  graphene_rect_t area = GRAPHENE_RECT_INIT (0, 0, (float) gtk_widget_get_width (widget),
                                             (float) gtk_widget_get_height (widget));

  if (self->page == NULL || area.size.width < 1 || area.size.height < 1)
    return;

  g_autoptr (cairo_t) cr = gtk_snapshot_append_cairo (snapshot, &area);

  if (self->fills_width)
    fit_to_width (self);
  if (self->picture == NULL || !graphene_rect_equal (&area, &self->picture_area))
    paint_picture (self, &area);
  cairo_set_source_surface (cr, self->picture, 0, 0);
  cairo_paint (cr);
  draw_indicator (self, cr, &area.size);

  for (guint i = 0; self->marks != NULL && i < self->marks->len; i++)
    draw_mark (self, cr, i);
  for (guint i = 0; self->pins != NULL && i < self->pins->len; i++)
    honbu_paint_pin (cr, from_pixel (self, self->pins, i), i + 1);
}

static void
honbu_page_view_finalize (GObject *object)
{
  HonbuPageView *self = HONBU_PAGE_VIEW (object);

  g_clear_pointer (&self->page, honbu_page_unref);
  g_clear_pointer (&self->pins, g_array_unref);
  g_clear_pointer (&self->marks, g_array_unref);
  g_clear_pointer (&self->picture, cairo_surface_destroy);
  G_OBJECT_CLASS (honbu_page_view_parent_class)->finalize (object);
}

static void
honbu_page_view_class_init (HonbuPageViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_page_view_finalize;
  widget_class->snapshot = honbu_page_view_snapshot;
  picked_signal = g_signal_new ("picked", HONBU_TYPE_PAGE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 2, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
  pin_moved_signal = g_signal_new ("pin-moved", HONBU_TYPE_PAGE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 4, G_TYPE_UINT, G_TYPE_DOUBLE,
                                   G_TYPE_DOUBLE, G_TYPE_BOOLEAN);
  pin_removed_signal = g_signal_new ("pin-removed", HONBU_TYPE_PAGE_VIEW, G_SIGNAL_RUN_LAST, 0,
                                     NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  gtk_widget_class_set_css_name (widget_class, "pageview");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
honbu_page_view_init (HonbuPageView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll = gtk_event_controller_scroll_new (
      GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkGesture *right_click = gtk_gesture_click_new ();

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (right_click), GDK_BUTTON_SECONDARY);
  g_signal_connect_swapped (right_click, "pressed", G_CALLBACK (right_click_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (right_click));
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (scroll_cb), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (drag_begin_cb), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (drag_update_cb), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (drag_end_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), scroll);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "crosshair");
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}

void
honbu_page_view_set_page (HonbuPageView *self, HonbuPage *page)
{
  if (page == self->page)
    return;

  g_autoptr (HonbuPage) previous = self->page;

  /* Another picture of the same page is shown as closely as the last. */
  if (page != NULL && (previous == NULL || page->paper_width != previous->paper_width))
    {
      self->zoom = 1;
      self->centre = (HonbuPoint){ page->paper_width / 2, page->paper_height / 2 };
    }

  self->fills_width &= page != NULL;
  self->page = page != NULL ? honbu_page_ref (page) : NULL;
  g_clear_pointer (&self->picture, cairo_surface_destroy);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
honbu_page_view_set_marks (HonbuPageView *self, GArray *marks)
{
  g_autoptr (GArray) previous = self->marks;

  self->marks = marks != NULL ? g_array_ref (marks) : NULL;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
honbu_page_view_set_pins (HonbuPageView *self, GArray *pins)
{
  g_autoptr (GArray) previous = self->pins;

  self->pins = pins != NULL ? g_array_ref (pins) : NULL;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

HonbuPage *
honbu_page_view_get_page (HonbuPageView *self)
{
  return self->page;
}

void
honbu_page_view_fill_width (HonbuPageView *self)
{
  self->fills_width = TRUE;
  g_clear_pointer (&self->picture, cairo_surface_destroy);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
honbu_page_view_zoom (HonbuPageView *self, double factor)
{
  zoom_about (self, factor, get_middle (self));
}
