/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "situation/honbu-combine.h"
#include "situation/honbu-duplicates.h"
#include "store/honbu-records.h"

/* The desk's part in merging two records: asking first, and undoing. */

#define MAX_DIFFERENCES_SHOWN 8

typedef struct
{
  char *kept_id;
  char *other_id;
  GPtrArray *undo;
} Merge;

static void
merge_free (gpointer data)
{
  Merge *merge = data;

  g_free (merge->kept_id);
  g_free (merge->other_id);
  g_clear_pointer (&merge->undo, g_ptr_array_unref);
  g_free (merge);
}

static gboolean
merge_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Merge *merge = data;

  merge->undo = honbu_duplicates_merge_undoably (store, merge->kept_id, merge->other_id, error);
  return merge->undo != NULL;
}

static void
merged_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuDesk *self = HONBU_DESK (widget);
  const Merge *merge = data;

  if (error != NULL)
    {
      honbu_ui_show_message (widget, _("Not Saved"), error->message);
      return;
    }

  g_ptr_array_add (self->merge_undos, g_ptr_array_ref (merge->undo));

  g_autofree char *number = g_strdup_printf ("%u", self->merge_undos->len - 1);

  honbu_console_select (self->console, merge->kept_id);
  honbu_ui_toast (widget, _("The two records are merged"), _("Undo"), "desk.undo-merge", number);
}

static void
response_cb (HonbuDesk *self, const char *response, GObject *dialog)
{
  if (g_str_equal (response, "merge"))
    honbu_ui_run (GTK_WIDGET (self), self->console, merge_job,
                  g_object_steal_data (dialog, "merge"), merge_free, merged_cb);
}

static GtkWidget *
new_preview (const HonbuRecord *kept, const HonbuRecord *other)
{
  g_autoptr (HonbuRecord) trial = honbu_record_copy (kept);
  g_auto (GStrv) lines = honbu_combine (trial, other);

  if (lines[0] == NULL)
    return NULL;

  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 4));

  for (guint i = 0; lines[i] != NULL && i <= MAX_DIFFERENCES_SHOWN; i++)
    gtk_box_append (box, honbu_ui_new_label (i < MAX_DIFFERENCES_SHOWN ? lines[i] : "…", NULL));
  gtk_box_append (box, honbu_ui_new_label (_("What gives way stays on the record, under “Also reported”."), "note"));
  return GTK_WIDGET (box);
}

static gboolean
undo_job (HonbuStore *store, gpointer undo, GCancellable *cancellable, GError **error)
{
  return honbu_duplicates_undo (store, undo, error);
}

static void
undone_cb (GtkWidget *widget, gpointer undo, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
}

/* The earlier report stands, since that is the one that others have heard of. */
void
honbu_desk_merge_action (GSimpleAction *action, GVariant *id, gpointer desk)
{
  HonbuDesk *self = desk;
  const HonbuRecord *selected = honbu_console_get_selected (self->console);
  g_autoptr (HonbuRecord) twin = honbu_store_get (honbu_console_get_reader (self->console),
                                                  g_variant_get_string (id, NULL), NULL);

  if (selected == NULL || twin == NULL)
    return;

  const HonbuRecord *kept = honbu_record_get_time (twin) <= honbu_record_get_time (selected)
                                ? twin
                                : selected;
  const HonbuRecord *other = kept == twin ? selected : twin;
  g_autofree char *kept_title = honbu_describe_title (kept);
  g_autofree char *other_title = honbu_describe_title (other);
  g_autofree char *body = g_strdup_printf (
      _("“%s” gains all that “%s” says. The second is then deleted, and can be restored."),
         kept_title, other_title);
  AdwMessageDialog *dialog = honbu_ui_new_dialog (GTK_WIDGET (self), _("Merge the Two Records?"),
                                                                        body);
  Merge merge = { g_strdup (kept->id), g_strdup (other->id) };

  adw_message_dialog_set_extra_child (dialog, new_preview (kept, other));
  adw_message_dialog_add_responses (dialog, "close", _("_Cancel"), "merge", _("_Merge"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "merge", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "merge");
  g_object_set_data_full (G_OBJECT (dialog), "merge", g_memdup2 (&merge, sizeof merge), merge_free);
  g_signal_connect_object (dialog, "response", G_CALLBACK (response_cb), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
honbu_desk_undo_merge_action (GSimpleAction *action, GVariant *number, gpointer desk)
{
  HonbuDesk *self = desk;
  guint64 index = g_ascii_strtoull (g_variant_get_string (number, NULL), NULL, 10);

  if (index < self->merge_undos->len)
    honbu_ui_run (GTK_WIDGET (self), self->console, undo_job,
                  g_ptr_array_ref (self->merge_undos->pdata[index]),
                  (GDestroyNotify) g_ptr_array_unref, undone_cb);
}
