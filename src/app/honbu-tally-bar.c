/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-tally-bar.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"

struct _HonbuTallyBar
{
  GtkBox parent_instance;

  GtkLabel *damage;
  GtkLabel *roads;
  GtkLabel *shelters;
  GtkLabel *evacuees;
  GtkButton *conflicts;
};

G_DEFINE_FINAL_TYPE (HonbuTallyBar, honbu_tally_bar, GTK_TYPE_BOX)

static void
show_number (GtkLabel *label, gint64 number)
{
  g_autofree char *text = honbu_tally_format (number);

  gtk_label_set_text (label, text);
}

static void
tally_changed_cb (HonbuTallyBar *self, HonbuConsole *console)
{
  HonbuHeadline headline = honbu_tally_get_headline (honbu_console_get_tally (console));
  guint n_conflicts = honbu_console_count_conflicts (console);
  g_autofree char *conflicts = g_strdup_printf (
      ngettext ("%u Conflict to Settle", "%u Conflicts to Settle", n_conflicts), n_conflicts);

  show_number (self->damage, headline.damage);
  show_number (self->roads, headline.closed_roads);
  show_number (self->shelters, headline.open_shelters);
  show_number (self->evacuees, headline.evacuees);
  gtk_button_set_label (self->conflicts, conflicts);
  gtk_widget_set_visible (GTK_WIDGET (self->conflicts), n_conflicts > 0);
}

static void
honbu_tally_bar_class_init (HonbuTallyBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("tally-bar"));
  gtk_widget_class_bind_template_child (widget_class, HonbuTallyBar, damage);
  gtk_widget_class_bind_template_child (widget_class, HonbuTallyBar, roads);
  gtk_widget_class_bind_template_child (widget_class, HonbuTallyBar, shelters);
  gtk_widget_class_bind_template_child (widget_class, HonbuTallyBar, evacuees);
  gtk_widget_class_bind_template_child (widget_class, HonbuTallyBar, conflicts);
}

static void
honbu_tally_bar_init (HonbuTallyBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_tally_bar_set_console (HonbuTallyBar *self, HonbuConsole *console)
{
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (tally_changed_cb), self,
                           G_CONNECT_SWAPPED);
}
