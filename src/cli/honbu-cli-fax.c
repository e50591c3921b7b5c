/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "fax/honbu-fax.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

static GArray *
parse_rows (GStrv texts, const char *form, guint n_numbers, GError **error)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, n_numbers * sizeof (double));
  double numbers[4];

  for (; texts != NULL && *texts != NULL; texts++)
    {
      if (!honbu_text_to_numbers (*texts, numbers, n_numbers))
        {
          g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                       _("“%s” is not %s"), *texts, form);
          return NULL;
        }
      g_array_append_vals (rows, numbers, 1);
    }
  return g_steal_pointer (&rows);
}

static gboolean
add_page (GString *json,
          HonbuStore *store,
          const HonbuRecord *fax,
          gboolean must_fit,
          GError **error)
{
  g_autoptr (GArray) points = honbu_fax_get_points (fax);
  g_autoptr (GPtrArray) marks = NULL;
  HonbuRegistration registration = { 0 };

  if (must_fit || points->len > 0)
    {
      g_autoptr (HonbuPage) page = honbu_fax_load_page (store, fax, error);

      marks = page != NULL
                  ? honbu_fax_locate_marks (fax, page, &registration, must_fit ? error : NULL)
                  : NULL;
      if (page == NULL || (must_fit && marks == NULL))
        return FALSE;
    }

  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "id", fax->id);
  honbu_geojson_add_value (json, "page", fax, "page");
  honbu_json_add_boolean (json, "registered", marks != NULL);
  if (marks != NULL)
    honbu_json_add_number (json, "error_m", registration.error_m);
  else
    honbu_json_add_string (json, "error_m", NULL);

  honbu_json_open (json, "marks", '[');
  for (guint i = 0; marks != NULL && i < marks->len; i++)
    honbu_geojson_add_geometry (json, NULL, g_ptr_array_index (marks, i));
  g_string_append (json, "],\"fields\":{}}");
  return TRUE;
}

static gboolean
take_in (HonbuCli *cli, const GArray *points, const GArray *marks, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_cli_open (cli, HONBU_STORE_CREATE, error)
                                 ? honbu_store_begin (cli->store, error)
                                 : NULL;
  g_autoptr (GPtrArray) faxes = txn != NULL ? honbu_fax_take_in_file (cli->store, cli->training,
                                                                      cli->arguments[0], error)
                                            : NULL;
  g_autoptr (GString) json = g_string_new ("[");

  if (faxes == NULL)
    return FALSE;

  HonbuRecord *first = g_ptr_array_index (faxes, 0);

  if (points->len > 0)
    honbu_fax_set_points (first, points);
  if (marks->len > 0)
    honbu_fax_set_marks (first, marks);
  honbu_record_stamp (first, HONBU_CHANNEL_ENTRY, NULL);

  for (guint i = 0; i < faxes->len; i++)
    if (!add_page (json, cli->store, g_ptr_array_index (faxes, i),
                   i == 0 && points->len + marks->len > 0, error))
      return FALSE;

  honbu_json_close (json, ']');
  return honbu_store_save (cli->store, first, error) && honbu_txn_commit (txn, error)
         && honbu_cli_print (json->str, error);
}

static gboolean
accept_marks (HonbuCli *cli, GError **error)
{
  g_autoptr (HonbuRecord) fax = honbu_cli_open_record (cli, cli->arguments[1], error);
  g_auto (GStrv) ids = fax != NULL ? honbu_fax_accept (cli->store, fax, error) : NULL;
  g_autofree char *lines = ids != NULL ? g_strjoinv ("\n", ids) : NULL;

  return lines != NULL && honbu_cli_print (lines, error);
}

gboolean
honbu_cli_fax (HonbuCli *cli, GError **error)
{
  g_auto (GStrv) point_texts = NULL;
  g_auto (GStrv) mark_texts = NULL;
  const GOptionEntry entries[] = {
    { "gcp", 0, 0, G_OPTION_ARG_STRING_ARRAY, &point_texts,
      N_ ("A pixel of the first page and where it lies; give two or more"), "X,Y,LON,LAT" },
    { "mark", 0, 0, G_OPTION_ARG_STRING_ARRAY, &mark_texts,
      N_ ("A pixel of the first page that marks a report"), "X,Y" },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 2, error))
    return FALSE;

  gboolean accepting = g_str_equal (cli->arguments[0], "accept");

  if (accepting != (cli->arguments[1] != NULL))
    return honbu_cli_fail_usage (error, _("Give one file, or “accept” and a page’s id"));
  if (accepting)
    return accept_marks (cli, error);

  g_autoptr (GArray) points = parse_rows (point_texts, "X,Y,LON,LAT", 4, error);
  g_autoptr (GArray) marks = points != NULL ? parse_rows (mark_texts, "X,Y", 2, error) : NULL;

  return marks != NULL && take_in (cli, points, marks, error);
}
