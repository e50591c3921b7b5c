/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <gio/gunixoutputstream.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "cli/honbu-filter-options.h"
#include "formats/honbu-geojson.h"

gboolean
honbu_cli_query (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  gboolean counting = FALSE;
  const GOptionEntry entries[] = { { "count", 0, 0, G_OPTION_ARG_NONE, &counting,
                                     N_ ("Print the number of records alone") },
                                   G_OPTION_ENTRY_NULL };
  guint count = 0;

  if (!honbu_filter_options_parse (&options, cli, entries, 0, error)
      || !honbu_filter_options_open (&options, cli, error))
    return FALSE;

  if (!counting)
    {
      g_autoptr (GOutputStream) output = g_unix_output_stream_new (STDOUT_FILENO, FALSE);

      return honbu_geojson_write (cli->store, &options.filter, output, &count, error);
    }

  if (!honbu_store_count (cli->store, &options.filter, &count, error))
    return FALSE;

  g_autofree char *text = g_strdup_printf ("%u", count);

  return honbu_cli_print (text, error);
}
