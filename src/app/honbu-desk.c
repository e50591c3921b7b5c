/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-desk.h"

#include <glib/gi18n.h>

#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"
#include "model/honbu-describe.h"

G_DEFINE_FINAL_TYPE (HonbuDesk, honbu_desk, ADW_TYPE_BIN)

static void
update_side (HonbuDesk *self)
{
  GtkWidget *browsing = honbu_console_get_selected (self->console) != NULL
                            ? GTK_WIDGET (self->detail)
                            : GTK_WIDGET (self->list);

  GtkWidget *wanted = self->form != NULL ? GTK_WIDGET (self->form_holder) : browsing;
  gboolean opens_detail = wanted == GTK_WIDGET (self->detail)
                          && gtk_stack_get_visible_child (self->side) != wanted;

  honbu_desk_update_actions (self);
  gtk_stack_set_visible_child (self->side, wanted);

  /* The stack would give the focus to the button that had it last, which may be Delete. */
  if (opens_detail)
    gtk_widget_grab_focus (wanted);
}

static void
set_form (HonbuDesk *self, HonbuForm *form)
{
  HonbuSketch *sketch = form != NULL && honbu_form_get_record (form)->klass->mapped
                            ? honbu_form_get_sketch (form)
                            : NULL;

  gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  self->form = form;
  self->awaiting_records = FALSE;
  adw_bin_set_child (self->form_holder, GTK_WIDGET (form));
  honbu_map_view_set_sketch (self->map, sketch);
  honbu_fax_pane_set_sketch (self->fax, sketch);
  update_side (self);
  if (form != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (form));
}

static void
form_finished_cb (HonbuDesk *self, const char *saved_id, gboolean start_another, HonbuForm *form)
{
  const HonbuClass *klass = honbu_form_get_record (form)->klass;

  set_form (self, NULL);
  if (saved_id == NULL)
    return;

  honbu_console_set_theme_visible (self->console, klass->theme, TRUE);
  honbu_console_select (self->console, saved_id);

  const HonbuRecord *saved = honbu_console_get_selected (self->console);
  g_autofree char *title = saved != NULL ? honbu_describe_title (saved) : g_strdup (klass->label);
  g_autofree char *text = g_strdup_printf (_("Saved “%s”"), title);

  honbu_ui_toast (GTK_WIDGET (self), text, NULL, NULL, NULL);
  if (start_another)
    honbu_desk_start_report (self, klass);
}

static void
form_typed_cb (HonbuDesk *self, HonbuForm *form)
{
  g_autoptr (HonbuGeometry) geometry = NULL;

  if (honbu_sketch_to_geometry (honbu_form_get_sketch (form), &geometry, NULL) && geometry != NULL)
    honbu_map_view_reveal (self->map, geometry);
}

static void
map_moved_cb (HonbuDesk *self)
{
  HonbuBounds bounds = honbu_map_view_get_bounds (self->map);

  honbu_record_list_set_bounds (self->list, &bounds);
}

/* A first pull arrives in batches, and the map follows until it is complete. */
static void
follow_first_records (HonbuDesk *self)
{
  const HonbuTally *tally = honbu_console_get_tally (self->console);

  if (!self->awaiting_records || tally == NULL || honbu_tally_get_total (tally) == 0)
    return;

  honbu_map_view_show_all (self->map);
  self->awaiting_records = honbu_syncer_get_state (honbu_console_get_syncer (self->console))
                           == HONBU_SYNC_STATE_CONNECTING;
}

static void
faxes_changed_cb (HonbuDesk *self)
{
  guint waiting = honbu_fax_pane_count_waiting (self->fax);

  adw_view_stack_page_set_badge_number (self->fax_page, waiting);
  adw_view_stack_page_set_needs_attention (self->fax_page, waiting > 0);
}

/* Each view gets the width that it asks for, whatever the other was dragged to. */
static void
view_changed_cb (HonbuDesk *self)
{
  gtk_paned_set_position (self->paned, -1);
}

static void
fill_new_menu (HonbuDesk *self)
{
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; i < offered->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (offered, i);

      honbu_ui_append_menu_item (menu, klass->theme->label, "desk.new", klass->name);
    }
  gtk_menu_button_set_menu_model (self->new_button, G_MENU_MODEL (menu));
}

static gboolean
honbu_desk_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (HONBU_DESK (widget)->new_button));
}

static void
honbu_desk_dispose (GObject *object)
{
  HonbuDesk *self = HONBU_DESK (object);

  G_OBJECT_CLASS (honbu_desk_parent_class)->dispose (object);
  g_clear_object (&self->actions);
  g_clear_object (&self->console);
}

static void
honbu_desk_class_init (HonbuDeskClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_desk_dispose;
  widget_class->grab_focus = honbu_desk_grab_focus;
  g_type_ensure (HONBU_TYPE_DETAIL);
  g_type_ensure (HONBU_TYPE_DISASTER_CHOOSER);
  g_type_ensure (HONBU_TYPE_FAX_PANE);
  g_type_ensure (HONBU_TYPE_LAYERS_PANE);
  g_type_ensure (HONBU_TYPE_MAP_VIEW);
  g_type_ensure (HONBU_TYPE_RECORD_LIST);
  g_type_ensure (HONBU_TYPE_SYNC_STATUS);
  g_type_ensure (HONBU_TYPE_TALLY_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("desk"));
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, disasters);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, new_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, sync_status);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, drill_strip);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, drill_label);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, paned);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, views);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, fax_page);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, layers);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, fax);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, map);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, side);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, list);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, detail);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, form_holder);
  gtk_widget_class_bind_template_child (widget_class, HonbuDesk, tallies);
  gtk_widget_class_bind_template_callback (widget_class, map_moved_cb);
  gtk_widget_class_bind_template_callback (widget_class, faxes_changed_cb);
}

static void
honbu_desk_init (HonbuDesk *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  fill_new_menu (self);
  g_signal_connect_object (self->views, "notify::visible-child", G_CALLBACK (view_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

HonbuDesk *
honbu_desk_new (HonbuConsole *console, gboolean is_demo)
{
  HonbuDesk *self = g_object_new (HONBU_TYPE_DESK, NULL);
  guint count = 0;

  self->console = g_object_ref (console);
  honbu_store_count (honbu_console_get_reader (console), honbu_console_get_filter (console), &count,
                     NULL);
  self->awaiting_records = count == 0;

  honbu_desk_add_actions (self);
  honbu_disaster_chooser_set_console (self->disasters, console);
  honbu_sync_status_set_console (self->sync_status, console);
  honbu_layers_pane_set_console (self->layers, console);
  honbu_map_view_set_console (self->map, console);
  honbu_fax_pane_set_console (self->fax, console, self->map);
  honbu_record_list_set_console (self->list, console);
  honbu_detail_set_console (self->detail, console);
  honbu_tally_bar_set_console (self->tallies, console);

  gtk_widget_set_visible (self->drill_strip, honbu_console_get_filter (console)->training);
  if (is_demo)
    gtk_label_set_text (
        self->drill_label,
        _("DRILL: this earthquake is fictional. Try anything; nothing that you enter here is kept."));

  g_signal_connect_object (console, "selection-changed", G_CALLBACK (update_side), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (follow_first_records), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (honbu_console_get_syncer (console), "changed",
                           G_CALLBACK (follow_first_records), self, G_CONNECT_SWAPPED);
  update_side (self);
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), "connect")),
      !is_demo);
  return self;
}

GActionGroup *
honbu_desk_get_actions (HonbuDesk *self)
{
  return G_ACTION_GROUP (self->actions);
}

gboolean
honbu_desk_close_form (HonbuDesk *self)
{
  if (self->form != NULL)
    honbu_form_cancel (self->form);
  return self->form == NULL;
}

void
honbu_desk_open_form (HonbuDesk *self, const HonbuRecord *record)
{
  HonbuForm *form = honbu_form_new (self->console, record);

  g_signal_connect_object (form, "finished", G_CALLBACK (form_finished_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (form, "typed", G_CALLBACK (form_typed_cb), self, G_CONNECT_SWAPPED);
  set_form (self, form);
}

void
honbu_desk_start_report (HonbuDesk *self, const HonbuClass *klass)
{
  if (!honbu_desk_close_form (self))
    return;

  double precision_m = 0;
  g_autoptr (HonbuRecord) record = gtk_widget_get_mapped (GTK_WIDGET (self->fax))
                                       ? honbu_fax_pane_start_report (self->fax, klass,
                                                                      &precision_m)
                                       : NULL;

  if (record == NULL)
    record = honbu_record_new (klass, honbu_console_get_filter (self->console)->training);
  if (!klass->lasting)
    record->disaster = g_strdup (honbu_console_get_default_disaster (self->console));

  honbu_desk_open_form (self, record);
  honbu_form_set_traced (self->form, precision_m);
}
