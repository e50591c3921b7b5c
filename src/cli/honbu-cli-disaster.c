/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "situation/honbu-disasters.h"

static gboolean
print_disasters (const GArray *disasters, GError **error)
{
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; i < disasters->len; i++)
    {
      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "name", g_array_index (disasters, HonbuDisaster, i).name);
      honbu_json_add_boolean (json, "closed", g_array_index (disasters, HonbuDisaster, i).closed);
      honbu_json_close (json, '}');
    }

  honbu_json_close (json, ']');
  return honbu_cli_print (json->str, error);
}

gboolean
honbu_cli_disaster (HonbuCli *cli, GError **error)
{
  if (!honbu_cli_parse (cli, NULL, 1, 2, error))
    return FALSE;

  const char *verb = cli->arguments[0];
  const char *name = cli->arguments[1];

  if (g_str_equal (verb, "open") && name != NULL)
    return honbu_cli_open (cli, HONBU_STORE_CREATE, error)
           && honbu_disasters_set (cli->store, cli->training, name, FALSE, error);
  if (!g_str_equal (verb, name != NULL ? "close" : "list"))
    return honbu_cli_fail_usage (
        error, _("Use “disaster open NAME”, “disaster close NAME” or “disaster list”"));

  g_autoptr (GArray) disasters = honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
                                     ? honbu_disasters_list (cli->store, cli->training, error)
                                     : NULL;

  if (disasters == NULL || name == NULL)
    return disasters != NULL && print_disasters (disasters, error);

  for (guint i = 0; i < disasters->len; i++)
    if (g_str_equal (g_array_index (disasters, HonbuDisaster, i).name, name))
      return honbu_disasters_set (cli->store, cli->training, name, TRUE, error);
  return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no disaster “%s”"), name);
}
