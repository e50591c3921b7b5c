/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "fax/honbu-fax-folder.h"
#include "fax/honbu-fax-inbox.h"
#include "fax/honbu-fax-places.h"
#include "fax/honbu-fax-reading.h"
#include "fax/honbu-fax-reports.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

/* What the options say of the first page. */
typedef struct
{
  GArray *points;
  GArray *marks; /* of HonbuPoint */
  GArray *pins;
  char *sheet;
  gboolean no_text;
} Options;

static void
options_clear (Options *self)
{
  g_clear_pointer (&self->points, g_array_unref);
  g_clear_pointer (&self->marks, g_array_unref);
  g_clear_pointer (&self->pins, g_array_unref);
  g_free (self->sheet);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, options_clear)

static gboolean
parse_rows (GStrv texts, const char *form, guint n_numbers, GArray **rows, GError **error)
{
  double numbers[4];

  *rows = g_array_new (FALSE, FALSE, n_numbers * sizeof (double));
  for (; texts != NULL && *texts != NULL; texts++)
    {
      if (!honbu_text_to_numbers (*texts, numbers, n_numbers))
        return honbu_cli_fail_usage (error, _("“%s” is not %s"), *texts, form);
      g_array_append_vals (*rows, numbers, 1);
    }
  return TRUE;
}

static void
add_position (GString *json, HonbuStore *store, const HonbuRecord *fax)
{
  g_autoptr (HonbuPage) page = honbu_record_get (fax, "points") != NULL
                                   ? honbu_fax_load_page (store, fax, NULL)
                                   : NULL;
  HonbuRegistration registration = { 0 };
  g_autoptr (GPtrArray) marks = page != NULL && honbu_fax_register (fax, page, &registration, NULL)
                                    ? honbu_fax_locate_marks (fax, page, &registration, NULL)
                                    : NULL;

  honbu_json_add_boolean (json, "registered", marks != NULL);
  if (marks != NULL)
    honbu_json_add_number (json, "error_m", registration.error_m);
  else
    honbu_json_add_string (json, "error_m", NULL);

  honbu_json_open (json, "marks", '[');
  for (guint i = 0; marks != NULL && i < marks->len; i++)
    honbu_geojson_add_geometry (json, NULL, g_ptr_array_index (marks, i));
  honbu_json_close (json, ']');
}

static void
add_answers (GString *json, const HonbuRecord *fax)
{
  honbu_json_open (json, "fields", '{');
  for (const HonbuSheetBox *box = honbu_sheet_boxes; box < honbu_sheet_boxes + HONBU_SHEET_N_BOXES;
       box++)
    if (box == honbu_fax_get_answer (fax, box->field->name))
      honbu_json_add_string (json, box->field->name, box->value);
  honbu_json_close (json, '}');
}

static void
add_text (GString *json, HonbuStore *store, const HonbuRecord *fax)
{
  const char *text = honbu_record_get (fax, "text");
  g_autoptr (GPtrArray) places = honbu_fax_find_places (store, fax->training, text);

  honbu_json_add_string (json, "text", text);
  honbu_json_open (json, "places", '[');
  for (guint i = 0; i < places->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (places, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "name", place->name);
      honbu_json_add_number (json, "lon", place->position.lon);
      honbu_json_add_number (json, "lat", place->position.lat);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
}

static gboolean
print_pages (HonbuStore *store, const GPtrArray *faxes, GError **error)
{
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; i < faxes->len; i++)
    {
      const HonbuRecord *fax = g_ptr_array_index (faxes, i);
      g_autofree char *remark = honbu_fax_describe (fax);
      gboolean claimed = !honbu_fax_is_done (fax) && honbu_record_get (fax, "console") != NULL;

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "id", fax->id);
      honbu_geojson_add_value (json, "page", fax, "page");
      add_position (json, store, fax);
      add_answers (json, fax);
      honbu_json_add_string (json, "status",
                             claimed ? "handling" : honbu_record_get (fax, "status"));
      honbu_json_add_string (json, "handler", honbu_record_get (fax, "handler"));
      honbu_json_add_string (json, "reading", honbu_record_get (fax, "reading"));
      honbu_json_add_string (json, "remark", remark);
      if (honbu_record_get (fax, "text") != NULL)
        add_text (json, store, fax);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return honbu_cli_print (json->str, error);
}

/* Puts @read, unless that is NULL, in the place of the page at @index. */
static gboolean
replace_page (GPtrArray *faxes, guint index, HonbuRecord *read)
{
  if (read == NULL)
    return FALSE;

  honbu_record_free (faxes->pdata[index]);
  faxes->pdata[index] = read;
  return TRUE;
}

/* A page is of use without its text, so failing to read that is only reported. */
static gboolean
read_pages (HonbuStore *store, GPtrArray *faxes, gboolean with_text, GError **error)
{
  g_autoptr (GError) trouble = NULL;

  for (guint i = 0; i < faxes->len; i++)
    if (!replace_page (faxes, i, honbu_fax_read (store, faxes->pdata[i], error)))
      return FALSE;

  for (guint i = 0; with_text && trouble == NULL && i < faxes->len; i++)
    if (!honbu_fax_is_done (faxes->pdata[i]))
      replace_page (faxes, i, honbu_fax_transcribe (store, faxes->pdata[i], NULL, &trouble));
  if (trouble != NULL)
    g_printerr ("honbuctl: %s\n", trouble->message);
  return TRUE;
}

static gboolean
place_by_hand (HonbuStore *store, HonbuRecord *fax, const Options *options, GError **error)
{
  g_autoptr (HonbuPage) page = honbu_fax_load_page (store, fax, error);
  g_autoptr (GArray) marks = honbu_marks_new ();
  HonbuRegistration registration;

  for (guint i = 0; i < options->marks->len; i++)
    honbu_marks_add (marks, HONBU_SHAPE_POINT, &g_array_index (options->marks, HonbuPoint, i), 1);
  if (options->points->len > 0)
    honbu_fax_set_points (fax, options->points);
  if (marks->len > 0)
    honbu_fax_set_marks (fax, marks);

  g_autoptr (GPtrArray) located = page != NULL
                                          && honbu_fax_register (fax, page, &registration, error)
                                      ? honbu_fax_locate_marks (fax, page, &registration, error)
                                      : NULL;

  return located != NULL && honbu_fax_update (store, fax, error);
}

static gboolean
pin (HonbuStore *store, HonbuRecord *fax, HonbuPosition position, GError **error)
{
  g_autoptr (HonbuGeometry) point = honbu_geometry_new_point (position, error);

  honbu_record_place (fax, point, HONBU_PLACEMENT_COORDINATES, 0);
  return point != NULL && honbu_fax_update (store, fax, error);
}

static gboolean
apply_options (HonbuStore *store, GPtrArray *faxes, const Options *options, GError **error)
{
  return (options->sheet == NULL
          || replace_page (faxes, 0,
                           honbu_fax_read_as (store, faxes->pdata[0], options->sheet, error)))
         && (options->points->len + options->marks->len == 0
             || place_by_hand (store, faxes->pdata[0], options, error))
         && (options->pins->len == 0
             || pin (store, faxes->pdata[0], g_array_index (options->pins, HonbuPosition, 0),
                     error));
}

static gboolean
take_in (HonbuCli *cli, const Options *options, GError **error)
{
  g_autoptr (GPtrArray) faxes = honbu_cli_open (cli, HONBU_STORE_CREATE, error)
                                    ? honbu_fax_take_in_file (cli->store, cli->training,
                                                              cli->arguments[0], error)
                                    : NULL;
  const HonbuRecord *unreadable = NULL;
  guint n_unreadable = 0;

  if (faxes == NULL
      || !read_pages (cli->store, faxes, !options->no_text && options->points->len == 0, error))
    return FALSE;

  for (guint i = faxes->len; i-- > 0;)
    if (honbu_fax_get_reading (faxes->pdata[i]) == HONBU_FAX_UNREADABLE)
      {
        unreadable = faxes->pdata[i];
        n_unreadable++;
      }

  if (unreadable != faxes->pdata[0] && !apply_options (cli->store, faxes, options, error))
    return FALSE;
  if (n_unreadable < faxes->len && !print_pages (cli->store, faxes, error))
    return FALSE;
  if (unreadable == NULL)
    return TRUE;

  g_autofree char *problem = honbu_fax_describe (unreadable);

  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("%s: %s. Page %s stays in the inbox as unreadable"),
                        honbu_record_get (unreadable, "name"), problem,
                        honbu_record_get (unreadable, "page"));
}

static gboolean
accept_page (HonbuCli *cli, GError **error)
{
  g_autoptr (HonbuRecord) fax = honbu_cli_open_record (cli, cli->arguments[1], error);
  g_autoptr (HonbuPage) page = fax != NULL ? honbu_fax_load_page (cli->store, fax, error) : NULL;
  g_autoptr (HonbuRecord) read = page != NULL ? honbu_fax_read (cli->store, fax, error) : NULL;
  g_auto (GStrv) ids = read != NULL ? honbu_fax_accept (cli->store, read, page, NULL, error) : NULL;
  g_autofree char *lines = ids != NULL ? g_strjoinv ("\n", ids) : NULL;

  return lines != NULL && honbu_cli_print (lines, error);
}

static gboolean
list_inbox (HonbuCli *cli, const Options *options, GError **error)
{
  g_autoptr (GPtrArray) faxes = honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
                                    ? honbu_fax_list (cli->store, cli->training, error)
                                    : NULL;

  return faxes != NULL && read_pages (cli->store, faxes, !options->no_text, error)
         && print_pages (cli->store, faxes, error);
}

typedef struct
{
  HonbuStore *store;
  HonbuFaxFolder *folder;
  gboolean with_text;
  char *complaint; /* the last, so that a share that is away is reported once */
} Watch;

static gboolean
look (Watch *watch, GError **error)
{
  g_autoptr (GPtrArray) faxes = honbu_fax_folder_look (watch->folder, watch->store,
                                                       g_get_monotonic_time (), NULL, error);

  return faxes != NULL
         && (faxes->len == 0
             || (read_pages (watch->store, faxes, watch->with_text, error)
                 && print_pages (watch->store, faxes, error)));
}

static gboolean
look_cb (gpointer user_data)
{
  Watch *watch = user_data;
  g_autoptr (GError) error = NULL;

  if (!look (watch, &error) && g_strcmp0 (error->message, watch->complaint) != 0)
    g_printerr ("honbuctl: %s\n", error->message);
  honbu_text_replace (&watch->complaint, error != NULL ? error->message : NULL);
  return G_SOURCE_CONTINUE;
}

static gboolean
watch_folder (HonbuCli *cli, const Options *options, GError **error)
{
  g_autoptr (HonbuFaxFolder) folder = honbu_fax_folder_new (cli->arguments[1], cli->training);
  Watch watch = { .folder = folder, .with_text = !options->no_text };

  honbu_cli_catch_stop ();
  if (!honbu_cli_open (cli, HONBU_STORE_CREATE, error))
    return FALSE;

  watch.store = cli->store;
  if (!look (&watch, error))
    return FALSE;

  guint timer = g_timeout_add (HONBU_FAX_FOLDER_SECONDS * 1000 / 2, look_cb, &watch);

  honbu_cli_wait_for_stop ();
  g_source_remove (timer);
  g_free (watch.complaint);
  return TRUE;
}

gboolean
honbu_cli_fax (HonbuCli *cli, GError **error)
{
  g_auto (Options) options = { 0 };
  g_auto (GStrv) points = NULL;
  g_auto (GStrv) marks = NULL;
  g_auto (GStrv) pins = NULL;
  const GOptionEntry entries[] = {
    { "gcp", 0, 0, G_OPTION_ARG_STRING_ARRAY, &points,
      N_ ("A pixel of the first page and where it lies; give two or more"), "X,Y,LON,LAT" },
    { "mark", 0, 0, G_OPTION_ARG_STRING_ARRAY, &marks,
      N_ ("A pixel of the first page that marks a report"), "X,Y" },
    { "pin", 0, 0, G_OPTION_ARG_STRING_ARRAY, &pins,
      N_ ("The place that the first page is about, if it is not to scale"), "LON,LAT" },
    { "sheet", 0, 0, G_OPTION_ARG_STRING, &options.sheet,
      N_ ("The number on the first page, if its codes are destroyed"), "NUMBER" },
    { "no-text", 0, 0, G_OPTION_ARG_NONE, &options.no_text,
      N_ ("Do not read the typed text of sketches") },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 2, error))
    return FALSE;

  const char *word = cli->arguments[0];
  gboolean accepting = g_str_equal (word, "accept");
  gboolean watching = g_str_equal (word, "watch");

  if ((accepting || watching) != (cli->arguments[1] != NULL))
    return honbu_cli_fail_usage (
        error, _("Give one file, “list”, “watch” and a folder, or “accept” and a page’s id"));
  if (accepting)
    return accept_page (cli, error);
  if (watching)
    return watch_folder (cli, &options, error);
  if (g_str_equal (word, "list") && !g_file_test (word, G_FILE_TEST_IS_REGULAR))
    return list_inbox (cli, &options, error);

  return parse_rows (points, "X,Y,LON,LAT", 4, &options.points, error)
         && parse_rows (marks, "X,Y", 2, &options.marks, error)
         && parse_rows (pins, "LON,LAT", 2, &options.pins, error) && take_in (cli, &options, error);
}
