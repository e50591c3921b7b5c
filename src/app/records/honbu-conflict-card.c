/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/records/honbu-conflict-card.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"

struct _HonbuConflictCard
{
  GtkBox parent_instance;

  GtkLabel *heading;
  GtkWidget *mine_button;
  GtkLabel *mine_value;
  GtkLabel *mine_origin;
  GtkLabel *theirs_value;
  GtkLabel *theirs_origin;

  HonbuConsole *console;
  const char *part; /* interned */
  char *mine;       /* change ids */
  char *theirs;
};

typedef struct
{
  char *change;
  const char *part;
} Job;

G_DEFINE_FINAL_TYPE (HonbuConflictCard, honbu_conflict_card, GTK_TYPE_BOX)

static void
job_free (gpointer data)
{
  g_free (((Job *) data)->change);
  g_free (data);
}

static gboolean
resolve_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;

  return honbu_store_resolve_conflict (store, job->change, job->part, error);
}

static void
resolved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
}

static void
choose_cb (HonbuConflictCard *self, GtkWidget *button)
{
  Job job = { g_strdup (button == self->mine_button ? self->mine : self->theirs), self->part };

  honbu_ui_run (GTK_WIDGET (self), self->console, resolve_job, g_memdup2 (&job, sizeof job),
                job_free, resolved_cb);
}

static void
show_side (GtkLabel *value,
           GtkLabel *origin,
           guint pin,
           const HonbuRecord *record,
           const char *part)
{
  const char *side = record->origin == NULL ? _("This console") : _("Elsewhere");
  g_autofree char *described = honbu_describe_part (record, part);
  g_autofree char *text = g_str_equal (part, HONBU_PART_GEOMETRY) && record->geometry != NULL
      ? g_strdup_printf (_("Pin %u on the map: %s"), pin, described)
      : g_strdup (described);
  g_autofree char *clock = honbu_time_to_clock (record->reported);
  g_autofree char *who = g_strjoin (
      " · ", side, clock, record->channel != HONBU_CHANNEL_MERGE ? record->author : NULL, NULL);

  gtk_label_set_text (value, text);
  gtk_label_set_text (origin, who);
}

static void
honbu_conflict_card_finalize (GObject *object)
{
  HonbuConflictCard *self = HONBU_CONFLICT_CARD (object);

  g_clear_object (&self->console);
  g_free (self->mine);
  g_free (self->theirs);
  G_OBJECT_CLASS (honbu_conflict_card_parent_class)->finalize (object);
}

static void
honbu_conflict_card_class_init (HonbuConflictCardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_conflict_card_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("conflict-card"));
  gtk_widget_class_bind_template_child (widget_class, HonbuConflictCard, heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuConflictCard, mine_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuConflictCard, mine_value);
  gtk_widget_class_bind_template_child (widget_class, HonbuConflictCard, mine_origin);
  gtk_widget_class_bind_template_child (widget_class, HonbuConflictCard, theirs_value);
  gtk_widget_class_bind_template_child (widget_class, HonbuConflictCard, theirs_origin);
  gtk_widget_class_bind_template_callback (widget_class, choose_cb);
}

static void
honbu_conflict_card_init (HonbuConflictCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
honbu_conflict_card_new (HonbuConsole *console, const HonbuConflict *conflict)
{
  HonbuConflictCard *self = g_object_new (HONBU_TYPE_CONFLICT_CARD, NULL);
  g_autofree char *heading = g_strdup_printf (
      _("“%s” was changed in two places at once. Choose which to keep."),
         honbu_describe_part_name (conflict->mine->klass, conflict->part));

  self->console = g_object_ref (console);
  self->mine = g_strdup (conflict->mine->change);
  self->theirs = g_strdup (conflict->theirs->change);
  self->part = honbu_text_intern (conflict->part);
  gtk_label_set_text (
      self->heading, g_str_equal (conflict->part, HONBU_PART_DELETED)
      ? _("One console deleted this while another edited it. Choose which to keep.")
      : heading);
  show_side (self->mine_value, self->mine_origin, 1, conflict->mine, conflict->part);
  show_side (self->theirs_value, self->theirs_origin, 2, conflict->theirs, conflict->part);
  return GTK_WIDGET (self);
}
