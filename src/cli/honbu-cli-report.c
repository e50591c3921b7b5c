/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "reports/honbu-issues.h"
#include "situation/honbu-disasters.h"

typedef struct
{
  char *time;
  char *disaster;
  char *bbox;
  gboolean issue;
} Options;

static void
options_clear (Options *options)
{
  g_free (options->time);
  g_free (options->disaster);
  g_free (options->bbox);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, options_clear)

static gboolean
read_format (const char *path, HonbuReportFormat *format, GError **error)
{
  g_autoptr (GError) cause = NULL;

  return honbu_report_format_from_path (path, format, &cause)
         || honbu_cli_fail_usage (error, "%s", cause->message);
}

/* Issued reports */

static void
add_issue (GString *json, const HonbuIssue *issue)
{
  g_autofree char *as_of = honbu_time_to_jst (issue->as_of);
  g_autofree char *issued = honbu_time_to_jst (issue->record->reported);

  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "id", issue->record->id);
  honbu_json_add_string (json, "kind", issue->kind->name);
  honbu_json_add_number (json, "number", issue->number);
  honbu_json_add_string (json, "office", issue->office);
  honbu_json_add_string (json, "disaster", issue->record->disaster);
  honbu_json_add_string (json, "as_of", as_of);
  honbu_json_add_string (json, "issued", issued);
  honbu_json_add_string (json, "author", issue->record->author);
  honbu_json_add_string (json, "applic", issue->applic);
  honbu_json_add_boolean (json, "withdrawn", issue->withdrawn);
  honbu_json_add_boolean (json, "doubled", issue->doubled);
  honbu_json_close (json, '}');
}

static GPtrArray *
open_issues (HonbuCli *cli, GError **error)
{
  return honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
             ? honbu_issues_list (cli->store, cli->training, error)
             : NULL;
}

static gboolean
list (HonbuCli *cli, const char *disaster, GError **error)
{
  g_autoptr (GPtrArray) issues = open_issues (cli, error);
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; issues != NULL && i < issues->len; i++)
    if (disaster == NULL
        || g_strcmp0 (((const HonbuIssue *) issues->pdata[i])->record->disaster, disaster) == 0)
      add_issue (json, issues->pdata[i]);
  honbu_json_close (json, ']');
  return issues != NULL && honbu_cli_print (json->str, error);
}

static gboolean
reprint (HonbuCli *cli, const char *id, const char *path, GError **error)
{
  HonbuReportFormat format = 0;
  g_autoptr (GPtrArray) issues = read_format (path, &format, error) ? open_issues (cli, error)
                                                                    : NULL;
  const HonbuIssue *issue = issues != NULL ? honbu_issues_find (issues, id, error) : NULL;
  g_autoptr (GBytes) file = issue != NULL ? honbu_issue_read_file (issue, cli->store, format, error)
                                          : NULL;

  if (file != NULL && issue->withdrawn)
    g_printerr ("%s\n", _("This report has been withdrawn"));
  return file != NULL && honbu_file_write (path, file, error);
}

static gboolean
withdraw (HonbuCli *cli, const char *id, GError **error)
{
  g_autoptr (GPtrArray) issues = open_issues (cli, error);
  const HonbuIssue *issue = issues != NULL ? honbu_issues_find (issues, id, error) : NULL;

  return issue != NULL && honbu_issue_withdraw (issue, cli->store, error);
}

/* Drafts */

static gboolean
read_edits (GStrv words, GHashTable *edits, GError **error)
{
  for (GStrv word = words; *word != NULL; word++)
    {
      const char *sign = strchr (*word, '=');

      if (sign == NULL || !g_utf8_validate (*word, -1, NULL))
        return honbu_cli_fail_usage (error, _("“%s” is not FIELD=VALUE"), *word);
      g_hash_table_insert (edits, g_strndup (*word, (gsize) (sign - *word)), (gpointer) (sign + 1));
    }
  return TRUE;
}

/* A slip in the name would give a report that says nothing has happened. */
static gboolean
check_disaster (HonbuCli *cli, const char *name, GError **error)
{
  g_autoptr (GArray) disasters = name != NULL
                                     ? honbu_disasters_list (cli->store, cli->training, error)
                                     : NULL;

  if (disasters == NULL)
    return name == NULL;
  for (guint i = 0; i < disasters->len; i++)
    if (g_str_equal (g_array_index (disasters, HonbuDisaster, i).name, name))
      return TRUE;
  return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no disaster “%s”"), name);
}

static HonbuReport *
compose (HonbuCli *cli, const Options *options, const char *kind, GError **error)
{
  g_autoptr (GHashTable) edits = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GError) cause = NULL;
  HonbuTime at = options->time != NULL ? honbu_time_parse (options->time, honbu_time_now ()) : 0;
  HonbuBounds bounds = { 0 };
  HonbuReportOrder order = {
    honbu_report_kind_find (kind, &cause),
    { .training = cli->training,
      .disaster = options->disaster,
      .at = options->time != NULL ? &at : NULL },
    edits,
    options->bbox != NULL ? &bounds : NULL,
  };
  gboolean understood = FALSE;

  if (order.kind == NULL
      || (options->bbox != NULL && !honbu_bounds_parse (options->bbox, &bounds, &cause)))
    understood = honbu_cli_fail_usage (error, "%s", cause->message);
  else if (at == HONBU_TIME_NONE)
    understood = honbu_cli_fail_usage (error, _("“%s” is not a time such as 2024-01-01T16:10"),
                                                 options->time);
  else
    understood = read_edits (cli->arguments + 2, edits, error);

  g_autoptr (HonbuReport) report =
      understood
              && honbu_cli_open (cli, options->issue ? HONBU_STORE_CREATE : HONBU_STORE_EXISTING,
                                 error)
              && check_disaster (cli, options->disaster, error)
          ? honbu_report_new (cli->store, &order, NULL, error)
          : NULL;

  return report != NULL && honbu_report_check (report, error) ? g_steal_pointer (&report) : NULL;
}

static void
add_value (GString *json, const char *name, const HonbuItem *item, const char *value)
{
  if (value != NULL && item->field.type == HONBU_FIELD_INTEGER)
    honbu_json_add_number (json, name, (double) honbu_figure_parse (value));
  else
    honbu_json_add_string (json, name, value);
}

static gboolean
print_items (HonbuCli *cli, const Options *options, GError **error)
{
  g_autoptr (HonbuReport) report = compose (cli, options, cli->arguments[1], error);
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; report != NULL && i < report->items->len; i++)
    {
      const HonbuItem *item = g_ptr_array_index (report->items, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "key", item->field.name);
      honbu_json_add_string (json, "label", item->field.label);
      add_value (json, "value", item, item->value);
      add_value (json, "records", item, item->found);
      add_value (json, "previous", item, item->previous);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return report != NULL && honbu_cli_print (json->str, error);
}

static gboolean
write_report (HonbuCli *cli, const Options *options, GError **error)
{
  const char *path = cli->arguments[1];
  HonbuReportFormat format = 0;
  g_autoptr (HonbuReport) report = read_format (path, &format, error)
                                       ? compose (cli, options, cli->arguments[0], error)
                                       : NULL;

  if (report == NULL)
    return FALSE;
  if (options->issue)
    {
      g_autofree char *id = honbu_report_issue (report, cli->store, path, error);

      return id != NULL && honbu_cli_print (id, error);
    }

  g_autoptr (GBytes) file = honbu_report_write (report, format, HONBU_TIME_NONE, NULL, error);

  return file != NULL && honbu_file_write (path, file, error);
}

gboolean
honbu_cli_report (HonbuCli *cli, GError **error)
{
  g_auto (Options) options = { 0 };
  const GOptionEntry entries[] = {
    { "at", 0, 0, G_OPTION_ARG_STRING, &options.time,
      N_ ("The state at this time; JST unless it has a zone"), "TIME" },
    { "disaster", 0, 0, G_OPTION_ARG_STRING, &options.disaster,
      N_ ("Only this disaster, with shelters and hazard zones"), "NAME" },
    { "bbox", 0, 0, G_OPTION_ARG_STRING, &options.bbox, N_ ("The area to show"), "W,S,E,N" },
    { "issue", 0, 0, G_OPTION_ARG_NONE, &options.issue,
      N_ ("Give it its number and freeze it; without this it is a draft") },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1,
                        HONBU_CLI_ANY_NUMBER, error))
    return FALSE;

  const char *verb = cli->arguments[0];
  guint count = g_strv_length (cli->arguments);

  if (g_str_equal (verb, "list") && count == 1)
    return list (cli, options.disaster, error);
  if (g_str_equal (verb, "reprint") && count == 3)
    return reprint (cli, cli->arguments[1], cli->arguments[2], error);
  if (g_str_equal (verb, "withdraw") && count == 2)
    return withdraw (cli, cli->arguments[1], error);
  if (g_str_equal (verb, "items") && count >= 2)
    return print_items (cli, &options, error);
  if (count >= 2
      && !g_strv_contains ((const char *const[]){ "list", "reprint", "withdraw", NULL }, verb))
    return write_report (cli, &options, error);
  return honbu_cli_fail_usage (
      error,
      _("Use “report KIND OUT [ITEM=VALUE…]”, “report items KIND”, “report list”, “report reprint ID OUT” or “report withdraw ID”"));
}
