/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-merge.h"
#include "store/honbu-conflicts.h"

static void
add_side (GString *json, const char *name, const HonbuRecord *record, const char *part)
{
  if (record == NULL)
    honbu_json_add_string (json, name, NULL);
  else if (g_str_equal (part, HONBU_PART_GEOMETRY))
    honbu_geojson_add_geometry (json, name, record->geometry);
  else if (g_str_equal (part, HONBU_PART_DELETED))
    honbu_json_add_boolean (json, name, record->deleted);
  else if (g_str_equal (part, HONBU_PART_DISASTER))
    honbu_json_add_string (json, name, record->disaster);
  else
    honbu_geojson_add_value (json, name, record, part);
}

gboolean
honbu_cli_conflicts (HonbuCli *cli, GError **error)
{
  if (!honbu_cli_parse (cli, NULL, 0, 0, error)
      || !honbu_cli_open (cli, HONBU_STORE_EXISTING, error))
    return FALSE;

  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (cli->store, cli->training, NULL,
                                                               error);
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; conflicts != NULL && i < conflicts->len; i++)
    {
      const HonbuConflict *conflict = g_ptr_array_index (conflicts, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "id", conflict->mine->id);
      honbu_json_add_string (json, "field", conflict->part);
      add_side (json, "mine", conflict->mine, conflict->part);
      add_side (json, "theirs", conflict->theirs, conflict->part);
      add_side (json, "base", conflict->base, conflict->part);
      honbu_json_close (json, '}');
    }

  honbu_json_close (json, ']');
  return conflicts != NULL && honbu_cli_print (json->str, error);
}

gboolean
honbu_cli_resolve (HonbuCli *cli, GError **error)
{
  if (!honbu_cli_parse (cli, NULL, 3, 3, error))
    return FALSE;

  gboolean keep_mine = g_str_equal (cli->arguments[2], "mine");

  if (!keep_mine && !g_str_equal (cli->arguments[2], "theirs"))
    return honbu_cli_fail_usage (error, _("Choose “mine” or “theirs”"));

  g_autoptr (HonbuRecord) record = honbu_cli_open_record (cli, cli->arguments[0], error);

  g_autoptr (GPtrArray) conflicts = record != NULL ? honbu_store_get_conflicts (
                                        cli->store, cli->training, record->id, error)
                                                   : NULL;

  if (conflicts == NULL)
    return FALSE;

  for (guint i = 0; i < conflicts->len; i++)
    {
      const HonbuConflict *conflict = g_ptr_array_index (conflicts, i);

      if (g_str_equal (conflict->part, cli->arguments[1]))
        return honbu_store_resolve_conflict (
            cli->store, (keep_mine ? conflict->mine : conflict->theirs)->change, conflict->part,
            error);
    }
  return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                     _("Record %s has no open conflict on “%s”"), record->id, cli->arguments[1]);
}
