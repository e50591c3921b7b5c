/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli-watch.h"
#include "cli/honbu-cli.h"
#include "formats/honbu-import-undo.h"
#include "formats/honbu-import.h"
#include "formats/honbu-reader.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "store/honbu-shared.h"

/* A dry run leaves no new workspace behind. */
static gboolean
open_store (HonbuCli *cli, gboolean dry_run, GError **error)
{
  if (dry_run && cli->workspace != NULL && honbu_store_is_address (cli->workspace))
    return honbu_cli_open (cli, HONBU_STORE_EXISTING, error);
  if (!dry_run || (cli->workspace != NULL && g_file_test (cli->workspace, G_FILE_TEST_EXISTS)))
    return honbu_cli_open (cli, HONBU_STORE_CREATE, error);

  cli->store = honbu_store_open_in_memory (error);
  return cli->store != NULL;
}

static gboolean
print_report (const HonbuImportReport *report, GError **error)
{
  g_autoptr (GString) json = g_string_new ("{");

  for (guint i = 0; i < report->notes->len; i++)
    g_printerr ("%s\n", (const char *) g_ptr_array_index (report->notes, i));

  honbu_json_add_number (json, "added", report->added);
  honbu_json_add_number (json, "updated", report->updated);
  honbu_json_add_number (json, "unchanged", report->unchanged);
  honbu_json_add_number (json, "unplaced", report->unplaced);
  honbu_json_add_number (json, "rejected", report->rejected);
  honbu_json_close (json, '}');
  return honbu_cli_print (json->str, error);
}

static gboolean
undo (HonbuCli *cli, GError **error)
{
  g_auto (HonbuUndoReport) report = { 0 };
  g_autoptr (GString) json = g_string_new ("{");

  if (!honbu_cli_open (cli, HONBU_STORE_EXISTING, error))
    return FALSE;

  HonbuCliWatch *watch = honbu_cli_watch_start (_("Undoing the import…"));
  gboolean done = honbu_import_undo (cli->store, cli->training, 0, &report, watch->meter,
                                     watch->cancellable, error);

  if (!honbu_cli_watch_end (watch, done, error))
    return FALSE;

  honbu_json_add_string (json, "files", report.files);
  honbu_json_add_number (json, "removed", report.removed);
  honbu_json_add_number (json, "restored", report.restored);
  honbu_json_add_number (json, "kept", report.kept);
  honbu_json_close (json, '}');
  return honbu_cli_print (json->str, error);
}

gboolean
honbu_cli_import (HonbuCli *cli, GError **error)
{
  g_autofree char *as = NULL;
  g_autofree char *crs = NULL;
  g_autofree char *kind = NULL;
  g_autofree char *disaster = NULL;
  g_autoptr (GError) cause = NULL;
  g_auto (HonbuImportReport) report = { 0 };
  gboolean dry_run = FALSE;
  gboolean undoing = FALSE;
  const GOptionEntry entries[] = {
    { "as", 0, 0, G_OPTION_ARG_STRING, &as,
      N_ ("What the files hold, if their names and columns do not show it"), "THEME|CLASS" },
    { "crs", 0, 0, G_OPTION_ARG_STRING, &crs,
      N_ ("Their coordinate system, such as EPSG:6675, JGD2011/7 or Tokyo"), "CRS" },
    { "kind", 0, 0, G_OPTION_ARG_STRING, &kind,
      N_ ("They hold hazard zones of this kind, such as flood or tsunami"), "KIND" },
    { "disaster", 0, 0, G_OPTION_ARG_STRING, &disaster,
      N_ ("The disaster that new reports belong to"), "NAME" },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &dry_run,
      N_ ("Count what would change, and change nothing") },
    { "undo", 0, 0, G_OPTION_ARG_NONE, &undoing, N_ ("Take back the last import") },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 0,
                        HONBU_CLI_ANY_NUMBER, error))
    return FALSE;

  gboolean has_files = cli->arguments != NULL && cli->arguments[0] != NULL;

  if (undoing == has_files || (undoing && dry_run))
    return honbu_cli_fail_usage (error, _("Give the files to import, or --undo alone"));
  if (undoing)
    return undo (cli, error);
  for (char *const *path = cli->arguments; *path != NULL; path++)
    if (g_str_has_prefix (*path, "http://") || g_str_has_prefix (*path, "https://"))
      return honbu_fail (
          error, HONBU_ERROR_INVALID,
          _("Only files are imported. To read from an address, use “honbuctl sync URL”"));

  if (kind != NULL && as == NULL)
    as = g_strdup (honbu_theme_get_zones ()->name);

  HonbuImportOptions options = {
    .training = cli->training,
    .mode = dry_run ? HONBU_IMPORT_DRY_RUN : HONBU_IMPORT_COMMIT,
    .klass = as != NULL ? honbu_import_find_class (as, &cause) : NULL,
    .crs = crs,
    .disaster = disaster,
    .disaster_chosen = disaster != NULL,
  };

  if (kind != NULL && cause == NULL)
    options.hazard = honbu_theme_find_kind (kind, &cause);
  g_auto (GStrv) paths = honbu_reader_drop_companions ((const char *const *) cli->arguments);

  if (cause != NULL)
    return honbu_cli_fail_usage (error, "%s", cause->message);
  if (!open_store (cli, dry_run, error))
    return FALSE;

  HonbuCliWatch *watch = honbu_cli_watch_start (_("Importing…"));

  options.meter = watch->meter;
  gboolean done = honbu_import (cli->store, (const char *const *) paths, &options, &report,
                                watch->cancellable, error);

  return honbu_cli_watch_end (watch, done, error) && print_report (&report, error);
}
