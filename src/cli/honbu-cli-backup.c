/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "store/honbu-audit.h"
#include "store/honbu-backup.h"

/* backup and audit. */

gboolean
honbu_cli_backup (HonbuCli *cli, GError **error)
{
  gboolean restore = FALSE;
  const GOptionEntry entries[] = { { "restore", 0, 0, G_OPTION_ARG_NONE, &restore,
                                     N_ ("Replace the workspace with the backup instead") },
                                   G_OPTION_ENTRY_NULL };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 1, error)
      || !honbu_cli_open (cli, restore ? HONBU_STORE_CREATE : HONBU_STORE_EXISTING, error))
    return FALSE;
  if (!restore)
    return honbu_store_back_up (cli->store, cli->arguments[0], error);

  g_autofree char *kept = honbu_store_restore_backup (cli->store, cli->arguments[0], error);
  g_autofree char *name = kept != NULL ? g_filename_display_name (kept) : NULL;
  g_autofree char *line = g_strdup_printf (_("What the workspace held is kept in %s"), name);

  if (kept != NULL)
    g_printerr ("%s\n", line);
  return kept != NULL;
}

gboolean
honbu_cli_audit (HonbuCli *cli, GError **error)
{
  g_autofree char *json = honbu_cli_parse (cli, NULL, 0, 0, error)
                                  && honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
                              ? honbu_store_read_audit (cli->store, G_MAXINT, error)
                              : NULL;

  return json != NULL && honbu_cli_print (json, error);
}
