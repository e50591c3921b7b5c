/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"

/* The whole desk says when it is showing the past. */

static void
moment_changed_cb (HonbuDesk *self)
{
  const HonbuTime *at = honbu_console_get_filter (self->console)->at;

  gtk_widget_set_visible (self->past_strip, at != NULL);
  honbu_ui_set_style_class (GTK_WIDGET (self), "past", at != NULL);
  honbu_desk_update_actions (self);
  if (at == NULL)
    return;

  g_autofree char *time = honbu_time_to_display (*at);
  g_autofree char *text = g_strdup_printf (_("NOT NOW: this is how things stood at %s."), time);

  gtk_label_set_text (self->past_label, text);
}

void
honbu_desk_now_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  honbu_console_set_moment (HONBU_DESK (desk)->console, HONBU_TIME_LAST);
}

void
honbu_desk_add_time (HonbuDesk *self)
{
  honbu_time_bar_set_console (self->time_bar, self->console);
  g_signal_connect_object (self->console, "moment-changed", G_CALLBACK (moment_changed_cb), self,
                           G_CONNECT_SWAPPED);
}
