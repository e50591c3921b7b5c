/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/reports/honbu-report-list.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"

#define KIND_KEY "honbu-kind"
#define ID_KEY "honbu-issue"

struct _HonbuReportList
{
  AdwBin parent_instance;

  GtkListBox *kinds;
  GtkListBox *issued;

  GHashTable *rows;    /* of issued reports, by id */
  GtkWidget *selected; /* or NULL */
};

G_DEFINE_FINAL_TYPE (HonbuReportList, honbu_report_list, ADW_TYPE_BIN)

static guint chosen_signal;

static void
row_activated_cb (HonbuReportList *self, GObject *row)
{
  g_signal_emit (self, chosen_signal, 0, g_object_get_data (row, KIND_KEY),
                 g_object_get_data (row, ID_KEY));
}

static GtkWidget *
new_row (const HonbuReportKind *kind, const char *title, const char *note)
{
  GtkBox *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "margin-top",
                              5, "margin-bottom", 5, NULL);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);

  gtk_box_append (box, honbu_ui_new_label (title, NULL));
  gtk_box_append (box, honbu_ui_new_label (note, "note"));
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  g_object_set_data (G_OBJECT (row), KIND_KEY, (gpointer) kind->name);
  return row;
}

static void
describe_issue (GtkListBoxRow *row, const HonbuIssue *issue)
{
  GtkWidget *label = gtk_widget_get_last_child (gtk_list_box_row_get_child (row));
  g_autofree char *time = honbu_time_to_clock (issue->record->reported);
  g_autoptr (GString) note = g_string_new (time);

  if (issue->office != NULL)
    g_string_append_printf (note, " · %s", issue->office);
  if (issue->withdrawn || issue->doubled)
    g_string_append_printf (note, " · %s",
                            issue->withdrawn ? C_ ("report", "Withdrawn")
                                             : C_ ("report", "Number used twice"));
  gtk_label_set_text (GTK_LABEL (label), note->str);
  honbu_ui_set_style_class (label, "unreadable", issue->withdrawn || issue->doubled);
}

static gboolean
is_listed (const HonbuIssue *issue, const HonbuFilter *filter)
{
  const HonbuRecord *record = issue->record;

  return (filter->disaster == NULL || record->disaster == NULL
          || g_str_equal (record->disaster, filter->disaster))
         && (filter->at == NULL || record->reported <= *filter->at);
}

static void
honbu_report_list_finalize (GObject *object)
{
  g_hash_table_unref (HONBU_REPORT_LIST (object)->rows);
  G_OBJECT_CLASS (honbu_report_list_parent_class)->finalize (object);
}

static void
honbu_report_list_class_init (HonbuReportListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_report_list_finalize;
  chosen_signal = g_signal_new ("chosen", HONBU_TYPE_REPORT_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("report-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuReportList, kinds);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportList, issued);
  gtk_widget_class_bind_template_callback (widget_class, row_activated_cb);
}

static void
honbu_report_list_init (HonbuReportList *self)
{
  const HonbuReportKind *kind = NULL;

  self->rows = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; (kind = honbu_report_kind_get (i)) != NULL; i++)
    gtk_list_box_append (self->kinds, new_row (kind, honbu_report_kind_get_label (kind),
                                               g_dpgettext2 (NULL, "report", kind->purpose)));
}

void
honbu_report_list_show (HonbuReportList *self, const GPtrArray *issues, const HonbuFilter *filter)
{
  int position = 0;

  /* Rows that stay are left in place, with the focus and the scrolling. */
  for (guint i = issues->len; i-- > 0;)
    {
      const HonbuIssue *issue = g_ptr_array_index (issues, i);
      GtkWidget *row = g_hash_table_lookup (self->rows, issue->record->id);

      if (row == NULL)
        {
          g_autofree char *title = honbu_report_make_title (issue->kind, issue->number, FALSE);
          char *id = g_strdup (issue->record->id);

          row = new_row (issue->kind, title, NULL);
          g_object_set_data (G_OBJECT (row), ID_KEY, id);
          g_hash_table_insert (self->rows, id, row);
          gtk_list_box_insert (self->issued, row, position);
        }
      position++;
      describe_issue (GTK_LIST_BOX_ROW (row), issue);
      gtk_widget_set_visible (row, is_listed (issue, filter));
    }
}

static void
mark (GtkWidget *row_or_null, gboolean selected)
{
  if (row_or_null == NULL)
    return;
  if (selected)
    gtk_widget_set_state_flags (row_or_null, GTK_STATE_FLAG_SELECTED, FALSE);
  else
    gtk_widget_unset_state_flags (row_or_null, GTK_STATE_FLAG_SELECTED);
  gtk_accessible_update_state (GTK_ACCESSIBLE (row_or_null), GTK_ACCESSIBLE_STATE_SELECTED,
                               selected, -1);
}

/* A list's own selection would follow the Tab key, on its way to the draft. */
void
honbu_report_list_select (HonbuReportList *self,
                          const HonbuReportKind *kind,
                          const char *id_or_null)
{
  mark (self->selected, FALSE);
  self->selected = id_or_null != NULL ? g_hash_table_lookup (self->rows, id_or_null)
                                      : GTK_WIDGET (gtk_list_box_get_row_at_index (
                                          self->kinds, (int) (kind - honbu_report_kind_get (0))));
  mark (self->selected, TRUE);
}
