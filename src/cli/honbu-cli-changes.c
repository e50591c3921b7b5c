/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "bulletins/honbu-bulletin-changes.h"
#include "cli/honbu-filter-options.h"
#include "model/honbu-json.h"
#include "situation/honbu-handover.h"

static void
add_headline (GString *json, const char *name, HonbuHeadline headline)
{
  honbu_json_open (json, name, '{');
  honbu_json_add_number (json, "damage", headline.damage);
  honbu_json_add_number (json, "closed_roads", headline.closed_roads);
  honbu_json_add_number (json, "open_shelters", headline.open_shelters);
  if (headline.evacuees >= 0)
    honbu_json_add_number (json, "evacuees", (double) headline.evacuees);
  else
    honbu_json_add_string (json, "evacuees", NULL);
  honbu_json_close (json, '}');
}

static char *
to_json (const HonbuHandover *handover)
{
  static const char *const kinds[] = { [HONBU_CHANGE_NEW] = "new",
                                       [HONBU_CHANGE_CHANGED] = "changed",
                                       [HONBU_CHANGE_DELETED] = "deleted" };
  GString *json = g_string_new ("{");

  honbu_json_add_time (json, "since", handover->since);
  add_headline (json, "before", handover->before);
  add_headline (json, "after", handover->after);
  honbu_json_open (json, "changes", '[');
  for (guint i = 0; i < handover->changes->len; i++)
    {
      const HonbuChange *change = &g_array_index (handover->changes, HonbuChange, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "id", change->id);
      honbu_json_add_string (json, "change", kinds[change->kind]);
      honbu_json_add_string (json, "theme", change->style->theme->name);
      honbu_json_add_string (json, "title", change->title);
      honbu_json_add_string (json, "detail", change->detail);
      honbu_json_add_time (json, "reported", change->reported);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  honbu_json_add_number (json, "omitted", handover->n_omitted);
  honbu_json_close (json, '}');
  return g_string_free (json, FALSE);
}

gboolean
honbu_cli_changes (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  gboolean plain = FALSE;
  HonbuTime since = 0;
  const GOptionEntry own[] = {
    { "plain", 0, 0, G_OPTION_ARG_NONE, &plain, N_ ("Print text to be read, not JSON") },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_filter_options_parse (&options, cli, own, 1, error)
      || !honbu_filter_options_parse_time (
          cli->arguments[0], options.filter.at != NULL ? options.at : honbu_time_now (), &since,
          error))
    return FALSE;
  if (options.filter.bounds != NULL)
    return honbu_cli_fail_usage (error, _("This command takes no --bbox"));

  g_autoptr (HonbuHandover) handover = honbu_filter_options_open (&options, cli, error)
                                           ? honbu_handover_new (cli->store, &options.filter, since,
                                                                 honbu_bulletin_tell_changes, error)
                                           : NULL;

  if (handover == NULL)
    return FALSE;

  g_autofree char *text = plain ? honbu_handover_to_text (handover) : to_json (handover);

  return honbu_cli_print (text, error);
}
