/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-json.h"
#include "store/honbu-users.h"

static gboolean
add_user (HonbuCli *cli, const char *role, gboolean personal, GError **error)
{
  HonbuAccess access = HONBU_ACCESS_VIEWER;

  if (role == NULL || !honbu_access_from_name (role, &access))
    return honbu_cli_fail_usage (error, _("Give --role viewer, editor or admin"));

  g_autofree char *token = honbu_cli_open (cli, HONBU_STORE_CREATE, error) ? honbu_store_add_user (
                               cli->store, cli->arguments[1], access, personal, error)
                                                                           : NULL;

  return token != NULL && honbu_cli_print (token, error);
}

static gboolean
list_users (HonbuCli *cli, GError **error)
{
  g_autoptr (GPtrArray) users = honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
                                    ? honbu_store_get_users (cli->store, error)
                                    : NULL;
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; users != NULL && i < users->len; i++)
    {
      const HonbuUser *user = g_ptr_array_index (users, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "name", user->name);
      honbu_json_add_string (json, "role", honbu_access_to_name (user->access));
      honbu_json_add_boolean (json, "personal", user->personal);
      honbu_json_close (json, '}');
    }

  honbu_json_close (json, ']');
  return users != NULL && honbu_cli_print (json->str, error);
}

gboolean
honbu_cli_user (HonbuCli *cli, GError **error)
{
  g_autofree char *role = NULL;
  gboolean personal = FALSE;
  const GOptionEntry entries[] = {
    { "role", 0, 0, G_OPTION_ARG_STRING, &role, N_ ("viewer, editor or admin"), "ROLE" },
    { "personal", 0, 0, G_OPTION_ARG_NONE, &personal, N_ ("Grant personal data too") },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 2, error))
    return FALSE;

  const char *verb = cli->arguments[0];
  const char *name = cli->arguments[1];

  if (g_str_equal (verb, "add") && name != NULL)
    return add_user (cli, role, personal, error);
  if (g_str_equal (verb, "remove") && name != NULL)
    return honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
           && honbu_store_remove_user (cli->store, name, error);
  if (g_str_equal (verb, "list") && name == NULL)
    return list_users (cli, error);
  return honbu_cli_fail_usage (error, _("Use “user add NAME”, “user remove NAME” or “user list”"));
}
