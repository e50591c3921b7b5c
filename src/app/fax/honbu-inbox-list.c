/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-inbox-list.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "fax/honbu-fax-handling.h"

struct _HonbuInboxList
{
  AdwBin parent_instance;

  GtkLabel *heading;
  GtkStack *stack;
  GtkListView *view;
  GtkStringList *ids;
  GtkLabel *folder;
  GtkLabel *trouble;
  GtkWidget *stop_button;

  HonbuConsole *console;
  GHashTable *faxes; /* by id */
  GPtrArray *bound;  /* the list items that have a row */
  guint n_waiting;
};

G_DEFINE_FINAL_TYPE (HonbuInboxList, honbu_inbox_list, ADW_TYPE_BIN)

static guint counted_signal;

static GtkLabel *
get_label (GtkListItem *item, int column, int row)
{
  return GTK_LABEL (gtk_grid_get_child_at (GTK_GRID (gtk_list_item_get_child (item)), column, row));
}

static void
fill_row (gpointer item, gpointer user_data)
{
  HonbuInboxList *self = user_data;
  const HonbuRecord *fax = g_hash_table_lookup (
      self->faxes, gtk_string_object_get_string (gtk_list_item_get_item (item)));

  if (fax == NULL)
    return;

  HonbuFaxState state = honbu_fax_get_state (honbu_console_get_reader (self->console), fax);
  g_autofree char *name = honbu_fax_describe_name (fax);
  g_autofree char *clock = honbu_time_to_clock (honbu_record_get_time (fax));
  g_autofree char *reading = honbu_fax_describe_reading (fax);
  g_autofree char *handling = honbu_fax_describe_state (fax, state);
  g_autoptr (PangoAttrList) bold = state == HONBU_FAX_NEW
                                       ? pango_attr_list_from_string ("0 -1 weight bold")
                                       : NULL;
  const char *const tones[] = { [HONBU_FAX_NEW] = "new",
                                [HONBU_FAX_MINE] = "handled",
                                [HONBU_FAX_TAKEN] = "handled",
                                [HONBU_FAX_DONE] = "done" };

  gtk_label_set_text (get_label (item, 0, 0), name);
  gtk_label_set_text (get_label (item, 1, 0), clock);
  gtk_label_set_text (get_label (item, 0, 1), reading);
  gtk_label_set_text (get_label (item, 1, 1), handling);
  gtk_label_set_attributes (get_label (item, 0, 0), bold);
  honbu_ui_set_style_class (GTK_WIDGET (get_label (item, 0, 1)), "unreadable",
                            honbu_fax_get_reading (fax) == HONBU_FAX_UNREADABLE);
  gtk_widget_set_css_classes (GTK_WIDGET (get_label (item, 1, 1)),
                              (const char *[]){ "fax-state", tones[state], NULL });
}

static void
setup_cb (HonbuInboxList *self, GtkListItem *item)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (HONBU_UI_TEMPLATE ("inbox-row"));

  gtk_list_item_set_child (item, GTK_WIDGET (gtk_builder_get_object (builder, "row")));
}

static void
bind_cb (HonbuInboxList *self, GtkListItem *item)
{
  g_ptr_array_add (self->bound, item);
  fill_row (item, self);
}

static void
unbind_cb (HonbuInboxList *self, GtkListItem *item)
{
  g_ptr_array_remove_fast (self->bound, item);
}

static void
activate_cb (HonbuInboxList *self, guint position)
{
  g_autofree char *id = g_strdup (gtk_string_list_get_string (self->ids, position));

  gtk_widget_activate_action (GTK_WIDGET (self), "desk.open-page", "s", id);
}

/* Rows are filled in again where they stand, so that a sync does not take the focus from one. */
static void
reload (HonbuInboxList *self)
{
  g_autoptr (GPtrArray) faxes = honbu_fax_list (honbu_console_get_reader (self->console),
                                                honbu_console_get_filter (self->console)->training,
                                                NULL);
  g_autoptr (GPtrArray) ids = g_ptr_array_new ();

  if (faxes == NULL)
    return;

  g_hash_table_remove_all (self->faxes);
  g_ptr_array_set_free_func (faxes, NULL);
  self->n_waiting = 0;
  for (guint i = 0; i < faxes->len; i++)
    {
      HonbuRecord *fax = g_ptr_array_index (faxes, i);

      /* Those that are done come last, with the newest first. */
      g_ptr_array_insert (ids, (int) self->n_waiting, fax->id);
      g_hash_table_insert (self->faxes, fax->id, fax);
      self->n_waiting += honbu_fax_is_done (fax) ? 0 : 1;
    }

  g_autofree char *heading = g_strdup_printf (
      ngettext ("%u page waiting", "%u pages waiting", self->n_waiting), self->n_waiting);

  g_ptr_array_add (ids, NULL);
  honbu_ui_set_strings (self->ids, (const char *const *) ids->pdata);
  g_ptr_array_foreach (self->bound, fill_row, self);
  gtk_label_set_text (self->heading, self->n_waiting > 0 ? heading : _("No pages waiting"));
  gtk_stack_set_visible_child_name (self->stack, faxes->len > 0 ? "pages" : "empty");
  g_signal_emit (self, counted_signal, 0);
}

static void
folder_changed_cb (HonbuInboxList *self, HonbuFaxIntake *intake)
{
  const char *path = honbu_fax_intake_get_folder (intake);
  g_autofree char *name = path != NULL ? g_filename_display_name (path) : NULL;
  g_autofree char *text = name != NULL ? g_strdup_printf (_("Watching %s"), name) : NULL;

  const char *none = honbu_console_get_filter (self->console)->training
      ? _("No drill folder is watched")
      : _("No folder is watched");

  gtk_label_set_text (self->folder, text != NULL ? text : none);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->folder), name);
  gtk_widget_set_visible (self->stop_button, path != NULL);
  honbu_ui_set_optional_label (self->trouble, honbu_fax_intake_get_trouble (intake));
}

static gboolean
honbu_inbox_list_grab_focus (GtkWidget *widget)
{
  return gtk_widget_child_focus (gtk_stack_get_visible_child (HONBU_INBOX_LIST (widget)->stack),
                                 GTK_DIR_TAB_FORWARD);
}

static void
honbu_inbox_list_finalize (GObject *object)
{
  HonbuInboxList *self = HONBU_INBOX_LIST (object);

  g_clear_object (&self->console);
  g_hash_table_unref (self->faxes);
  g_ptr_array_unref (self->bound);
  G_OBJECT_CLASS (honbu_inbox_list_parent_class)->finalize (object);
}

static void
honbu_inbox_list_class_init (HonbuInboxListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_inbox_list_finalize;
  widget_class->grab_focus = honbu_inbox_list_grab_focus;
  counted_signal = g_signal_new ("counted", HONBU_TYPE_INBOX_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("inbox-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuInboxList, heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuInboxList, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuInboxList, view);
  gtk_widget_class_bind_template_child (widget_class, HonbuInboxList, ids);
  gtk_widget_class_bind_template_child (widget_class, HonbuInboxList, folder);
  gtk_widget_class_bind_template_child (widget_class, HonbuInboxList, trouble);
  gtk_widget_class_bind_template_child (widget_class, HonbuInboxList, stop_button);
  gtk_widget_class_bind_template_callback (widget_class, setup_cb);
  gtk_widget_class_bind_template_callback (widget_class, bind_cb);
  gtk_widget_class_bind_template_callback (widget_class, unbind_cb);
  gtk_widget_class_bind_template_callback (widget_class, activate_cb);
}

static void
honbu_inbox_list_init (HonbuInboxList *self)
{
  self->faxes = g_hash_table_new_full (g_str_hash, g_str_equal, NULL,
                                       (GDestroyNotify) honbu_record_free);
  self->bound = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_inbox_list_attach (HonbuInboxList *self, HonbuConsole *console, HonbuFaxIntake *intake)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (console, "changed", G_CALLBACK (reload), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (intake, "folder-changed", G_CALLBACK (folder_changed_cb), self,
                           G_CONNECT_SWAPPED);
  folder_changed_cb (self, intake);
  reload (self);
}

guint
honbu_inbox_list_count_waiting (HonbuInboxList *self)
{
  return self->n_waiting;
}
