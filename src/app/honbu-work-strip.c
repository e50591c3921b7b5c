/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-work-strip.h"

#include <glib/gi18n.h>

#define TICK_MS 250

struct _HonbuWorkStrip
{
  GtkBox parent_instance;

  GtkLabel *title;
  GtkLabel *counts;
  GtkProgressBar *bar;
  GtkWidget *cancel_button;

  GtkWidget *owner; /* an ancestor */
  HonbuMeter *meter;
  GCancellable *cancellable;
  HonbuDoneFunc done;
  guint timer;
};

G_DEFINE_FINAL_TYPE (HonbuWorkStrip, honbu_work_strip, GTK_TYPE_BOX)

static gboolean
tick_cb (gpointer data)
{
  HonbuWorkStrip *self = data;
  g_autofree char *counts = honbu_meter_describe (self->meter);

  gtk_label_set_text (self->counts, counts);
  gtk_progress_bar_set_fraction (self->bar, honbu_meter_read (self->meter).fraction);
  gtk_widget_show (GTK_WIDGET (self));
  return G_SOURCE_CONTINUE;
}

/* The work may commit before it sees this, so the strip stays until it has ended either way. */
static void
cancel_cb (HonbuWorkStrip *self)
{
  g_cancellable_cancel (self->cancellable);
  gtk_label_set_text (self->title, _("Cancelling…"));
  gtk_widget_set_sensitive (self->cancel_button, FALSE);
}

static void
finished_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  g_autoptr (HonbuWorkStrip) self = g_object_ref (HONBU_WORK_STRIP (widget));

  g_clear_handle_id (&self->timer, g_source_remove);
  gtk_box_remove (GTK_BOX (gtk_widget_get_parent (widget)), widget);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    honbu_ui_toast (self->owner, _("Cancelled. Nothing was changed"), NULL, NULL, NULL);
  else
    self->done (self->owner, data, error);
}

static void
honbu_work_strip_dispose (GObject *object)
{
  HonbuWorkStrip *self = HONBU_WORK_STRIP (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->meter, honbu_meter_unref);
  g_clear_object (&self->cancellable);
  G_OBJECT_CLASS (honbu_work_strip_parent_class)->dispose (object);
}

static void
honbu_work_strip_class_init (HonbuWorkStripClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_work_strip_dispose;

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("work-strip"));
  gtk_widget_class_bind_template_child (widget_class, HonbuWorkStrip, title);
  gtk_widget_class_bind_template_child (widget_class, HonbuWorkStrip, counts);
  gtk_widget_class_bind_template_child (widget_class, HonbuWorkStrip, bar);
  gtk_widget_class_bind_template_child (widget_class, HonbuWorkStrip, cancel_button);
  gtk_widget_class_bind_template_callback (widget_class, cancel_cb);
}

static void
honbu_work_strip_init (HonbuWorkStrip *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_work_strip_run (GtkWidget *widget,
                      GtkBox *strips,
                      HonbuConsole *console,
                      const HonbuWork *work)
{
  HonbuWorkStrip *self = g_object_new (HONBU_TYPE_WORK_STRIP, NULL);

  self->owner = widget;
  self->meter = honbu_meter_ref (work->meter);
  self->cancellable = g_object_ref (work->cancellable);
  self->done = work->done;
  self->timer = g_timeout_add (TICK_MS, tick_cb, self);
  gtk_label_set_text (self->title, work->title);
  gtk_box_append (strips, GTK_WIDGET (self));
  honbu_ui_run (GTK_WIDGET (self), console, work->job, work->data, work->free_data, finished_cb);
}
