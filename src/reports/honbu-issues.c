/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-issues.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"
#include "reports/honbu-report-private.h"
#include "situation/honbu-disasters.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

#define CLASS "honbu:Report"
#define ROWS_EXTENSION ".txt"

/* Reading */

static void
issue_free (gpointer data)
{
  HonbuIssue *self = data;

  honbu_record_free (self->record);
  g_clear_pointer (&self->items, json_node_unref);
  g_free (self);
}

static gboolean
copy_record_cb (const HonbuRecord *record, gpointer records)
{
  g_ptr_array_add (records, honbu_record_copy (record));
  return TRUE;
}

static const HonbuRecord *
find_first (const GPtrArray *history, const HonbuRecord *current)
{
  for (guint i = 0; history != NULL && i < history->len; i++)
    if (((const HonbuRecord *) history->pdata[i])->parent == NULL)
      return history->pdata[i];
  return current;
}

/* NULL for a kind that this release does not know. */
static HonbuIssue *
read_issue (HonbuStore *store, const HonbuRecord *current, const GArray *disasters)
{
  g_autoptr (GPtrArray) history = current->parent != NULL
                                      ? honbu_store_get_history (store, current->id, NULL)
                                      : NULL;
  g_autoptr (HonbuRecord) record = honbu_record_copy (find_first (history, current));
  const char *items = honbu_record_get (record, "items");
  gint64 number = honbu_figure_parse (honbu_record_get (record, "number"));
  HonbuIssue self = {
    .kind = honbu_report_kind_find (honbu_record_get (record, "kind"), NULL),
    .number = (guint) number,
    .office = honbu_record_get (record, "office"),
    .applic = honbu_record_get (record, "applic"),
    .as_of = honbu_time_parse (honbu_record_get (record, "asOf"), HONBU_TIME_NONE),
    .withdrawn = current->deleted,
  };

  if (self.kind == NULL || number < 1 || number > HONBU_REPORT_MAX_NUMBER
      || self.as_of == HONBU_TIME_NONE)
    return NULL;
  for (guint i = 0; i < disasters->len; i++)
    if (g_strcmp0 (g_array_index (disasters, HonbuDisaster, i).name, record->disaster) == 0)
      self.over = g_array_index (disasters, HonbuDisaster, i).closed;
  self.items = items != NULL ? honbu_json_parse_object (items, NULL) : NULL;
  self.record = g_steal_pointer (&record);
  return g_memdup2 (&self, sizeof self);
}

static int
compare_issues (gconstpointer a, gconstpointer b)
{
  const HonbuRecord *first = (*(const HonbuIssue *const *) a)->record;
  const HonbuRecord *second = (*(const HonbuIssue *const *) b)->record;

  return first->reported != second->reported ? (first->reported > second->reported) * 2 - 1
                                             : strcmp (first->id, second->id);
}

/* One that names no disaster is over once a report that followed it is. */
static void
mark_unnamed (const GPtrArray *issues)
{
  gboolean over = FALSE;

  for (guint i = issues->len; i-- > 0;)
    {
      HonbuIssue *issue = g_ptr_array_index (issues, i);

      over |= issue->over;
      if (issue->record->disaster == NULL)
        issue->over = over;
    }
}

static void
mark_doubles (const GPtrArray *issues)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < issues->len; i++)
    {
      HonbuIssue *issue = g_ptr_array_index (issues, i);

      if (issue->withdrawn)
        continue;

      char *key = g_strdup_printf ("%s %u %p %p", issue->kind->name, issue->number,
                                   honbu_text_intern (issue->office),
                                   honbu_text_intern (issue->record->disaster));
      HonbuIssue *other = g_hash_table_lookup (seen, key);

      if (other != NULL)
        other->doubled = issue->doubled = TRUE;
      g_hash_table_insert (seen, key, issue);
    }
}

GPtrArray *
honbu_issues_list (HonbuStore *store, gboolean training, GError **error)
{
  HonbuFilter live = { .training = training, .klass = honbu_dictionary_resolve (CLASS) };
  HonbuFilter deleted = { .training = training, .klass = live.klass, .scope = HONBU_SCOPE_DELETED };
  g_autoptr (GPtrArray) records = honbu_record_array_new ();

  if (!honbu_store_each_record (store, &live, copy_record_cb, records, error)
      || !honbu_store_each_record (store, &deleted, copy_record_cb, records, error))
    return NULL;

  g_autoptr (GArray) disasters = honbu_disasters_list (store, training, error);

  if (disasters == NULL)
    return NULL;

  GPtrArray *issues = g_ptr_array_new_with_free_func (issue_free);

  for (guint i = 0; i < records->len; i++)
    {
      HonbuIssue *issue = read_issue (store, records->pdata[i], disasters);

      if (issue != NULL)
        g_ptr_array_add (issues, issue);
    }
  g_ptr_array_sort (issues, compare_issues);
  mark_unnamed (issues);
  mark_doubles (issues);
  return issues;
}

const HonbuIssue *
honbu_issues_find (const GPtrArray *issues, const char *id, GError **error)
{
  for (guint i = 0; i < issues->len; i++)
    if (g_str_equal (((const HonbuIssue *) issues->pdata[i])->record->id, id))
      return issues->pdata[i];
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no issued report %s"), id);
}

/* A disaster is often named only after its first reports have gone out. */
static gboolean
shares_disaster (const HonbuIssue *self, const HonbuReport *report)
{
  if (report->disaster == NULL)
    return !self->over;
  return self->record->disaster == NULL ? !self->over
                                        : g_str_equal (self->record->disaster, report->disaster);
}

gboolean
honbu_issue_precedes (const HonbuIssue *self, const HonbuReport *report)
{
  return shares_disaster (self, report) && (!report->past || self->as_of <= report->as_of);
}

static gboolean
shares_series (const HonbuIssue *self, const HonbuReport *report)
{
  return self->kind == report->kind && g_strcmp0 (self->office, report->office) == 0
         && shares_disaster (self, report);
}

guint
honbu_issues_find_place (const GPtrArray *issues,
                         const HonbuReport *report,
                         const HonbuIssue **previous)
{
  guint last = 0;

  *previous = NULL;
  for (guint i = 0; i < issues->len; i++)
    {
      const HonbuIssue *issue = g_ptr_array_index (issues, i);

      if (!shares_series (issue, report)
          || !(issue->withdrawn || honbu_issue_precedes (issue, report)))
        continue;
      last = MAX (last, issue->number);
      if (!issue->withdrawn && (*previous == NULL || issue->number >= (*previous)->number))
        *previous = issue;
    }
  return last + 1;
}

HonbuIssuedItem
honbu_issue_get_item (const HonbuIssue *self, const char *key)
{
  JsonObject *item = self->items != NULL
                         ? honbu_json_get_object (json_node_get_object (self->items), key)
                         : NULL;

  return (HonbuIssuedItem){ item != NULL, honbu_json_get_boolean (item, "edited"),
                            honbu_json_get_string (item, "value"),
                            honbu_json_get_string (item, "found") };
}

GPtrArray *
honbu_issue_list_edited (const HonbuIssue *self)
{
  g_autoptr (GList) keys = self->items != NULL
                               ? json_object_get_members (json_node_get_object (self->items))
                               : NULL;
  GPtrArray *edited = g_ptr_array_new ();

  for (const GList *key = keys; key != NULL; key = key->next)
    if (honbu_issue_get_item (self, key->data).edited)
      g_ptr_array_add (edited, key->data);
  return edited;
}

static GBytes *
read_attachment (const HonbuIssue *self, HonbuStore *store, const char *extension, GError **error)
{
  for (guint i = 0; i < self->record->attachments->len; i++)
    {
      const HonbuAttachment *file = &g_array_index (self->record->attachments, HonbuAttachment, i);

      if (g_str_has_suffix (file->name, extension) && honbu_store_has_blob (store, file->hash))
        return honbu_store_get_blob (store, file->hash, error);
    }
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                          _("The file of this report has not arrived yet. Sync and try again"));
}

GBytes *
honbu_issue_read_file (const HonbuIssue *self,
                       HonbuStore *store,
                       HonbuReportFormat format,
                       GError **error)
{
  return read_attachment (self, store, honbu_report_format_get_extension (format), error);
}

GHashTable *
honbu_issue_read_rows (const HonbuIssue *self, HonbuStore *store)
{
  g_autoptr (GBytes) file = read_attachment (self, store, ROWS_EXTENSION, NULL);

  if (file == NULL)
    return NULL;

  g_autofree char *text = g_strndup (g_bytes_get_data (file, NULL), g_bytes_get_size (file));
  g_auto (GStrv) words = g_strsplit_set (text != NULL ? text : "", " \n", -1);
  GHashTable *rows = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  for (GStrv word = words; word[0] != NULL && word[1] != NULL; word += 2)
    g_hash_table_insert (rows, g_strdup (word[0]), g_strdup (word[1]));
  return rows;
}

/* Writing */

gboolean
honbu_issue_withdraw (const HonbuIssue *self, HonbuStore *store, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) applic = NULL;

  return txn != NULL && honbu_store_set_deleted (store, self->record->id, TRUE, error)
         && (self->applic == NULL || honbu_store_find (store, self->applic, &applic, error))
         && (applic == NULL || honbu_store_set_deleted (store, applic->id, TRUE, error))
         && honbu_txn_commit (txn, error);
}

static HonbuRecord *
make_record (const HonbuReport *report)
{
  HonbuRecord *record = honbu_record_new (honbu_dictionary_resolve (CLASS), report->training);
  g_autofree char *title = honbu_report_make_title (report->kind, report->number, report->training);
  g_autofree char *number = honbu_figure_to_text (report->number);
  g_autofree char *as_of = honbu_time_to_utc (report->as_of);
  g_autoptr (GString) items = g_string_new ("{");

  for (guint i = 0; i < report->items->len; i++)
    {
      const HonbuItem *item = g_ptr_array_index (report->items, i);

      honbu_json_open (items, item->field.name, '{');
      honbu_json_add_string (items, "value", item->value);
      if (item->edited)
        {
          honbu_json_add_boolean (items, "edited", TRUE);
          honbu_json_add_string (items, "found", item->found);
        }
      honbu_json_close (items, '}');
    }
  honbu_json_close (items, '}');

  honbu_text_replace (&record->disaster, report->disaster);
  honbu_record_put (record, "name", title);
  honbu_record_put (record, "kind", report->kind->name);
  honbu_record_put (record, "number", number);
  honbu_record_put (record, "office", report->office);
  honbu_record_put (record, "asOf", as_of);
  honbu_record_put (record, "items", items->str);
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  return record;
}

static GBytes *
write_rows (const HonbuReport *report)
{
  GString *rows = g_string_new (NULL);

  for (guint i = 0; i < report->listed->len; i++)
    {
      const HonbuFact *fact = g_ptr_array_index (report->listed, i);
      g_autofree char *mark = honbu_fact_make_mark (fact);

      g_string_append_printf (rows, "%s %s\n", fact->record->id, mark);
    }
  return g_string_free_to_bytes (g_string_append_c (rows, '\n'));
}

static gboolean
attach (HonbuRecord *record,
        HonbuStore *store,
        GBytes *content,
        const char *extension,
        GError **error)
{
  g_autofree char *hash = honbu_store_add_blob (store, content, error);
  g_autofree char *name = g_strconcat (honbu_record_get (record, "kind"), "-",
                                       honbu_record_get (record, "number"), extension, NULL);

  if (hash != NULL)
    honbu_record_attach (record, hash, name, 0);
  return hash != NULL;
}

gboolean
honbu_report_check_ready (const HonbuReport *report, GError **error)
{
  if (report->kind->applic_class != NULL && report->office == NULL)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Say who issues the report: fill in 都道府県, and 市町村_消防本部名 for a municipality"));
  if (report->past && report->as_of > honbu_time_now ())
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("A report cannot be issued as of a time still to come"));
  if (report->number > HONBU_REPORT_MAX_NUMBER)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("Reports are numbered only up to %d"), HONBU_REPORT_MAX_NUMBER);
  return honbu_report_check (report, error);
}

static gboolean
check_number (const HonbuReport *report, HonbuStore *store, GError **error)
{
  g_autoptr (GPtrArray) issues = honbu_issues_list (store, report->training, error);

  for (guint i = 0; issues != NULL && i < issues->len; i++)
    {
      const HonbuIssue *issue = g_ptr_array_index (issues, i);

      if (shares_series (issue, report) && issue->number >= report->number)
        return honbu_fail (
            error, HONBU_ERROR_STALE,
            _("No. %u has been issued already. The next must be as of a later time"),
               issue->number);
    }
  return issues != NULL;
}

static gboolean
remember_office (const HonbuReport *report, HonbuStore *store, GError **error)
{
  static const char *const keys[] = { HONBU_OFFICE_KEY, HONBU_PREFECTURE_KEY,
                                      HONBU_MUNICIPALITY_KEY };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      const HonbuItem *item = honbu_report_find_item (report, keys[i]);
      g_autofree char *name = honbu_report_name_setting (keys[i], report->training);

      if (item != NULL && !honbu_store_set_setting (store, name, item->value, error))
        return FALSE;
    }
  return TRUE;
}

char *
honbu_report_issue (const HonbuReport *report,
                    HonbuStore *store,
                    const char *path_or_null,
                    GError **error)
{
  HonbuReportFormat format = HONBU_REPORT_PDF;

  if (!honbu_report_check_ready (report, error)
      || (path_or_null != NULL && !honbu_report_format_from_path (path_or_null, &format, error)))
    return NULL;

  /* The files are made first, so that nobody waits for the workspace meanwhile. */
  g_autoptr (HonbuRecord) record = make_record (report);
  g_autoptr (HonbuRecord) applic = report->kind->applic_class != NULL
                                       ? honbu_fdma_make_record (report)
                                       : NULL;
  g_autoptr (GBytes) rows = write_rows (report);
  g_autoptr (GBytes) pdf = honbu_report_write (report, HONBU_REPORT_PDF, record->reported, NULL,
                                               error);
  g_autoptr (GBytes) xlsx = pdf != NULL ? honbu_report_write (report, HONBU_REPORT_XLSX,
                                                              record->reported, NULL, error)
                                        : NULL;
  g_autoptr (HonbuTxn) txn = xlsx != NULL ? honbu_store_begin (store, error) : NULL;

  honbu_record_put (record, "applic", applic != NULL ? applic->id : NULL);

  gboolean saved =
      txn != NULL && check_number (report, store, error)
      && attach (record, store, pdf, honbu_report_format_get_extension (HONBU_REPORT_PDF), error)
      && attach (record, store, xlsx, honbu_report_format_get_extension (HONBU_REPORT_XLSX), error)
      && attach (record, store, rows, ROWS_EXTENSION, error)
      && (applic == NULL || honbu_store_save (store, applic, error))
      && honbu_store_save (store, record, error) && remember_office (report, store, error)
      && (path_or_null == NULL
          || honbu_file_write (path_or_null, format == HONBU_REPORT_PDF ? pdf : xlsx, error))
      && honbu_txn_commit (txn, error);

  return saved ? g_strdup (record->id) : NULL;
}
