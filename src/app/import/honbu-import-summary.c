/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/honbu-import-summary.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "formats/honbu-import.h"

struct _HonbuImportSummary
{
  AdwBin parent_instance;

  GtkLabel *heading;
  GtkLabel *details;
  GtkWidget *notes_scroller;
  GtkTextBuffer *notes;
};

G_DEFINE_FINAL_TYPE (HonbuImportSummary, honbu_import_summary, ADW_TYPE_BIN)

static void
add_line (GString *text, char *line)
{
  g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", line);
  g_free (line);
}

static char *
describe_details (const HonbuImportReport *report)
{
  GString *text = g_string_new (NULL);

  if (report->document != NULL)
    add_line (text, g_strdup_printf (_("Read as: %s"), report->document));
  if (report->partial)
    add_line (text, g_strdup_printf (_("This counts the first %d rows. All will be imported."),
                                        HONBU_IMPORT_PREVIEW_ROWS));
  if (report->looked_up > 0)
    add_line (text, g_strdup_printf (_("Placed from an address or a name, so only roughly: %u"),
                                        report->looked_up));
  if (report->unplaced > 0)
    add_line (
        text,
        g_strdup_printf (
            _("Kept with no position: %u. An address is placed once a region pack has its town."),
               report->unplaced));
  if (report->rejected > 0)
    add_line (text, g_strdup_printf (_("Rows left out: %u"), report->rejected));
  return g_string_free (text, text->len == 0);
}

/* With one table, the title bar has named it already. */
static const char *
shorten_note (const HonbuImportReport *report, const char *note)
{
  const HonbuPlan *only = report->plans->len == 1 ? report->plans->pdata[0] : NULL;

  if (only == NULL || !g_str_has_prefix (note, only->name))
    return note;

  note += strlen (only->name);
  return note + strspn (note, ",:/ ");
}

static void
ask (HonbuImportSummary *self, HonbuQuestion question)
{
  gboolean of_class = question == HONBU_QUESTION_CLASS;

  gtk_label_set_text (self->heading, of_class ? _("What Does This File Hold?")
                                              : _("Which Coordinate System Is It In?"));
  honbu_ui_set_optional_label (
      self->details, of_class
      ? _("Its name and columns do not show it. Choose under “Holds”.")
      : _("Its numbers are not degrees, and it does not say what they are. Choose under “Coordinates”, and check the result on the map."));
}

static void
honbu_import_summary_class_init (HonbuImportSummaryClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("import-summary"));
  gtk_widget_class_bind_template_child (widget_class, HonbuImportSummary, heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportSummary, details);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportSummary, notes_scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportSummary, notes);
}

static void
honbu_import_summary_init (HonbuImportSummary *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_import_summary_show (HonbuImportSummary *self,
                           const HonbuImportReport *report,
                           HonbuQuestion question)
{
  gboolean asking = question != HONBU_QUESTION_NONE;

  honbu_ui_set_style_class (GTK_WIDGET (self->heading), "accent", asking);
  gtk_widget_set_visible (self->notes_scroller, !asking && report->notes->len > 0);
  if (asking)
    {
      ask (self, question);
      return;
    }

  g_autoptr (GString) notes = g_string_new (NULL);
  g_autofree char *details = describe_details (report);
  g_autofree char *counts = g_strdup_printf (_("%u to add, %u to update, %u unchanged"),
                                                report->added, report->updated, report->unchanged);

  for (guint i = 0; i < report->notes->len; i++)
    add_line (notes, g_strdup (shorten_note (report, report->notes->pdata[i])));
  gtk_label_set_text (self->heading, counts);
  honbu_ui_set_optional_label (self->details, details);
  gtk_text_buffer_set_text (self->notes, notes->str, -1);
}
