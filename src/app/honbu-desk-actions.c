/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/entry/honbu-class-picker.h"
#include "app/export/honbu-bridge-dialog.h"
#include "app/export/honbu-export-flow.h"
#include "app/hazards/honbu-overlay-dialog.h"
#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"
#include "app/packs/honbu-packs-dialog.h"
#include "app/situation/honbu-receive-dialog.h"
#include "app/sync/honbu-connect-dialog.h"
#include "app/sync/honbu-hub-dialog.h"
#include "app/sync/honbu-sharing-flow.h"
#include "model/honbu-describe.h"
#include "store/honbu-records.h"

typedef struct
{
  char *id;
  gboolean deleted;
} Deletion;

static void
deletion_free (gpointer data)
{
  g_free (((Deletion *) data)->id);
  g_free (data);
}

static gboolean
deletion_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Deletion *deletion = data;

  return honbu_store_set_deleted (store, deletion->id, deletion->deleted, error);
}

static void
deletion_done_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuDesk *self = HONBU_DESK (widget);
  const Deletion *deletion = data;

  if (error != NULL)
    {
      honbu_ui_show_message (widget, _("Not Saved"), error->message);
      return;
    }

  g_autoptr (HonbuRecord) record = honbu_store_get (honbu_console_get_reader (self->console),
                                                    deletion->id, NULL);
  g_autofree char *title = record != NULL ? honbu_describe_title (record) : g_strdup ("");
  g_autofree char *text = g_strdup_printf (_("Deleted “%s”"), title);

  gboolean is_page = record != NULL && g_str_equal (record->klass->name, HONBU_FAX_CLASS);

  honbu_console_select (self->console, deletion->deleted || is_page ? NULL : deletion->id);
  if (deletion->deleted)
    honbu_ui_toast (widget, text, _("Undo"), "desk.restore", deletion->id);
}

static void
delete_or_restore_action (GSimpleAction *action, GVariant *id, gpointer user_data)
{
  HonbuDesk *self = user_data;
  Deletion deletion = { g_variant_dup_string (id, NULL),
                        g_str_equal (g_action_get_name (G_ACTION (action)), "delete") };

  honbu_ui_run (GTK_WIDGET (self), self->console, deletion_job,
                g_memdup2 (&deletion, sizeof deletion), deletion_free, deletion_done_cb);
}

static void
new_action (GSimpleAction *action, GVariant *class_name, gpointer self)
{
  const HonbuClass *klass = honbu_dictionary_find (g_variant_get_string (class_name, NULL), NULL);

  const char *name = g_action_get_name (G_ACTION (action));
  gboolean linked = g_str_equal (name, "new-linked");
  gboolean here = g_str_equal (name, "new-here")
                  || (!linked && honbu_desk_is_at_found_place (self));

  if (klass == NULL)
    return;

  honbu_desk_start_report (self, klass,
                           linked ? honbu_console_get_selected (HONBU_DESK (self)->console) : NULL);
  if (here)
    honbu_desk_use_place_action (action, NULL, self);
}

static void
pick_class_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_window_present (honbu_class_picker_new (GTK_WINDOW (gtk_widget_get_root (self))));
}

static void
edit_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  HonbuDesk *self = user_data;

  honbu_desk_open_form (self, honbu_console_get_selected (self->console));
}

static void
save_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gboolean start_another = g_str_equal (g_action_get_name (G_ACTION (action)), "save-and-new");

  if (!honbu_desk_settle_page (self))
    return;

  if (!start_another && honbu_desk_is_page_entered (self))
    gtk_widget_activate_action (self, "desk.finish-page", NULL);
  else
    honbu_form_save (HONBU_DESK (self)->form, start_another);
}

static void
undo_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_sketch_undo (honbu_form_get_sketch (HONBU_DESK (self)->form));
}

static void
redo_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_sketch_redo (honbu_form_get_sketch (HONBU_DESK (self)->form));
}

static void
back_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  HonbuDesk *self = user_data;
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);

  if (open != NULL && open->new_mark != NULL && honbu_fax_review_can_edit (self->review))
    honbu_fax_review_set_tool (self->review, HONBU_FAX_TOOL_TRACE);
  else if (open != NULL && !honbu_fax_review_is_held_up (self->review))
    g_action_group_activate_action (G_ACTION_GROUP (self->actions), "close-page", NULL);
  else if (self->form != NULL)
    honbu_form_cancel (self->form);
  else if (honbu_console_get_selected (self->console) != NULL)
    honbu_console_select (self->console, NULL);
  else
    honbu_desk_now_action (action, NULL, self);
}

static void
show_record_action (GSimpleAction *action, GVariant *id, gpointer user_data)
{
  HonbuDesk *self = user_data;

  honbu_console_select (self->console, g_variant_get_string (id, NULL));

  const HonbuRecord *record = honbu_console_get_selected (self->console);

  if (record != NULL && record->geometry != NULL)
    honbu_map_view_reveal (self->map, record->geometry);
}

/* An alert is about now. */
static void
show_alert_action (GSimpleAction *action, GVariant *id, gpointer user_data)
{
  HonbuDesk *self = user_data;

  honbu_desk_now_action (action, NULL, self);
  if (self->form == NULL)
    adw_view_stack_set_visible_child (self->views, GTK_WIDGET (self->layers));
  show_record_action (action, id, self);
}

static void
zoom_to_record_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  HonbuDesk *self = user_data;

  honbu_map_view_show_bounds (self->map,
                              &honbu_console_get_selected (self->console)->geometry->bounds);
}

static void
show_all_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_map_view_show_all (HONBU_DESK (self)->map);
}

static void
list_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  HonbuDesk *self = user_data;
  const char *name = g_action_get_name (G_ACTION (action));

  g_autofree char *again = g_strconcat ("desk.", name, NULL);

  if (g_str_equal (name, "search") && gtk_widget_get_mapped (GTK_WIDGET (self->board)))
    {
      honbu_board_pane_focus_search (self->board);
      return;
    }

  if (!honbu_desk_close_form (self, again))
    return;

  honbu_fax_review_close (self->review);
  if (!g_str_equal (name, "search"))
    honbu_desk_now_action (action, NULL, self);
  honbu_console_select (self->console, NULL);
  if (!gtk_widget_is_visible (GTK_WIDGET (self->side)))
    adw_view_stack_set_visible_child (self->views, GTK_WIDGET (self->layers));
  if (g_str_equal (name, "search"))
    honbu_record_list_focus_search (self->list);
  else
    honbu_record_list_show_scope (self->list, g_str_equal (name, "show-unsent")
                                                  ? HONBU_SCOPE_UNSENT
                                                  : HONBU_SCOPE_CONFLICTED);
}

static void
view_action (GSimpleAction *action, GVariant *name, gpointer self)
{
  adw_view_stack_set_visible_child_name (HONBU_DESK (self)->views,
                                         g_variant_get_string (name, NULL));
}

static void
connect_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_window_present (honbu_connect_dialog_new (GTK_WINDOW (gtk_widget_get_root (self)),
                                                HONBU_DESK (self)->console));
}

static void
receive_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_window_present (honbu_receive_dialog_new (GTK_WINDOW (gtk_widget_get_root (self)),
                                                HONBU_DESK (self)->console));
}

static void
serve_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_window_present (
      honbu_hub_dialog_new (GTK_WINDOW (gtk_widget_get_root (self)), HONBU_DESK (self)->console));
}

static void
packs_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_packs_dialog_show (HONBU_DESK (self)->map, HONBU_DESK (self)->console, NULL);
}

static void
bundle_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_sharing_flow_bundle (self, HONBU_DESK (self)->work_strips, HONBU_DESK (self)->console);
}

static void
back_up_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_sharing_flow_back_up (self, HONBU_DESK (self)->console);
}

static void
restore_backup_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (honbu_desk_close_form (self, "desk.restore-backup"))
    honbu_sharing_flow_restore (self, HONBU_DESK (self)->console);
}

static void
withdraw_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_sharing_flow_withdraw (self, HONBU_DESK (self)->console);
}

static void
add_overlay_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_overlay_dialog_show (self, HONBU_DESK (self)->console, NULL);
}

static void
export_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_export_flow_start (self, HONBU_DESK (self)->work_strips, HONBU_DESK (self)->console,
                           honbu_map_view_get_bounds (HONBU_DESK (self)->map));
}

static void
bridge_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  HonbuDesk *self = user_data;

  gtk_window_present (honbu_bridge_dialog_new (GTK_WINDOW (gtk_widget_get_root (user_data)),
                                               self->bridges,
                                               honbu_console_get_filter (self->console)->training));
}

static void
check_chosen_cb (GtkWidget *self, const char *path)
{
  honbu_export_flow_check (self, HONBU_DESK (self)->console, path);
}

static void
check_file_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  honbu_ui_choose_file (self, _("Check a Standard File"), NULL, check_chosen_cb);
}

void
honbu_desk_add_actions (HonbuDesk *self)
{
  static const GActionEntry entries[] = {
    { "new", new_action, "s" },
    { "new-linked", new_action, "s" },
    { "new-here", new_action, "s" },
    { "find-place", honbu_desk_find_place_action },
    { "use-place", honbu_desk_use_place_action },
    { "pick-class", pick_class_action },
    { "merge", honbu_desk_merge_action, "s" },
    { "undo-merge", honbu_desk_undo_merge_action, "s" },
    { "undo-accept", honbu_desk_undo_accept_action, "s" },
    { "check-file", check_file_action },
    { "edit", edit_action },
    { "delete", delete_or_restore_action, "s" },
    { "restore", delete_or_restore_action, "s" },
    { "save", save_action },
    { "save-and-new", save_action },
    { "undo", undo_action },
    { "redo", redo_action },
    { "back", back_action },
    { "show-record", show_record_action, "s" },
    { "show-alert", show_alert_action, "s" },
    { "now", honbu_desk_now_action },
    { "receive", receive_action },
    { "zoom-to-record", zoom_to_record_action },
    { "show-all", show_all_action },
    { "search", list_action },
    { "show-unsent", list_action },
    { "show-conflicts", list_action },
    { "view", view_action, "s" },
    { "connect", connect_action },
    { "serve", serve_action },
    { "packs", packs_action },
    { "bundle", bundle_action },
    { "back-up", back_up_action },
    { "restore-backup", restore_backup_action },
    { "withdraw", withdraw_action },
    { "import", honbu_desk_import_action },
    { "undo-import", honbu_desk_undo_import_action, "s" },
    { "export", export_action },
    { "bridge", bridge_action },
    { "add-overlay", add_overlay_action },
  };

  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
}

void
honbu_desk_update_actions (HonbuDesk *self)
{
  const HonbuRecord *selected = honbu_console_get_selected (self->console);
  gboolean entering = self->form != NULL;
  gboolean past = honbu_console_get_filter (self->console)->at != NULL;
  const HonbuOpenFax *page = honbu_desk_is_on_fax (self) ? honbu_fax_review_get (self->review)
                                                         : NULL;
  const struct
  {
    const char *name;
    gboolean enabled;
  } states[] = {
    { "delete", !past },
    { "restore", !past },
    { "merge", !past },
    { "edit", !past && !entering && selected != NULL && !selected->deleted },
    { "zoom-to-record", selected != NULL && selected->geometry != NULL },
    { "withdraw", !past && !entering && selected != NULL },
    { "back", past || entering || selected != NULL || page != NULL },
    { "finish-page", page != NULL && honbu_fax_review_is_ours (self->review)
                         && !honbu_fax_review_is_loading (self->review) },
    { "delete-page", page != NULL && page->state != HONBU_FAX_TAKEN },
    { "use-place", entering && honbu_form_get_record (self->form)->klass->mapped },
    { "save", entering },
    { "save-and-new", entering },
    { "undo", entering },
    { "redo", entering },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (states); i++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), states[i].name)),
        states[i].enabled);
}
