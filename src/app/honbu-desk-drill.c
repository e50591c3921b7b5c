/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"

/* A real fax must not wait unseen while the window shows a drill. */

static guint
count_waiting (HonbuStore *store)
{
  g_autoptr (GPtrArray) faxes = honbu_fax_list (store, FALSE, NULL);
  guint count = 0;

  for (guint i = 0; faxes != NULL && i < faxes->len; i++)
    count += honbu_fax_is_done (faxes->pdata[i]) ? 0 : 1;
  return count;
}

static void
update (HonbuDesk *self)
{
  guint count = count_waiting (honbu_console_get_reader (self->console));
  const char *trouble = honbu_fax_intake_get_trouble (self->real_intake);
  g_autofree char *waiting = g_strdup_printf (
      ngettext ("%u real fax page is waiting", "%u real fax pages are waiting", count), count);
  g_autoptr (GString) alarm = g_string_new (count > 0 ? waiting : NULL);
  const char *calm = honbu_fax_intake_get_folder (self->real_intake) != NULL
      ? _("Real faxes are still taken in")
      : NULL;

  if (trouble != NULL)
    g_string_append_printf (alarm, "%s%s", count > 0 ? " · " : "",
                            _("The folder of real faxes cannot be read"));
  honbu_ui_set_optional_label (self->real_faxes, alarm->len > 0 ? alarm->str : calm);
  honbu_ui_set_style_class (GTK_WIDGET (self->real_faxes), "alarm", alarm->len > 0);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->real_faxes), trouble);
}

static void
arrived_cb (HonbuDesk *self)
{
  honbu_ui_toast (GTK_WIDGET (self), _("A real fax has arrived. Leave the drill to see it."), NULL,
                                        NULL, NULL);
}

void
honbu_desk_watch_real_faxes (HonbuDesk *self)
{
  if (!honbu_console_get_filter (self->console)->training
      || honbu_console_is_temporary (self->console))
    return;

  self->real_intake = honbu_fax_intake_new (self->console, FALSE);
  g_signal_connect_object (self->real_intake, "arrived", G_CALLBACK (arrived_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->real_intake, "folder-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->console, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}
