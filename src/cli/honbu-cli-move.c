/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli-watch.h"
#include "cli/honbu-cli.h"
#include "protocol/honbu-certificate.h"
#include "store/honbu-move.h"

gboolean
honbu_cli_move (HonbuCli *cli, GError **error)
{
  g_autofree char *certificate = NULL;

  if (!honbu_cli_parse (cli, NULL, 1, 1, error)
      || !honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
      || !honbu_certificate_find_own (cli->store, &certificate, error))
    return FALSE;

  HonbuCliWatch *watch = honbu_cli_watch_start (_("Moving to PostgreSQL…"));
  HonbuMove move = { cli->arguments[0], certificate, watch->meter, watch->cancellable };
  g_autofree char *counts = honbu_store_move (cli->store, &move, error);

  return honbu_cli_watch_end (watch, counts != NULL, error) && honbu_cli_print (counts, error);
}
