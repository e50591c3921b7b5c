/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <signal.h>
#include <stdlib.h>

#include "cli/honbu-cli.h"
#include "config.h"
#include "model/honbu-environment.h"
#include "model/honbu-text.h"
#include "store/honbu-shared.h"

#define EXIT_USAGE 2

static const HonbuCommand commands[] = {
  { "demo", honbu_cli_demo, "", N_ ("Fill the workspace with a fictional drill") },
  { "classes", honbu_cli_classes, "", N_ ("List the classes of record and their fields") },
  { "add", honbu_cli_add, "CLASS [FIELD=VALUE…]", N_ ("Add a record and print its id") },
  { "set", honbu_cli_set, "ID [FIELD=VALUE…]",
    N_ ("Change a record; an empty value clears a field") },
  { "delete", honbu_cli_delete, "ID", N_ ("Delete a record, keeping its history") },
  { "restore", honbu_cli_restore, "ID", N_ ("Bring a deleted record back") },
  { "merge", honbu_cli_merge, "KEPT_ID OTHER_ID",
    N_ ("Make one record of two that report the same thing") },
  { "disaster", honbu_cli_disaster, "open NAME | close NAME | list",
    N_ ("Open, close or list disasters") },
  { "history", honbu_cli_history, "ID", N_ ("Print a record’s versions, oldest first") },
  { "query", honbu_cli_query, "", N_ ("Print records as GeoJSON, or count them") },
  { "sparql", honbu_cli_sparql, "FILE", N_ ("Run the SPARQL query in a file") },
  { "changes", honbu_cli_changes, "SINCE",
    N_ ("List what has changed since a time, such as 06:00") },
  { "charts", honbu_cli_charts, "", N_ ("Print the figures of the charts") },
  { "jma", honbu_cli_jma,
    "poll [URL] | watch [URL] | status [URL] | area [PLACE…] | list | show ID | alerts"
    " | acknowledge",
    N_ ("Receive the JMA’s telegrams, and list its warnings and alerts") },
  { "import", honbu_cli_import, "FILE…",
    N_ ("Read tables, GIS files, a standard’s XML or an office’s dictionary") },
  { "export", honbu_cli_export, "FILE",
    N_ ("Write records as a table, a GIS file, a map or in one of the standards") },
  { "bridge", honbu_cli_bridge, "FOLDER | FILE.gpkg",
    N_ ("Keep CSV files or a GeoPackage current for another GIS") },
  { "validate", honbu_cli_validate, "FILE",
    N_ ("Run the three quality checks on a standard’s XML") },
  { "schema", honbu_cli_schema, "PREFIX", N_ ("Print the XML Schema of a dictionary") },
  { "render", honbu_cli_render, "OUT.png --bbox W,S,E,N --size WxH",
    N_ ("Draw the map to a picture") },
  { "pack", honbu_cli_pack,
    "add FILE… | list | remove PACK… | export FILE [PACK…] | pull URL [PACK…]"
    " | save-tiles SOURCE | find CODE",
    N_ ("Load and share base maps and gazetteers for use offline") },
  { "overlay", honbu_cli_overlay, "add SOURCE | layers SOURCE | set ID | remove ID | list",
    N_ ("Lay the hazard portal, tiles, a WMS, a WMTS or a GeoTIFF over the map") },
  { "hazards", honbu_cli_hazards, "LON,LAT", N_ ("Print the hazards that cover a spot") },
  { "locate", honbu_cli_locate, "TEXT | -",
    N_ ("Find an address, a kilometre post, a name or coordinates") },
  { "sheet", honbu_cli_sheet, "OUT.pdf --bbox W,S,E,N",
    N_ ("Make a report sheet to be marked and faxed back") },
  { "fax", honbu_cli_fax, "FILE | accept FAX_ID | list | watch FOLDER",
    N_ ("Take in a fax, or make records of its marks") },
  { "ask", honbu_cli_ask, "QUESTION",
    N_ ("Answer a question about tallies, shelters, facilities or roads") },
  { "report", honbu_cli_report, "KIND OUT | list", N_ ("Write or issue a report, as PDF or xlsx") },
  { "user", honbu_cli_user, "add NAME --role ROLE | remove NAME | list",
    N_ ("Manage who may use this workspace as a hub") },
  { "serve", honbu_cli_serve, "", N_ ("Run the hub") },
  { "sync", honbu_cli_sync, "URL",
    N_ ("Push to a hub or a GIS server and pull from it, with the token in HONBU_TOKEN") },
  { "layers", honbu_cli_layers, "URL", N_ ("List the layers of a GIS server") },
  { "bundle", honbu_cli_bundle, "FILE",
    N_ ("Exchange changes with a file that is carried by hand") },
  { "outbox", honbu_cli_outbox, "", N_ ("List the unsent records, with any reason for a refusal") },
  { "withdraw", honbu_cli_withdraw, "ID", N_ ("Take back an edit that the hub refused") },
  { "conflicts", honbu_cli_conflicts, "",
    N_ ("List the fields that were changed here and elsewhere at once") },
  { "resolve", honbu_cli_resolve, "ID FIELD mine|theirs", N_ ("Settle a conflict") },
  { "backup", honbu_cli_backup, "FILE", N_ ("Back up the workspace, even while it is in use") },
  { "move", honbu_cli_move, "ADDRESS",
    N_ ("Move a hub’s workspace into an empty PostgreSQL database") },
  { "audit", honbu_cli_audit, "", N_ ("Print the audit trail") },
  { "check", honbu_cli_check, "", N_ ("Verify the workspace") },
};

static char *
describe_commands (void)
{
  GString *text = g_string_new (_("Commands:"));

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    g_string_append_printf (text, "\n  %-10s %s", commands[i].name, gettext (commands[i].summary));
  g_string_append_printf (text, "\n\n%s", _("“honbuctl COMMAND --help” describes each."));
  return g_string_free (text, FALSE);
}

static gboolean
run (HonbuCli *cli, int argc, char **argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("COMMAND …");
  g_autofree char *summary = describe_commands ();
  gboolean version = FALSE;
  const GOptionEntry entries[] = {
    { "version", 0, 0, G_OPTION_ARG_NONE, &version, N_ ("Print the version") }, G_OPTION_ENTRY_NULL
  };

  honbu_cli_add_common_options (cli, context);
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  g_option_context_set_summary (context, summary);
  g_option_context_set_strict_posix (context, TRUE);

  if (!g_option_context_parse (context, &argc, &argv, error))
    return FALSE;
  if (version)
    return honbu_cli_print ("honbuctl " HONBU_VERSION, error);
  if (argc < 2)
    return honbu_cli_fail_usage (error, _("Give a command. “honbuctl --help” lists them"));

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (commands[i].name, argv[1]))
      {
        cli->command = &commands[i];
        cli->words = g_new0 (char *, (gsize) argc);
        for (int word = 1; word < argc; word++)
          cli->words[word - 1] = g_strdup (argv[word]);
        return cli->command->run (cli, error);
      }
  return honbu_cli_fail_usage (error, _("There is no command “%s”. “honbuctl --help” lists them"),
                                         argv[1]);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  HonbuCli cli = { 0 };

  honbu_environment_init ();
  g_set_prgname ("honbuctl");

  /* A limit on file size is then an error like a full disk, not the end of the process. */
  (void) signal (SIGXFSZ, SIG_IGN);

  gboolean done = run (&cli, argc, argv, &error);

  if (cli.store != NULL)
    (done ? honbu_store_close : honbu_store_abandon) (cli.store);
  g_strfreev (cli.words);
  g_strfreev (cli.arguments);
  g_free (cli.workspace);
  if (done)
    return EXIT_SUCCESS;

  g_autofree char *discreet = honbu_store_hide_addresses (error->message);
  g_autofree char *message = honbu_text_clean (discreet);

  g_printerr ("honbuctl: %s\n", message);
  return error->domain == G_OPTION_ERROR ? EXIT_USAGE : EXIT_FAILURE;
}
