/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-filter-options.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"

gboolean
honbu_cli_export (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  g_autofree char *format = NULL;
  const GOptionEntry entries[] = { { "format", 0, 0, G_OPTION_ARG_STRING, &format,
                                     N_ ("The format, if the file’s extension does not name it"),
                                     "NAME" },
                                   G_OPTION_ENTRY_NULL };
  guint count = 0;

  if (!honbu_filter_options_parse (&options, cli, entries, 1, error))
    return FALSE;

  const char *path = cli->arguments[0];
  const char *dot = strrchr (path, '.');
  const char *name = format != NULL ? format : dot != NULL ? dot + 1 : "";

  if (g_ascii_strcasecmp (name, "geojson") != 0 && g_ascii_strcasecmp (name, "json") != 0)
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                       _("The format “%s” cannot be written. Use geojson"), name);

  if (!honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
      || !honbu_geojson_export (cli->store, &options.filter, path, &count, error))
    return FALSE;

  g_printerr (ngettext ("Exported %u record", "Exported %u records", count), count);
  g_printerr ("\n");
  return TRUE;
}
