/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-filter-options.h"
#include "formats/honbu-export.h"

gboolean
honbu_cli_export (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  g_auto (HonbuExportReport) report = { 0 };
  g_autofree char *format = NULL;
  gboolean impersonal = FALSE;
  const GOptionEntry entries[] = {
    { "format", 0, 0, G_OPTION_ARG_STRING, &format,
      N_ ("geojson, mlit, cao or applic, if the file’s extension does not say"), "NAME" },
    { "no-personal", 0, 0, G_OPTION_ARG_NONE, &impersonal,
      N_ ("Leave out the details of evacuees and casualties") },
    G_OPTION_ENTRY_NULL
  };

  if (!honbu_filter_options_parse (&options, cli, entries, 1, error))
    return FALSE;

  const char *path = cli->arguments[0];
  const char *dot = strrchr (path, '.');
  const char *name = format != NULL ? format : honbu_export_guess_format (path);

  options.filter.impersonal = impersonal;
  if (name == NULL)
    name = dot != NULL ? dot + 1 : "";
  if (!honbu_filter_options_open (&options, cli, error)
      || !honbu_export (cli->store, &options.filter, name, path, &report, error))
    return FALSE;

  for (guint i = 0; i < report.notes->len; i++)
    g_printerr ("%s\n", (const char *) g_ptr_array_index (report.notes, i));
  g_printerr (ngettext ("Exported %u record", "Exported %u records", report.written),
              report.written);
  g_printerr ("\n");
  return TRUE;
}
