/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/reports/honbu-reports-pane-private.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-text.h"
#include "reports/honbu-edits.h"

#define REFRESH_MS 400
#define SAVE_MS 2000

typedef struct
{
  HonbuProof *proof;
  GCancellable *cancellable;
  HonbuProofFunc intent;
  HonbuMeter *meter;
} Making;

typedef struct
{
  char *name;
  GHashTable *edits;
} Saving;

G_DEFINE_FINAL_TYPE (HonbuReportsPane, honbu_reports_pane, ADW_TYPE_BIN)

static void refresh (HonbuReportsPane *self);

/* Drafts */

static GHashTable *
get_edits (HonbuReportsPane *self)
{
  if (!g_hash_table_contains (self->drafts, self->draft_name))
    g_hash_table_insert (
        self->drafts, g_strdup (self->draft_name),
        honbu_edits_load (honbu_console_get_reader (self->console), self->draft_name));
  return g_hash_table_lookup (self->drafts, self->draft_name);
}

static void
saving_free (gpointer data)
{
  g_free (((Saving *) data)->name);
  g_hash_table_unref (((Saving *) data)->edits);
  g_free (data);
}

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  return honbu_edits_save (store, ((const Saving *) data)->name, ((const Saving *) data)->edits,
                           error);
}

static void
saved_cb (gpointer self, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_toast (self, error->message, NULL, NULL, NULL);
}

void
honbu_reports_pane_save_draft (HonbuReportsPane *self)
{
  if (self->save_timer == 0)
    return;

  Saving saving = { g_strdup (self->draft_name), honbu_edits_copy (get_edits (self)) };

  g_clear_handle_id (&self->save_timer, g_source_remove);
  honbu_job_queue_push (self->queue, save_job, g_memdup2 (&saving, sizeof saving), saving_free,
                        saved_cb);
}

static gboolean
save_due_cb (gpointer self)
{
  honbu_reports_pane_save_draft (self);
  return G_SOURCE_REMOVE;
}

/* Proofs */

static char *
describe_issue (const HonbuIssue *issue)
{
  g_autofree char *time = honbu_time_to_display (issue->record->reported);

  if (issue->withdrawn)
    return g_strdup_printf (_("Issued %s, and since withdrawn"), time);
  return g_strdup_printf (_("Issued %s by %s. It can no longer be changed."), time,
                             issue->record->author != NULL ? issue->record->author : "?");
}

static char *
describe_draft (const HonbuReport *draft, gboolean on_timeline)
{
  guint changes = 0;

  if (on_timeline)
    return g_strdup (_("As it would have been then. Go back to now to edit or issue it."));
  if (draft->previous == NULL)
    return g_strdup (
        _("Filled in from the records. Check it, change what you need, then issue it."));
  for (guint i = 0; i < draft->items->len; i++)
    changes += ((const HonbuItem *) draft->items->pdata[i])->changed;
  return g_strdup_printf (_("Items changed since No. %u: %u"), draft->previous->number, changes);
}

static void
show_proof (HonbuReportsPane *self, HonbuProof *proof)
{
  g_autofree char *title = honbu_proof_make_title (proof);
  gboolean on_timeline = honbu_console_get_filter (self->console)->at != NULL;
  g_autofree char *status = proof->issue != NULL ? describe_issue (proof->issue)
                                                 : describe_draft (proof->draft, on_timeline);

  self->shown = honbu_proof_ref (proof);
  gtk_label_set_text (self->title, title);
  gtk_label_set_text (self->status, status);
  honbu_pdf_view_show (self->preview, proof->pdf);
  if (proof->draft != NULL)
    honbu_report_editor_show (self->editor, self->console, proof->draft,
                              on_timeline ? proof->order.edits : get_edits (self));
  else if (proof->issue->doubled)
    honbu_ui_set_optional_label (
        self->problem,
        _("Another console issued a report with this number before the two were in touch. Withdraw one of them."));
}

static gboolean
refresh_due_cb (gpointer data)
{
  HONBU_REPORTS_PANE (data)->refresh_timer = 0;
  refresh (data);
  return G_SOURCE_REMOVE;
}

static void
queue_refresh (HonbuReportsPane *self)
{
  self->stale = TRUE;
  if (self->refresh_timer == 0 && self->making == NULL && gtk_widget_get_mapped (GTK_WIDGET (self)))
    self->refresh_timer = g_timeout_add (REFRESH_MS, refresh_due_cb, self);
}

static void
making_free (gpointer data)
{
  honbu_proof_unref (((Making *) data)->proof);
  g_object_unref (((Making *) data)->cancellable);
  honbu_meter_unref (((Making *) data)->meter);
  g_free (data);
}

static gboolean
make_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Making *making = data;

  honbu_store_meter_reads (store, making->meter);

  gboolean made = !g_cancellable_set_error_if_cancelled (making->cancellable, error)
                  && honbu_proof_make (making->proof, store, making->cancellable, error);

  honbu_store_meter_reads (store, NULL);
  return made;
}

static void
made_cb (gpointer owner, gpointer data, const GError *error)
{
  HonbuReportsPane *self = owner;
  const Making *making = data;

  if (making->cancellable != self->making)
    return;
  g_clear_object (&self->making);
  g_clear_pointer (&self->shown, honbu_proof_unref);
  honbu_busy_stop (self->progress);
  honbu_ui_set_optional_label (self->problem, error != NULL ? error->message : NULL);
  if (making->proof->issues != NULL)
    honbu_report_list_show (self->list, making->proof->issues,
                            honbu_console_get_filter (self->console));
  honbu_report_list_select (self->list, self->kind, self->issue_id);
  if (error == NULL)
    show_proof (self, making->proof);
  else
    honbu_pdf_view_clear (self->preview);
  honbu_reports_pane_update_actions (self);
  if (error == NULL && making->intent != NULL)
    making->intent (self);
  if (self->stale)
    queue_refresh (self);
}

/* What was typed today has no place in a view of the past. */
static HonbuProof *
order_proof (HonbuReportsPane *self)
{
  const HonbuFilter *filter = honbu_console_get_filter (self->console);
  HonbuProof *proof = honbu_proof_new ();

  if (filter->at != NULL)
    proof->at = *filter->at;
  else
    honbu_report_editor_read_time (self->editor, &proof->at);
  proof->issue_id = g_strdup (self->issue_id);
  proof->order = (HonbuReportOrder){
    self->kind,
    { .training = filter->training,
      .disaster = filter->disaster,
      .at = proof->at != HONBU_TIME_NONE ? &proof->at : NULL },
    honbu_edits_copy (filter->at == NULL ? get_edits (self) : NULL),
  };
  if (honbu_report_editor_follows_map (self->editor))
    {
      proof->bounds = honbu_map_view_get_bounds (self->map);
      proof->order.bounds = &proof->bounds;
    }
  return proof;
}

static void
stop_refreshing (HonbuReportsPane *self)
{
  g_clear_handle_id (&self->refresh_timer, g_source_remove);
  g_cancellable_cancel (self->making);
  honbu_busy_stop (self->progress);
  g_clear_object (&self->making);
}

void
honbu_reports_pane_refresh_then (HonbuReportsPane *self, HonbuProofFunc intent)
{
  stop_refreshing (self);
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->stale = FALSE;
  self->making = g_cancellable_new ();
  honbu_job_queue_push (
      self->queue, make_job,
      g_memdup2 (
          &(Making){ order_proof (self), g_object_ref (self->making), intent,
                     honbu_busy_start (self->progress, self->shown == NULL || intent != NULL) },
          sizeof (Making)),
      making_free, made_cb);
}

static void
refresh (HonbuReportsPane *self)
{
  honbu_reports_pane_refresh_then (self, NULL);
}

void
honbu_reports_pane_choose (HonbuReportsPane *self,
                           const HonbuReportKind *kind,
                           const char *issue_id)
{
  honbu_reports_pane_save_draft (self);
  self->kind = kind;
  honbu_text_replace (&self->issue_id, issue_id);
  g_free (self->draft_name);
  self->draft_name = honbu_edits_make_name (kind, honbu_console_get_filter (self->console));
  g_clear_pointer (&self->shown, honbu_proof_unref);

  gtk_label_set_text (self->title, honbu_report_kind_get_label (kind));
  gtk_label_set_text (self->status, "");
  honbu_ui_set_optional_label (self->problem, NULL);
  honbu_report_list_select (self->list, kind, self->issue_id);
  honbu_report_editor_clear (self->editor);
  honbu_pdf_view_clear (self->preview);
  gtk_widget_set_visible (GTK_WIDGET (self->editor), issue_id == NULL);
  honbu_reports_pane_update_actions (self);
  refresh (self);
}

/* Callbacks */

static void
chosen_cb (HonbuReportsPane *self, const char *kind, const char *issue_id)
{
  honbu_reports_pane_choose (self, honbu_report_kind_find (kind, NULL), issue_id);
}

static void
edited_cb (HonbuReportsPane *self, const char *key, const char *text)
{
  g_hash_table_insert (get_edits (self), g_strdup (key), g_strdup (text));
  if (self->save_timer == 0)
    self->save_timer = g_timeout_add (SAVE_MS, save_due_cb, self);
  g_clear_handle_id (&self->refresh_timer, g_source_remove);
  queue_refresh (self);
}

static void
console_changed_cb (HonbuReportsPane *self)
{
  g_autofree char *name = honbu_edits_make_name (self->kind,
                                                 honbu_console_get_filter (self->console));

  if (!g_str_equal (name, self->draft_name))
    honbu_reports_pane_choose (self, self->kind, NULL);
  else
    queue_refresh (self);
  honbu_reports_pane_update_actions (self);
}

static void
honbu_reports_pane_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (honbu_reports_pane_parent_class)->map (widget);
  refresh (HONBU_REPORTS_PANE (widget));
}

static void
honbu_reports_pane_unmap (GtkWidget *widget)
{
  stop_refreshing (HONBU_REPORTS_PANE (widget));
  honbu_reports_pane_save_draft (HONBU_REPORTS_PANE (widget));
  GTK_WIDGET_CLASS (honbu_reports_pane_parent_class)->unmap (widget);
}

/* A desk is never shown again. */
static void
honbu_reports_pane_unroot (GtkWidget *widget)
{
  g_clear_pointer (&HONBU_REPORTS_PANE (widget)->queue, honbu_job_queue_close);
  GTK_WIDGET_CLASS (honbu_reports_pane_parent_class)->unroot (widget);
}

static void
honbu_reports_pane_finalize (GObject *object)
{
  HonbuReportsPane *self = HONBU_REPORTS_PANE (object);

  g_clear_pointer (&self->queue, honbu_job_queue_close);
  g_clear_pointer (&self->shown, honbu_proof_unref);
  g_clear_pointer (&self->held, honbu_proof_unref);
  g_hash_table_unref (self->drafts);
  g_free (self->draft_name);
  g_free (self->issue_id);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_reports_pane_parent_class)->finalize (object);
}

static void
honbu_reports_pane_class_init (HonbuReportsPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_reports_pane_finalize;
  widget_class->map = honbu_reports_pane_map;
  widget_class->unmap = honbu_reports_pane_unmap;
  widget_class->unroot = honbu_reports_pane_unroot;
  g_type_ensure (HONBU_TYPE_PDF_VIEW);
  g_type_ensure (HONBU_TYPE_REPORT_EDITOR);
  g_type_ensure (HONBU_TYPE_REPORT_LIST);
  honbu_reports_pane_install_actions (widget_class);
  g_type_ensure (HONBU_TYPE_BUSY);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("reports-pane"));
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, list);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, title);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, status);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, progress);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, issue_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, withdraw_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, next_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, editor);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportsPane, preview);
  gtk_widget_class_bind_template_callback (widget_class, chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, queue_refresh);
}

static void
honbu_reports_pane_init (HonbuReportsPane *self)
{
  self->drafts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                        (GDestroyNotify) g_hash_table_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_reports_pane_attach (HonbuReportsPane *self, HonbuConsole *console, HonbuMapView *map)
{
  self->console = g_object_ref (console);
  self->map = map;
  self->queue = honbu_job_queue_new (honbu_console_get_workspace (console), self);
  g_signal_connect_object (console, "changed", G_CALLBACK (console_changed_cb), self,
                           G_CONNECT_SWAPPED);
  honbu_reports_pane_choose (self, honbu_report_kind_get (0), NULL);
}
