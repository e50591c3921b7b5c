/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-sync-status.h"

#include <glib/gi18n.h>

#include "app/sync/honbu-sharing-flow.h"
#include "model/honbu-text.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-service-address.h"

#define LINE_CHARS 30

struct _HonbuSyncStatus
{
  AdwBin parent_instance;

  GtkMenuButton *button;
  GtkImage *icon;
  GtkLabel *summary;
  GtkLabel *last_sync;
  GtkBox *sources;
  GtkLabel *explanation;
  GtkLabel *problem;
  GtkWidget *sync_button;
  GtkProgressBar *progress;
  GtkWidget *pause_button;

  HonbuConsole *console;
  char *listed; /* what the rows of the sources say */
};

G_DEFINE_FINAL_TYPE (HonbuSyncStatus, honbu_sync_status, ADW_TYPE_BIN)

static const struct
{
  const char *icon;
  const char *name;
  const char *explanation;
} states[] = {
  [HONBU_SYNC_STATE_NO_HUB] = { "honbu-offline-symbolic", N_ ("No hub"),
                                N_ ("Records are kept on this computer only. Connect to a hub to share them.") },
  [HONBU_SYNC_STATE_CONNECTING] = { "emblem-synchronizing-symbolic", N_ ("Connecting"),
                                    N_ ("You can go on working meanwhile.") },
  [HONBU_SYNC_STATE_ONLINE] = { "honbu-online-symbolic", N_ ("Online"),
                                N_ ("Changes are sent and received by themselves.") },
  [HONBU_SYNC_STATE_OFFLINE] = { "honbu-offline-symbolic", N_ ("Offline"),
                                 N_ ("Go on working. What you enter is kept here, and is sent as soon as the hub is back.") },
  [HONBU_SYNC_STATE_FAILING] = { "dialog-warning-symbolic", N_ ("Sync failed"),
                                 N_ ("What you enter is kept here, but it cannot be sent until this is mended.") },
  [HONBU_SYNC_STATE_PAUSED] = { "media-playback-pause-symbolic", N_ ("Paused"),
                                N_ ("Nothing is sent or received until you choose Sync Now or save a record. It then carries on where it stopped.") },
};

static void
disconnect_cb (HonbuSyncStatus *self, GtkWidget *button)
{
  gtk_menu_button_popdown (self->button);
  honbu_sharing_flow_save_links (GTK_WIDGET (self), self->console,
                                 honbu_sources_dup_links (honbu_console_get_sources (self->console),
                                                          gtk_widget_get_name (button)),
                                 NULL);
}

static char *
describe_source (HonbuSyncer *syncer)
{
  const char *problem = honbu_syncer_get_problem (syncer);

  return g_strjoin (" · ", gettext (states[honbu_syncer_get_state (syncer)].name),
                    problem == NULL && honbu_syncer_get_link (syncer)->receive_only
                    ? _("Receives only") : problem, NULL);
}

static void
add_source_row (HonbuSyncStatus *self, HonbuSyncer *syncer)
{
  const char *url = honbu_syncer_get_link (syncer)->url;
  g_autofree char *source = honbu_service_address_to_source (url);
  g_autofree char *decoded = g_uri_unescape_string (source, NULL);
  g_autofree char *shown = g_utf8_make_valid (decoded != NULL ? decoded : source, -1);
  g_autofree char *state = describe_source (syncer);
  GtkBox *row = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));
  GtkBox *lines = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                                TRUE, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label",
                                    _("Disconnect"), "name", url, "valign", GTK_ALIGN_START,
                                       "visible", !honbu_console_is_temporary (self->console),
                                       NULL);

  gtk_box_append (lines, honbu_ui_new_label (shown, "heading"));
  gtk_box_append (lines, honbu_ui_new_label (
                             state, honbu_syncer_get_problem (syncer) != NULL ? "error" : "note"));
  if (honbu_syncer_get_caution (syncer) != NULL)
    gtk_box_append (lines, honbu_ui_new_label (honbu_syncer_get_caution (syncer), "warning"));
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (disconnect_cb), self);

  /* They wrap, or a long one would push the popover off the screen. */
  for (GtkWidget *line = gtk_widget_get_first_child (GTK_WIDGET (lines)); line != NULL;
       line = gtk_widget_get_next_sibling (line))
    gtk_label_set_max_width_chars (GTK_LABEL (line), LINE_CHARS);
  gtk_box_append (row, GTK_WIDGET (lines));
  gtk_box_append (row, button);
  gtk_box_append (self->sources, GTK_WIDGET (row));
}

/* Returns whether any has a problem. The rows are left alone while they would say the same. */
static gboolean
list_sources (HonbuSyncStatus *self)
{
  const GPtrArray *syncers = honbu_sources_get_syncers (honbu_console_get_sources (self->console));
  g_autoptr (GString) listed = g_string_new (NULL);
  gboolean troubled = FALSE;

  for (guint i = 0; i < syncers->len; i++)
    {
      g_autofree char *state = describe_source (syncers->pdata[i]);
      const char *caution = honbu_syncer_get_caution (syncers->pdata[i]);

      g_string_append_printf (listed, "%s %s %s\n", honbu_syncer_get_link (syncers->pdata[i])->url,
                              state, caution != NULL ? caution : "");
      troubled |= honbu_syncer_get_problem (syncers->pdata[i]) != NULL;
    }

  if (g_strcmp0 (listed->str, self->listed) == 0)
    return troubled;

  honbu_text_replace (&self->listed, listed->str);
  honbu_ui_empty_box (self->sources);
  for (guint i = 0; i < syncers->len; i++)
    add_source_row (self, g_ptr_array_index (syncers, i));
  return troubled;
}

/* With no hub above it, what this computer holds has arrived. */
static void
show_serving (HonbuSyncStatus *self, gboolean has_source)
{
  gtk_label_set_text (self->last_sync, _("This computer is the hub"));
  if (has_source)
    return;

  gtk_image_set_from_icon_name (self->icon, states[HONBU_SYNC_STATE_ONLINE].icon);
  gtk_label_set_text (self->summary, _("Serving"));
  gtk_label_set_text (self->explanation, _("Other consoles sync with this one. Keep Honbu open."));
}

/* That of the first source which is in a long sync. */
static void
show_progress (HonbuSyncStatus *self)
{
  const GPtrArray *syncers = honbu_sources_get_syncers (honbu_console_get_sources (self->console));
  HonbuSyncStep step = HONBU_SYNC_STEP_NONE;
  double fraction = 0;

  for (guint i = 0; i < syncers->len && step == HONBU_SYNC_STEP_NONE; i++)
    step = honbu_syncer_get_progress (syncers->pdata[i], &fraction);

  gtk_widget_set_visible (GTK_WIDGET (self->progress), step != HONBU_SYNC_STEP_NONE);
  gtk_widget_set_visible (self->pause_button, step != HONBU_SYNC_STEP_NONE);
  if (step == HONBU_SYNC_STEP_NONE)
    return;

  g_autofree char *text = honbu_sync_step_describe (step, fraction);

  gtk_image_set_from_icon_name (self->icon, states[HONBU_SYNC_STATE_CONNECTING].icon);
  gtk_label_set_text (self->last_sync, text);
  gtk_progress_bar_set_text (self->progress, text);
  gtk_progress_bar_set_fraction (self->progress, fraction);
  gtk_widget_set_visible (self->sync_button, FALSE);
}

static void
update (HonbuSyncStatus *self)
{
  HonbuSources *sources = honbu_console_get_sources (self->console);
  HonbuSyncer *syncer = honbu_sources_get_foremost (sources);
  HonbuSyncState state = honbu_syncer_get_state (syncer);
  const HonbuLink *link = honbu_syncer_get_link (syncer);
  const char *problem = honbu_sources_get_hub_problem (sources);
  gboolean troubled = list_sources (self);
  HonbuTime last = honbu_syncer_get_last_sync (syncer);
  guint unsent = honbu_syncer_get_unsent (syncer);
  g_autofree char *refusal = unsent > 0 ? honbu_store_get_refusal (
                                 honbu_console_get_reader (self->console),
                                 honbu_console_get_filter (self->console)->training, NULL)
                                        : NULL;
  g_autofree char *refusal_text = refusal != NULL
      ? g_strdup_printf (_("The hub refused an edit, which is kept to be sent again: %s"), refusal)
      : NULL;
  g_autofree char *clock = last != HONBU_TIME_NONE ? honbu_time_to_clock (last) : NULL;
  g_autofree char *last_text = clock != NULL ? g_strdup_printf (_("Last sync %s"), clock)
                                             : g_strdup (_("Never synced"));

  /* Translators: "Online" or the like, and a number of records. */
  g_autofree char *summary = g_strdup_printf (_("%s, %u unsent"), gettext (states[state].name),
                                                 unsent);

  gtk_image_set_from_icon_name (self->icon, refusal != NULL ? states[HONBU_SYNC_STATE_FAILING].icon
                                                            : states[state].icon);
  gtk_label_set_text (self->summary, summary);
  gtk_label_set_text (self->last_sync, last_text);
  gtk_label_set_text (self->explanation, gettext (states[state].explanation));
  honbu_ui_set_optional_label (self->problem, problem != NULL ? problem : refusal_text);
  gtk_widget_set_visible (self->sync_button, link != NULL);
  honbu_ui_set_style_class (GTK_WIDGET (self), "troubled",
                            troubled || problem != NULL || refusal != NULL
                                || state == HONBU_SYNC_STATE_PAUSED);
  if (honbu_sources_get_hub (sources) != NULL)
    show_serving (self, link != NULL);
  show_progress (self);
}

static void
close_cb (HonbuSyncStatus *self)
{
  gtk_menu_button_popdown (self->button);
}

static void
sync_now_cb (HonbuSyncStatus *self)
{
  const GPtrArray *syncers = honbu_sources_get_syncers (honbu_console_get_sources (self->console));

  for (guint i = 0; i < syncers->len; i++)
    honbu_syncer_sync_now (g_ptr_array_index (syncers, i));
}

static void
pause_cb (HonbuSyncStatus *self)
{
  const GPtrArray *syncers = honbu_sources_get_syncers (honbu_console_get_sources (self->console));
  double fraction = 0;

  for (guint i = 0; i < syncers->len; i++)
    if (honbu_syncer_get_progress (syncers->pdata[i], &fraction) != HONBU_SYNC_STEP_NONE)
      honbu_syncer_pause (syncers->pdata[i]);
}

static void
honbu_sync_status_finalize (GObject *object)
{
  g_free (HONBU_SYNC_STATUS (object)->listed);
  g_clear_object (&HONBU_SYNC_STATUS (object)->console);
  G_OBJECT_CLASS (honbu_sync_status_parent_class)->finalize (object);
}

static void
honbu_sync_status_class_init (HonbuSyncStatusClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_sync_status_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("sync-status"));
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, button);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, icon);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, summary);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, last_sync);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, sources);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, explanation);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, sync_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, progress);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, pause_button);
  gtk_widget_class_bind_template_callback (widget_class, pause_cb);
  gtk_widget_class_bind_template_callback (widget_class, close_cb);
  gtk_widget_class_bind_template_callback (widget_class, sync_now_cb);
}

static void
honbu_sync_status_init (HonbuSyncStatus *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_sync_status_set_console (HonbuSyncStatus *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (honbu_console_get_sources (console), "changed", G_CALLBACK (update),
                           self, G_CONNECT_SWAPPED);
  update (self);
}
