/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-time-bar.h"

#include <glib/gi18n.h>

#include "app/honbu-refresher.h"
#include "situation/honbu-timeline.h"

/* The whole of it plays in forty seconds. */
#define FRAME_MILLISECONDS 250
#define N_FRAMES 160

struct _HonbuTimeBar
{
  GtkBox parent_instance;

  GtkButton *play;
  GtkWidget *forward;
  GtkRange *slider;
  GtkMenuButton *moment;
  GtkEditable *typed;

  HonbuConsole *console;
  HonbuTimeline *timeline;
  HonbuTime shown; /* the moment that the slider was last put at */
  guint player;
};

typedef struct
{
  HonbuFilter filter;
  HonbuTimeline *timeline;
} Load;

G_DEFINE_FINAL_TYPE (HonbuTimeBar, honbu_time_bar, GTK_TYPE_BOX)

static void
show_playing (HonbuTimeBar *self)
{
  const char *label = self->player != 0 ? _("Pause") : _("Play the Past");

  gtk_button_set_icon_name (self->play, self->player != 0 ? "media-playback-pause-symbolic"
                                                          : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->play), label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->play), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
}

static void
pause_playing (HonbuTimeBar *self)
{
  g_clear_handle_id (&self->player, g_source_remove);
  show_playing (self);
}

static void
place_slider (HonbuTimeBar *self)
{
  if (self->timeline != NULL)
    gtk_range_set_value (self->slider, honbu_timeline_get_share (self->timeline, self->shown));
}

static void
show_moment (HonbuTimeBar *self)
{
  gboolean past = self->shown != HONBU_TIME_LAST;
  g_autofree char *clock = past ? honbu_time_format (self->shown, "%m/%d %H:%M") : NULL;

  gtk_menu_button_set_label (self->moment, past ? clock : C_ ("time", "Now"));
  gtk_widget_set_sensitive (self->forward, past);
}

/* The slider stays where it was put, which is finer than the minute that it stands for. */
static void
slide_to (HonbuTimeBar *self, double share)
{
  gtk_range_set_value (self->slider, share);
  self->shown = honbu_timeline_get_time (self->timeline, share);
  show_moment (self);
  honbu_console_set_moment (self->console, self->shown);
}

static gboolean
slid_cb (HonbuTimeBar *self, GtkScrollType scroll, double share)
{
  pause_playing (self);
  if (self->timeline != NULL)
    slide_to (self, CLAMP (share, 0, 1));
  return GDK_EVENT_STOP;
}

static gboolean
frame_cb (gpointer user_data)
{
  HonbuTimeBar *self = user_data;

  slide_to (self, MIN (gtk_range_get_value (self->slider) + 1.0 / N_FRAMES, 1));
  if (self->shown == HONBU_TIME_LAST)
    pause_playing (self);
  return G_SOURCE_CONTINUE;
}

static void
play_cb (HonbuTimeBar *self)
{
  if (self->player != 0 || self->timeline == NULL)
    {
      pause_playing (self);
      return;
    }
  if (self->shown == HONBU_TIME_LAST)
    slide_to (self, 0);
  self->player = g_timeout_add (FRAME_MILLISECONDS, frame_cb, self);
  show_playing (self);
}

static void
step (HonbuTimeBar *self, gboolean forward)
{
  if (self->timeline != NULL)
    honbu_console_set_moment (self->console,
                              honbu_timeline_step (self->timeline, self->shown, forward));
}

static void
step_back_cb (HonbuTimeBar *self)
{
  step (self, FALSE);
}

static void
step_forward_cb (HonbuTimeBar *self)
{
  step (self, TRUE);
}

static void
typed_cb (HonbuTimeBar *self)
{
  HonbuTime time = honbu_time_parse (gtk_editable_get_text (self->typed), honbu_time_now ());

  honbu_ui_set_style_class (GTK_WIDGET (self->typed), "error", time <= 0);
  if (time <= 0)
    return;
  gtk_editable_set_text (self->typed, "");
  gtk_menu_button_popdown (self->moment);
  honbu_console_set_moment (self->console, time);
}

/* Someone else who moves the moment stops the play. */
static void
moment_changed_cb (HonbuTimeBar *self)
{
  HonbuTime moment = honbu_console_get_moment (self->console);

  if (moment == self->shown)
    return;
  self->shown = moment;
  pause_playing (self);
  show_moment (self);
  place_slider (self);
  if (self->timeline == NULL || !honbu_timeline_covers (self->timeline, moment))
    honbu_refresher_request (GTK_WIDGET (self));
}

static gpointer
prepare_load (GtkWidget *widget)
{
  return g_memdup2 (&(Load){ *honbu_console_get_filter (HONBU_TIME_BAR (widget)->console) },
                    sizeof (Load));
}

static void
load_free (gpointer load)
{
  g_clear_pointer (&((Load *) load)->timeline, honbu_timeline_free);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;

  load->timeline = honbu_timeline_new (store, &load->filter, error);
  return load->timeline != NULL;
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuTimeBar *self = HONBU_TIME_BAR (widget);

  if (error != NULL)
    return;
  g_clear_pointer (&self->timeline, honbu_timeline_free);
  self->timeline = g_steal_pointer (&((Load *) data)->timeline);
  if (self->player == 0)
    place_slider (self);
}

static void
honbu_time_bar_unroot (GtkWidget *widget)
{
  g_clear_handle_id (&HONBU_TIME_BAR (widget)->player, g_source_remove);
  GTK_WIDGET_CLASS (honbu_time_bar_parent_class)->unroot (widget);
}

static void
honbu_time_bar_finalize (GObject *object)
{
  g_clear_pointer (&HONBU_TIME_BAR (object)->timeline, honbu_timeline_free);
  G_OBJECT_CLASS (honbu_time_bar_parent_class)->finalize (object);
}

static void
honbu_time_bar_class_init (HonbuTimeBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_time_bar_finalize;
  widget_class->unroot = honbu_time_bar_unroot;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("time-bar"));
  gtk_widget_class_bind_template_child (widget_class, HonbuTimeBar, play);
  gtk_widget_class_bind_template_child (widget_class, HonbuTimeBar, forward);
  gtk_widget_class_bind_template_child (widget_class, HonbuTimeBar, slider);
  gtk_widget_class_bind_template_child (widget_class, HonbuTimeBar, moment);
  gtk_widget_class_bind_template_child (widget_class, HonbuTimeBar, typed);
  gtk_widget_class_bind_template_callback (widget_class, play_cb);
  gtk_widget_class_bind_template_callback (widget_class, slid_cb);
  gtk_widget_class_bind_template_callback (widget_class, step_back_cb);
  gtk_widget_class_bind_template_callback (widget_class, step_forward_cb);
  gtk_widget_class_bind_template_callback (widget_class, typed_cb);
}

static void
honbu_time_bar_init (HonbuTimeBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->shown = HONBU_TIME_LAST;
  show_moment (self);
}

void
honbu_time_bar_set_console (HonbuTimeBar *self, HonbuConsole *console)
{
  static const HonbuRefresh refresh = { prepare_load, load_job, load_free, loaded_cb };

  self->console = console;
  honbu_refresher_attach (GTK_WIDGET (self), console, &refresh);
  g_signal_connect_object (console, "moment-changed", G_CALLBACK (moment_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "story-changed", G_CALLBACK (honbu_refresher_request), self,
                           G_CONNECT_SWAPPED);
}
