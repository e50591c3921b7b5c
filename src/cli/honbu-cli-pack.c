/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-json.h"
#include "packs/honbu-pack.h"

static gboolean
print_report (const HonbuPackReport *report, GError **error)
{
  g_autoptr (GString) json = g_string_new ("{");

  for (guint i = 0; report->notes != NULL && i < report->notes->len; i++)
    g_printerr ("%s\n", (const char *) g_ptr_array_index (report->notes, i));

  honbu_json_add_number (json, "added", report->added);
  honbu_json_add_number (json, "updated", report->updated);
  honbu_json_add_number (json, "unchanged", report->unchanged);
  honbu_json_add_number (json, "skipped", report->skipped);
  honbu_json_close (json, '}');
  return honbu_cli_print (json->str, error);
}

static gboolean
list_packs (HonbuCli *cli, GError **error)
{
  g_autoptr (GPtrArray) packs = honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
                                    ? honbu_store_get_packs (cli->store, error)
                                    : NULL;
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; packs != NULL && i < packs->len; i++)
    {
      const HonbuPack *pack = g_ptr_array_index (packs, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_number (json, "id", (double) pack->id);
      honbu_json_add_string (json, "name", pack->name);
      honbu_json_add_string (json, "kind", pack->kind);
      honbu_json_add_number (json, "count", (double) pack->count);
      honbu_json_add_string (json, "credit", pack->credit);
      honbu_json_close (json, '}');
    }

  honbu_json_close (json, ']');
  return packs != NULL && honbu_cli_print (json->str, error);
}

gboolean
honbu_cli_pack (HonbuCli *cli, GError **error)
{
  g_auto (HonbuPackReport) report = { 0 };

  if (!honbu_cli_parse (cli, NULL, 1, HONBU_CLI_ANY_NUMBER, error))
    return FALSE;

  const char *verb = cli->arguments[0];
  const char *const *rest = (const char *const *) cli->arguments + 1;

  if (g_str_equal (verb, "add") && rest[0] != NULL)
    return honbu_cli_open (cli, HONBU_STORE_CREATE, error)
           && honbu_pack_add (cli->store, rest, &(HonbuPackWatch){ 0 }, &report, error)
           && print_report (&report, error);
  if (g_str_equal (verb, "list") && rest[0] == NULL)
    return list_packs (cli, error);
  return honbu_cli_fail_usage (error, _("“honbuctl pack --help” says how to use this command"));
}
