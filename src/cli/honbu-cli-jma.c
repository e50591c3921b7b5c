/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "bulletins/honbu-alerts.h"
#include "bulletins/honbu-area-shapes.h"
#include "bulletins/honbu-home.h"
#include "bulletins/honbu-overview.h"
#include "cli/honbu-cli.h"
#include "cli/honbu-filter-options.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "sync/honbu-receiver.h"

typedef struct
{
  HonbuCli *cli;
  const char *const *arguments; /* after the verb */
  HonbuFilter filter;
  int seconds;
} Request;

/* The one that was given, or else the workspace's, or else the JMA's. */
static char *
choose_address (const Request *self, GError **error)
{
  g_autofree char *address = self->arguments[0] != NULL
                                 ? g_strdup (self->arguments[0])
                                 : honbu_store_get_setting (self->cli->store, HONBU_SETTING_FEED);

  if (address == NULL)
    return g_strdup (HONBU_FEED_JMA);
  return honbu_feed_check_address (address, error) ? g_steal_pointer (&address) : NULL;
}

static gboolean
print_counts (HonbuFeedCounts counts, GError **error)
{
  g_autoptr (GString) json = g_string_new ("{");

  honbu_json_add_number (json, "fetched", counts.fetched);
  honbu_json_add_number (json, "failed", counts.failed);
  honbu_json_add_number (json, "waiting", counts.waiting);
  honbu_json_close (json, '}');
  return honbu_cli_print (json->str, error);
}

static gboolean
poll_once (const Request *self, GError **error)
{
  g_autofree char *address = choose_address (self, error);
  HonbuFeedCounts counts = { 0 };

  if (address == NULL)
    return FALSE;

  gboolean whole = honbu_feed_poll (self->cli->store, address, &counts, NULL, error);

  return print_counts (counts, whole ? error : NULL) && whole;
}

static void
polled_cb (HonbuReceiver *receiver)
{
  if (honbu_receiver_get_trouble (receiver) != NULL)
    g_printerr ("honbuctl: %s\n", honbu_receiver_get_trouble (receiver));
  print_counts (honbu_receiver_get_counts (receiver), NULL);
}

static gboolean
watch (const Request *self, GError **error)
{
  if (self->seconds < 1)
    return honbu_cli_fail_usage (error, _("--every takes a number of seconds, 1 or more"));

  g_autofree char *address = choose_address (self, error);
  g_autoptr (HonbuWorkspace) workspace = address != NULL ? honbu_workspace_open (
                                             self->cli->workspace, HONBU_STORE_EXISTING, error)
                                                         : NULL;

  if (workspace == NULL)
    return FALSE;
  honbu_cli_catch_stop ();

  g_autoptr (HonbuReceiver) receiver = honbu_receiver_new (workspace, address,
                                                           (guint) self->seconds);

  g_signal_connect (receiver, "polled", G_CALLBACK (polled_cb), NULL);
  honbu_cli_wait_for_stop ();
  honbu_receiver_stop (receiver);
  while (honbu_receiver_is_busy (receiver))
    g_main_context_iteration (NULL, TRUE);
  return TRUE;
}

static gboolean
print_status (const Request *self, GError **error)
{
  g_autofree char *address = choose_address (self, error);
  g_autoptr (GString) json = g_string_new ("{");

  if (address == NULL)
    return FALSE;

  HonbuFeedHealth health = honbu_feed_get_health (self->cli->store, address);

  honbu_json_add_string (json, "address", address);
  honbu_json_add_time (json, "heard", health.heard > 0 ? health.heard : HONBU_TIME_NONE);
  honbu_json_add_time (json, "updated", health.updated > 0 ? health.updated : HONBU_TIME_NONE);
  honbu_json_add_boolean (json, "quiet", health.unheard || health.stale);
  honbu_json_add_boolean (json, "behind", health.behind);
  honbu_json_close (json, '}');
  return honbu_cli_print (json->str, error);
}

static gboolean
name_area (const Request *self, GError **error)
{
  g_autofree char *places = g_strjoinv (" ", (GStrv) self->arguments);

  if (*places != '\0' && !honbu_home_save (self->cli->store, places, error))
    return FALSE;

  g_autoptr (HonbuHome) home = honbu_home_load (self->cli->store);
  g_autofree char *names = honbu_home_describe (home, "\n");

  return honbu_cli_print (*names != '\0' ? names : "all", error);
}

static void
add_heading (GString *json, const HonbuBulletin *bulletin)
{
  honbu_json_add_string (json, "id", bulletin->id);
  honbu_json_add_string (json, "class", bulletin->klass->name);
  honbu_json_add_string (json, "title", bulletin->title);
  honbu_json_add_string (json, "level", honbu_bulletin_get_worst (bulletin)->name);
  honbu_json_add_time (json, "issued", bulletin->issued);
  honbu_json_add_string (json, "headline", bulletin->foremost->headline);
}

static gboolean
list (const Request *self, GError **error)
{
  g_autoptr (GPtrArray) bulletins = honbu_overview_list (self->cli->store, &self->filter, error);
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; bulletins != NULL && i < bulletins->len; i++)
    {
      honbu_json_open (json, NULL, '{');
      add_heading (json, bulletins->pdata[i]);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return bulletins != NULL && honbu_cli_print (json->str, error);
}

static gboolean
show (const Request *self, GError **error)
{
  HonbuStore *store = self->cli->store;
  g_autoptr (HonbuRecord) record = honbu_cli_open_record (self->cli, self->arguments[0], error);
  g_autoptr (HonbuBulletin) bulletin = NULL;

  if (record == NULL
      || !honbu_bulletin_load (store, record->id, honbu_overview_get_moment (&self->filter),
                               &bulletin, error))
    return FALSE;
  if (bulletin == NULL)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("No telegram about %s is in force"), record->id);

  g_autoptr (HonbuAreaShapes) shapes = honbu_area_shapes_get (store);
  g_autoptr (GString) json = g_string_new ("{");

  add_heading (json, bulletin);
  honbu_json_add_string (json, "text", bulletin->foremost->text);
  honbu_json_open (json, "readings", '[');
  for (guint i = 0; i < bulletin->readings->len; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "scheme", reading->scheme);
      honbu_json_add_string (json, "code", reading->code);
      honbu_json_add_string (json, "name", reading->name);
      honbu_json_add_string (json, "what", reading->what);
      honbu_json_add_string (json, "detail", reading->detail);
      honbu_json_add_string (json, "level", reading->style != NULL ? reading->style->name : NULL);
      honbu_json_add_boolean (json, "placed",
                              honbu_area_shapes_find (shapes, store, reading) != NULL);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  honbu_json_close (json, '}');
  return honbu_cli_print (json->str, error);
}

/* Acknowledging prints what it covered. */
static gboolean
handle_alerts (const Request *self, GError **error)
{
  g_autoptr (GPtrArray) alerts = honbu_alerts_list (self->cli->store, self->cli->training, error);
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; alerts != NULL && i < alerts->len; i++)
    {
      const HonbuAlert *alert = g_ptr_array_index (alerts, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "id", alert->id);
      honbu_json_add_string (json, "level", alert->style->name);
      honbu_json_add_string (json, "text", alert->text);
      honbu_json_add_time (json, "issued", alert->issued);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return alerts != NULL && honbu_cli_print (json->str, error)
         && (g_str_equal (self->cli->arguments[0], "alerts")
             || honbu_alerts_acknowledge (self->cli->store, alerts, error));
}

gboolean
honbu_cli_jma (HonbuCli *cli, GError **error)
{
  static const struct
  {
    const char *name;
    gboolean (*run) (const Request *self, GError **error);
    guint min_arguments;
    guint max_arguments;
    HonbuStoreMode mode;
  } verbs[] = {
    { "poll", poll_once, 0, 1, HONBU_STORE_CREATE },
    { "watch", watch, 0, 1, HONBU_STORE_CREATE },
    { "status", print_status, 0, 1, HONBU_STORE_EXISTING },
    { "area", name_area, 0, HONBU_CLI_ANY_NUMBER, HONBU_STORE_CREATE },
    { "list", list, 0, 0, HONBU_STORE_EXISTING },
    { "show", show, 1, 1, HONBU_STORE_EXISTING },
    { "alerts", handle_alerts, 0, 0, HONBU_STORE_EXISTING },
    { "acknowledge", handle_alerts, 0, 0, HONBU_STORE_EXISTING },
  };
  Request request = { cli, .seconds = HONBU_RECEIVER_SECONDS };
  g_autofree char *time = NULL;
  HonbuTime at = 0;
  const GOptionEntry entries[] = {
    { "at", 0, 0, G_OPTION_ARG_STRING, &time, N_ ("For list and show: as it stood at this time"),
      "TIME" },
    { "every", 0, 0, G_OPTION_ARG_INT, &request.seconds, N_ ("For watch: the time between polls"),
      "SECONDS" },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1,
                        HONBU_CLI_ANY_NUMBER, error)
      || (time != NULL && !honbu_filter_options_parse_time (time, honbu_time_now (), &at, error)))
    return FALSE;

  guint count = g_strv_length (cli->arguments) - 1;

  request.arguments = (const char *const *) cli->arguments + 1;
  request.filter = (HonbuFilter){ .training = cli->training, .at = time != NULL ? &at : NULL };
  for (gsize i = 0; i < G_N_ELEMENTS (verbs); i++)
    if (g_str_equal (cli->arguments[0], verbs[i].name) && count >= verbs[i].min_arguments
        && count <= verbs[i].max_arguments)
      return honbu_cli_open (cli, verbs[i].mode, error) && verbs[i].run (&request, error);

  g_autofree char *usage = g_strjoin (" ", cli->command->name, cli->command->synopsis, NULL);

  return honbu_cli_fail_usage (error, _("Usage: honbuctl -w WORKSPACE %s"), usage);
}
