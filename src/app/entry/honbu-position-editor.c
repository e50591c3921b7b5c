/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-position-editor.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "model/honbu-text.h"

struct _HonbuPositionEditor
{
  GtkBox parent_instance;

  GtkToggleButton *point_button;
  GtkToggleButton *line_button;
  GtkToggleButton *area_button;
  GtkEditable *coordinates;
  GtkLabel *hint;
  GtkWidget *offer_button;

  HonbuSketch *sketch;
  gboolean updating; /* widgets are following the sketch */
  gboolean typing;   /* the coordinates differ from the sketch */
  gboolean typed;
};

G_DEFINE_FINAL_TYPE (HonbuPositionEditor, honbu_position_editor, GTK_TYPE_BOX)

static guint typed_signal;
static guint words_typed_signal;
static guint offer_taken_signal;

static void
show_hint (HonbuPositionEditor *self, const char *text, gboolean is_problem)
{
  gtk_label_set_text (self->hint, text);
  gtk_widget_hide (self->offer_button);
  honbu_ui_set_style_class (GTK_WIDGET (self->hint), "error", is_problem);
  honbu_ui_set_style_class (GTK_WIDGET (self->hint), "note", !is_problem);
}

static const char *
get_advice (HonbuShape shape, guint n_vertices)
{
  if (shape == HONBU_SHAPE_POINT && n_vertices == 0)
    return _("Click the map, or leave it for later.");
  if (shape == HONBU_SHAPE_POINT)
    return _("Click the map or drag the point to move it.");
  return _("Click the map to add points, or type each and press Enter. Drag one to move it; right-click to remove it.");
}

static void
sketch_changed_cb (HonbuPositionEditor *self)
{
  GtkToggleButton *buttons[] = { self->point_button, self->line_button, self->area_button };
  HonbuShape shape = honbu_sketch_get_shape (self->sketch);
  guint n_vertices = 0;
  const HonbuVertex *vertices = honbu_sketch_get_vertices (self->sketch, &n_vertices);
  g_autofree char *text = shape == HONBU_SHAPE_POINT && n_vertices == 1
                              ? honbu_describe_position (vertices[0].position)
                              : g_strdup ("");

  self->updating = TRUE;
  gtk_toggle_button_set_active (buttons[shape], TRUE);
  gtk_editable_set_text (self->coordinates, text);
  self->updating = FALSE;
  self->typing = FALSE;
  self->typed = FALSE;

  gtk_widget_action_set_enabled (GTK_WIDGET (self), "position.undo",
                                 honbu_sketch_can_undo (self->sketch));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "position.redo",
                                 honbu_sketch_can_redo (self->sketch));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "position.clear", n_vertices > 0);
  show_hint (self, get_advice (shape, n_vertices), FALSE);
}

static void
shape_toggled_cb (HonbuPositionEditor *self, GtkToggleButton *button)
{
  if (self->updating || !gtk_toggle_button_get_active (button))
    return;

  if (button == self->point_button)
    honbu_sketch_set_shape (self->sketch, HONBU_SHAPE_POINT);
  else
    honbu_sketch_set_shape (self->sketch,
                            button == self->line_button ? HONBU_SHAPE_LINE : HONBU_SHAPE_AREA);
}

static void
coordinates_changed_cb (HonbuPositionEditor *self)
{
  self->typing = !self->updating;
}

/* In Japan the longitude is the larger number, so either order will do. */
static gboolean
apply_coordinates (HonbuPositionEditor *self)
{
  g_autofree char *text = honbu_text_clean (gtk_editable_get_text (self->coordinates));
  double numbers[2] = { 0 };

  if (!self->typing)
    return TRUE;

  if (text == NULL)
    {
      self->typing = FALSE;
      if (honbu_sketch_get_shape (self->sketch) == HONBU_SHAPE_POINT)
        honbu_sketch_clear (self->sketch);
      return TRUE;
    }

  gboolean parsed = honbu_text_to_numbers (text, numbers, G_N_ELEMENTS (numbers));
  HonbuPosition position = fabs (numbers[0]) > 90 ? (HonbuPosition){ numbers[0], numbers[1] }
                                                  : (HonbuPosition){ numbers[1], numbers[0] };
  g_autoptr (HonbuGeometry) point = parsed ? honbu_geometry_new_point (position, NULL) : NULL;

  gboolean understood = FALSE;

  if (point == NULL)
    {
      g_signal_emit (self, words_typed_signal, 0, text, &understood);
      if (!understood)
        show_hint (
            self,
            _("Type a latitude and longitude in degrees, such as 37.39, 136.90, or a place, and choose it with ↓"),
               TRUE);
      return understood;
    }

  honbu_sketch_add (self->sketch, position);
  self->typed = TRUE;
  g_signal_emit (self, typed_signal, 0);
  return TRUE;
}

static void
offer_clicked_cb (HonbuPositionEditor *self)
{
  g_signal_emit (self, offer_taken_signal, 0);
}

static void
step_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuSketch *sketch = HONBU_POSITION_EDITOR (widget)->sketch;

  if (g_str_equal (name, "position.undo"))
    honbu_sketch_undo (sketch);
  else if (g_str_equal (name, "position.redo"))
    honbu_sketch_redo (sketch);
  else
    honbu_sketch_clear (sketch);
}

static void
honbu_position_editor_finalize (GObject *object)
{
  g_clear_object (&HONBU_POSITION_EDITOR (object)->sketch);
  G_OBJECT_CLASS (honbu_position_editor_parent_class)->finalize (object);
}

static void
honbu_position_editor_class_init (HonbuPositionEditorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_position_editor_finalize;
  typed_signal = g_signal_new ("typed", HONBU_TYPE_POSITION_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                               NULL, NULL, G_TYPE_NONE, 0);
  words_typed_signal = g_signal_new ("words-typed", HONBU_TYPE_POSITION_EDITOR, G_SIGNAL_RUN_LAST,
                                     0, g_signal_accumulator_true_handled, NULL, NULL,
                                     G_TYPE_BOOLEAN, 1, G_TYPE_STRING);
  offer_taken_signal = g_signal_new ("offer-taken", HONBU_TYPE_POSITION_EDITOR, G_SIGNAL_RUN_LAST,
                                     0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("position-editor"));
  gtk_widget_class_bind_template_child (widget_class, HonbuPositionEditor, point_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuPositionEditor, line_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuPositionEditor, area_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuPositionEditor, coordinates);
  gtk_widget_class_bind_template_child (widget_class, HonbuPositionEditor, hint);
  gtk_widget_class_bind_template_child (widget_class, HonbuPositionEditor, offer_button);
  gtk_widget_class_bind_template_callback (widget_class, offer_clicked_cb);
  gtk_widget_class_bind_template_callback (widget_class, shape_toggled_cb);
  gtk_widget_class_bind_template_callback (widget_class, coordinates_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, apply_coordinates);
  gtk_widget_class_install_action (widget_class, "position.undo", NULL, step_action);
  gtk_widget_class_install_action (widget_class, "position.redo", NULL, step_action);
  gtk_widget_class_install_action (widget_class, "position.clear", NULL, step_action);
}

static void
honbu_position_editor_init (HonbuPositionEditor *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_position_editor_set_sketch (HonbuPositionEditor *self, HonbuSketch *sketch)
{
  g_set_object (&self->sketch, sketch);
  g_signal_connect_object (sketch, "changed", G_CALLBACK (sketch_changed_cb), self,
                           G_CONNECT_SWAPPED);
  sketch_changed_cb (self);
}

GtkEntry *
honbu_position_editor_get_entry (HonbuPositionEditor *self)
{
  return GTK_ENTRY (self->coordinates);
}

char *
honbu_position_editor_dup_words (HonbuPositionEditor *self)
{
  const char *text = gtk_editable_get_text (self->coordinates);
  double numbers[2];

  return self->typing && !honbu_text_to_numbers (text, numbers, G_N_ELEMENTS (numbers))
             ? honbu_text_clean (text)
             : NULL;
}

void
honbu_position_editor_show_note (HonbuPositionEditor *self,
                                 const char *note_or_null,
                                 gboolean has_offer)
{
  guint n_vertices = 0;

  if (gtk_widget_has_css_class (GTK_WIDGET (self->hint), "error"))
    return;

  honbu_sketch_get_vertices (self->sketch, &n_vertices);
  show_hint (self,
             note_or_null != NULL ? note_or_null
                                  : get_advice (honbu_sketch_get_shape (self->sketch), n_vertices),
             FALSE);
  gtk_widget_set_visible (self->offer_button, has_offer);
}

gboolean
honbu_position_editor_read (HonbuPositionEditor *self, HonbuGeometry **geometry)
{
  g_autoptr (GError) error = NULL;

  if (apply_coordinates (self) && honbu_sketch_to_geometry (self->sketch, geometry, &error))
    return TRUE;
  if (error != NULL)
    show_hint (self, error->message, TRUE);
  return FALSE;
}

gboolean
honbu_position_editor_was_typed (HonbuPositionEditor *self)
{
  return self->typed || self->typing;
}
