/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/fax/honbu-sheet-dialog.h"
#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"
#include "model/honbu-file.h"

/* The desk's part in faxes: the open page has the form, unless another report is in it. */

static void
show_fax_view (HonbuDesk *self)
{
  adw_view_stack_set_visible_child (self->views, GTK_WIDGET (self->fax));
}

/* Gives the focus to what the clerk will want next, unless that is another report. */
static void
focus_page (HonbuDesk *self)
{
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);

  if (!honbu_desk_is_on_fax (self) || honbu_fax_review_is_held_up (self->review))
    return;
  if (self->form == NULL || (open != NULL && honbu_fax_get_reading (open->fax) == HONBU_FAX_NUMBER))
    gtk_widget_grab_focus (GTK_WIDGET (self->fax));
}

static void
open_page_form (HonbuDesk *self, const HonbuRecord *report)
{
  g_autoptr (HonbuRecord) record = honbu_record_copy (report);

  if (record->change == NULL)
    honbu_desk_fill_in (self, record, NULL);

  HonbuForm *form = self->form != NULL ? honbu_form_new_from_form (self->form, record)
                                       : honbu_form_new (self->console, record);

  honbu_desk_show_form (self, form, report);
  focus_page (self);
}

/* What a clerk has typed stays in the form, even once the page is gone or someone else's. */
static void
follow_page (HonbuDesk *self)
{
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);
  const HonbuRecord *report = honbu_fax_review_can_edit (self->review) ? open->report : NULL;

  if (self->pending_action != NULL
      || (self->form != NULL && (self->proposal == NULL || honbu_form_is_saving (self->form))))
    return;

  if (report == NULL)
    {
      if (self->form != NULL && !honbu_form_is_modified (self->form))
        {
          honbu_form_cancel (self->form);
          focus_page (self);
        }
      return;
    }

  const HonbuRegistration *registration = honbu_fax_review_get_registration (self->review);

  if (self->form == NULL || report->klass != self->proposal->klass
      || !honbu_record_says_same (report, self->proposal))
    open_page_form (self, report);
  honbu_form_set_page (self->form, open->fax, open->clean, open->proposals->len);
  honbu_form_set_traced (self->form, registration != NULL ? registration->precision_m : 0);
}

static void
follow_page_cb (gpointer self)
{
  HONBU_DESK (self)->follow_idle = 0;
  follow_page (self);
}

static void
review_changed_cb (HonbuDesk *self)
{
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);
  HonbuPage *notes = open != NULL ? open->notes : NULL;
  HonbuSketch *sketch = self->form != NULL && honbu_form_get_record (self->form)->klass->mapped
                            ? honbu_form_get_sketch (self->form)
                            : NULL;

  if (honbu_desk_is_on_fax (self) && honbu_fax_review_can_edit (self->review))
    sketch = honbu_fax_review_get_sketch (self->review);
  honbu_map_view_set_sketch (self->map, sketch);
  honbu_page_view_set_page (self->notes, notes);
  gtk_widget_set_visible (GTK_WIDGET (self->notes), notes != NULL);
  honbu_desk_update_side (self);
  honbu_desk_follow_page_soon (self);
}

/* A place that was found for the last page has nothing to do with this one. */
static void
loaded_cb (HonbuDesk *self)
{
  if (honbu_fax_review_can_edit (self->review))
    honbu_place_search_clear (self->search);
}

static void
notice_cb (HonbuDesk *self, const char *text)
{
  honbu_ui_toast (GTK_WIDGET (self), text, NULL, NULL, NULL);
}

static void
counted_cb (HonbuDesk *self, HonbuInboxList *list)
{
  guint waiting = honbu_inbox_list_count_waiting (list);

  adw_view_stack_page_set_badge_number (self->fax_page, waiting);
  adw_view_stack_page_set_needs_attention (self->fax_page, waiting > 0);
}

static void
arrived_cb (HonbuDesk *self, const char *id, guint n_pages, gboolean opened)
{
  g_autofree char *text = g_strdup_printf (
      ngettext ("%u fax page has arrived", "%u fax pages have arrived", n_pages), n_pages);

  if (opened && self->form == NULL && honbu_fax_review_get (self->review) == NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "desk.open-page", "s", id);
  else
    notice_cb (self, text);
}

static void
folder_changed_cb (HonbuDesk *self)
{
  const char *trouble = honbu_fax_intake_get_trouble (self->intake);

  adw_view_stack_page_set_icon_name (self->fax_page, trouble != NULL ? "dialog-warning-symbolic"
                                                                     : "honbu-fax-symbolic");
  if (trouble != NULL && !gtk_widget_get_mapped (GTK_WIDGET (honbu_fax_pane_get_list (self->fax))))
    notice_cb (self, trouble);
}

/* Whether the open page can be left. If not, the clerk is being asked, and @action runs again. */
static gboolean
may_leave_page (HonbuDesk *self, GSimpleAction *action, GVariant *target)
{
  g_autofree char *name = g_strconcat ("desk.", g_action_get_name (G_ACTION (action)), NULL);
  g_autofree char *again = g_action_print_detailed_name (name, target);

  return self->form == NULL || (self->proposal == NULL && honbu_form_is_modified (self->form))
         || honbu_desk_close_form (self, again);
}

static void
open_page_action (GSimpleAction *action, GVariant *id, gpointer desk)
{
  HonbuDesk *self = desk;

  if (!may_leave_page (self, action, id))
    return;

  show_fax_view (self);
  honbu_fax_review_open (self->review, g_variant_get_string (id, NULL));
  focus_page (self);
}

static void
next_page_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  if (!may_leave_page (desk, action, NULL))
    return;

  show_fax_view (desk);
  if (!honbu_desk_go_to_next_page (desk))
    notice_cb (desk, _("No more pages to handle"));
}

static void
close_page_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  if (!may_leave_page (desk, action, NULL))
    return;

  honbu_fax_review_close (HONBU_DESK (desk)->review);
  focus_page (desk);
}

/* The review may not have heard yet of a record that has just been saved. */
static gboolean
has_reports (HonbuDesk *self, const HonbuRecord *fax)
{
  g_autoptr (GPtrArray) reports = honbu_fax_list_reports (honbu_console_get_reader (self->console),
                                                          fax);

  return reports->len > 0;
}

static void
finish_page_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  HonbuDesk *self = desk;

  if (honbu_ui_is_key_repeating (desk) || !may_leave_page (self, action, NULL))
    return;

  const HonbuRecord *fax = honbu_fax_review_get (self->review)->fax;
  g_autofree char *name = honbu_fax_describe_name (fax);
  g_autofree char *text = has_reports (self, fax)
      ? g_strdup_printf (_("“%s” is done"), name)
      : g_strdup_printf (_("“%s” is done, with no record"), name);

  honbu_ui_toast (desk, text, _("Undo"), "desk.reopen-page", fax->id);
  honbu_fax_review_set_handled (self->review, fax->id, TRUE);
  honbu_desk_go_to_next_page (self);
}

static void
reopen_page_action (GSimpleAction *action, GVariant *id, gpointer desk)
{
  honbu_fax_review_set_handled (HONBU_DESK (desk)->review, g_variant_get_string (id, NULL), FALSE);
}

static void
delete_page_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  HonbuDesk *self = desk;

  if (!may_leave_page (self, action, NULL))
    return;

  gtk_widget_activate_action (desk, "desk.delete", "s",
                              honbu_fax_review_get (self->review)->fax->id);
  honbu_desk_go_to_next_page (self);
}

static void
open_fax_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  honbu_ui_choose_files (desk, _("Open a Fax"), (HonbuPathFunc) honbu_desk_take_fax);
}

static void
folder_chosen_cb (GtkWidget *desk, const char *path)
{
  honbu_fax_intake_watch (HONBU_DESK (desk)->intake, path);
}

static void
watch_folder_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  honbu_ui_choose_folder (desk, _("Watch a Folder for Faxes"), folder_chosen_cb);
}

static void
stop_watching_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  honbu_fax_intake_watch (HONBU_DESK (desk)->intake, NULL);
}

static void
sheet_saved_cb (HonbuDesk *self, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *uri = g_file_get_uri (file);
  g_autofree char *name = honbu_file_get_name (path);
  g_autofree char *text = g_strdup_printf (_("Saved “%s”"), name);

  honbu_ui_toast (GTK_WIDGET (self), text, _("Open to Print"), "desk.open-sheet", uri);
}

static void
print_sheet_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  HonbuDesk *self = desk;
  HonbuBounds bounds = honbu_map_view_get_bounds (self->map);
  GtkWindow *dialog = honbu_sheet_dialog_new (GTK_WINDOW (gtk_widget_get_root (desk)),
                                              self->console, &bounds);

  g_signal_connect_object (dialog, "saved", G_CALLBACK (sheet_saved_cb), self, G_CONNECT_SWAPPED);
  gtk_window_present (dialog);
}

static void
open_sheet_action (GSimpleAction *action, GVariant *uri, gpointer desk)
{
  gtk_show_uri (GTK_WINDOW (gtk_widget_get_root (desk)), g_variant_get_string (uri, NULL),
                GDK_CURRENT_TIME);
}

void
honbu_desk_add_faxes (HonbuDesk *self)
{
  static const GActionEntry entries[] = {
    { "open-fax", open_fax_action },           { "watch-folder", watch_folder_action },
    { "stop-watching", stop_watching_action }, { "open-page", open_page_action, "s" },
    { "next-page", next_page_action },         { "close-page", close_page_action },
    { "finish-page", finish_page_action },     { "reopen-page", reopen_page_action, "s" },
    { "delete-page", delete_page_action },     { "print-sheet", print_sheet_action },
    { "open-sheet", open_sheet_action, "s" },
  };
  HonbuInboxList *list = honbu_fax_pane_get_list (self->fax);

  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  self->intake = honbu_fax_intake_new (self->console,
                                       honbu_console_get_filter (self->console)->training);
  self->review = honbu_fax_review_new (self->console);
  g_signal_connect_object (list, "counted", G_CALLBACK (counted_cb), self, G_CONNECT_SWAPPED);
  honbu_inbox_list_attach (list, self->console, self->intake);
  honbu_fax_pane_attach (self->fax, self->console, self->review, self->map);

  g_signal_connect_object (self->intake, "arrived", G_CALLBACK (arrived_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->intake, "failed", G_CALLBACK (honbu_ui_show_message), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->intake, "folder-changed", G_CALLBACK (folder_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->review, "changed", G_CALLBACK (review_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->review, "loaded", G_CALLBACK (loaded_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->review, "notice", G_CALLBACK (notice_cb), self, G_CONNECT_SWAPPED);
}

void
honbu_desk_stop_faxes (HonbuDesk *self)
{
  g_clear_handle_id (&self->follow_idle, g_source_remove);
  g_object_run_dispose (G_OBJECT (self->intake));
  if (self->real_intake != NULL)
    g_object_run_dispose (G_OBJECT (self->real_intake));
  g_object_run_dispose (G_OBJECT (self->review));
}

gboolean
honbu_desk_is_on_fax (HonbuDesk *self)
{
  return adw_view_stack_get_visible_child (self->views) == GTK_WIDGET (self->fax);
}

void
honbu_desk_take_fax (HonbuDesk *self, const char *path)
{
  honbu_fax_intake_take (self->intake, path);
}

/* From an idle, so that whoever has just closed the form can first put another there. */
void
honbu_desk_follow_page_soon (HonbuDesk *self)
{
  if (self->follow_idle == 0 && gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    self->follow_idle = g_idle_add_once (follow_page_cb, self);
}

/* A page is let go with its view, unless the clerk has begun its report. */
void
honbu_desk_follow_fax_view (HonbuDesk *self)
{
  if (!honbu_desk_is_on_fax (self)
      && (self->proposal == NULL || !honbu_form_is_modified (self->form)))
    honbu_fax_review_close (self->review);
  review_changed_cb (self);
  focus_page (self);
}

gboolean
honbu_desk_go_to_next_page (HonbuDesk *self)
{
  gboolean found = honbu_desk_is_on_fax (self) && honbu_fax_review_open_next (self->review);

  if (!found)
    honbu_fax_review_close (self->review);
  focus_page (self);
  return found;
}

gboolean
honbu_desk_is_page_entered (HonbuDesk *self)
{
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);

  return self->proposal != NULL && open != NULL && open->proposals != NULL
         && open->proposals->len == 0 && !honbu_form_is_modified (self->form)
         && has_reports (self, open->fax);
}

gboolean
honbu_desk_settle_page (HonbuDesk *self)
{
  /* A key that is held down must not accept pages that nobody has looked at. */
  if ((self->proposal != NULL && honbu_ui_is_key_repeating (GTK_WIDGET (self)))
      || !honbu_fax_review_finish_mark (self->review))
    return FALSE;

  follow_page (self);
  return self->form != NULL;
}
