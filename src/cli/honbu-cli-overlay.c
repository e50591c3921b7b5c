/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "render/honbu-raster-offers.h"

typedef struct
{
  char *layer;
  char *crs;
  char *name;
  char *credit;
  char *legend;
  char *opacity;
  gboolean show;
  gboolean hide;
} Options;

static void
options_clear (Options *self)
{
  g_free (self->layer);
  g_free (self->crs);
  g_free (self->name);
  g_free (self->credit);
  g_free (self->legend);
  g_free (self->opacity);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, options_clear)

static gboolean
apply (const Options *options, HonbuRaster *raster, GError **error)
{
  g_autofree char *name = honbu_text_clean (options->name);
  g_autofree char *credit = honbu_text_clean (options->credit);
  g_autoptr (GError) cause = NULL;

  if (options->opacity != NULL
      && (!honbu_text_to_number (options->opacity, &raster->opacity) || raster->opacity < 0
          || raster->opacity > 1))
    return honbu_cli_fail_usage (error, _("Give an --opacity from 0 to 1"));
  if (options->legend != NULL)
    honbu_raster_set_kind (
        raster, *options->legend != '\0' ? honbu_theme_find_kind (options->legend, &cause) : NULL);
  if (cause != NULL)
    return honbu_cli_fail_usage (error, "%s", cause->message);

  if (name != NULL)
    honbu_text_replace (&raster->name, name);
  if (options->credit != NULL)
    honbu_text_replace (&raster->credit, credit);
  raster->visible = options->show || (raster->visible && !options->hide);
  return TRUE;
}

static gboolean
print_list (const GPtrArray *rasters_or_null, GError **error)
{
  g_autofree char *json = rasters_or_null != NULL ? honbu_rasters_to_json (rasters_or_null) : NULL;

  return json != NULL && honbu_cli_print (json, error);
}

static HonbuRaster *
choose (const GPtrArray *offers, const char *layer, GError **error)
{
  HonbuRaster *chosen = layer != NULL ? honbu_rasters_find (offers, layer) : NULL;

  if (layer == NULL && offers->len == 1)
    return g_ptr_array_index (offers, 0);
  if (chosen == NULL)
    g_set_error_literal (
        error, HONBU_ERROR, HONBU_ERROR_NOT_FOUND,
        _("Name one of its layers with --layer. “honbuctl overlay layers SOURCE” lists them"));
  return chosen;
}

static gboolean
add (HonbuCli *cli, const Options *options, const char *source, GError **error)
{
  g_autoptr (GPtrArray) offers = honbu_raster_list_offers (source, options->crs, NULL, error);
  HonbuRaster *raster = offers != NULL ? choose (offers, options->layer, error) : NULL;

  if (raster == NULL || !apply (options, raster, error)
      || !honbu_cli_open (cli, HONBU_STORE_CREATE, error))
    return FALSE;

  g_autoptr (HonbuTxn) txn = honbu_store_begin (cli->store, error);
  g_autoptr (GPtrArray) rasters = honbu_rasters_load (cli->store);

  return txn != NULL && honbu_rasters_add (rasters, raster, error)
         && honbu_rasters_save (cli->store, rasters, error) && honbu_txn_commit (txn, error)
         && honbu_cli_print (raster->id, error);
}

/* With no options, removes it. */
static gboolean
change (HonbuCli *cli, const Options *options_or_null, const char *name, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_cli_open (cli, HONBU_STORE_EXISTING, error)
                                 ? honbu_store_begin (cli->store, error)
                                 : NULL;

  if (txn == NULL)
    return FALSE;

  g_autoptr (GPtrArray) rasters = honbu_rasters_load (cli->store);
  HonbuRaster *raster = honbu_rasters_find (rasters, name);

  if (raster == NULL)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("There is no overlay “%s”. “honbuctl overlay list” lists them"), name);

  return (options_or_null != NULL ? apply (options_or_null, raster, error)
                                  : g_ptr_array_remove (rasters, raster))
         && honbu_rasters_save (cli->store, rasters, error) && honbu_txn_commit (txn, error);
}

static gboolean
list (HonbuCli *cli, const Options *options, const char *source_or_null, GError **error)
{
  g_autoptr (GPtrArray) rasters = NULL;

  if (source_or_null != NULL)
    rasters = honbu_raster_list_offers (source_or_null, options->crs, NULL, error);
  else if (honbu_cli_open (cli, HONBU_STORE_EXISTING, error))
    rasters = honbu_rasters_load (cli->store);
  return print_list (rasters, error);
}

gboolean
honbu_cli_overlay (HonbuCli *cli, GError **error)
{
  g_auto (Options) options = { 0 };
  const GOptionEntry entries[] = {
    { "layer", 0, 0, G_OPTION_ARG_STRING, &options.layer,
      N_ ("Which of the source’s layers to add"), "LAYER" },
    { "crs", 0, 0, G_OPTION_ARG_STRING, &options.crs,
      N_ ("The coordinate system of a TIFF that names none"), "CRS" },
    { "name", 0, 0, G_OPTION_ARG_STRING, &options.name, N_ ("What to call it"), "NAME" },
    { "credit", 0, 0, G_OPTION_ARG_STRING, &options.credit, N_ ("Credit to show on the map"),
      "TEXT" },
    { "legend", 0, 0, G_OPTION_ARG_STRING, &options.legend,
      N_ ("The kind of hazard in whose official colours it is drawn"), "KIND" },
    { "opacity", 0, 0, G_OPTION_ARG_STRING, &options.opacity, N_ ("How opaque it is, from 0 to 1"),
      "NUMBER" },
    { "show", 0, 0, G_OPTION_ARG_NONE, &options.show, N_ ("Switch it on") },
    { "hide", 0, 0, G_OPTION_ARG_NONE, &options.hide, N_ ("Switch it off") },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, NULL }, 1, 2, error))
    return FALSE;

  const char *verb = cli->arguments[0];
  const char *object = cli->arguments[1];

  if (g_str_equal (verb, object != NULL ? "layers" : "list"))
    return list (cli, &options, object, error);
  if (object != NULL && g_str_equal (verb, "add"))
    return add (cli, &options, object, error);
  if (object != NULL && g_str_equal (verb, "set"))
    return change (cli, &options, object, error);
  if (object != NULL && g_str_equal (verb, "remove"))
    return change (cli, NULL, object, error);
  return honbu_cli_fail_usage (error, _("“honbuctl overlay --help” says how to use this command"));
}
