/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/hazards/honbu-spot-card.h"

#include <glib/gi18n.h>

#include "app/hazards/honbu-zone-legend.h"
#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "render/honbu-spot.h"

#define MAX_ROWS 30
#define TEXT_WIDTH 220

struct _HonbuSpotCard
{
  GtkBox parent_instance;

  GtkLabel *position;
  GtkBox *findings;
  GtkLabel *nothing;

  HonbuConsole *console;
  GtkWidget *mark;
  GCancellable *cancellable; /* NULL while no spot is chosen */
  HonbuPosition spot;
  gboolean on_record;
};

typedef struct
{
  HonbuFilter filter;
  HonbuPosition spot;
  HonbuReach reach;
  GCancellable *cancellable;
  GPtrArray *findings;
} Question;

G_DEFINE_FINAL_TYPE (HonbuSpotCard, honbu_spot_card, GTK_TYPE_BOX)

static void ask (HonbuSpotCard *self, HonbuReach reach);

static void
question_free (gpointer data)
{
  Question *question = data;

  g_clear_pointer (&question->findings, g_ptr_array_unref);
  g_object_unref (question->cancellable);
  g_free (question);
}

static gboolean
inspect_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Question *question = data;

  question->findings = honbu_spot_inspect (store, &question->filter, question->spot,
                                           question->reach, question->cancellable, error);
  return question->findings != NULL;
}

static void
draw_colour_cb (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer colour)
{
  honbu_paint_set_colour (cr, GPOINTER_TO_UINT (colour), 1);
  cairo_paint (cr);
}

static GtkWidget *
new_sample (const HonbuFinding *finding)
{
  if (finding->unknown)
    return g_object_new (GTK_TYPE_IMAGE, "icon-name", "dialog-question-symbolic", "width-request",
                         26, NULL);

  GtkWidget *sample = honbu_zone_legend_new_sample (finding->style);

  if (finding->zone == NULL)
    gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (sample), draw_colour_cb,
                                    GUINT_TO_POINTER (finding->colour), NULL);
  return sample;
}

/* That of a zone opens its record. */
static GtkWidget *
new_row (const HonbuFinding *finding)
{
  GtkBox *row = g_object_new (GTK_TYPE_BOX, "spacing", 8, NULL);
  GtkBox *lines = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                                TRUE, NULL);
  const char *const texts[] = { finding->summary, finding->source, finding->caveat };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    if (texts[i] != NULL)
      {
        GtkWidget *label = honbu_ui_new_label (texts[i], i == 0 ? "heading" : "note");

        g_object_set (label, "width-request", TEXT_WIDTH, "max-width-chars", 1, NULL);
        gtk_box_append (lines, label);
      }

  gtk_widget_add_css_class (GTK_WIDGET (row), "finding");
  gtk_box_append (row, new_sample (finding));
  gtk_box_append (row, GTK_WIDGET (lines));
  if (finding->zone == NULL)
    return GTK_WIDGET (row);

  return g_object_new (GTK_TYPE_BUTTON, "child", row, "has-frame", FALSE, "action-target",
                       g_variant_new_string (finding->zone->id), "action-name", "desk.show-record",
                       NULL);
}

static gboolean
has_hazard_maps (HonbuSpotCard *self)
{
  const HonbuTally *tally = honbu_console_get_tally (self->console);

  return honbu_overlays_get_rasters (honbu_console_get_overlays (self->console))->len > 0
         || (tally != NULL && honbu_tally_get_theme (tally, honbu_theme_get_zones ()) > 0);
}

static void
answered_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuSpotCard *self = HONBU_SPOT_CARD (widget);
  const Question *question = data;

  if (g_cancellable_is_cancelled (question->cancellable))
    return;

  guint count = error == NULL ? question->findings->len : 0;
  gboolean shown = error != NULL || count > 0 || (!self->on_record && has_hazard_maps (self));
  g_autofree char *position = honbu_describe_position (self->spot);
  const char *nothing =
      error != NULL ? error->message
                    : _("No hazard map in this workspace covers it. That does not make it safe.");

  honbu_ui_empty_box (self->findings);
  for (guint i = 0; i < MIN (count, MAX_ROWS); i++)
    gtk_box_append (self->findings, new_row (g_ptr_array_index (question->findings, i)));
  honbu_ui_set_optional_label (self->nothing, count == 0 ? nothing : NULL);
  gtk_label_set_text (self->position, position);
  shumate_location_set_location (SHUMATE_LOCATION (self->mark), self->spot.lat, self->spot.lon);
  gtk_widget_set_opacity (self->mark, shown ? 1 : 0);
  gtk_widget_set_visible (widget, shown);

  if (question->reach == HONBU_REACH_KEPT
      && honbu_overlays_get_rasters (honbu_console_get_overlays (self->console))->len > 0)
    ask (self, HONBU_REACH_NETWORK);
}

static void
stop_asking (HonbuSpotCard *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
}

/* What is at hand is shown first, and then what the servers say. */
static void
ask (HonbuSpotCard *self, HonbuReach reach)
{
  stop_asking (self);
  self->cancellable = g_cancellable_new ();

  Question question = { *honbu_console_get_filter (self->console), self->spot, reach,
                        g_object_ref (self->cancellable) };

  honbu_ui_run (GTK_WIDGET (self), self->console, inspect_job,
                g_memdup2 (&question, sizeof question), question_free, answered_cb);
}

static void
console_changed_cb (HonbuSpotCard *self)
{
  if (self->cancellable != NULL && gtk_widget_get_visible (GTK_WIDGET (self)))
    ask (self, HONBU_REACH_NETWORK);
}

static void
honbu_spot_card_unroot (GtkWidget *widget)
{
  stop_asking (HONBU_SPOT_CARD (widget));
  GTK_WIDGET_CLASS (honbu_spot_card_parent_class)->unroot (widget);
}

static void
honbu_spot_card_finalize (GObject *object)
{
  g_clear_object (&HONBU_SPOT_CARD (object)->console);
  G_OBJECT_CLASS (honbu_spot_card_parent_class)->finalize (object);
}

static void
honbu_spot_card_class_init (HonbuSpotCardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_spot_card_finalize;
  widget_class->unroot = honbu_spot_card_unroot;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("spot-card"));
  gtk_widget_class_bind_template_child (widget_class, HonbuSpotCard, position);
  gtk_widget_class_bind_template_child (widget_class, HonbuSpotCard, findings);
  gtk_widget_class_bind_template_child (widget_class, HonbuSpotCard, nothing);
  gtk_widget_class_bind_template_callback (widget_class, honbu_spot_card_dismiss);
}

static void
honbu_spot_card_init (HonbuSpotCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_spot_card_attach (HonbuSpotCard *self, HonbuConsole *console, ShumateMap *map)
{
  ShumateMarkerLayer *layer = shumate_marker_layer_new (shumate_map_get_viewport (map));

  self->console = g_object_ref (console);
  self->mark = g_object_new (SHUMATE_TYPE_MARKER, "opacity", 0.0, NULL);
  gtk_widget_add_css_class (self->mark, "spot-mark");
  gtk_widget_set_can_target (GTK_WIDGET (layer), FALSE);
  shumate_marker_layer_add_marker (layer, SHUMATE_MARKER (self->mark));
  shumate_map_add_layer (map, SHUMATE_LAYER (layer));
  g_signal_connect_object (console, "changed", G_CALLBACK (console_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

void
honbu_spot_card_inspect (HonbuSpotCard *self, HonbuPosition position, gboolean on_record)
{
  self->spot = position;
  self->on_record = on_record;
  ask (self, HONBU_REACH_KEPT);
}

void
honbu_spot_card_dismiss (HonbuSpotCard *self)
{
  stop_asking (self);
  gtk_widget_set_opacity (self->mark, 0);
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}
