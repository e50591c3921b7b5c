/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-tether.h"
#include "situation/honbu-duplicates.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

/* add, set, merge, delete and restore. */

typedef struct
{
  char *point;
  char *wkt;
  char *disaster;
  GStrv attachments;
  gboolean look_up;
} Options;

static void
options_clear (Options *options)
{
  g_free (options->point);
  g_free (options->wkt);
  g_free (options->disaster);
  g_strfreev (options->attachments);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, options_clear)

static gboolean
parse (HonbuCli *cli, Options *options, GError **error)
{
  const GOptionEntry entries[] = {
    { "point", 0, 0, G_OPTION_ARG_STRING, &options->point, N_ ("Its position, in degrees"),
      "LON,LAT" },
    { "wkt", 0, 0, G_OPTION_ARG_STRING, &options->wkt, N_ ("Its point, line or area"), "WKT" },
    { "look-up", 0, 0, G_OPTION_ARG_NONE, &options->look_up,
      N_ ("As in a form: place it by its address or posts, and fill those in from its position") },
    { "attach", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->attachments,
      N_ ("A file to attach; may be repeated"), "FILE" },
    { "disaster", 0, 0, G_OPTION_ARG_STRING, &options->disaster,
      N_ ("The disaster that it belongs to"), "NAME" },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1,
                        HONBU_CLI_ANY_NUMBER, error))
    return FALSE;
  if (options->point != NULL && options->wkt != NULL)
    return honbu_cli_fail_usage (error, _("Give --point or --wkt, not both"));

  for (GStrv word = cli->arguments + 1; *word != NULL; word++)
    if (strchr (*word, '=') == NULL)
      return honbu_cli_fail_usage (error, _("“%s” is not FIELD=VALUE"), *word);
  return TRUE;
}

static gboolean
apply_position (const Options *options, HonbuRecord *record, GError **error)
{
  double degrees[2] = { 0 };

  if (options->point == NULL && options->wkt == NULL)
    return TRUE;
  if (options->point != NULL
      && !honbu_text_to_numbers (options->point, degrees, G_N_ELEMENTS (degrees)))
    return honbu_cli_fail_usage (error, _("“%s” is not LON,LAT in degrees"), options->point);

  g_autoptr (HonbuGeometry) geometry = options->wkt != NULL
                                           ? honbu_geometry_from_wkt (options->wkt, error)
                                           : honbu_geometry_new_point (
                                               (HonbuPosition){ degrees[0], degrees[1] }, error);

  if (geometry != NULL)
    honbu_record_place (record, geometry, HONBU_PLACEMENT_COORDINATES, 0);
  return geometry != NULL;
}

static gboolean
apply (const HonbuCli *cli, const Options *options, HonbuRecord *record, GError **error)
{
  for (GStrv word = cli->arguments + 1; *word != NULL; word++)
    {
      g_auto (GStrv) pair = g_strsplit (*word, "=", 2);

      if (!g_utf8_validate (*word, -1, NULL))
        return honbu_fail (error, HONBU_ERROR_INVALID, _("The value of %s is not UTF-8"), pair[0]);
      if (!honbu_record_set (record, pair[0], pair[1], error))
        return FALSE;
    }

  if (options->disaster != NULL)
    {
      g_free (record->disaster);
      record->disaster = honbu_text_clean (options->disaster);
    }

  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  return apply_position (options, record, error);
}

static gboolean
look_up (const HonbuCli *cli, const HonbuRecord *original, HonbuRecord *record, GError **error)
{
  const HonbuLocator locator = honbu_locator_for_store (cli->store);
  g_autoptr (HonbuTether) tether = honbu_tether_new (original);

  if (!honbu_tether_update (tether, &locator, NULL, record, error))
    return FALSE;

  g_autofree char *outcome = honbu_tether_describe (tether, FALSE);

  if (outcome != NULL)
    g_printerr ("%s\n", outcome);
  return TRUE;
}

static gboolean
save (const HonbuCli *cli,
      const Options *options,
      const HonbuRecord *original,
      HonbuRecord *record,
      GError **error)
{
  if (options->look_up && !look_up (cli, original, record, error))
    return FALSE;

  g_autoptr (HonbuTxn) txn = honbu_store_begin (cli->store, error);

  for (GStrv path = options->attachments; txn != NULL && path != NULL && *path != NULL; path++)
    if (!honbu_store_attach_file (cli->store, record, *path, error))
      return FALSE;
  return txn != NULL && honbu_store_save (cli->store, record, error)
         && honbu_txn_commit (txn, error);
}

static gboolean
set_deleted (HonbuCli *cli, gboolean deleted, GError **error)
{
  g_autoptr (HonbuRecord) record = honbu_cli_parse (cli, NULL, 1, 1, error)
                                       ? honbu_cli_open_record (cli, cli->arguments[0], error)
                                       : NULL;

  return record != NULL && honbu_store_set_deleted (cli->store, record->id, deleted, error);
}

gboolean
honbu_cli_add (HonbuCli *cli, GError **error)
{
  g_auto (Options) options = { 0 };
  const HonbuClass *klass = parse (cli, &options, error)
                                ? honbu_dictionary_find (cli->arguments[0], error)
                                : NULL;

  if (klass == NULL)
    return FALSE;

  g_autoptr (HonbuRecord) record = honbu_record_new (klass, cli->training);
  g_autoptr (HonbuRecord) blank = honbu_record_copy (record);

  if (!apply (cli, &options, record, error) || !honbu_cli_open (cli, HONBU_STORE_CREATE, error)
      || !save (cli, &options, blank, record, error))
    return FALSE;

  g_autofree char *missing = honbu_describe_missing (record);

  if (missing != NULL)
    g_printerr (_("Saved. Still missing: %s\n"), missing);
  return honbu_cli_print (record->id, error);
}

gboolean
honbu_cli_set (HonbuCli *cli, GError **error)
{
  g_auto (Options) options = { 0 };
  g_autoptr (HonbuRecord) record = parse (cli, &options, error)
                                       ? honbu_cli_open_record (cli, cli->arguments[0], error)
                                       : NULL;

  if (record != NULL && record->deleted)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("Record %s is deleted. Restore it first"), record->id);

  g_autoptr (HonbuRecord) original = record != NULL ? honbu_record_copy (record) : NULL;

  return record != NULL && apply (cli, &options, record, error)
         && save (cli, &options, original, record, error);
}

gboolean
honbu_cli_merge (HonbuCli *cli, GError **error)
{
  g_autoptr (HonbuRecord) kept = honbu_cli_parse (cli, NULL, 2, 2, error)
                                     ? honbu_cli_open_record (cli, cli->arguments[0], error)
                                     : NULL;
  g_autoptr (HonbuRecord) other = kept != NULL
                                      ? honbu_cli_open_record (cli, cli->arguments[1], error)
                                      : NULL;

  return other != NULL && honbu_duplicates_merge (cli->store, kept->id, other->id, error);
}

gboolean
honbu_cli_delete (HonbuCli *cli, GError **error)
{
  return set_deleted (cli, TRUE, error);
}

gboolean
honbu_cli_restore (HonbuCli *cli, GError **error)
{
  return set_deleted (cli, FALSE, error);
}
