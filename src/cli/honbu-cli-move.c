/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli-watch.h"
#include "cli/honbu-cli.h"
#include "protocol/honbu-certificate.h"
#include "store/honbu-move.h"

gboolean
honbu_cli_move (HonbuCli *cli, GError **error)
{
  if (!honbu_cli_parse (cli, NULL, 1, 1, error) || !honbu_cli_check_workspace_named (cli, error))
    return FALSE;

  HonbuCliWatch *watch = honbu_cli_watch_start (_("Moving to PostgreSQL…"));
  HonbuMove move = { cli->arguments[0], honbu_certificate_find_own, watch->meter,
                     watch->cancellable };
  g_autofree char *counts = honbu_store_move (cli->workspace, &move, error);

  return honbu_cli_watch_end (watch, counts != NULL, error) && honbu_cli_print (counts, error);
}
