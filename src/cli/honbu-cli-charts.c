/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "bulletins/honbu-charts.h"
#include "cli/honbu-filter-options.h"
#include "model/honbu-json.h"

static void
add_series (GString *json, const HonbuSeries *series)
{
  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "label", series->label);
  honbu_json_open (json, "samples", '[');
  for (guint i = 0; i < series->samples->len; i++)
    {
      HonbuSample sample = g_array_index (series->samples, HonbuSample, i);

      honbu_json_open (json, NULL, '[');
      honbu_json_add_time (json, NULL, sample.time);
      if (isnan (sample.value))
        honbu_json_add_string (json, NULL, NULL);
      else
        honbu_json_add_number (json, NULL, sample.value);
      honbu_json_close (json, ']');
    }
  honbu_json_close (json, ']');
  honbu_json_close (json, '}');
}

static void
add_chart (GString *json, const HonbuChart *chart)
{
  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "name", chart->name);
  honbu_json_add_string (json, "title", chart->title);
  honbu_json_add_string (json, "unit", chart->unit);
  honbu_json_open (json, "levels", '{');
  for (guint i = 0; i < chart->levels->len; i++)
    honbu_json_add_number (json, g_array_index (chart->levels, HonbuLevel, i).label,
                           g_array_index (chart->levels, HonbuLevel, i).value);
  honbu_json_close (json, '}');
  honbu_json_open (json, "series", '[');
  for (guint i = 0; i < chart->series->len; i++)
    add_series (json, &g_array_index (chart->series, HonbuSeries, i));
  honbu_json_close (json, ']');
  honbu_json_close (json, '}');
}

gboolean
honbu_cli_charts (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  g_autoptr (GString) json = g_string_new ("[");
  g_autoptr (GPtrArray) charts = honbu_filter_options_parse (&options, cli, NULL, 0, error)
                                         && honbu_filter_options_open (&options, cli, error)
                                     ? honbu_charts_list (cli->store, &options.filter, error)
                                     : NULL;

  for (guint i = 0; charts != NULL && i < charts->len; i++)
    add_chart (json, charts->pdata[i]);
  honbu_json_close (json, ']');
  return charts != NULL && honbu_cli_print (json->str, error);
}
