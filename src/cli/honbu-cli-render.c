/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-filter-options.h"
#include "model/honbu-file.h"
#include "render/honbu-still.h"

#define MAX_SIDE 10000
#define MAX_ZOOM 24

static gboolean
parse_size (const char *text, guint64 *width, guint64 *height)
{
  g_auto (GStrv) sides = g_strsplit_set (text, "xX", -1);

  return g_strv_length (sides) == 2
         && g_ascii_string_to_unsigned (sides[0], 10, 1, MAX_SIDE, width, NULL)
         && g_ascii_string_to_unsigned (sides[1], 10, 1, MAX_SIDE, height, NULL);
}

gboolean
honbu_cli_render (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  g_autofree char *size = NULL;
  gboolean dark = FALSE;
  gboolean unclustered = FALSE;
  const GOptionEntry entries[] = {
    { "dark", 0, 0, G_OPTION_ARG_NONE, &dark, N_ ("Draw the base map in its dark colours") },
    { "size", 0, 0, G_OPTION_ARG_STRING, &size, N_ ("The picture’s size in pixels"), "WxH" },
    { "unclustered", 0, 0, G_OPTION_ARG_NONE, &unclustered,
      N_ ("Draw a dot for each record, instead of counted symbols") },
    G_OPTION_ENTRY_NULL
  };
  guint64 width = 0;
  guint64 height = 0;

  if (!honbu_filter_options_parse (&options, cli, entries, 1, error))
    return FALSE;
  if (options.bbox == NULL)
    return honbu_cli_fail_usage (error, _("Give the area to draw with --bbox W,S,E,N"));
  if (size == NULL || !parse_size (size, &width, &height))
    return honbu_cli_fail_usage (error, _("Give a --size such as 1600x1000, at most %d to a side"),
                                           MAX_SIDE);

  options.filter.unclustered = unclustered;

  HonbuViewport viewport = honbu_viewport_fit (&options.bounds, (int) width, (int) height,
                                               MAX_ZOOM);
  g_autoptr (GBytes) png = honbu_filter_options_open (&options, cli, error)
                               ? honbu_still_render_png (cli->store, &options.filter, &viewport,
                                                         dark, error)
                               : NULL;

  return png != NULL && honbu_file_write (cli->arguments[0], png, error);
}
