/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-cli.h"

gboolean
honbu_cli_report (HonbuCli *cli, GError **error)
{
  return honbu_cli_parse (cli, NULL, 0, 0, error);
}
