/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/packs/honbu-tile-dialog.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/honbu-ui.h"
#include "app/map/honbu-backgrounds.h"
#include "model/honbu-error.h"
#include "render/honbu-viewport.h"

/* The detail that is offered first keeps within this. */
#define MODEST_TILES 3000
#define STREET_ZOOM 16

struct _HonbuTileDialog
{
  AdwWindow parent_instance;

  GtkWidget *save_button;
  AdwComboRow *source;
  GtkStringList *sources;
  GtkEditable *address;
  GtkEditable *credit;
  GtkSpinButton *detail;
  GtkLabel *amount;
  GtkLabel *terms;
  GtkCheckButton *permitted;

  HonbuTileOrder order;
  guint n_services; /* the user's own address is listed after them */
};

G_DEFINE_FINAL_TYPE (HonbuTileDialog, honbu_tile_dialog, ADW_TYPE_WINDOW)

static guint ordered_signal;

static const char *
get_source (HonbuTileDialog *self)
{
  guint chosen = adw_combo_row_get_selected (self->source);

  return chosen < self->n_services ? honbu_tile_services[chosen].id
                                   : gtk_editable_get_text (self->address);
}

static void
update (HonbuTileDialog *self)
{
  gboolean own = adw_combo_row_get_selected (self->source) >= self->n_services;
  g_autofree char *explanation = NULL;
  HonbuTerms terms = honbu_tile_source_get_terms (get_source (self), &explanation);

  self->order.source = get_source (self);
  self->order.max_zoom = MAX (gtk_spin_button_get_value_as_int (self->detail),
                              self->order.min_zoom);
  self->order.permitted = gtk_check_button_get_active (self->permitted);

  g_autoptr (GError) error = NULL;
  gboolean good = honbu_tile_order_check (&self->order, &error);
  gboolean too_many = g_error_matches (error, HONBU_ERROR, HONBU_ERROR_TOO_LARGE);
  gint64 count = honbu_tile_order_count (&self->order);
  g_autofree char *amount = g_strdup_printf (
      _("Tiles: %ld · About %ld min"), (long) count,
         (long) (count / HONBU_SAVE_TILES_PER_SECOND / 60 + 1));

  gtk_widget_set_visible (GTK_WIDGET (self->address), own);
  gtk_widget_set_visible (GTK_WIDGET (self->credit), own);
  gtk_widget_set_visible (GTK_WIDGET (self->permitted), terms == HONBU_TERMS_UNKNOWN);
  gtk_label_set_text (self->amount, too_many ? error->message : amount);
  honbu_ui_set_optional_label (self->terms, *get_source (self) != '\0' ? explanation : NULL);
  honbu_ui_set_style_class (GTK_WIDGET (self->amount), "error", too_many);
  honbu_ui_set_style_class (GTK_WIDGET (self->terms), "error", terms == HONBU_TERMS_FORBID);
  gtk_widget_set_sensitive (self->save_button, good);
}

/* What was said of one address's terms does not hold for another. */
static void
address_changed_cb (HonbuTileDialog *self)
{
  gtk_check_button_set_active (self->permitted, FALSE);
  update (self);
}

static void
save_cb (HonbuTileDialog *self)
{
  HonbuPackJob *job = honbu_pack_job_new (
      HONBU_PACK_JOB_SAVE_TILES,
      (const char *const[]){ get_source (self), gtk_editable_get_text (self->credit), NULL });

  job->order = self->order;
  g_signal_emit (self, ordered_signal, 0, job);
  gtk_window_close (GTK_WINDOW (self));
}

static void
honbu_tile_dialog_class_init (HonbuTileDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  ordered_signal = g_signal_new ("ordered", HONBU_TYPE_TILE_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("tile-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, save_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, source);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, sources);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, address);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, credit);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, detail);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, amount);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, terms);
  gtk_widget_class_bind_template_child (widget_class, HonbuTileDialog, permitted);
  gtk_widget_class_bind_template_callback (widget_class, save_cb);
}

static void
honbu_tile_dialog_init (HonbuTileDialog *self)
{
  GSettings *settings = honbu_ui_get_settings ();
  g_autofree char *background = g_settings_get_string (settings, "background");
  g_autofree char *address = g_settings_get_string (settings, "tile-url");
  g_autofree char *credit = g_settings_get_string (settings, "tile-credit");
  guint chosen = 0;

  gtk_widget_init_template (GTK_WIDGET (self));
  for (const HonbuTileService *service = honbu_tile_services; service->id != NULL; service++)
    {
      chosen = g_str_equal (service->id, background) ? self->n_services : chosen;
      gtk_string_list_append (self->sources, gettext (service->label));
      self->n_services++;
    }

  gtk_string_list_append (self->sources, _("Other tiles"));
  adw_combo_row_set_selected (
      self->source, g_str_equal (background, HONBU_BACKGROUND_CUSTOM) ? self->n_services : chosen);
  gtk_editable_set_text (self->address, address);
  gtk_editable_set_text (self->credit, credit);
}

GtkWindow *
honbu_tile_dialog_new (GtkWindow *parent, const HonbuBounds *bounds)
{
  HonbuTileDialog *self = g_object_new (HONBU_TYPE_TILE_DIALOG, "transient-for", parent, NULL);
  HonbuViewport whole = honbu_viewport_fit (bounds, 2 * HONBU_TILE_PIXELS, 2 * HONBU_TILE_PIXELS,
                                            STREET_ZOOM);

  self->order =
      (HonbuTileOrder){ .bounds = *bounds,
                        .min_zoom = (int) MAX (floor (honbu_viewport_get_zoom (&whole)), 0),
                        .max_zoom = STREET_ZOOM };
  while (self->order.max_zoom > self->order.min_zoom
         && honbu_tile_order_count (&self->order) > MODEST_TILES)
    self->order.max_zoom--;

  gtk_spin_button_set_range (self->detail, self->order.min_zoom, HONBU_SAVE_MAX_ZOOM);
  gtk_spin_button_set_value (self->detail, self->order.max_zoom);
  g_signal_connect_swapped (self->source, "notify::selected", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->address, "changed", G_CALLBACK (address_changed_cb), self);
  g_signal_connect_swapped (self->detail, "value-changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->permitted, "toggled", G_CALLBACK (update), self);
  update (self);
  gtk_window_set_focus (GTK_WINDOW (self), GTK_WIDGET (self->source));
  return GTK_WINDOW (self);
}
