/* SPDX-License-Identifier: GPL-3.0-or-later */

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

  g_autofree char *counts = honbu_store_move (cli->store, cli->arguments[0], certificate, error);

  return counts != NULL && honbu_cli_print (counts, error);
}
