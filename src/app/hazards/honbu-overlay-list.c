/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/hazards/honbu-overlay-list.h"

#include <glib/gi18n.h>

#include "app/hazards/honbu-overlay-row.h"
#include "app/honbu-ui.h"
#include "model/honbu-text.h"

struct _HonbuOverlayList
{
  GtkBox parent_instance;

  HonbuConsole *console;
  GtkBox *rows;
  char *listed; /* the ids that have rows, in order */
};

G_DEFINE_FINAL_TYPE (HonbuOverlayList, honbu_overlay_list, GTK_TYPE_BOX)

/* A row follows changes to its own raster, and stays so that its open settings do. */
static void
update_rows (HonbuOverlayList *self)
{
  const GPtrArray *rasters = honbu_overlays_get_rasters (
      honbu_console_get_overlays (self->console));
  g_autoptr (GString) ids = g_string_new (NULL);

  for (guint i = 0; i < rasters->len; i++)
    g_string_append (ids, ((const HonbuRaster *) rasters->pdata[i])->id);
  if (g_strcmp0 (ids->str, self->listed) == 0)
    return;

  honbu_text_replace (&self->listed, ids->str);
  honbu_ui_empty_box (self->rows);
  for (guint i = 0; i < rasters->len; i++)
    gtk_box_prepend (self->rows,
                     honbu_overlay_row_new (self->console, g_ptr_array_index (rasters, i)));
}

static void
save_failed_cb (HonbuOverlayList *self, const char *message)
{
  if (gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    honbu_ui_show_message (GTK_WIDGET (self), _("The Overlays Were Not Saved"), message);
}

static void
honbu_overlay_list_finalize (GObject *object)
{
  HonbuOverlayList *self = HONBU_OVERLAY_LIST (object);

  g_object_unref (self->console);
  g_free (self->listed);
  G_OBJECT_CLASS (honbu_overlay_list_parent_class)->finalize (object);
}

static void
honbu_overlay_list_class_init (HonbuOverlayListClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_overlay_list_finalize;
}

static void
honbu_overlay_list_init (HonbuOverlayList *self)
{
  GtkWidget *add = g_object_new (GTK_TYPE_BUTTON, "label",
                                 _("Add Overlay…"), "margin-top", 10, "tooltip-text",
                                    _("Lay a hazard map or another picture over the map"), NULL);

  self->rows = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (add), "desk.add-overlay");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->rows));
  gtk_box_append (GTK_BOX (self), add);
}

GtkWidget *
honbu_overlay_list_new (HonbuConsole *console)
{
  HonbuOverlayList *self = g_object_new (HONBU_TYPE_OVERLAY_LIST, "orientation",
                                         GTK_ORIENTATION_VERTICAL, NULL);
  HonbuOverlays *overlays = honbu_console_get_overlays (console);

  self->console = g_object_ref (console);
  g_signal_connect_object (overlays, "changed", G_CALLBACK (update_rows), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (overlays, "save-failed", G_CALLBACK (save_failed_cb), self,
                           G_CONNECT_SWAPPED);
  update_rows (self);
  return GTK_WIDGET (self);
}
