/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/hazards/honbu-overlay-dialog.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "render/honbu-raster-offers.h"

#define MAX_ROWS 100
#define SEARCH_FROM 15 /* layers */

struct _HonbuOverlayDialog
{
  AdwWindow parent_instance;

  GtkEditable *source;
  GtkEditable *crs;
  GtkSpinner *spinner;
  GtkLabel *failure;
  GtkLabel *heading;
  GtkLabel *note;
  GtkEditable *search;
  GtkListBox *list;

  HonbuConsole *console;
  GPtrArray *offers;
  GCancellable *cancellable;
};

typedef struct
{
  char *source;
  char *crs;
  GCancellable *cancellable;
  GPtrArray *offers;
} Enquiry;

G_DEFINE_FINAL_TYPE (HonbuOverlayDialog, honbu_overlay_dialog, ADW_TYPE_WINDOW)

static gboolean
set_laid (HonbuOverlayDialog *self, const HonbuRaster *offer, gboolean laid)
{
  HonbuOverlays *overlays = honbu_console_get_overlays (self->console);
  GPtrArray *rasters = honbu_overlays_get_rasters (overlays);
  g_autoptr (GError) error = NULL;

  if (laid)
    honbu_rasters_add (rasters, offer, &error);
  else
    g_ptr_array_remove (rasters, honbu_rasters_find (rasters, offer->id));

  honbu_ui_set_optional_label (self->failure, error != NULL ? error->message : NULL);
  honbu_overlays_commit (overlays);
  return error == NULL;
}

static void
offer_toggled_cb (GtkCheckButton *check, const HonbuRaster *offer)
{
  HonbuOverlayDialog *self = HONBU_OVERLAY_DIALOG (gtk_widget_get_root (GTK_WIDGET (check)));

  if (set_laid (self, offer, gtk_check_button_get_active (check)))
    return;

  g_signal_handlers_block_matched (check, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, (gpointer) offer);
  gtk_check_button_set_active (check, FALSE);
  g_signal_handlers_unblock_matched (check, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL,
                                     (gpointer) offer);
}

static void
add_row (HonbuOverlayDialog *self, const HonbuRaster *offer)
{
  const GPtrArray *laid = honbu_overlays_get_rasters (honbu_console_get_overlays (self->console));
  GtkCheckButton *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "active",
                                        honbu_rasters_find (laid, offer->id) != NULL, NULL);

  honbu_ui_set_wrapping_label (check, offer->name);
  g_signal_connect (check, "toggled", G_CALLBACK (offer_toggled_cb), (gpointer) offer);
  gtk_list_box_append (
      self->list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", check, "focusable", FALSE, NULL));
}

static void
list_offers (HonbuOverlayDialog *self)
{
  g_autofree char *wanted = honbu_text_fold (gtk_editable_get_text (self->search));
  const HonbuRaster *first = g_ptr_array_index (self->offers, 0);
  gboolean portal = first->type == HONBU_RASTER_PORTAL;
  GtkListBoxRow *row = NULL;
  guint count = 0;

  while ((row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));

  for (guint i = 0; i < self->offers->len; i++)
    {
      const HonbuRaster *offer = g_ptr_array_index (self->offers, i);
      g_autofree char *words = g_strjoin (" ", offer->name, offer->layer, NULL);
      g_autofree char *folded = honbu_text_fold (words);

      if (strstr (folded, wanted) != NULL && count++ < MAX_ROWS)
        add_row (self, offer);
    }

  g_autofree char *more = g_strdup_printf (_("The first %d of %u. Search to find the others."),
                                              MAX_ROWS, count);

  gtk_label_set_text (self->heading,
                      portal ? _("National Hazard Portal") : _("Layers of This Server"));
  if (portal)
    honbu_ui_set_optional_label (
        self->note,
        _("These need the network until they have been seen. They are not the municipality’s statutory hazard map."));
  else
    honbu_ui_set_optional_label (self->note, count > MAX_ROWS ? more : NULL);
}

static void
show_offers (HonbuOverlayDialog *self, GPtrArray *offers_to_take)
{
  g_autoptr (GPtrArray) previous = self->offers;

  self->offers = offers_to_take;
  gtk_editable_set_text (self->search, "");
  gtk_widget_set_visible (GTK_WIDGET (self->search), self->offers->len >= SEARCH_FROM);
  list_offers (self);
}

static void
enquiry_free (gpointer data)
{
  Enquiry *enquiry = data;

  g_free (enquiry->source);
  g_free (enquiry->crs);
  g_object_unref (enquiry->cancellable);
  g_clear_pointer (&enquiry->offers, g_ptr_array_unref);
  g_free (enquiry);
}

static gboolean
enquiry_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Enquiry *enquiry = data;

  enquiry->offers = honbu_raster_list_offers (enquiry->source, enquiry->crs, enquiry->cancellable,
                                              error);
  return enquiry->offers != NULL;
}

/* A lone layer needs no choosing. */
static void
answered_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuOverlayDialog *self = HONBU_OVERLAY_DIALOG (widget);
  Enquiry *enquiry = data;

  if (g_cancellable_is_cancelled (enquiry->cancellable))
    return;

  gtk_spinner_stop (self->spinner);
  honbu_ui_set_optional_label (self->failure, error != NULL ? error->message : NULL);
  if (g_error_matches (error, HONBU_ERROR, HONBU_ERROR_AMBIGUOUS))
    {
      gtk_widget_set_visible (GTK_WIDGET (self->crs), TRUE);
      gtk_widget_grab_focus (GTK_WIDGET (self->crs));
    }
  if (error != NULL)
    return;

  const HonbuRaster *first = g_ptr_array_index (enquiry->offers, 0);

  if (enquiry->offers->len > 1)
    show_offers (self, g_steal_pointer (&enquiry->offers));
  else if (set_laid (self, first, TRUE))
    {
      if (first->type == HONBU_RASTER_GEOTIFF)
        honbu_overlays_reveal (honbu_console_get_overlays (self->console), first);
      gtk_window_close (GTK_WINDOW (self));
    }
}

static void
look_up_cb (HonbuOverlayDialog *self)
{
  char *source = honbu_text_clean (gtk_editable_get_text (self->source));

  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  self->cancellable = g_cancellable_new ();

  Enquiry enquiry = { source != NULL ? source : g_strdup ("portal"),
                      honbu_text_clean (gtk_editable_get_text (self->crs)),
                      g_object_ref (self->cancellable) };

  gtk_spinner_start (self->spinner);
  honbu_ui_run (GTK_WIDGET (self), self->console, enquiry_job, g_memdup2 (&enquiry, sizeof enquiry),
                enquiry_free, answered_cb);
}

static void
look_up (GtkWidget *widget, const char *source)
{
  HonbuOverlayDialog *self = HONBU_OVERLAY_DIALOG (widget);
  g_autofree char *text = g_utf8_make_valid (source, -1);

  gtk_editable_set_text (self->source, text);
  gtk_editable_set_text (self->crs, "");
  look_up_cb (self);
}

static void
choose_file_cb (HonbuOverlayDialog *self)
{
  honbu_ui_choose_file (GTK_WIDGET (self), _("Choose a GeoTIFF"), NULL, look_up);
}

static void
honbu_overlay_dialog_unmap (GtkWidget *widget)
{
  g_cancellable_cancel (HONBU_OVERLAY_DIALOG (widget)->cancellable);
  GTK_WIDGET_CLASS (honbu_overlay_dialog_parent_class)->unmap (widget);
}

static void
honbu_overlay_dialog_finalize (GObject *object)
{
  HonbuOverlayDialog *self = HONBU_OVERLAY_DIALOG (object);

  g_object_unref (self->console);
  g_clear_object (&self->cancellable);
  g_ptr_array_unref (self->offers);
  G_OBJECT_CLASS (honbu_overlay_dialog_parent_class)->finalize (object);
}

static void
honbu_overlay_dialog_class_init (HonbuOverlayDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_overlay_dialog_finalize;
  widget_class->unmap = honbu_overlay_dialog_unmap;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("overlay-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, source);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, crs);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, failure);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, note);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, search);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayDialog, list);
  gtk_widget_class_bind_template_callback (widget_class, look_up_cb);
  gtk_widget_class_bind_template_callback (widget_class, choose_file_cb);
  gtk_widget_class_bind_template_callback (widget_class, list_offers);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
honbu_overlay_dialog_init (HonbuOverlayDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_overlay_dialog_show (GtkWidget *parent, HonbuConsole *console, const char *source_or_null)
{
  HonbuOverlayDialog *self = g_object_new (HONBU_TYPE_OVERLAY_DIALOG, "transient-for",
                                           gtk_widget_get_root (parent), NULL);

  self->console = g_object_ref (console);
  show_offers (self, honbu_raster_list_portal ());
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->source));
  if (source_or_null != NULL)
    look_up (GTK_WIDGET (self), source_or_null);
}
