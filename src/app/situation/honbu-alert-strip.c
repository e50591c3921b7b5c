/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-alert-strip.h"

#include <glib/gi18n.h>

#include "app/honbu-refresher.h"
#include "app/situation/honbu-feed-words.h"
#include "bulletins/honbu-alerts.h"

#define MAX_NOTIFIED 5

struct _HonbuAlertStrip
{
  GtkBox parent_instance;

  GtkWidget *alarm;
  GtkLabel *text;
  GtkMenuButton *more;
  GtkBox *others;
  GtkActionable *show;
  GtkWidget *quiet;
  GtkLabel *silence;

  HonbuConsole *console;
  GPtrArray *alerts;    /* those on show, real ones first */
  GHashTable *notified; /* the id of an alert → the words that the desktop was given */
};

typedef struct
{
  gboolean training;
  GPtrArray *alerts;
} Load;

/* The first few of the alerts on show. */
typedef struct
{
  GPtrArray *alerts;
  guint count;
} Acknowledgement;

G_DEFINE_FINAL_TYPE (HonbuAlertStrip, honbu_alert_strip, GTK_TYPE_BOX)

static gboolean
is_in_drill (HonbuAlertStrip *self)
{
  return honbu_console_get_filter (self->console)->training;
}

static char *
describe (HonbuAlertStrip *self, const HonbuAlert *alert)
{
  g_autofree char *clock = honbu_time_to_clock (alert->issued);
  const char *warning = alert->training ? _("DRILL: ") : _("REAL, NOT A DRILL: ");

  return g_strconcat (is_in_drill (self) ? warning : "", alert->text, "  ", clock, NULL);
}

/* A body may be taken for markup, so the telegram's words go in the title. */
static void
notify (HonbuAlertStrip *self)
{
  GApplication *application = g_application_get_default ();
  g_autoptr (GHashTable) before = self->notified;
  GHashTableIter iter;
  gpointer id = NULL;

  self->notified = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  if (g_application_get_dbus_connection (application) == NULL
      || honbu_console_is_temporary (self->console))
    return;

  for (guint i = 0; i < MIN (self->alerts->len, MAX_NOTIFIED); i++)
    {
      const HonbuAlert *alert = g_ptr_array_index (self->alerts, i);
      char *words = describe (self, alert);
      g_autoptr (GNotification) notification = g_notification_new (words);

      g_notification_set_body (notification, _("From the JMA. Acknowledge it in Honbu."));
      g_notification_set_priority (notification, G_NOTIFICATION_PRIORITY_URGENT);
      g_notification_set_default_action (notification, "app.present");
      if (g_strcmp0 (g_hash_table_lookup (before, alert->id), words) != 0)
        g_application_send_notification (application, alert->id, notification);
      g_hash_table_remove (before, alert->id);
      g_hash_table_insert (self->notified, g_strdup (alert->id), words);
    }

  g_hash_table_iter_init (&iter, before);
  while (g_hash_table_iter_next (&iter, &id, NULL))
    g_application_withdraw_notification (application, id);
}

static void
show_alerts (HonbuAlertStrip *self)
{
  gtk_widget_set_visible (self->alarm, self->alerts->len > 0);
  if (self->alerts->len == 0)
    return;

  const HonbuAlert *first = g_ptr_array_index (self->alerts, 0);
  guint n_others = self->alerts->len - 1;
  g_autofree char *text = describe (self, first);
  g_autofree char *more = g_strdup_printf (ngettext ("%u More", "%u More", n_others), n_others);

  gtk_label_set_text (self->text, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->text), text);
  gtk_actionable_set_action_target (self->show, "s", first->id);
  gtk_widget_set_visible (GTK_WIDGET (self->show), first->training == is_in_drill (self));
  gtk_menu_button_set_label (self->more, more);
  gtk_widget_set_visible (GTK_WIDGET (self->more), n_others > 0);

  honbu_ui_empty_box (self->others);
  for (guint i = 0; i < self->alerts->len; i++)
    {
      g_autofree char *line = describe (self, self->alerts->pdata[i]);

      gtk_box_append (self->others, honbu_ui_new_label (line, "body"));
    }
}

static gpointer
prepare_load (GtkWidget *widget)
{
  return g_memdup2 (&(Load){ is_in_drill (HONBU_ALERT_STRIP (widget)) }, sizeof (Load));
}

static void
load_free (gpointer load)
{
  g_clear_pointer (&((Load *) load)->alerts, g_ptr_array_unref);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;

  load->alerts = honbu_alerts_list (store, FALSE, error);
  if (load->alerts == NULL || !load->training)
    return load->alerts != NULL;

  GPtrArray *drills = honbu_alerts_list (store, TRUE, error);

  if (drills != NULL)
    g_ptr_array_extend_and_steal (load->alerts, drills);
  return drills != NULL;
}

/* What could not be read leaves the alerts as they were. */
static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuAlertStrip *self = HONBU_ALERT_STRIP (widget);

  if (error != NULL)
    return;
  g_ptr_array_unref (self->alerts);
  self->alerts = g_steal_pointer (&((Load *) data)->alerts);
  show_alerts (self);
  notify (self);
}

static void
acknowledgement_free (gpointer acknowledgement)
{
  g_ptr_array_unref (((Acknowledgement *) acknowledgement)->alerts);
  g_free (acknowledgement);
}

static gboolean
acknowledge_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Acknowledgement *acknowledgement = data;
  g_autoptr (GPtrArray) alerts = g_ptr_array_new ();

  for (guint i = 0; i < acknowledgement->count; i++)
    g_ptr_array_add (alerts, acknowledgement->alerts->pdata[i]);
  return honbu_alerts_acknowledge (store, alerts, error);
}

static void
acknowledged_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
  honbu_refresher_request (widget);
}

static void
acknowledge (HonbuAlertStrip *self, guint count)
{
  Acknowledgement acknowledgement = { g_ptr_array_ref (self->alerts),
                                      MIN (count, self->alerts->len) };

  honbu_ui_run (GTK_WIDGET (self), self->console, acknowledge_job,
                g_memdup2 (&acknowledgement, sizeof acknowledgement), acknowledgement_free,
                acknowledged_cb);
}

static void
acknowledge_cb (HonbuAlertStrip *self)
{
  acknowledge (self, 1);
}

static void
acknowledge_all_cb (HonbuAlertStrip *self)
{
  gtk_menu_button_popdown (self->more);
  acknowledge (self, G_MAXUINT);
}

static void
polled_cb (HonbuAlertStrip *self)
{
  gboolean quiet = FALSE;
  g_autofree char *state = honbu_feed_words_describe (self->console, &quiet);

  gtk_label_set_text (self->silence, state);
  gtk_widget_set_tooltip_text (self->quiet, state);
  gtk_widget_set_visible (self->quiet, quiet);
  /* An alert may have run out with no word. */
  honbu_refresher_request (GTK_WIDGET (self));
}

static void
honbu_alert_strip_finalize (GObject *object)
{
  g_ptr_array_unref (HONBU_ALERT_STRIP (object)->alerts);
  g_hash_table_unref (HONBU_ALERT_STRIP (object)->notified);
  G_OBJECT_CLASS (honbu_alert_strip_parent_class)->finalize (object);
}

static void
honbu_alert_strip_class_init (HonbuAlertStripClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_alert_strip_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("alert-strip"));
  gtk_widget_class_bind_template_child (widget_class, HonbuAlertStrip, alarm);
  gtk_widget_class_bind_template_child (widget_class, HonbuAlertStrip, text);
  gtk_widget_class_bind_template_child (widget_class, HonbuAlertStrip, more);
  gtk_widget_class_bind_template_child (widget_class, HonbuAlertStrip, others);
  gtk_widget_class_bind_template_child (widget_class, HonbuAlertStrip, show);
  gtk_widget_class_bind_template_child (widget_class, HonbuAlertStrip, quiet);
  gtk_widget_class_bind_template_child (widget_class, HonbuAlertStrip, silence);
  gtk_widget_class_bind_template_callback (widget_class, acknowledge_cb);
  gtk_widget_class_bind_template_callback (widget_class, acknowledge_all_cb);
}

static void
honbu_alert_strip_init (HonbuAlertStrip *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->alerts = g_ptr_array_new ();
  self->notified = g_hash_table_new (g_str_hash, g_str_equal);
}

void
honbu_alert_strip_set_console (HonbuAlertStrip *self, HonbuConsole *console)
{
  static const HonbuRefresh refresh = { prepare_load, load_job, load_free, loaded_cb };

  self->console = console;
  honbu_refresher_attach (GTK_WIDGET (self), console, &refresh);
  g_signal_connect_object (honbu_console_get_workspace (console), "changed",
                           G_CALLBACK (honbu_refresher_request), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (honbu_console_get_receiver (console), "polled", G_CALLBACK (polled_cb),
                           self, G_CONNECT_SWAPPED);
}
