/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-filter-options.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "render/honbu-spot.h"

static void
add_finding (GString *json, const HonbuFinding *finding)
{
  const HonbuStyle *style = finding->style;
  g_autofree char *colour = g_strdup_printf ("#%06x", finding->zone != NULL ? style->colour
                                                                            : finding->colour);

  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "kind", style != NULL ? style->kind->name : NULL);
  honbu_json_add_string (
      json, "grade", style != NULL && style != style->kind ? strchr (style->name, '.') + 1 : NULL);
  honbu_json_add_string (json, "depth",
                         finding->zone != NULL ? honbu_record_get (finding->zone, "depth") : NULL);
  honbu_json_add_string (json, "colour", finding->unknown ? NULL : colour);
  honbu_json_add_string (json, "summary", finding->summary);
  honbu_json_add_string (json, "source", finding->source);
  honbu_json_add_string (json, "record", finding->zone != NULL ? finding->zone->id : NULL);
  honbu_json_add_string (json, "overlay", finding->raster_id);
  honbu_json_add_boolean (json, "known", !finding->unknown);
  honbu_json_add_string (json, "caveat", finding->caveat);
  honbu_json_close (json, '}');
}

gboolean
honbu_cli_hazards (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  double degrees[2];

  if (!honbu_filter_options_parse (&options, cli, (const GOptionEntry[]){ G_OPTION_ENTRY_NULL }, 1,
                                   error))
    return FALSE;
  if (!honbu_text_to_numbers (cli->arguments[0], degrees, 2) || ABS (degrees[0]) > 180
      || ABS (degrees[1]) > 90)
    return honbu_cli_fail_usage (
        error, _("Give the spot as longitude and latitude, such as 136.9,37.39"));

  g_autoptr (GPtrArray) findings = honbu_filter_options_open (&options, cli, error)
                                       ? honbu_spot_inspect (
                                           cli->store, &options.filter,
                                           (HonbuPosition){ degrees[0], degrees[1] },
                                           HONBU_REACH_NETWORK, NULL, error)
                                       : NULL;
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; findings != NULL && i < findings->len; i++)
    add_finding (json, g_ptr_array_index (findings, i));
  honbu_json_close (json, ']');
  return findings != NULL && honbu_cli_print (json->str, error);
}
