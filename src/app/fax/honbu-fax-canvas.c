/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-fax-canvas.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/fax/honbu-page-view.h"
#include "app/honbu-ui.h"

#define ZOOM_FACTOR 1.6

/* A pin is judged by eye, to about this part of the map's height. */
#define PIN_PRECISION (1.0 / 30)

/* The map shows this many times a mark's precision round it, which is some 5 cm of the page. */
#define SURROUNDINGS 25

struct _HonbuFaxCanvas
{
  AdwBin parent_instance;

  HonbuPageView *view;
  GtkLabel *status;
  GtkWidget *bar;
  GtkWidget *turn_buttons;
  GtkToggleButton *original_button;
  GtkWidget *opacity_scale;
  GtkAdjustment *opacity;

  HonbuFaxReview *review;
  HonbuMapView *map;
  gboolean unframed; /* the map has not been turned to this page yet */
  guint frames_to_wait;
};

G_DEFINE_FINAL_TYPE (HonbuFaxCanvas, honbu_fax_canvas, ADW_TYPE_BIN)

static const HonbuOpenFax *
get_open (HonbuFaxCanvas *self)
{
  return gtk_widget_get_mapped (GTK_WIDGET (self)) ? honbu_fax_review_get (self->review) : NULL;
}

/* One that has no position keeps its number, as a mark of no points. */
static GArray *
find_on_page (const GPtrArray *shapes, const HonbuPage *page, const HonbuRegistration *registration)
{
  GArray *marks = honbu_marks_new ();

  for (guint i = 0; i < shapes->len; i++)
    {
      const HonbuGeometry *shape = g_ptr_array_index (shapes, i);
      guint count = shape != NULL ? shape->paths[0].length : 0;
      g_autofree HonbuPoint *pixels = g_new (HonbuPoint, count);

      for (guint j = 0; j < count; j++)
        pixels[j] = honbu_registration_find (registration, page, shape->positions[j]);
      honbu_marks_add (marks, shape != NULL ? shape->shape : HONBU_SHAPE_POINT, pixels, count);
    }
  return marks;
}

static void
show_marks (HonbuFaxCanvas *self, const HonbuOpenFax *open)
{
  const HonbuRegistration *registration = honbu_fax_review_get_registration (self->review);
  g_autoptr (GPtrArray) shapes = open != NULL ? honbu_fax_review_list_shapes (self->review) : NULL;
  HonbuGeometry *begun = NULL;

  if (open != NULL && open->new_mark != NULL
      && honbu_sketch_to_geometry (open->new_mark, &begun, NULL))
    g_ptr_array_add (shapes, begun);

  g_autoptr (GArray) marks = open != NULL && registration != NULL
                                     && open->tool != HONBU_FAX_TOOL_MATCH
                                 ? find_on_page (shapes, open->clean, registration)
                                 : NULL;

  honbu_page_view_set_marks (self->view, marks);
  honbu_map_view_set_proposals (self->map, shapes);
}

/* The map takes an empty array of pins to mean that a click picks a place. */
static void
show_pins (HonbuFaxCanvas *self, const HonbuOpenFax *open)
{
  gboolean editing = open != NULL && honbu_fax_review_can_edit (self->review);
  gboolean matching = editing && open->tool == HONBU_FAX_TOOL_MATCH;
  g_autoptr (GArray) none = editing && open->tool == HONBU_FAX_TOOL_PIN
                                ? g_array_new (FALSE, FALSE, sizeof (HonbuPosition))
                                : NULL;

  honbu_page_view_set_pins (self->view, matching ? honbu_placer_get_pixels (open->placer) : NULL);
  honbu_map_view_set_pins (self->map, matching ? honbu_placer_get_positions (open->placer) : none);
}

static void
frame_marks (HonbuFaxCanvas *self)
{
  const HonbuOpenFax *open = get_open (self);
  const HonbuRegistration *registration = honbu_fax_review_get_registration (self->review);
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;
  HonbuSheetCode code;

  if (open == NULL)
    return;

  for (guint i = 0; open->proposals != NULL && i < open->proposals->len; i++)
    {
      const HonbuRecord *proposal = g_ptr_array_index (open->proposals, i);

      if (proposal->geometry == NULL)
        continue;

      HonbuBounds around = honbu_bounds_around (
          honbu_geometry_get_anchor (proposal->geometry),
          proposal->precision_m * (proposal->placement == HONBU_PLACEMENT_FAX ? SURROUNDINGS : 2));

      honbu_bounds_extend (&bounds, &around);
      honbu_bounds_extend (&bounds, &proposal->geometry->bounds);
    }

  if (bounds.west > bounds.east && registration != NULL)
    bounds = honbu_registration_get_bounds (registration, open->clean);
  if (bounds.west > bounds.east && honbu_fax_get_code (open->fax, &code))
    bounds = honbu_sheet_code_get_bounds (&code);
  if (bounds.west <= bounds.east)
    honbu_map_view_show_bounds (self->map, &bounds);
}

/* The map is framed once it has been laid out again, since a sheet's notes take room from it. */
static gboolean
tick_cb (GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  HonbuFaxCanvas *self = HONBU_FAX_CANVAS (widget);

  if (--self->frames_to_wait > 0)
    return G_SOURCE_CONTINUE;

  frame_marks (self);
  return G_SOURCE_REMOVE;
}

static void
update (HonbuFaxCanvas *self)
{
  if (self->review == NULL)
    return;

  const HonbuOpenFax *open = get_open (self);
  const HonbuRegistration *registration = open != NULL
                                              ? honbu_fax_review_get_registration (self->review)
                                              : NULL;
  HonbuPage *page = NULL;
  const char *status = NULL;

  if (open != NULL)
    {
      page = gtk_toggle_button_get_active (self->original_button) ? open->original : open->clean;
      status = honbu_fax_review_is_loading (self->review) ? _("Reading the page…") : open->problem;
    }

  honbu_page_view_set_page (self->view, page);
  honbu_ui_set_optional_label (self->status, status);
  honbu_map_view_set_overlay (self->map, registration != NULL ? page : NULL, registration);
  honbu_map_view_set_overlay_opacity (self->map, gtk_adjustment_get_value (self->opacity));
  gtk_widget_set_sensitive (self->bar, page != NULL);
  gtk_widget_set_sensitive (self->opacity_scale, registration != NULL);
  gtk_widget_set_sensitive (self->turn_buttons, honbu_fax_review_can_edit (self->review));
  show_marks (self, open);
  show_pins (self, open);

  if (self->unframed && page != NULL && !honbu_fax_review_is_held_up (self->review))
    {
      if (self->frames_to_wait == 0)
        gtk_widget_add_tick_callback (GTK_WIDGET (self), tick_cb, NULL, NULL);
      self->frames_to_wait = 2;
      self->unframed = FALSE;
    }
}

static void
loaded_cb (HonbuFaxCanvas *self)
{
  const HonbuRecord *fax = honbu_fax_review_get (self->review)->fax;

  self->unframed = TRUE;
  update (self);

  /* A sketch has to be read. One that has points is shown whole, with all of them. */
  if (honbu_fax_get_reading (fax) == HONBU_FAX_SKETCH && honbu_record_get (fax, "points") == NULL)
    honbu_page_view_fill_width (self->view);
}

static void
page_picked_cb (HonbuFaxCanvas *self, double x, double y)
{
  honbu_fax_review_pick_pixel (self->review, (HonbuPoint){ x, y });
}

static void
map_picked_cb (HonbuFaxCanvas *self, double lon, double lat)
{
  HonbuBounds view = honbu_map_view_get_bounds (self->map);
  double height_m = honbu_position_get_distance ((HonbuPosition){ lon, view.south },
                                                 (HonbuPosition){ lon, view.north });

  honbu_fax_review_pick_position (self->review, (HonbuPosition){ lon, lat },
                                  ceil (height_m * PIN_PRECISION));
}

static void
pin_moved_cb (HonbuFaxCanvas *self,
              guint index,
              double x,
              double y,
              gboolean dropped,
              gpointer where)
{
  if (!honbu_fax_review_can_edit (self->review))
    return;

  HonbuPlacer *placer = honbu_fax_review_get (self->review)->placer;

  if (where == self->map)
    honbu_placer_move_position (placer, index, (HonbuPosition){ x, y });
  else
    honbu_placer_move_pixel (placer, index, (HonbuPoint){ x, y });
  if (dropped)
    honbu_fax_review_keep_points (self->review);
}

static void
pin_removed_cb (HonbuFaxCanvas *self, guint index)
{
  honbu_fax_review_remove_point (self->review, index);
}

static void
turn_action (GtkWidget *widget, const char *name, GVariant *degrees)
{
  honbu_fax_review_turn (HONBU_FAX_CANVAS (widget)->review, g_variant_get_int32 (degrees));
}

static void
zoom_action (GtkWidget *widget, const char *name, GVariant *steps)
{
  honbu_page_view_zoom (HONBU_FAX_CANVAS (widget)->view,
                        pow (ZOOM_FACTOR, g_variant_get_int32 (steps)));
}

static void
honbu_fax_canvas_dispose (GObject *object)
{
  HonbuFaxCanvas *self = HONBU_FAX_CANVAS (object);

  g_clear_object (&self->review);
  g_clear_object (&self->map);
  G_OBJECT_CLASS (honbu_fax_canvas_parent_class)->dispose (object);
}

static void
honbu_fax_canvas_class_init (HonbuFaxCanvasClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_fax_canvas_dispose;
  g_type_ensure (HONBU_TYPE_PAGE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("fax-canvas"));
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxCanvas, view);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxCanvas, status);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxCanvas, bar);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxCanvas, turn_buttons);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxCanvas, original_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxCanvas, opacity_scale);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxCanvas, opacity);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, page_picked_cb);
  gtk_widget_class_bind_template_callback (widget_class, pin_moved_cb);
  gtk_widget_class_bind_template_callback (widget_class, pin_removed_cb);
  gtk_widget_class_install_action (widget_class, "canvas.turn", "i", turn_action);
  gtk_widget_class_install_action (widget_class, "canvas.zoom", "i", zoom_action);
}

static void
honbu_fax_canvas_init (HonbuFaxCanvas *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_fax_canvas_attach (HonbuFaxCanvas *self, HonbuFaxReview *review, HonbuMapView *map)
{
  self->review = g_object_ref (review);
  self->map = g_object_ref (map);
  g_signal_connect_object (review, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (review, "loaded", G_CALLBACK (loaded_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (map, "picked", G_CALLBACK (map_picked_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (map, "pin-moved", G_CALLBACK (pin_moved_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (map, "pin-removed", G_CALLBACK (pin_removed_cb), self,
                           G_CONNECT_SWAPPED);
}
