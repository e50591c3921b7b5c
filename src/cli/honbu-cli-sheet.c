/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "fax/honbu-sheet.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"

static gboolean
parse_paper (const char *name, HonbuPaper *paper)
{
  for (*paper = 0; *paper < HONBU_N_PAPERS; (*paper)++)
    if (name == NULL || g_ascii_strcasecmp (name, honbu_paper_to_name (*paper)) == 0)
      return TRUE;
  return FALSE;
}

/* Takes "25000" and "1:25,000" alike. */
static gboolean
parse_scale (const char *text, guint *scale)
{
  double number = 0;

  if (text == NULL)
    return TRUE;
  if (!honbu_text_to_number (text + (g_str_has_prefix (text, "1:") ? 2 : 0), &number) || number < 1
      || number > G_MAXINT)
    return FALSE;

  *scale = (guint) number;
  return TRUE;
}

gboolean
honbu_cli_sheet (HonbuCli *cli, GError **error)
{
  g_autofree char *bbox = NULL;
  g_autofree char *layout_path = NULL;
  g_autofree char *paper = NULL;
  g_autofree char *scale = NULL;
  g_autofree char *reply_to = NULL;
  const GOptionEntry entries[] = {
    { "bbox", 0, 0, G_OPTION_ARG_STRING, &bbox, N_ ("The area to show"), "W,S,E,N" },
    { "layout", 0, 0, G_OPTION_ARG_FILENAME, &layout_path,
      N_ ("Also write where the map and the boxes are, as JSON"), "OUT.json" },
    { "paper", 0, 0, G_OPTION_ARG_STRING, &paper, N_ ("The paper’s size"), "A4|B4|A3" },
    { "scale", 0, 0, G_OPTION_ARG_STRING, &scale, N_ ("Make an atlas of the area at this scale"),
      "25000" },
    { "reply-to", 0, 0, G_OPTION_ARG_STRING, &reply_to, N_ ("The fax number to send it back to"),
      "NUMBER" },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GError) cause = NULL;
  g_autofree char *layout = NULL;

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 1, error))
    return FALSE;

  g_autofree char *clean_reply_to = honbu_text_clean (reply_to);
  HonbuSheetOrder order = { .training = cli->training, .reply_to = clean_reply_to };

  if (bbox == NULL)
    return honbu_cli_fail_usage (error, _("Give the area to draw with --bbox W,S,E,N"));
  if (!honbu_bounds_parse (bbox, &order.bounds, &cause))
    return honbu_cli_fail_usage (error, "%s", cause->message);
  if (!parse_paper (paper, &order.paper))
    return honbu_cli_fail_usage (error, _("“%s” is not %s"), paper, "A4|B4|A3");
  if (!parse_scale (scale, &order.scale))
    return honbu_cli_fail_usage (error, _("Give a --scale such as 25000"));

  g_autoptr (GBytes) pdf = honbu_cli_open (cli, HONBU_STORE_CREATE, error)
                               ? honbu_sheet_print (cli->store, &order, &layout, NULL, error)
                               : NULL;
  g_autoptr (GBytes) json = pdf != NULL ? g_bytes_new (layout, strlen (layout)) : NULL;

  return pdf != NULL && honbu_file_write (cli->arguments[0], pdf, error)
         && (layout_path == NULL || honbu_file_write (layout_path, json, error));
}
