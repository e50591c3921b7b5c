/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-error.h"
#include "store/honbu-check.h"

gboolean
honbu_cli_check (HonbuCli *cli, GError **error)
{
  gboolean reindex = FALSE;
  const GOptionEntry entries[] = { { "reindex", 0, 0, G_OPTION_ARG_NONE, &reindex,
                                     N_ ("First make the index of the records again") },
                                   G_OPTION_ENTRY_NULL };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 0, 0, error)
      || !honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
      || (reindex && !honbu_store_reindex (cli->store, error)))
    return FALSE;

  g_auto (GStrv) problems = honbu_store_check (cli->store, error);

  if (problems == NULL)
    return FALSE;
  if (problems[0] == NULL)
    return honbu_cli_print (_("The workspace is sound"), error);

  g_autofree char *lines = g_strjoinv ("\n", problems);

  return honbu_cli_print (lines, error)
         && honbu_fail (error, HONBU_ERROR_STORAGE, _("The workspace is damaged"));
}
