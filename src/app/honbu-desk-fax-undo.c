/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"

/* Taking back the acceptance of a fax page. */

static gboolean
undo_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const char *const *ids = data;

  return honbu_fax_undo_accept (store, ids[0], ids + 1, error);
}

/* It goes back to the page, unless the clerk has begun something else. */
static void
undone_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuDesk *self = HONBU_DESK (widget);
  GStrv ids = data;
  guint n_records = g_strv_length (ids) - 1;

  if (error != NULL)
    {
      honbu_ui_show_message (widget, _("Not Saved"), error->message);
      return;
    }

  g_autofree char *text = g_strdup_printf (ngettext ("Deleted %u record and reopened its page",
                                                     "Deleted %u records and reopened their page",
                                                     n_records),
                                           n_records);

  honbu_console_select (self->console, NULL);
  honbu_ui_toast (widget, text, NULL, NULL, NULL);
  if (honbu_desk_is_on_fax (self) && (self->form == NULL || !honbu_form_is_modified (self->form)))
    gtk_widget_activate_action (widget, "desk.open-page", "s", ids[0]);
}

void
honbu_desk_undo_accept_action (GSimpleAction *action, GVariant *ids, gpointer desk)
{
  if (*g_variant_get_string (ids, NULL) != '\0')
    honbu_ui_run (desk, HONBU_DESK (desk)->console, undo_job,
                  g_strsplit (g_variant_get_string (ids, NULL), " ", -1),
                  (GDestroyNotify) g_strfreev, undone_cb);
}
