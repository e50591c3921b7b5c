/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <unistd.h>

#include "bulletins/honbu-intake.h"
#include "cli/honbu-cli.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "render/honbu-tile-saver.h"
#include "store/honbu-areas.h"
#include "sync/honbu-pack-pull.h"

typedef struct
{
  HonbuCli *cli;
  const char *const *words; /* after the verb */
  HonbuPackWatch watch;
  HonbuPackReport report;
  int percent; /* last shown */

  HonbuLink *link;
  char *bbox;
  char *zoom;
  char *credit;
  gboolean permitted;
  gboolean dry_run;
} Run;

static void
run_clear (Run *run)
{
  honbu_pack_report_clear (&run->report);
  honbu_link_free (run->link);
  g_free (run->bbox);
  g_free (run->zoom);
  g_free (run->credit);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Run, run_clear)

static void
progress_cb (const char *name, double fraction, gpointer data)
{
  Run *run = data;
  int percent = (int) (fraction * 100);

  if (percent != run->percent)
    g_printerr ("%3d%%\r", percent);
  run->percent = percent;
}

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

static GPtrArray *
open_and_select (Run *run, const char *const *choices, GError **error)
{
  return honbu_cli_open (run->cli, HONBU_STORE_EXISTING, error)
             ? honbu_pack_select (run->cli->store, choices, error)
             : NULL;
}

static gboolean
print_packs (const GPtrArray *packs, GError **error)
{
  g_autofree char *json = honbu_pack_list_to_json (packs);

  return honbu_cli_print (json, error);
}

static gboolean
add (Run *run, GError **error)
{
  return honbu_cli_open (run->cli, HONBU_STORE_CREATE, error)
         && honbu_pack_add (run->cli->store, run->words, &run->watch, &run->report, error)
         && honbu_intake_refresh (run->cli->store, error) && print_report (&run->report, error);
}

static gboolean
list (Run *run, GError **error)
{
  g_autoptr (GPtrArray) packs = open_and_select (run, run->words, error);

  return packs != NULL && print_packs (packs, error);
}

static gboolean
remove_packs (Run *run, GError **error)
{
  g_autoptr (GPtrArray) packs = open_and_select (run, run->words, error);

  return packs != NULL && honbu_pack_remove (run->cli->store, packs, error)
         && print_packs (packs, error);
}

static gboolean export(Run *run, GError **error)
{
  g_autoptr (GPtrArray) packs = open_and_select (run, run->words + 1, error);

  return packs != NULL
         && honbu_pack_export (run->cli->store, packs, run->words[0], &run->watch, error)
         && print_packs (packs, error);
}

static gboolean
pull (Run *run, GError **error)
{
  if (run->link->token == NULL || *run->link->token == '\0')
    return honbu_fail (error, HONBU_ERROR_DENIED,
                       _("Put your token in the environment variable HONBU_TOKEN"));

  run->link->url = g_strdup (run->words[0]);
  return honbu_cli_open (run->cli, HONBU_STORE_CREATE, error)
         && honbu_pack_pull (run->cli->store, run->link, run->words + 1, &run->watch, &run->report,
                             error)
         && print_report (&run->report, error);
}

static gboolean
parse_zooms (const char *text, HonbuTileOrder *order)
{
  g_auto (GStrv) ends = g_strsplit (text, "-", 2);
  guint64 low = 0;
  guint64 high = 0;
  gboolean good = ends[0] != NULL && g_ascii_string_to_unsigned (ends[0], 10, 0, 99, &low, NULL)
                  && g_ascii_string_to_unsigned (ends[ends[1] != NULL], 10, 0, 99, &high, NULL);

  order->min_zoom = (int) low;
  order->max_zoom = (int) high;
  return good;
}

static gboolean
save_tiles (Run *run, GError **error)
{
  HonbuTileOrder order = { run->words[0], run->credit, run->permitted || run->dry_run };
  g_autofree char *terms = NULL;

  if (run->bbox == NULL || !honbu_bounds_parse (run->bbox, &order.bounds, NULL) || run->zoom == NULL
      || !parse_zooms (run->zoom, &order))
    return honbu_cli_fail_usage (
        error, _("Give the area and the detail, as in --bbox W,S,E,N --zoom 8-14"));

  HonbuTerms verdict = honbu_tile_source_get_terms (order.source, &terms);

  if (verdict == HONBU_TERMS_UNKNOWN && !order.permitted)
    return honbu_fail (error, HONBU_ERROR_DENIED, _("%s. If they do, add --terms-allow"), terms);
  if (!honbu_tile_order_check (&order, error))
    return FALSE;

  if (run->dry_run)
    {
      g_autoptr (GString) json = g_string_new ("{");

      honbu_json_add_number (json, "tiles", (double) honbu_tile_order_count (&order));
      honbu_json_add_string (json, "terms", terms);
      honbu_json_close (json, '}');
      return honbu_cli_print (json->str, error);
    }

  if (verdict == HONBU_TERMS_ALLOW)
    honbu_pack_report_note (&run->report, "%s", terms);
  return honbu_cli_open (run->cli, HONBU_STORE_CREATE, error)
         && honbu_tile_order_save (run->cli->store, &order, &run->watch, &run->report, error)
         && print_report (&run->report, error);
}

static gboolean
find (Run *run, GError **error)
{
  g_autofree char *wanted = honbu_text_clean (run->words[0]);
  g_autoptr (GPtrArray) areas = honbu_cli_open (run->cli, HONBU_STORE_EXISTING, error)
                                    ? honbu_store_find_areas (run->cli->store, run->words[1],
                                                              wanted, error)
                                    : NULL;
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; areas != NULL && i < areas->len; i++)
    {
      const HonbuArea *area = g_ptr_array_index (areas, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "scheme", area->scheme);
      honbu_json_add_string (json, "code", area->code);
      honbu_json_add_string (json, "name", area->name);
      honbu_json_add_string (json, "kana", area->kana);
      honbu_json_add_string (json, "english", area->english);
      honbu_json_add_string (json, "parent", area->parent);
      honbu_geojson_add_geometry (json, "geometry", area->geometry);
      honbu_json_close (json, '}');
    }

  honbu_json_close (json, ']');
  return areas != NULL && honbu_cli_print (json->str, error);
}

static const struct
{
  const char *name;
  gboolean (*run) (Run *run, GError **error);
  guint min_words;
  guint max_words;
} verbs[] = {
  { "add", add, 1, HONBU_CLI_ANY_NUMBER },
  { "list", list, 0, HONBU_CLI_ANY_NUMBER },
  { "remove", remove_packs, 1, HONBU_CLI_ANY_NUMBER },
  { "export", export, 1, HONBU_CLI_ANY_NUMBER },
  { "pull", pull, 1, HONBU_CLI_ANY_NUMBER },
  { "save-tiles", save_tiles, 1, 1 },
  { "find", find, 1, 2 },
};

gboolean
honbu_cli_pack (HonbuCli *cli, GError **error)
{
  g_auto (Run) run = { .cli = cli, .link = honbu_link_new (NULL, g_getenv ("HONBU_TOKEN")) };
  const GOptionEntry entries[] = {
    { "fingerprint", 0, 0, G_OPTION_ARG_STRING, &run.link->fingerprint,
      N_ ("Trust the certificate with this SHA-256, and no other"), "HEX" },
    { "allow-http", 0, 0, G_OPTION_ARG_NONE, &run.link->allow_http,
      N_ ("Allow an unencrypted connection to another computer") },
    { "bbox", 0, 0, G_OPTION_ARG_STRING, &run.bbox, N_ ("The area whose tiles are saved"),
      "W,S,E,N" },
    { "zoom", 0, 0, G_OPTION_ARG_STRING, &run.zoom, N_ ("The zoom levels that are saved"),
      "MIN-MAX" },
    { "credit", 0, 0, G_OPTION_ARG_STRING, &run.credit, N_ ("Credit to show on the map"), "TEXT" },
    { "terms-allow", 0, 0, G_OPTION_ARG_NONE, &run.permitted,
      N_ ("The source’s terms allow saving its tiles") },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &run.dry_run, N_ ("Count the tiles, and save none") },
    G_OPTION_ENTRY_NULL
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1,
                        HONBU_CLI_ANY_NUMBER, error))
    return FALSE;

  guint n_words = g_strv_length (cli->arguments) - 1;

  run.words = (const char *const *) cli->arguments + 1;
  run.watch = (HonbuPackWatch){ NULL, isatty (STDERR_FILENO) ? progress_cb : NULL, &run };
  for (gsize i = 0; i < G_N_ELEMENTS (verbs); i++)
    if (g_str_equal (verbs[i].name, cli->arguments[0]) && n_words >= verbs[i].min_words
        && n_words <= verbs[i].max_words && (!run.dry_run || verbs[i].run == save_tiles))
      return verbs[i].run (&run, error);
  return honbu_cli_fail_usage (error, _("“honbuctl pack --help” says how to use this command"));
}
