/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-cli.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "config.h"
#include "model/honbu-error.h"
#include "store/honbu-records.h"
#include "store/honbu-shared.h"

void
honbu_cli_add_common_options (HonbuCli *cli, GOptionContext *context)
{
  const GOptionEntry entries[] = {
    { "workspace", 'w', 0, G_OPTION_ARG_FILENAME, &cli->workspace,
      N_ ("The workspace file, or a postgresql:// address"), "FILE" },
    { "training", 0, 0, G_OPTION_ARG_NONE, &cli->training,
      N_ ("Work on drill records instead of real ones") },
    G_OPTION_ENTRY_NULL,
  };

  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
}

gboolean
honbu_cli_parse (HonbuCli *cli,
                 const GOptionEntry *const *entry_lists,
                 guint min_arguments,
                 guint max_arguments,
                 GError **error)
{
  g_autofree char *usage = g_strjoin (" ", cli->command->name, cli->command->synopsis, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (usage);
  g_autofree char *earlier_workspace = g_steal_pointer (&cli->workspace);
  const GOptionEntry remaining[] = {
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli->arguments }, G_OPTION_ENTRY_NULL
  };

  g_option_context_set_summary (context, gettext (cli->command->summary));
  for (; entry_lists != NULL && *entry_lists != NULL; entry_lists++)
    g_option_context_add_main_entries (context, *entry_lists, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, remaining, NULL);
  honbu_cli_add_common_options (cli, context);

  if (!g_option_context_parse_strv (context, &cli->words, error))
    return FALSE;
  if (cli->workspace == NULL)
    cli->workspace = g_steal_pointer (&earlier_workspace);
  if (cli->arguments == NULL)
    cli->arguments = g_new0 (char *, 1);
  if (cli->workspace != NULL && !honbu_store_check_not_keywords (cli->workspace, error))
    return FALSE;

  /* Opened now for the classes that its dictionaries add. A command that needs it says why not.
   * Opening migrates a file, which a move must not. */
  if (cli->workspace != NULL && cli->command->run != honbu_cli_move
      && (honbu_store_is_address (cli->workspace)
          || g_file_test (cli->workspace, G_FILE_TEST_IS_REGULAR)))
    cli->store = honbu_store_open (cli->workspace, HONBU_STORE_EXISTING, NULL);

  guint count = g_strv_length (cli->arguments);

  /* It would be taken for a file's name, and its password repeated in a message. */
  for (guint i = 0; i < count && cli->command->run != honbu_cli_move; i++)
    if (honbu_store_is_address (cli->arguments[i]))
      return honbu_cli_fail_usage (error,
                                   _("A postgresql:// address goes after -w, or after “move”"));

  return (count >= min_arguments && count <= max_arguments)
         || honbu_cli_fail_usage (error, _("Usage: honbuctl -w WORKSPACE %s"), usage);
}

gboolean
honbu_cli_check_workspace_named (const HonbuCli *cli, GError **error)
{
  return (cli->workspace != NULL && *cli->workspace != '\0')
         || honbu_cli_fail_usage (error, _("Name the workspace with -w FILE"));
}

gboolean
honbu_cli_open (HonbuCli *cli, HonbuStoreMode mode, GError **error)
{
  if (!honbu_cli_check_workspace_named (cli, error))
    return FALSE;

  if (cli->store == NULL)
    cli->store = honbu_store_open (cli->workspace, mode, error);
  return cli->store != NULL;
}

HonbuRecord *
honbu_cli_open_record (HonbuCli *cli, const char *id, GError **error)
{
  g_autofree char *lower_case = g_ascii_strdown (id, -1);
  g_autoptr (HonbuRecord) record = honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
                                       ? honbu_store_get (cli->store, lower_case, error)
                                       : NULL;

  if (record != NULL && record->training && !cli->training)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                            _("%s is a drill record. Add --training"), id);
  if (record != NULL && !record->training && cli->training)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                            _("%s is a real record. Leave out --training"), id);
  return g_steal_pointer (&record);
}

gboolean
honbu_cli_print (const char *text, GError **error)
{
  return (puts (text) >= 0 && fflush (stdout) == 0)
         || honbu_fail (error, HONBU_ERROR_STORAGE,
                        _("The result could not be printed (%s)"), g_strerror (errno));
}

static gboolean stop_asked;

static gboolean
stop_cb (gpointer unused)
{
  stop_asked = TRUE;
  return G_SOURCE_CONTINUE;
}

void
honbu_cli_catch_stop (void)
{
  g_unix_signal_add (SIGINT, stop_cb, NULL);
  g_unix_signal_add (SIGTERM, stop_cb, NULL);
}

void
honbu_cli_wait_for_stop (void)
{
  while (!stop_asked)
    g_main_context_iteration (NULL, TRUE);
}
