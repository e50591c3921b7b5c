/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "demo/honbu-drill.h"

gboolean
honbu_cli_demo (HonbuCli *cli, GError **error)
{
  if (!honbu_cli_parse (cli, NULL, 0, 0, error) || !honbu_cli_open (cli, HONBU_STORE_CREATE, error)
      || !honbu_drill_fill (cli->store, error))
    return FALSE;

  g_printerr ("%s\n",
              _("The workspace holds the drill. Add --training to a command to see its records."));
  return TRUE;
}
