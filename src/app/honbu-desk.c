/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-desk.h"

#include <glib/gi18n.h>

#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"

/* Leaves a strip of map on a screen 1366 pixels wide. */
#define BOARD_WIDTH 1030

G_DEFINE_FINAL_TYPE (HonbuDesk, honbu_desk, ADW_TYPE_BIN)

/* The board, like most views, is a list already. It takes back the room that it gave up for a
 * record. */
static void
show_or_hide_side (HonbuDesk *self, gboolean is_list)
{
  GtkWidget *side = gtk_widget_get_parent (GTK_WIDGET (self->side));
  GtkWidget *shown = adw_view_stack_get_visible_child (self->views);
  gboolean on_board = shown == GTK_WIDGET (self->board);
  gboolean visible = !is_list || shown == GTK_WIDGET (self->layers)
                     || shown == GTK_WIDGET (self->fax);

  if (on_board && visible && !gtk_widget_get_visible (side))
    self->board_width = gtk_paned_get_position (self->paned);
  if (on_board && !visible && gtk_widget_get_visible (side))
    gtk_paned_set_position (self->paned, self->board_width);
  gtk_widget_set_visible (side,
                          visible && (self->form != NULL || shown != GTK_WIDGET (self->reports)));
  /* Reports need the whole width. */
  gtk_widget_set_visible (gtk_paned_get_end_child (self->paned),
                          shown != GTK_WIDGET (self->reports));
}

void
honbu_desk_update_side (HonbuDesk *self)
{
  GtkWidget *browsing = honbu_console_get_selected (self->console) != NULL
                            ? GTK_WIDGET (self->detail)
                            : GTK_WIDGET (self->list);

  /* Between two fax pages the side stays empty, rather than flash a record. */
  gboolean entering = self->form != NULL || honbu_fax_review_is_loading (self->review)
                      || (honbu_fax_review_can_edit (self->review)
                          && honbu_fax_review_get (self->review)->report != NULL);
  GtkWidget *wanted = entering ? GTK_WIDGET (self->form_holder) : browsing;
  gboolean opens_detail = wanted == GTK_WIDGET (self->detail)
                          && gtk_stack_get_visible_child (self->side) != wanted
                          && gtk_widget_get_focus_child (GTK_WIDGET (self->views)) == NULL;

  honbu_desk_update_actions (self);
  gtk_widget_set_sensitive (GTK_WIDGET (self->time_bar), !entering);
  gtk_stack_set_visible_child (self->side, wanted);
  show_or_hide_side (self, wanted == GTK_WIDGET (self->list));

  /* The stack would give the focus to the button that had it last, which may be Delete. */
  if (opens_detail)
    gtk_widget_grab_focus (wanted);
  honbu_console_hold_at_now (self->console, entering);
}

static void
map_moved_cb (HonbuDesk *self)
{
  HonbuBounds bounds = honbu_map_view_get_bounds (self->map);

  honbu_record_list_set_bounds (self->list, &bounds);
  honbu_board_pane_set_bounds (self->board, &bounds);
  honbu_situation_pane_set_bounds (self->situation, &bounds);
  honbu_console_set_centre (self->console, (HonbuPosition){ (bounds.west + bounds.east) / 2,
                                                            (bounds.south + bounds.north) / 2 });
}

/* A first pull arrives in batches, and the map follows until it is complete. */
static void
follow_first_records (HonbuDesk *self)
{
  const HonbuTally *tally = honbu_console_get_tally (self->console);

  if (!self->awaiting_records || tally == NULL || honbu_tally_get_total (tally) == 0)
    return;

  HonbuSyncer *syncer = honbu_console_get_syncer (self->console);
  double fraction = 0;

  honbu_map_view_show_all (self->map);
  self->awaiting_records = honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_CONNECTING
                           || honbu_syncer_get_progress (syncer, &fraction) != HONBU_SYNC_STEP_NONE;
}

static void
bridge_failed_cb (HonbuDesk *self, const char *trouble)
{
  g_autofree char *text = g_strdup_printf (_("The files for the other GIS are out of date. %s"),
                                              trouble);

  if (gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    honbu_ui_toast (GTK_WIDGET (self), text, NULL, NULL, NULL);
}

static void
unread_changed_cb (HonbuDesk *self)
{
  adw_view_stack_page_set_badge_number (self->board_page,
                                        honbu_console_count_unread (self->console));
  adw_view_stack_page_set_needs_attention (self->board_page,
                                           honbu_console_count_unread (self->console) > 0);
}

/* A file that is not data is attached to the open form, or else to the selected record's next
 * report, or else to a new damage report. */
static gboolean
drop_cb (HonbuDesk *self, const GValue *value)
{
  g_autoptr (GSList) files = gdk_file_list_get_files (g_value_get_boxed (value));
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();
  g_auto (GStrv) attachments = honbu_desk_take_data_files (self, files);

  if (attachments[0] == NULL)
    return TRUE;

  /* What is attached goes on the record as it is now. */
  honbu_console_set_moment (self->console, HONBU_TIME_LAST);

  const HonbuRecord *selected = honbu_console_get_selected (self->console);

  if (self->form == NULL && selected != NULL && !selected->deleted)
    honbu_desk_open_form (self, selected);
  else if (self->form == NULL)
    honbu_desk_start_report (self, g_ptr_array_index (offered, 0), NULL);

  for (GStrv path = attachments; *path != NULL; path++)
    honbu_form_attach (self->form, *path);
  return TRUE;
}

/* Each view gets the width that it asks for, whatever the other was dragged to. */
static void
view_changed_cb (HonbuDesk *self)
{
  gboolean on_board = adw_view_stack_get_visible_child (self->views) == GTK_WIDGET (self->board);

  gtk_paned_set_position (self->paned, on_board ? self->board_width : -1);
  if (gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    honbu_desk_follow_fax_view (self);
}

static void
fill_new_menu (HonbuDesk *self)
{
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; i < offered->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (offered, i);

      honbu_ui_append_menu_item (menu, honbu_class_get_plain_label (klass), "desk.new",
                                 klass->name);
    }

  g_menu_append (menu, _("Other Kinds…"), "desk.pick-class");
  gtk_menu_button_set_menu_model (self->new_button, G_MENU_MODEL (menu));
}

static gboolean
honbu_desk_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (HONBU_DESK (widget)->new_button));
}

/* A desk is never shown again, and a file chooser may keep it alive for a while. */
static void
honbu_desk_unroot (GtkWidget *widget)
{
  honbu_desk_stop_faxes (HONBU_DESK (widget));
  honbu_receiver_stop (honbu_console_get_receiver (HONBU_DESK (widget)->console));
  GTK_WIDGET_CLASS (honbu_desk_parent_class)->unroot (widget);
}

static void
honbu_desk_dispose (GObject *object)
{
  HonbuDesk *self = HONBU_DESK (object);

  G_OBJECT_CLASS (honbu_desk_parent_class)->dispose (object);
  g_clear_pointer (&self->pending_action, g_free);
  g_clear_pointer (&self->merge_undos, g_ptr_array_unref);
  g_clear_pointer (&self->proposal, honbu_record_free);
  g_clear_object (&self->intake);
  g_clear_object (&self->real_intake);
  g_clear_object (&self->review);
  g_clear_object (&self->actions);
  g_clear_object (&self->bridges);
  g_clear_object (&self->console);
}

static void
honbu_desk_class_init (HonbuDeskClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_desk_dispose;
  widget_class->grab_focus = honbu_desk_grab_focus;
  widget_class->unroot = honbu_desk_unroot;
  g_type_ensure (HONBU_TYPE_ALERT_STRIP);
  g_type_ensure (HONBU_TYPE_ANSWERS_PANE);
  g_type_ensure (HONBU_TYPE_BOARD_PANE);
  g_type_ensure (HONBU_TYPE_DETAIL);
  g_type_ensure (HONBU_TYPE_DISASTER_CHOOSER);
  g_type_ensure (HONBU_TYPE_FAX_PANE);
  g_type_ensure (HONBU_TYPE_LAYERS_PANE);
  g_type_ensure (HONBU_TYPE_MAP_VIEW);
  g_type_ensure (HONBU_TYPE_PAGE_VIEW);
  g_type_ensure (HONBU_TYPE_RECORD_LIST);
  g_type_ensure (HONBU_TYPE_REPORTS_PANE);
  g_type_ensure (HONBU_TYPE_SITUATION_PANE);
  g_type_ensure (HONBU_TYPE_SYNC_STATUS);
  g_type_ensure (HONBU_TYPE_TALLY_BAR);
  g_type_ensure (HONBU_TYPE_TIME_BAR);

  /* The toasts round the desk would take the key before the window does. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "desk.back", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("desk"));
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, disasters);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, new_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, sync_status);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, drill_strip);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, drill_label);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, real_faxes);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, alerts);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, work_strips);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, past_strip);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, past_label);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, paned);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, views);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, board_page);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, fax_page);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, board);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, layers);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, fax);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, situation);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, answers);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, reports);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, map);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, notes);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, side);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, list);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, detail);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, form_holder);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, tallies);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, time_bar);
  gtk_widget_class_bind_template_callback (widget_class, map_moved_cb);
}

static void
honbu_desk_init (HonbuDesk *self)
{
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->board_width = BOARD_WIDTH;
  self->merge_undos = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  /* Before a text field takes the file's name for text. */
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (drop), GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (drop_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drop));
  fill_new_menu (self);
  g_signal_connect_object (self->views, "notify::visible-child", G_CALLBACK (view_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

HonbuDesk *
honbu_desk_new (HonbuConsole *console)
{
  gboolean is_demo = honbu_console_is_temporary (console);
  HonbuDesk *self = g_object_new (HONBU_TYPE_DESK, NULL);

  self->console = g_object_ref (console);
  self->awaiting_records = !honbu_store_has_any (honbu_console_get_reader (console),
                                                 honbu_console_get_filter (console));

  self->bridges = honbu_bridges_new (honbu_console_get_workspace (console),
                                     honbu_console_get_filter (console)->training, is_demo);
  g_signal_connect_object (self->bridges, "failed", G_CALLBACK (bridge_failed_cb), self,
                           G_CONNECT_SWAPPED);

  honbu_desk_add_actions (self);
  honbu_desk_add_faxes (self);
  honbu_desk_watch_real_faxes (self);
  honbu_disaster_chooser_set_console (self->disasters, console);
  honbu_sync_status_set_console (self->sync_status, console);
  honbu_layers_pane_set_console (self->layers, console);
  honbu_board_pane_set_console (self->board, console);
  honbu_map_view_set_console (self->map, console);
  honbu_desk_add_search (self);
  honbu_desk_add_time (self);
  honbu_alert_strip_set_console (self->alerts, console);
  honbu_situation_pane_set_console (self->situation, console);
  honbu_answers_pane_attach (self->answers, console, self->map);
  honbu_reports_pane_attach (self->reports, console, self->map);
  honbu_record_list_set_console (self->list, console);
  honbu_detail_set_console (self->detail, console);
  honbu_tally_bar_set_console (self->tallies, console);

  gtk_widget_set_visible (self->drill_strip, honbu_console_get_filter (console)->training);
  if (is_demo)
    gtk_label_set_text (
        self->drill_label,
        _("DRILL: this earthquake is fictional. Try anything; nothing that you enter here is kept."));

  g_signal_connect_object (console, "selection-changed", G_CALLBACK (honbu_desk_update_side), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (unread_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (follow_first_records), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (honbu_console_get_sources (console), "changed",
                           G_CALLBACK (follow_first_records), self, G_CONNECT_SWAPPED);
  honbu_desk_update_side (self);
  for (const char *const *name =
           (const char *const[]){ "connect", "serve", "restore-backup", "receive", NULL };
       *name != NULL; name++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), *name)),
        !is_demo);
  return self;
}

GActionGroup *
honbu_desk_get_actions (HonbuDesk *self)
{
  return G_ACTION_GROUP (self->actions);
}
