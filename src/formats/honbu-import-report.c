/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-report.h"

#include <glib/gi18n.h>

/* Rejected rows are always listed; other notes stop here. */
#define MAX_NOTES 1000
#define MAX_PREVIEWED 5000

static void
add_note (HonbuImportReport *report,
          const char *name,
          guint row,
          const char *outcome,
          const char *cause)
{
  if (row > 0)
    /* Translators: a file, a row of it, what became of the row, and why. */
    g_ptr_array_add (report->notes,
                     g_strdup_printf (_("%s, row %u: %s. %s"), name, row, outcome, cause));
  else
    /* Translators: a file or a record, what became of it, and why. */
    g_ptr_array_add (report->notes, g_strdup_printf (_("%s: %s. %s"), name, outcome, cause));
}

void
honbu_import_report_init (HonbuImportReport *report, gboolean preview)
{
  *report = (HonbuImportReport){ .notes = g_ptr_array_new_with_free_func (g_free),
                                 .extent = HONBU_BOUNDS_EMPTY,
                                 .plans = honbu_plan_array_new (),
                                 .preview = preview ? honbu_record_array_new () : NULL };
}

void
honbu_import_report_clear (HonbuImportReport *report)
{
  g_clear_pointer (&report->notes, g_ptr_array_unref);
  g_clear_pointer (&report->plans, g_ptr_array_unref);
  g_clear_pointer (&report->preview, g_ptr_array_unref);
}

void
honbu_import_report_note (HonbuImportReport *report,
                          const char *name,
                          guint row,
                          const char *outcome,
                          const char *cause)
{
  if (report->notes->len < MAX_NOTES + report->rejected)
    add_note (report, name, row, outcome, cause);
}

void
honbu_import_report_reject (HonbuImportReport *report,
                            const char *name,
                            guint row,
                            const char *cause)
{
  report->rejected++;
  add_note (report, name, row, _("Left out"), cause);
}

void
honbu_import_report_count (HonbuImportReport *report, gboolean updated)
{
  report->updated += updated ? 1 : 0;
  report->unchanged += updated ? 0 : 1;
}

void
honbu_import_report_place (HonbuImportReport *report,
                           const HonbuRecord *fresh,
                           const HonbuRecord *current)
{
  if (fresh->geometry == NULL)
    {
      if (fresh->klass->mapped && (current == NULL || current->geometry == NULL))
        report->unplaced++;
      return;
    }

  honbu_bounds_extend (&report->extent, &fresh->geometry->bounds);
  gboolean is_outline = fresh->geometry->shape == HONBU_SHAPE_AREA && fresh->precision_m == 0;

  report->looked_up += honbu_placement_is_looked_up (fresh->placement) && !is_outline ? 1 : 0;
  if (report->preview != NULL && report->preview->len < MAX_PREVIEWED)
    g_ptr_array_add (report->preview, honbu_record_copy (fresh));
}
