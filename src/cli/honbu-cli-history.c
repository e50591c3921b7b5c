/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-cli.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-json.h"
#include "store/honbu-records.h"

gboolean
honbu_cli_history (HonbuCli *cli, GError **error)
{
  g_autoptr (HonbuRecord) record = honbu_cli_parse (cli, NULL, 1, 1, error)
                                       ? honbu_cli_open_record (cli, cli->arguments[0], error)
                                       : NULL;
  g_autoptr (GPtrArray) versions = record != NULL
                                       ? honbu_store_get_history (cli->store, record->id, error)
                                       : NULL;
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; versions != NULL && i < versions->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (versions, i);

      g_string_append (json, i > 0 ? ",\n{" : "\n{");
      honbu_json_add_string (json, "id", version->id);
      honbu_json_add_boolean (json, "deleted", version->deleted);
      honbu_geojson_add_properties (json, version);
      honbu_json_add_boolean (json, HONBU_GEOJSON_PREFIX "set_aside", version->set_aside);
      honbu_json_add_string (json, HONBU_GEOJSON_PREFIX "via", version->origin);
      honbu_geojson_add_geometry (json, "geometry", version->geometry);
      honbu_json_close (json, '}');
    }

  g_string_append (json, "\n]");
  return versions != NULL && honbu_cli_print (json->str, error);
}
