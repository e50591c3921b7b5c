/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>
#include <stdio.h>

#include "cli/honbu-link-options.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "sync/honbu-protocols.h"
#include "sync/honbu-remote-places.h"

#define STEPS_PER_DEGREE 1e9

typedef struct
{
  HonbuLocator locator;
  HonbuPlaceContext context;
  gboolean reverse;
} Asking;

static gboolean
parse_position (const char *text, HonbuPosition *position)
{
  double pair[2];

  if (!honbu_text_to_numbers (text, pair, 2) || fabs (pair[0]) > 180 || fabs (pair[1]) > 90)
    return FALSE;
  *position = (HonbuPosition){ pair[0], pair[1] };
  return TRUE;
}

static void
add_place (GString *json, const HonbuPlace *place, gboolean reverse)
{
  g_autofree char *wkt = place->geometry != NULL ? honbu_geometry_to_wkt (place->geometry) : NULL;
  const char *extras[][2] = {
    { "code", place->code }, { "rest", place->rest }, { "record", place->record }, { "wkt", wkt }
  };

  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "name", place->name);
  honbu_json_add_string (json, "type", honbu_place_type_to_name (place->type));
  honbu_json_add_string (json, "level", honbu_place_level_to_name (place->level));
  honbu_json_add_number (json, "lon",
                         round (place->position.lon * STEPS_PER_DEGREE) / STEPS_PER_DEGREE);
  honbu_json_add_number (json, "lat",
                         round (place->position.lat * STEPS_PER_DEGREE) / STEPS_PER_DEGREE);
  honbu_json_add_number (json, "precision_m", place->precision_m);
  honbu_json_add_boolean (json, "sure", place->sure);
  if (reverse)
    honbu_json_add_number (json, "distance_m", round (place->distance_m));
  for (gsize i = 0; i < G_N_ELEMENTS (extras); i++)
    if (extras[i][1] != NULL)
      honbu_json_add_string (json, extras[i][0], extras[i][1]);
  honbu_json_close (json, '}');
}

static gboolean
answer (const Asking *asking, const char *text, GError **error)
{
  const HonbuLocator *locator = &asking->locator;
  g_autoptr (GPtrArray) places = locator->locate (locator->source, text, &asking->context, error);
  g_autoptr (GString) json = g_string_new ("[");

  if (places != NULL && places->len > 0 && asking->reverse)
    {
      HonbuPosition position = ((HonbuPlace *) places->pdata[0])->position;

      g_ptr_array_unref (places);
      places = locator->reverse (locator->source, position, error);
    }
  if (places == NULL)
    return FALSE;

  for (guint i = 0; i < places->len; i++)
    add_place (json, places->pdata[i], asking->reverse);
  honbu_json_close (json, ']');
  return honbu_cli_print (json->str, error);
}

/* Keeps no more of a line than it takes to see that it is too long. FALSE at the end. */
static gboolean
read_line (GString *line)
{
  int c = getchar ();

  g_string_truncate (line, 0);
  if (c == EOF)
    return FALSE;

  for (; c != EOF && c != '\n'; c = getchar ())
    if (line->len <= (gsize) 2 * HONBU_GAZETTEER_MAX_TEXT_BYTES && c != '\0')
      g_string_append_c (line, (char) c);
  return TRUE;
}

/* The same for UTF-16, as Windows writes it, which is given as UTF-8. */
static gboolean
read_wide_line (GString *line)
{
  gunichar2 units[HONBU_GAZETTEER_MAX_TEXT_BYTES + 1];
  gunichar2 unit = 0;
  gsize count = 0;
  gboolean has_any = FALSE;

  while (fread (&unit, sizeof unit, 1, stdin) == 1)
    {
      has_any = TRUE;
      if (GUINT16_FROM_LE (unit) == '\n')
        break;
      if (count < G_N_ELEMENTS (units) && unit != 0)
        units[count++] = GUINT16_FROM_LE (unit);
    }

  g_autofree char *text = g_utf16_to_utf8 (units, (glong) count, NULL, NULL, NULL);

  g_string_assign (line, text != NULL ? text : "");
  return has_any;
}

/* Takes the byte order mark of UTF-16, whose first byte begins no text in another encoding. */
static gboolean
take_wide_mark (void)
{
  int first = getchar ();
  int next = first == 0xFF ? getchar () : first;

  if (first == 0xFF && next == 0xFE)
    return TRUE;
  (void) ungetc (next, stdin);
  return FALSE;
}

static gboolean
answer_bytes (const Asking *asking, const char *bytes, GError **error)
{
  g_autoptr (GBytes) encoded = g_bytes_new_static (bytes, strlen (bytes));
  g_autofree char *text = honbu_text_decode (encoded, NULL);

  return answer (asking, text != NULL ? text : bytes, error);
}

static gboolean
answer_lines (const Asking *asking, GError **error)
{
  g_autoptr (GString) line = g_string_new (NULL);
  gboolean wide = take_wide_mark ();

  while (wide ? read_wide_line (line) : read_line (line))
    if (!answer_bytes (asking, line->str, error))
      return FALSE;
  return !ferror (stdin)
         || honbu_fail (error, HONBU_ERROR_INVALID, _("Standard input cannot be read"));
}

/* Degrees and grid references need no packs, and so no workspace. */
static gboolean
open_store (HonbuCli *cli, GError **error)
{
  if (cli->workspace != NULL)
    return honbu_cli_open (cli, HONBU_STORE_EXISTING, error);

  cli->store = honbu_store_open_in_memory (error);
  return cli->store != NULL;
}

gboolean
honbu_cli_locate (HonbuCli *cli, GError **error)
{
  g_autofree char *near_text = NULL;
  g_autofree char *within = NULL;
  g_autofree char *hub = NULL;
  g_autoptr (HonbuLink) link = honbu_link_new (NULL, NULL);
  HonbuPosition near = { 0, 0 };
  Asking asking = { 0 };
  const GOptionEntry entries[] = {
    { "near", 0, 0, G_OPTION_ARG_FILENAME, &near_text,
      N_ ("Put near places first, and complete short grid references"), "LON,LAT" },
    { "within", 0, 0, G_OPTION_ARG_FILENAME, &within,
      N_ ("The municipality that is meant when the text names none"), "NAME" },
    { "reverse", 0, 0, G_OPTION_ARG_NONE, &asking.reverse,
      N_ ("Print the address, nearest posts and grid reference of that place") },
    { "hub", 0, 0, G_OPTION_ARG_STRING, &hub,
      N_ ("Ask this server’s location reference instead of the workspace"), "URL" },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_link_options_parse (link, cli, entries, HONBU_CLI_ANY_NUMBER, NULL, error))
    return FALSE;
  if (near_text != NULL && !parse_position (near_text, &near))
    return honbu_cli_fail_usage (
        error, _("--near takes a longitude and a latitude, such as 136.9,37.39"));
  if (!honbu_protocol_get_info (link->protocol)->platform)
    return honbu_cli_fail_usage (
        error, _("%s has no location reference. Give --protocol post, get or soap"),
                  gettext (honbu_protocol_get_info (link->protocol)->label));

  g_autoptr (HonbuClient) client = hub != NULL ? honbu_link_options_open (link, hub, error) : NULL;

  if (hub != NULL ? client == NULL : !open_store (cli, error))
    return FALSE;

  g_autofree char *text = g_strjoinv (" ", cli->arguments);

  asking.locator = client != NULL ? honbu_locator_for_client (client)
                                  : honbu_locator_for_store (cli->store);
  asking.context = (HonbuPlaceContext){ near_text != NULL ? &near : NULL, within, cli->training };
  return g_str_equal (text, "-") ? answer_lines (&asking, error)
                                 : answer_bytes (&asking, text, error);
}
