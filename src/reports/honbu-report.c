/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-report-private.h"

#include <glib/gi18n.h>

#include "formats/honbu-xlsx-writer.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "reports/honbu-edits.h"
#include "reports/honbu-issues.h"
#include "reports/honbu-workbook-pdf.h"
#include "situation/honbu-disasters.h"

#define MARK_DIGITS 12

static const HonbuReportKind kinds[] = {
  { "brief", NC_ ("report", "Situation Briefing"),
    NC_ ("report", "One page with a map, for the chief"), NULL, FALSE, TRUE, honbu_briefing_fill,
    honbu_briefing_lay_out },
  { "fdma4-1", NC_ ("report", "Form 4, Part 1"), NC_ ("report", "First outline, for the FDMA"),
    HONBU_OUTLINE_CLASS, FALSE, FALSE, honbu_fdma_fill_outline, honbu_fdma_lay_out_outline },
  { "fdma4-2", NC_ ("report", "Form 4, Part 2"), NC_ ("report", "All damage in figures"),
    HONBU_DETAIL_CLASS, FALSE, FALSE, honbu_fdma_fill_detail, honbu_fdma_lay_out_detail },
  { "mlit", NC_ ("report", "Report to the Ministry"),
    NC_ ("report", "Posture, inspections, damage, restrictions"), NULL, FALSE, FALSE,
    honbu_ministry_fill, honbu_ministry_lay_out },
  { "shelters", NC_ ("report", "Shelter List"), NC_ ("report", "Every shelter, with its evacuees"),
    NULL, FALSE, FALSE, honbu_shelter_list_fill, honbu_shelter_list_lay_out },
  { "public", NC_ ("report", "Public Bulletin"), NC_ ("report", "No personal or unconfirmed data"),
    NULL, TRUE, TRUE, honbu_briefing_fill, honbu_briefing_lay_out },
};

static const char *const extensions[HONBU_N_REPORT_FORMATS] = { ".pdf", ".xlsx" };

const HonbuReportKind *
honbu_report_kind_get (guint index)
{
  return index < G_N_ELEMENTS (kinds) ? &kinds[index] : NULL;
}

const HonbuReportKind *
honbu_report_kind_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      if (g_strcmp0 (kinds[i].name, name) == 0)
        return &kinds[i];
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", kinds[i].name);
    }
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                          _("There is no report “%s”. Use one of: %s"), name != NULL ? name : "",
                             names->str);
}

const char *
honbu_report_kind_get_label (const HonbuReportKind *kind)
{
  return g_dpgettext2 (NULL, "report", kind->label);
}

char *
honbu_report_make_title (const HonbuReportKind *kind, guint number, gboolean training)
{
  /* Translators: the mark of a drill or nothing, a kind of report, and its number. */
  return g_strdup_printf (C_ ("report", "%s%s No. %u"), training ? "【訓練】" : "",
                          honbu_report_kind_get_label (kind), number);
}

const char *
honbu_report_format_get_extension (HonbuReportFormat format)
{
  return extensions[format];
}

gboolean
honbu_report_format_from_path (const char *path, HonbuReportFormat *format, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);

  for (*format = 0; *format < HONBU_N_REPORT_FORMATS; (*format)++)
    if (g_str_has_suffix (lower, extensions[*format]))
      return TRUE;
  return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                     _("The name of a report’s file must end in .pdf or .xlsx"));
}

char *
honbu_fact_make_mark (const HonbuFact *fact)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);

  for (HonbuRole role = 0; role < HONBU_N_ROLES; role++)
    {
      const char *value = role != HONBU_ROLE_ENTERED && role != HONBU_ROLE_AUTHOR
                              ? honbu_record_get_role (fact->record, role)
                              : NULL;

      g_checksum_update (checksum, (const guchar *) (value != NULL ? value : ""),
                         value != NULL ? (gssize) strlen (value) + 1 : 1);
    }
  return g_strndup (g_checksum_get_string (checksum), MARK_DIGITS);
}

static void
item_free (gpointer data)
{
  HonbuItem *self = data;

  g_free (self->found);
  g_free (self->value);
  g_free (self->previous);
  g_free (self->problem);
  g_free (self);
}

static void
report_clear (gpointer data)
{
  HonbuReport *self = data;

  g_ptr_array_unref (self->items);
  g_ptr_array_unref (self->listed);
  g_hash_table_unref (self->edits);
  g_clear_pointer (&self->issues, g_ptr_array_unref);
  g_clear_pointer (&self->previous_rows, g_hash_table_unref);
  g_clear_pointer (&self->figures, g_hash_table_unref);
  g_clear_pointer (&self->ledger, honbu_ledger_free);
  g_clear_pointer (&self->survey, honbu_survey_free);
  g_clear_pointer (&self->map, honbu_report_map_free);
}

void
honbu_report_unref (HonbuReport *self)
{
  g_atomic_rc_box_release_full (self, report_clear);
}

static gboolean
choose_disaster (HonbuStore *store, HonbuFilter *filter, GError **error)
{
  g_autoptr (GArray) disasters = filter->disaster == NULL
                                     ? honbu_disasters_list (store, filter->training, error)
                                     : NULL;

  if (disasters == NULL)
    return filter->disaster != NULL;

  const HonbuDisaster *list = (const HonbuDisaster *) (gconstpointer) disasters->data;

  if (disasters->len == 1 || (disasters->len > 1 && !list[0].closed && list[1].closed))
    filter->disaster = list[0].name;
  return TRUE;
}

char *
honbu_report_name_setting (const char *key, gboolean training)
{
  return g_strconcat (training ? "drill-report-" : "report-", key, NULL);
}

static char *
recall (const HonbuReport *self, HonbuStore *store, const char *key)
{
  g_autofree char *name = honbu_report_name_setting (key, self->training);

  return honbu_store_get_setting (store, name);
}

/* A hub's offices all hold each other's reports, so only the workspace can say which is its own. */
static void
settle_office (HonbuReport *self, HonbuStore *store, char **prefecture, char **municipality)
{
  const HonbuClass *outline = honbu_dictionary_resolve (HONBU_OUTLINE_CLASS);
  const HonbuPrefecture *only = honbu_survey_find_prefecture (self->survey);
  g_autofree char *office = recall (self, store, HONBU_OFFICE_KEY);

  *prefecture = recall (self, store, HONBU_PREFECTURE_KEY);
  *municipality = recall (self, store, HONBU_MUNICIPALITY_KEY);
  self->section = C_ ("report", "Heading");
  if (self->kind->applic_class == NULL)
    {
      honbu_report_add_text (self, HONBU_OFFICE_KEY, C_ ("report", "Issuing office"),
                             HONBU_REPORT_LINE_CHARS, office);
      self->office = honbu_report_get_value (self, HONBU_OFFICE_KEY);
      return;
    }

  HonbuField sender = *honbu_class_find_field (outline, HONBU_MUNICIPALITY_KEY);

  sender.label = C_ ("report", "Municipality (empty for a prefecture’s total)");
  honbu_text_replace (
      prefecture,
      honbu_report_add_item (self, honbu_class_find_field (outline, HONBU_PREFECTURE_KEY),
                             *prefecture == NULL && only != NULL ? only->name : *prefecture)
          ->value);
  honbu_text_replace (municipality, honbu_report_add_item (self, &sender, *municipality)->value);
  self->office = honbu_report_get_value (self, *municipality != NULL ? HONBU_MUNICIPALITY_KEY
                                                                     : HONBU_PREFECTURE_KEY);
}

/* A figure that was raised by hand stands until the records reach it, and any other edit until they
 * change. So a death toll does not fall back when its first details are entered. */
static void
correct_figures (HonbuReport *self, const HonbuIssue *issue)
{
  g_autoptr (GPtrArray) keys = honbu_issue_list_edited (issue);

  for (guint i = 0; i < keys->len; i++)
    {
      gboolean ungraded = g_str_equal (keys->pdata[i], HONBU_UNGRADED_KEY);
      const char *name = ungraded ? HONBU_FIGURE_INJURED : honbu_figure_for_item (keys->pdata[i]);
      HonbuIssuedItem item = honbu_issue_get_item (issue, keys->pdata[i]);
      gint64 found = honbu_figure_parse (item.found);
      gint64 value = honbu_figure_parse (item.value);

      if (ungraded)
        {
          gint64 graded = honbu_figure_sum (
              honbu_figure_parse (honbu_issue_get_item (issue, HONBU_FIGURE_SERIOUS).value),
              honbu_figure_parse (honbu_issue_get_item (issue, HONBU_FIGURE_SLIGHT).value));

          found = honbu_figure_sum (found, graded);
          value = honbu_figure_sum (value, graded);
        }

      gint64 now = name != NULL ? honbu_figures_get (self->figures, name) : 0;

      if (name != NULL && (now == found || (found < now && now < value)))
        honbu_figures_set (self->figures, name, value);
    }
}

static void
sum_figures (HonbuReport *self, HonbuStore *store, const char *prefecture, const char *municipality)
{
  const char *office = municipality != NULL ? municipality : prefecture;
  g_autoptr (GHashTable) own = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) forms = g_ptr_array_new ();

  for (guint i = 0; i < self->issues->len; i++)
    {
      HonbuIssue *issue = g_ptr_array_index (self->issues, i);

      if (issue->applic == NULL || g_strcmp0 (issue->office, office) != 0)
        continue;
      g_hash_table_add (own, (gpointer) issue->applic);
      if (!issue->withdrawn && honbu_issue_precedes (issue, self))
        g_ptr_array_add (forms, issue);
    }
  self->ledger = honbu_ledger_new (store, self->survey, prefecture, municipality, own);
  self->figures = honbu_figures_new ();
  honbu_figures_add_all (self->figures, self->ledger->total, 1);
  for (guint i = 0; i < forms->len; i++)
    correct_figures (self, forms->pdata[i]);
  if (self->kind->applic_class != NULL || office == NULL)
    return;

  /* The other kinds cover the whole workspace, and keep only the office's corrections. */
  HonbuLedger *whole = honbu_ledger_new (store, self->survey, NULL, NULL, own);

  honbu_figures_add_all (self->figures, self->ledger->total, -1);
  honbu_figures_add_all (self->figures, whole->total, 1);
  honbu_ledger_free (self->ledger);
  self->ledger = whole;
}

HonbuReport *
honbu_report_new (HonbuStore *store,
                  const HonbuReportOrder *order,
                  GCancellable *cancellable,
                  GError **error)
{
  g_autoptr (HonbuReport) self = g_atomic_rc_box_new0 (HonbuReport);
  g_autofree char *prefecture = NULL;
  g_autofree char *municipality = NULL;
  HonbuFilter filter = order->filter;

  self->kind = order->kind;
  self->training = filter.training;
  self->past = filter.at != NULL;
  self->as_of = self->past ? *filter.at : honbu_time_now ();
  self->items = g_ptr_array_new_with_free_func (item_free);
  self->listed = g_ptr_array_new ();
  self->edits = honbu_edits_copy (order->edits);
  if (!choose_disaster (store, &filter, error))
    return NULL;

  self->disaster = honbu_text_intern (filter.disaster);
  self->issues = honbu_issues_list (store, filter.training, error);
  self->survey = self->issues != NULL ? honbu_survey_new (store, &filter, order->kind->for_public,
                                                          cancellable, error)
                                      : NULL;
  if (self->survey == NULL)
    return NULL;

  settle_office (self, store, &prefecture, &municipality);
  self->number = honbu_issues_find_place (self->issues, self, &self->previous);
  if (self->previous != NULL)
    self->previous_rows = honbu_issue_read_rows (self->previous, store);
  sum_figures (self, store, prefecture, municipality);
  self->kind->fill (self);
  if (self->kind->has_map)
    self->map = honbu_report_map_new (store, self->survey, &filter, order->bounds,
                                      order->kind->for_public, error);
  return self->map != NULL || !self->kind->has_map ? g_steal_pointer (&self) : NULL;
}

GBytes *
honbu_report_write (const HonbuReport *self,
                    HonbuReportFormat format,
                    HonbuTime issued,
                    GCancellable *cancellable,
                    GError **error)
{
  g_autoptr (HonbuWorkbook) workbook = self->kind->lay_out (self, issued);

  return format == HONBU_REPORT_PDF ? honbu_workbook_print (workbook, cancellable, error)
                                    : honbu_xlsx_write (workbook, error);
}
