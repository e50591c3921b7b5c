/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/records/honbu-detail.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "app/records/honbu-attachment-row.h"
#include "app/records/honbu-conflict-card.h"
#include "app/records/honbu-quick-fields.h"
#include "app/records/honbu-relations.h"
#include "app/situation/honbu-bulletin-card.h"
#include "bulletins/honbu-bulletin-record.h"
#include "model/honbu-describe.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "situation/honbu-board.h"
#include "situation/honbu-combine.h"
#include "store/honbu-links.h"
#include "store/honbu-outbox.h"
#include "store/honbu-records.h"

#define AGE_REFRESH_SECONDS 30
#define MAX_HISTORY_ROWS 200

struct _HonbuDetail
{
  AdwBin parent_instance;

  GtkWidget *back_button;
  GtkScrolledWindow *scroller;
  GtkImage *symbol;
  GtkLabel *title;
  GtkLabel *kind;
  GtkLabel *origin;
  GtkWidget *live_buttons;
  GtkWidget *restore_button;
  GtkWidget *delete_button;
  GtkLabel *state;
  GtkWidget *withdraw_button;
  GtkLabel *missing;
  GtkBox *conflicts;
  HonbuQuickFields *quick;
  GtkBox *values;
  HonbuBulletinCard *bulletin;
  HonbuRelations *relations;
  GtkBox *attachments;
  GtkExpander *extras_expander;
  GtkBox *extras;
  GtkBox *history;

  HonbuConsole *console;
  char *shown_id;
  char *shown_change;
  guint n_shown_conflicts;
  guint age_timer;
};

G_DEFINE_FINAL_TYPE (HonbuDetail, honbu_detail, ADW_TYPE_BIN)

static void
add_pair (GtkBox *box, const char *caption, const char *text)
{
  GtkWidget *pair = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *value = honbu_ui_new_label (text, NULL);

  gtk_label_set_selectable (GTK_LABEL (value), TRUE);
  gtk_widget_set_focusable (value, FALSE);
  gtk_box_append (GTK_BOX (pair), honbu_ui_new_label (caption, "note"));
  gtk_box_append (GTK_BOX (pair), value);
  gtk_box_append (box, pair);
}

/* A reference is shown among the relations. */
static void
add_part (GtkBox *box, const HonbuRecord *record, const char *part)
{
  const HonbuField *field = honbu_class_find_field (record->klass, part);
  g_autofree char *text = honbu_describe_part (record, part);

  if (field == NULL || field->type != HONBU_FIELD_REFERENCE)
    add_pair (box, honbu_describe_part_name (record->klass, part), text);
}

static gboolean
mark_read_job (HonbuStore *store, gpointer record, GCancellable *cancellable, GError **error)
{
  return honbu_store_mark_read (store, record, error);
}

static void
saved_cb (GtkWidget *widget, gpointer record, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
}

static void
show_values (HonbuDetail *self, const HonbuRecord *record)
{
  const HonbuClass *klass = record->klass;

  honbu_ui_empty_box (self->values);
  honbu_ui_empty_box (self->extras);

  for (guint i = 0; i < klass->primary->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->primary, i);
      const char *value = honbu_record_get (record, field->name);

      if (value != NULL && !g_ptr_array_find (klass->quick, field, NULL)
          && g_strcmp0 (value, gtk_label_get_text (self->title)) != 0)
        add_part (self->values, record, field->name);
    }

  if (record->geometry != NULL && !honbu_bulletin_is_sketched (record))
    {
      g_autofree char *position = honbu_describe_part (record, HONBU_PART_GEOMETRY);
      g_autofree char *placement = honbu_describe_placement (record);
      g_autofree char *text = g_strjoin ("\n", position, placement, NULL);

      add_pair (self->values, _("Position"), text);
    }

  if (honbu_record_get (record, HONBU_ALSO_REPORTED) != NULL)
    add_pair (self->values, _("Also reported"), honbu_record_get (record, HONBU_ALSO_REPORTED));
  if (record->disaster != NULL)
    add_part (self->extras, record, HONBU_PART_DISASTER);

  for (guint i = 0; i < record->values->len; i++)
    {
      const char *name = g_array_index (record->values, HonbuValue, i).name;

      if (g_str_equal (name, HONBU_ALSO_REPORTED))
        continue;
      if (strchr (name, '[') != NULL
          || !g_ptr_array_find (klass->primary, honbu_class_find_field (klass, name), NULL))
        add_part (self->extras, record, name);
    }
  gtk_widget_set_visible (GTK_WIDGET (self->extras_expander),
                          gtk_widget_get_first_child (GTK_WIDGET (self->extras)) != NULL);
}

static void
show_attachments (HonbuDetail *self, const HonbuRecord *record)
{
  honbu_ui_empty_box (self->attachments);
  for (guint i = 0; i < record->attachments->len; i++)
    gtk_box_append (self->attachments,
                    honbu_attachment_row_new (
                        self->console, &g_array_index (record->attachments, HonbuAttachment, i)));
  gtk_widget_set_visible (GTK_WIDGET (self->attachments), record->attachments->len > 0);
}

static const HonbuRecord *
find_parent (const GPtrArray *versions, guint index)
{
  const HonbuRecord *version = g_ptr_array_index (versions, index);

  const HonbuRecord *shown_before = NULL;

  for (guint i = 0; i < index; i++)
    {
      const HonbuRecord *earlier = g_ptr_array_index (versions, i);

      if (g_strcmp0 (earlier->change, version->parent) == 0)
        return earlier;
      shown_before = earlier->set_aside ? shown_before : earlier;
    }
  return version->parent != NULL || version->local ? shown_before : NULL;
}

static void
show_history (HonbuDetail *self, const HonbuRecord *record)
{
  g_autoptr (GPtrArray) versions = honbu_store_get_history (
      honbu_console_get_reader (self->console), record->id, NULL);
  guint count = versions != NULL ? versions->len : 0;

  /* A past version is shown with only what had gone before it. */
  while (honbu_console_get_filter (self->console)->at != NULL && count > 0
         && !g_str_equal (((HonbuRecord *) versions->pdata[count - 1])->change, record->change))
    count--;

  /* A merge's note is shown whole among the values. */
  for (guint i = 0; i < count; i++)
    honbu_record_put (g_ptr_array_index (versions, i), HONBU_ALSO_REPORTED, NULL);

  honbu_ui_empty_box (self->history);
  for (guint i = count; i-- > 0 && count - i <= MAX_HISTORY_ROWS;)
    {
      const HonbuRecord *version = g_ptr_array_index (versions, i);
      g_autofree char *number = version->set_aside && version->local
          ? g_strdup (_("Withdrawn"))
          : g_strdup_printf (version->set_aside ? _("Report %u, made at the same time")
                                                : _("Report %u"), version->version);
      g_autofree char *clock = honbu_time_to_clock (version->reported);
      g_autofree char *source = honbu_describe_source (version);
      g_autofree char *caption = g_strjoin (" · ", number, clock, source, version->author, NULL);
      g_autofree char *change = honbu_describe_change (find_parent (versions, i), version);

      add_pair (self->history, caption, change);
    }
}

static void
show_conflicts (HonbuDetail *self, const GPtrArray *conflicts)
{
  honbu_ui_empty_box (self->conflicts);
  for (guint i = 0; conflicts != NULL && i < conflicts->len; i++)
    gtk_box_append (self->conflicts,
                    honbu_conflict_card_new (self->console, g_ptr_array_index (conflicts, i)));
  gtk_widget_set_visible (GTK_WIDGET (self->conflicts), conflicts != NULL && conflicts->len > 0);
}

static char *
describe_state (HonbuDetail *self, const HonbuRecord *record)
{
  HonbuStore *store = honbu_console_get_reader (self->console);
  g_autofree char *refusal = honbu_store_get_refusal (store, record->training, record->id);
  gboolean has_hub = honbu_syncer_get_link (honbu_console_get_syncer (self->console)) != NULL;

  gtk_widget_set_visible (self->withdraw_button, refusal != NULL);
  if (refusal != NULL)
    return g_strdup_printf (_("The hub refused an edit, which is kept to be sent again: %s"),
                               refusal);
  if (record->deleted)
    return g_strdup (_("This record is deleted."));
  return has_hub && honbu_store_is_unsent (store, record->id)
      ? g_strdup (_("Saved here, and not yet sent to the hub."))
      : NULL;
}

static char *
describe_origin (HonbuDetail *self, const HonbuRecord *record)
{
  g_autofree char *origin = honbu_store_get_origin (honbu_console_get_reader (self->console),
                                                    record->id);
  const char *host = origin != NULL ? strstr (origin, "://") : NULL;

  /* Translators: the address of a hub, or the name of a file. */
  return origin != NULL
      ? g_strdup_printf (_("via %s"), host != NULL ? host + strlen ("://") : origin)
      : NULL;
}

static void
show_heading (HonbuDetail *self, const HonbuRecord *record)
{
  const HonbuStyle *style = honbu_record_get_style (record);
  g_autofree char *title = honbu_describe_title (record);
  g_autofree char *kind = g_strjoin (" · ", honbu_class_get_plain_label (record->klass),
                                     style->theme->n_styles > 1 ? style->label : NULL, NULL);
  g_autofree char *number = g_strdup_printf (_("Report %u"), record->version);
  g_autofree char *age = honbu_time_to_age (record->reported);
  g_autofree char *source = honbu_describe_source (record);
  g_autofree char *via = describe_origin (self, record);
  g_autofree char *when = g_strjoin (" · ", number, age, NULL);
  g_autofree char *whence = g_strjoin (" · ", source, via, NULL);
  g_autofree char *origin = g_strjoin ("\n", when, whence, NULL);
  g_autofree char *state = describe_state (self, record);
  g_autofree char *missing = record->deleted ? NULL : honbu_describe_missing (record);
  g_autofree char *missing_text = missing != NULL
      ? g_strdup_printf (_("Not known yet: %s"), missing)
      : NULL;

  honbu_ui_set_symbol (self->symbol, style);
  gtk_widget_set_visible (GTK_WIDGET (self->symbol), record->klass->mapped);
  gtk_label_set_text (self->title, title);
  gtk_label_set_text (self->kind, kind);
  gtk_label_set_text (self->origin, origin);
  honbu_ui_set_optional_label (self->state, state);
  honbu_ui_set_optional_label (self->missing, missing_text);

  gtk_widget_set_visible (self->live_buttons, !record->deleted);
  gtk_widget_set_visible (self->restore_button, record->deleted);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->restore_button), "s", record->id);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->delete_button), "s", record->id);
}

/* The body is rebuilt only when it has changed, so a sync does not disturb someone reading. */
static void
update (HonbuDetail *self)
{
  const HonbuRecord *record = honbu_console_get_selected (self->console);

  if (record == NULL)
    return;

  gboolean now = honbu_console_get_filter (self->console)->at == NULL;
  g_autoptr (GPtrArray) conflicts = now ? honbu_store_get_conflicts (
                                        honbu_console_get_reader (self->console), record->training,
                                        record->id, NULL)
                                        : NULL;
  guint n_conflicts = conflicts != NULL ? conflicts->len : 0;

  gtk_widget_set_sensitive (GTK_WIDGET (self->quick), now);
  gtk_widget_set_sensitive (GTK_WIDGET (self->relations), now);
  show_heading (self, record);
  honbu_relations_show (self->relations, self->console, record);
  if (g_strcmp0 (self->shown_change, record->change) == 0 && self->n_shown_conflicts == n_conflicts)
    return;
  if (g_strcmp0 (self->shown_id, record->id) != 0)
    gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);

  honbu_text_replace (&self->shown_id, record->id);
  honbu_text_replace (&self->shown_change, record->change);
  self->n_shown_conflicts = n_conflicts;
  show_conflicts (self, conflicts);
  honbu_quick_fields_show (self->quick, self->console, record);
  show_values (self, record);
  show_attachments (self, record);
  show_history (self, record);

  if (now && honbu_board_tracks_reading (record->klass)
      && honbu_store_is_unread (honbu_console_get_reader (self->console), record))
    honbu_ui_run (GTK_WIDGET (self), self->console, mark_read_job, honbu_record_copy (record),
                  (GDestroyNotify) honbu_record_free, saved_cb);
}

static gboolean
age_cb (gpointer self)
{
  update (self);
  return G_SOURCE_CONTINUE;
}

static gboolean
honbu_detail_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (HONBU_DETAIL (widget)->back_button);
}

static void
honbu_detail_dispose (GObject *object)
{
  HonbuDetail *self = HONBU_DETAIL (object);

  g_clear_handle_id (&self->age_timer, g_source_remove);
  g_clear_object (&self->console);
  g_clear_pointer (&self->shown_id, g_free);
  g_clear_pointer (&self->shown_change, g_free);
  G_OBJECT_CLASS (honbu_detail_parent_class)->dispose (object);
}

static void
honbu_detail_class_init (HonbuDetailClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_detail_dispose;
  widget_class->grab_focus = honbu_detail_grab_focus;
  g_type_ensure (HONBU_TYPE_BULLETIN_CARD);
  g_type_ensure (HONBU_TYPE_QUICK_FIELDS);
  g_type_ensure (HONBU_TYPE_RELATIONS);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("detail"));
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, back_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, symbol);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, title);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, kind);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, origin);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, live_buttons);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, restore_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, delete_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, state);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, withdraw_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, missing);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, conflicts);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, quick);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, values);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, bulletin);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, relations);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, attachments);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, extras_expander);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, extras);
  gtk_widget_class_bind_template_child (widget_class, HonbuDetail, history);
}

static void
honbu_detail_init (HonbuDetail *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_detail_set_console (HonbuDetail *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  honbu_bulletin_card_set_console (self->bulletin, console);
  self->age_timer = g_timeout_add_seconds (AGE_REFRESH_SECONDS, age_cb, self);
  g_signal_connect_object (console, "selection-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
}
