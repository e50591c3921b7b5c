/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-issues.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "reports/honbu-report-private.h"
#include "situation/honbu-disasters.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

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
  HonbuFilter live = { .training = training,
                       .klass = honbu_dictionary_resolve (HONBU_ISSUE_CLASS) };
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

gboolean
honbu_issue_shares_series (const HonbuIssue *self, const HonbuReport *report)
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

      if (!honbu_issue_shares_series (issue, report)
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
  g_autoptr (GBytes) file = read_attachment (self, store, HONBU_ISSUE_ROWS_EXTENSION, NULL);

  if (file == NULL)
    return NULL;

  g_autofree char *text = g_strndup (g_bytes_get_data (file, NULL), g_bytes_get_size (file));
  g_auto (GStrv) words = g_strsplit_set (text != NULL ? text : "", " \n", -1);
  GHashTable *rows = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  for (GStrv word = words; word[0] != NULL && word[1] != NULL; word += 2)
    g_hash_table_insert (rows, g_strdup (word[0]), g_strdup (word[1]));
  return rows;
}
