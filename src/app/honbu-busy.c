/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-busy.h"

#include "app/honbu-ui.h"

#define TICK_MS 500

struct _HonbuBusy
{
  GtkBox parent_instance;

  GtkLabel *counts;
  GtkSpinner *spinner;

  HonbuMeter *meter;
  guint timer;
};

G_DEFINE_FINAL_TYPE (HonbuBusy, honbu_busy, GTK_TYPE_BOX)

static gboolean
tick_cb (gpointer data)
{
  HonbuBusy *self = data;
  g_autofree char *counts = honbu_meter_describe (self->meter);

  honbu_ui_set_optional_label (self->counts, *counts != '\0' ? counts : NULL);
  gtk_spinner_start (self->spinner);
  return G_SOURCE_CONTINUE;
}

static void
forget_meter (HonbuBusy *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->meter, honbu_meter_unref);
}

static void
honbu_busy_dispose (GObject *object)
{
  forget_meter (HONBU_BUSY (object));

  G_OBJECT_CLASS (honbu_busy_parent_class)->dispose (object);
}

static void
honbu_busy_class_init (HonbuBusyClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_busy_dispose;

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("busy"));
  gtk_widget_class_bind_template_child (widget_class, HonbuBusy, counts);
  gtk_widget_class_bind_template_child (widget_class, HonbuBusy, spinner);
}

static void
honbu_busy_init (HonbuBusy *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

HonbuMeter *
honbu_busy_start (HonbuBusy *self, gboolean at_once)
{
  honbu_busy_stop (self);
  self->meter = honbu_meter_new ();
  self->timer = g_timeout_add (TICK_MS, tick_cb, self);
  gtk_spinner_set_spinning (self->spinner, at_once);
  return honbu_meter_ref (self->meter);
}

void
honbu_busy_stop (HonbuBusy *self)
{
  forget_meter (self);
  gtk_spinner_stop (self->spinner);
  honbu_ui_set_optional_label (self->counts, NULL);
}
