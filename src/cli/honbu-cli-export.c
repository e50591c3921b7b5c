/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli-watch.h"
#include "cli/honbu-filter-options.h"
#include "export/honbu-bridge.h"

/* export and bridge. */

#define ENCODING_HELP N_ ("Of CSV: utf-8, with a byte-order mark, unless cp932 is given")
#define WORDS_HELP N_ ("Headings and codes of a table in words, for people to read")

static gboolean
read_encoding (const char *name, gboolean *cp932, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (name != NULL ? name : "utf-8", -1);

  *cp932 = g_regex_match_simple ("^(cp932|ms932|s(hift)?[-_]?jis|windows-31j)$", valid,
                                 G_REGEX_CASELESS, 0);
  return *cp932 || g_regex_match_simple ("^utf-?8$", valid, G_REGEX_CASELESS, 0)
         || honbu_cli_fail_usage (error, _("Give --encoding utf-8 or cp932"));
}

static void
print_notes (const GPtrArray *notes)
{
  for (guint i = 0; i < notes->len; i++)
    g_printerr ("%s\n", (const char *) g_ptr_array_index (notes, i));
}

gboolean
honbu_cli_export (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  g_auto (HonbuExportReport) report = { 0 };
  g_autofree char *format = NULL;
  g_autofree char *encoding = NULL;
  g_autofree char *sender = NULL;
  gboolean impersonal = FALSE;
  HonbuExportOrder order = { 0 };
  const GOptionEntry entries[] = {
    { "format", 0, 0, G_OPTION_ARG_STRING, &format,
      N_ ("An extension, or mlit, cao, applic or cap, if the file’s own does not say"), "NAME" },
    { "no-personal", 0, 0, G_OPTION_ARG_NONE, &impersonal,
      N_ ("Leave out the details of evacuees and casualties") },
    { "encoding", 0, 0, G_OPTION_ARG_STRING, &encoding, ENCODING_HELP, "NAME" },
    { "words", 0, 0, G_OPTION_ARG_NONE, &order.in_words, WORDS_HELP },
    { "sender", 0, 0, G_OPTION_ARG_STRING, &sender,
      N_ ("Of CAP: who sends it, such as bousai@city.example.jp"), "NAME" },
    G_OPTION_ENTRY_NULL
  };

  if (!honbu_filter_options_parse (&options, cli, entries, 1, error)
      || !read_encoding (encoding, &order.cp932, error))
    return FALSE;

  const char *dot = strrchr (cli->arguments[0], '.');

  order.format = honbu_export_find_format (format != NULL ? format
                                           : dot != NULL  ? dot + 1
                                                          : "",
                                           error);
  order.path = cli->arguments[0];
  order.filter = options.filter;
  order.filter.impersonal = impersonal;
  order.sender = sender;
  if (order.format == NULL)
    return FALSE;
  if (order.cp932 && !(order.format->traits & HONBU_EXPORT_ENCODED))
    return honbu_cli_fail_usage (error, _("Only CSV can be written in CP932"));
  if (!honbu_filter_options_open (&options, cli, error))
    return FALSE;

  HonbuCliWatch *watch = honbu_cli_watch_start (_("Exporting…"));

  order.meter = watch->meter;
  order.cancellable = watch->cancellable;
  if (!honbu_cli_watch_end (watch, honbu_export (cli->store, &order, &report, error), error))
    return FALSE;

  print_notes (report.notes);
  g_printerr (ngettext ("Exported %u record", "Exported %u records", report.written),
              report.written);
  g_printerr ("\n");
  return TRUE;
}

static void
bridge_changed_cb (HonbuBridge *bridge)
{
  g_autofree char *time = honbu_time_to_display (honbu_time_now ());
  const char *trouble = honbu_bridge_get_trouble (bridge);

  print_notes (honbu_bridge_get_notes (bridge));
  g_printerr ("%s %s\n", time, trouble != NULL ? trouble : _("Up to date"));
}

static gboolean
keep_bridge (const HonbuCli *cli, const HonbuBridgePlan *plan, GError **error)
{
  g_autoptr (HonbuWorkspace) workspace = honbu_workspace_open (cli->workspace, HONBU_STORE_EXISTING,
                                                               error);

  if (workspace == NULL)
    return FALSE;

  HonbuBridge *bridge = honbu_bridge_new (workspace, plan);

  g_signal_connect (bridge, "changed", G_CALLBACK (bridge_changed_cb), NULL);
  honbu_cli_catch_stop ();
  honbu_cli_wait_for_stop ();
  honbu_bridge_stop (bridge);

  /* It lasts until its worker has come back. */
  g_object_add_weak_pointer (G_OBJECT (bridge), (gpointer *) &bridge);
  g_object_unref (bridge);
  while (bridge != NULL)
    g_main_context_iteration (NULL, TRUE);
  return TRUE;
}

gboolean
honbu_cli_bridge (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) options = { 0 };
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *encoding = NULL;
  gboolean personal = FALSE;
  gboolean once = FALSE;
  HonbuBridgePlan plan = { 0 };
  const GOptionEntry entries[] = {
    { "once", 0, 0, G_OPTION_ARG_NONE, &once, N_ ("Write the files and stop") },
    { "personal", 0, 0, G_OPTION_ARG_NONE, &personal, N_ ("Include personal data") },
    { "encoding", 0, 0, G_OPTION_ARG_STRING, &encoding, ENCODING_HELP, "NAME" },
    { "words", 0, 0, G_OPTION_ARG_NONE, &plan.in_words, WORDS_HELP },
    G_OPTION_ENTRY_NULL
  };

  if (!honbu_filter_options_parse (&options, cli, entries, 1, error)
      || !read_encoding (encoding, &plan.cp932, error)
      || !honbu_filter_options_open (&options, cli, error))
    return FALSE;

  plan.path = cli->arguments[0];
  plan.filter = options.filter;
  plan.filter.impersonal = !personal;
  if (!once)
    return keep_bridge (cli, &plan, error);

  gboolean written = honbu_bridge_write (cli->store, &plan, notes, error);

  print_notes (notes);
  return written;
}
