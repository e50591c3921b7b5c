/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-sharing-flow.h"

#include <glib/gi18n.h>

#include "app/honbu-work-strip.h"
#include "model/honbu-file.h"
#include "store/honbu-backup.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-bundle.h"

#define FLOW_KEY "honbu-sharing"

typedef struct
{
  HonbuConsole *console; /* not owned: the widget keeps it alive */
  HonbuJobFunc job;
  HonbuDoneFunc done;
  gboolean training;
  gboolean personal;
  char *path;
  char *id;
  char *kept;
  HonbuLinks *links;
  HonbuSyncResult result;
  GtkBox *strips;
  HonbuSyncWatch watch;
} Flow;

static void
flow_free (gpointer data)
{
  Flow *flow = data;

  g_clear_pointer (&flow->links, honbu_links_free);
  g_clear_pointer (&flow->watch.meter, honbu_meter_unref);
  g_clear_object (&flow->watch.cancellable);
  g_free (flow->path);
  g_free (flow->id);
  g_free (flow->kept);
  g_free (flow);
}

/* It waits on @widget while dialogs ask for the rest. */
static Flow *
begin (GtkWidget *widget, HonbuConsole *console, HonbuJobFunc job, HonbuDoneFunc done)
{
  Flow *flow = g_memdup2 (
      &(Flow){ console, job, done, honbu_console_get_filter (console)->training }, sizeof (Flow));

  g_object_set_data_full (G_OBJECT (widget), FLOW_KEY, flow, flow_free);
  return flow;
}

static void
run (GtkWidget *widget, const char *path)
{
  Flow *flow = g_object_steal_data (G_OBJECT (widget), FLOW_KEY);

  flow->path = g_strdup (path);
  if (flow->strips == NULL)
    {
      honbu_ui_run (widget, flow->console, flow->job, flow, flow_free, flow->done);
      return;
    }

  flow->watch = (HonbuSyncWatch){ g_cancellable_new (), honbu_meter_new () };

  const char *title = _("Exchanging changes…");
  HonbuWork work = { title,     flow->watch.meter, flow->watch.cancellable, flow->job, flow,
                     flow_free, flow->done };

  honbu_work_strip_run (widget, flow->strips, flow->console, &work);
}

static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
}

static gboolean
save_links_job (HonbuStore *store, gpointer flow, GCancellable *cancellable, GError **error)
{
  return honbu_links_save (((const Flow *) flow)->links, store, error);
}

static gboolean
bundle_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Flow *flow = data;

  return honbu_bundle_exchange (store, flow->path, flow->training, flow->personal, &flow->watch,
                                &flow->result, error);
}

static void
bundled_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  const HonbuSyncResult *result = &((const Flow *) data)->result;
  g_autofree char *counts = g_strdup_printf (_("Records taken in: %u. Records added to the file: %u. Eject the stick before you remove it."),
      result->pulled, result->pushed);
  g_autofree char *text = g_strjoin ("\n\n", counts, result->caution, NULL);

  honbu_ui_show_message (widget, error != NULL
                         ? _("The Exchange Did Not Finish")
                         : _("Changes Exchanged"), error != NULL ? error->message : text);
}

static void
bundle_response_cb (GtkWidget *widget, const char *response, AdwMessageDialog *dialog)
{
  Flow *flow = g_object_get_data (G_OBJECT (widget), FLOW_KEY);

  flow->personal = gtk_check_button_get_active (
      GTK_CHECK_BUTTON (adw_message_dialog_get_extra_child (dialog)));
  if (!g_str_equal (response, "close"))
    honbu_ui_choose_file (widget, _("Carry Changes by USB Stick"),
                                     g_str_equal (response, "new") ? "changes.honbu-bundle" : NULL,
                                     run);
}

static gboolean
back_up_job (HonbuStore *store, gpointer flow, GCancellable *cancellable, GError **error)
{
  return honbu_store_back_up (store, ((const Flow *) flow)->path, error);
}

static void
backed_up_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  saved_cb (widget, data, error);
  if (error == NULL)
    honbu_ui_toast (widget, _("The backup is complete"), NULL, NULL, NULL);
}

static gboolean
restore_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Flow *flow = data;

  flow->kept = honbu_store_restore_backup (store, flow->path, error);
  return flow->kept != NULL;
}

static void
restored_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  g_autofree char *name = error == NULL ? honbu_file_get_name (((const Flow *) data)->kept) : NULL;
  g_autofree char *text = error == NULL
      ? g_strdup_printf (_("What the workspace held is kept in %s"), name)
      : g_strdup (error->message);

  honbu_ui_show_message (widget, error != NULL ? _("Nothing Was Restored")
                                               : _("The Backup Was Restored"), text);
}

static void
restore_response_cb (GtkWidget *widget, const char *response)
{
  if (g_str_equal (response, "go"))
    honbu_ui_choose_file (widget, _("Choose a Backup"), NULL, run);
}

static gboolean
withdraw_job (HonbuStore *store, gpointer flow, GCancellable *cancellable, GError **error)
{
  return honbu_store_withdraw (store, ((const Flow *) flow)->id, error);
}

static void
withdraw_response_cb (GtkWidget *widget, const char *response)
{
  if (g_str_equal (response, "go"))
    run (widget, NULL);
}

static void
warn (GtkWidget *widget,
      const char *heading,
      const char *body,
      const char *verb,
      GCallback answered)
{
  AdwMessageDialog *dialog = honbu_ui_new_dialog (widget, heading, body);

  adw_message_dialog_add_responses (dialog, "close", _("_Cancel"), "go", verb, NULL);
  adw_message_dialog_set_response_appearance (dialog, "go", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response", answered, widget, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
honbu_sharing_flow_save_links (GtkWidget *widget,
                               HonbuConsole *console,
                               HonbuLinks *links,
                               HonbuDoneFunc done)
{
  begin (widget, console, save_links_job, done != NULL ? done : saved_cb)->links = links;
  honbu_sources_use (honbu_console_get_sources (console), links);
  run (widget, NULL);
}

void
honbu_sharing_flow_bundle (GtkWidget *widget, GtkBox *strips, HonbuConsole *console)
{
  AdwMessageDialog *dialog = honbu_ui_new_dialog (
      widget,
      _("Carry Changes by USB Stick"),
         _("One file carries changes both ways. Make it here, open it on the other computer, and open it here again when it is back."));

  begin (widget, console, bundle_job, bundled_cb)->strips = strips;
  adw_message_dialog_set_extra_child (
      dialog, gtk_check_button_new_with_label (_("Include personal data")));
  adw_message_dialog_add_responses (
      dialog, "close", _("_Cancel"), "new", _("_New File…"), "open", _("_Open File…"), NULL);
  adw_message_dialog_set_default_response (dialog, "open");
  g_signal_connect_object (dialog, "response", G_CALLBACK (bundle_response_cb), widget,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
honbu_sharing_flow_back_up (GtkWidget *widget, HonbuConsole *console)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *name = g_date_time_format (now, "backup-%Y%m%d-%H%M.honbu");

  begin (widget, console, back_up_job, backed_up_cb);
  honbu_ui_choose_file (widget, _("Back Up the Workspace"), name, run);
}

void
honbu_sharing_flow_restore (GtkWidget *widget, HonbuConsole *console)
{
  begin (widget, console, restore_job, restored_cb);
  warn (
      widget,
      _("Go Back to a Backup?"),
         _("The workspace will hold what the backup does, and get later reports again from its hub or its consoles. What it holds now is kept in a file beside it."),
            _("Choose a _Backup…"), G_CALLBACK (restore_response_cb));
}

void
honbu_sharing_flow_withdraw (GtkWidget *widget, HonbuConsole *console)
{
  begin (widget, console, withdraw_job, saved_cb)->id = g_strdup (
      honbu_console_get_selected (console)->id);
  warn (
      widget,
      _("Withdraw This Edit?"),
         _("It will not be sent, and the record goes back to what the hub has. The edit stays in the history."),
            _("_Withdraw"), G_CALLBACK (withdraw_response_cb));
}
