/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-map-input.h"

#include "app/map/honbu-painted-layer.h"

#define CLICK_SLOP 5

typedef struct
{
  HonbuMarksLayer *marks;
  HonbuMapListener listener;
  gpointer user_data;

  HonbuPoint pressed_at;
  gboolean pressed;
  gboolean moved;
  gboolean holding;    /* a vertex */
  gboolean step_begun; /* this drag has an undo step already */
  guint vertex;

  gboolean holding_pin;
  guint pin;
  HonbuPoint pin_cross; /* where it was when it was taken hold of */
} Input;

static HonbuPoint
get_event_pixel (GtkWidget *widget, GdkEvent *event)
{
  GtkNative *native = gtk_widget_get_native (widget);
  HonbuPoint on_surface = { 0 };
  HonbuPoint offset = { 0 };
  HonbuPoint pixel = { 0 };

  gdk_event_get_position (event, &on_surface.x, &on_surface.y);
  gtk_native_get_surface_transform (native, &offset.x, &offset.y);
  gtk_widget_translate_coordinates (GTK_WIDGET (native), widget, on_surface.x - offset.x,
                                    on_surface.y - offset.y, &pixel.x, &pixel.y);
  return pixel;
}

static HonbuPosition
unproject (const Input *input, HonbuPoint pixel)
{
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (input->marks));

  return honbu_viewport_unproject (&view, pixel);
}

static gboolean
press (Input *input, HonbuPoint pixel, guint button)
{
  HonbuSketch *sketch = honbu_marks_layer_get_sketch (input->marks);
  gboolean on_vertex = honbu_marks_layer_find_handle (input->marks, pixel, FALSE, &input->vertex);

  gboolean on_pin = honbu_marks_layer_find_pin (input->marks, pixel, &input->pin,
                                                &input->pin_cross);

  if (button == GDK_BUTTON_SECONDARY && on_vertex)
    honbu_sketch_remove (sketch, input->vertex);
  else if (button == GDK_BUTTON_SECONDARY && on_pin)
    input->listener.pin_removed (input->user_data, input->pin);
  if (button != GDK_BUTTON_PRIMARY)
    return GDK_EVENT_PROPAGATE;

  input->step_begun = !on_vertex
                      && honbu_marks_layer_find_handle (input->marks, pixel, TRUE, &input->vertex);
  if (input->step_begun)
    honbu_sketch_insert_after (sketch, input->vertex++, unproject (input, pixel));

  input->pressed_at = pixel;
  input->pressed = TRUE;
  input->moved = FALSE;
  input->holding_pin = on_pin;
  input->holding = on_vertex || on_pin || input->step_begun;
  return input->holding;
}

static gboolean
move (Input *input, HonbuPoint pixel, gboolean is_last)
{
  HonbuSketch *sketch = honbu_marks_layer_get_sketch (input->marks);
  guint n_vertices = 0;

  input->moved |= honbu_point_get_distance (pixel, input->pressed_at) > CLICK_SLOP;
  if (sketch != NULL)
    honbu_sketch_get_vertices (sketch, &n_vertices);

  if (input->holding_pin && input->moved)
    input->listener.pin_moved (
        input->user_data, input->pin,
        unproject (input, (HonbuPoint){ input->pin_cross.x + pixel.x - input->pressed_at.x,
                                        input->pin_cross.y + pixel.y - input->pressed_at.y }),
        is_last);

  /* An undo in mid-drag may have taken the vertex away. */
  if (input->holding && input->moved && input->vertex < n_vertices)
    {
      honbu_sketch_move (sketch, input->vertex, unproject (input, pixel), input->step_begun);
      input->step_begun = TRUE;
    }
  return input->holding;
}

static gboolean
release (Input *input, HonbuPoint pixel)
{
  gboolean held = move (input, pixel, TRUE);
  HonbuSketch *sketch = honbu_marks_layer_get_sketch (input->marks);
  gboolean is_click = input->pressed && !input->moved && !held;

  input->pressed = FALSE;
  input->holding = FALSE;
  input->holding_pin = FALSE;
  if (is_click && sketch != NULL)
    honbu_sketch_add (sketch, unproject (input, pixel));
  else if (is_click)
    input->listener.clicked (input->user_data, pixel);
  return held;
}

/* Raw events, because the map's own gestures claim every press from ours. */
static gboolean
event_cb (GtkEventController *controller, GdkEvent *event, gpointer user_data)
{
  GtkWidget *map = gtk_event_controller_get_widget (controller);

  switch (gdk_event_get_event_type (event))
    {
    case GDK_BUTTON_PRESS:
      return press (user_data, get_event_pixel (map, event), gdk_button_event_get_button (event));
    case GDK_TOUCH_BEGIN:
      return press (user_data, get_event_pixel (map, event), GDK_BUTTON_PRIMARY);
    case GDK_MOTION_NOTIFY:
    case GDK_TOUCH_UPDATE:
      return move (user_data, get_event_pixel (map, event), FALSE);
    case GDK_BUTTON_RELEASE:
    case GDK_TOUCH_END:
      return release (user_data, get_event_pixel (map, event));
    default:
      return GDK_EVENT_PROPAGATE;
    }
}

static void
free_input (gpointer input, GClosure *closure)
{
  g_free (input);
}

void
honbu_map_input_attach (ShumateMap *map,
                        HonbuMarksLayer *marks,
                        const HonbuMapListener *listener,
                        gpointer user_data)
{
  GtkEventController *controller = gtk_event_controller_legacy_new ();
  Input input = { marks, *listener, user_data };

  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  g_signal_connect_data (controller, "event", G_CALLBACK (event_cb),
                         g_memdup2 (&input, sizeof input), free_input, 0);
  gtk_widget_add_controller (GTK_WIDGET (map), controller);
}
