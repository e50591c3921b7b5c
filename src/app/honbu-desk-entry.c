/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "store/honbu-conflicts.h"

/* The desk's part in entering a report: opening and closing the form. */

static void
forget_pending (HonbuDesk *self)
{
  g_clear_pointer (&self->pending_action, g_free);
  honbu_desk_follow_page_soon (self);
}

static void
set_form (HonbuDesk *self, HonbuForm *form, const HonbuRecord *proposal)
{
  HonbuSketch *sketch = proposal != NULL && proposal->klass->mapped ? honbu_form_get_sketch (form)
                                                                    : NULL;

  gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  g_clear_pointer (&self->proposal, honbu_record_free);
  self->proposal = proposal != NULL ? honbu_record_copy (proposal) : NULL;
  self->form = form;
  self->awaiting_records = FALSE;
  adw_bin_set_child (self->form_holder, GTK_WIDGET (form));
  honbu_fax_review_set_form (self->review, sketch, form != NULL && proposal == NULL);
  honbu_place_search_set_entering (self->search, form != NULL);
  honbu_desk_update_side (self);
  if (form != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (form));
}

/* @fax_id and @made are NULL unless a page was accepted. */
static void
announce_saved (HonbuDesk *self, const HonbuRecord *saved, const char *fax_id, GStrv made)
{
  guint n_records = fax_id != NULL && made != NULL ? g_strv_length (made) : 0;
  g_autofree char *ids = n_records > 0 ? g_strjoinv (" ", made) : NULL;
  g_autofree char *undo = n_records > 0 ? g_strjoin (" ", fax_id, ids, NULL) : NULL;
  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (
      honbu_console_get_reader (self->console), saved->training, saved->id, NULL);
  g_autofree char *title = honbu_describe_title (saved);
  g_autofree char *text = n_records > 0
                              ? g_strdup_printf (ngettext ("Made %u record of “%s”",
                                                           "Made %u records of “%s”", n_records),
                                                 n_records, title)
                              : g_strdup_printf (_("Saved “%s”"), title);

  honbu_ui_toast (GTK_WIDGET (self), conflicts != NULL && conflicts->len > 0
                  ? _("Saved, but someone else changed it too. Choose which to keep.") : text,
                       _("Undo"), undo != NULL ? "desk.undo-accept" : NULL, undo);
}

/* From an idle, since the action may take the whole desk away. */
static void
run_pending_cb (gpointer data)
{
  g_autoptr (HonbuDesk) self = data;
  g_autofree char *detailed = g_steal_pointer (&self->pending_action);
  g_autofree char *name = NULL;
  g_autoptr (GVariant) target = NULL;

  if (detailed != NULL && gtk_widget_get_root (GTK_WIDGET (self)) != NULL
      && g_action_parse_detailed_name (detailed, &name, &target, NULL))
    gtk_widget_activate_action_variant (GTK_WIDGET (gtk_widget_get_root (GTK_WIDGET (self))), name,
                                        target);
  honbu_desk_follow_page_soon (self);
}

static void
form_finished_cb (HonbuDesk *self, const char *saved_id, gboolean start_another, HonbuForm *form)
{
  const HonbuClass *klass = honbu_form_get_record (form)->klass;
  const HonbuOpenFax *page = self->proposal != NULL ? honbu_fax_review_get (self->review) : NULL;
  g_autofree char *fax_id = page != NULL ? g_strdup (page->fax->id) : NULL;
  g_auto (GStrv) made = g_strdupv ((GStrv) honbu_form_get_made (form));

  set_form (self, NULL, NULL);
  if (page != NULL && !honbu_desk_is_on_fax (self))
    honbu_fax_review_close (self->review);
  if (self->pending_action != NULL)
    g_idle_add_once (run_pending_cb, g_object_ref (self));
  if (saved_id == NULL)
    return;

  honbu_console_set_theme_visible (self->console, klass->theme, TRUE);
  honbu_console_select (self->console, saved_id);

  const HonbuRecord *saved = honbu_console_get_selected (self->console);

  if (saved != NULL)
    announce_saved (self, saved, fax_id, made);

  /* Its last words may have placed it only as it was saved. */
  if (saved != NULL && saved->geometry != NULL && saved->placement >= HONBU_PLACEMENT_ADDRESS)
    honbu_map_view_reveal (self->map, saved->geometry);
  if (start_another && page == NULL)
    honbu_desk_start_report (self, klass, NULL);
  else if (!start_another && page != NULL && self->pending_action == NULL)
    honbu_desk_go_to_next_page (self);
}

static void
form_moved_cb (HonbuDesk *self, HonbuForm *form)
{
  g_autoptr (HonbuGeometry) geometry = NULL;

  if (honbu_sketch_to_geometry (honbu_form_get_sketch (form), &geometry, NULL) && geometry != NULL)
    honbu_map_view_reveal (self->map, geometry);
}

void
honbu_desk_show_form (HonbuDesk *self, HonbuForm *form, const HonbuRecord *proposal)
{
  g_signal_connect_object (form, "finished", G_CALLBACK (form_finished_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (form, "resumed", G_CALLBACK (forget_pending), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (form, "located", G_CALLBACK (honbu_desk_show_located), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (form, "moved", G_CALLBACK (form_moved_cb), self, G_CONNECT_SWAPPED);
  set_form (self, form, proposal);
}

/* A report that follows from another starts at the same place, and a reply goes back to its
 * sender. */
static void
link_to (HonbuRecord *record, const HonbuRecord *origin)
{
  const HonbuField *field = honbu_class_find_reference_to (record->klass, origin->klass);

  if (field != NULL)
    honbu_record_put (record, field->name, origin->id);
  if (record->klass->mapped)
    honbu_record_place (record, origin->geometry, origin->placement, origin->precision_m);

  honbu_record_set (record, "addressee.org", honbu_record_get (origin, "sender.org"), NULL);
  honbu_record_set (record, "addressee.sec", honbu_record_get (origin, "sender.sec"), NULL);
}

gboolean
honbu_desk_close_form (HonbuDesk *self, const char *then)
{
  if (self->form != NULL)
    honbu_form_cancel (self->form);
  if (self->form == NULL)
    return TRUE;

  forget_pending (self);
  self->pending_action = g_strdup (then);
  return FALSE;
}

void
honbu_desk_open_form (HonbuDesk *self, const HonbuRecord *record)
{
  honbu_desk_show_form (self, honbu_form_new (self->console, record), NULL);
}

void
honbu_desk_fill_in (HonbuDesk *self, HonbuRecord *record, const HonbuRecord *origin)
{
  g_autofree char *organisation = g_settings_get_string (honbu_ui_get_settings (), "organisation");
  g_autofree char *section = g_settings_get_string (honbu_ui_get_settings (), "section");

  if (!record->klass->lasting)
    record->disaster = g_strdup (origin != NULL && origin->disaster != NULL
                                     ? origin->disaster
                                     : honbu_console_get_default_disaster (self->console));

  honbu_record_fill_in (record, organisation, section);
  if (origin != NULL)
    link_to (record, origin);
}

void
honbu_desk_start_report (HonbuDesk *self, const HonbuClass *klass, const HonbuRecord *origin)
{
  g_autofree char *quoted = g_strdup_printf ("desk.new('%s')", klass->name);

  if (!honbu_desk_close_form (self, quoted))
    return;

  g_autoptr (HonbuRecord) record = honbu_record_new (
      klass, honbu_console_get_filter (self->console)->training);

  honbu_desk_fill_in (self, record, origin);
  honbu_desk_open_form (self, record);
}

void
honbu_desk_recover_draft (HonbuDesk *self)
{
  g_autoptr (HonbuDraft) draft = honbu_draft_load (
      honbu_console_get_reader (self->console), honbu_console_get_filter (self->console)->training);

  if (draft == NULL)
    return;

  honbu_desk_show_form (self, honbu_form_new_from_draft (self->console, draft), NULL);
  honbu_ui_toast (GTK_WIDGET (self),
                  _("This report was not saved last time, and has been recovered"), NULL, NULL,
                     NULL);
}
