/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-raster-offers.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "render/honbu-capabilities.h"
#include "render/honbu-geotiff.h"
#include "sync/honbu-download.h"

static GPtrArray *
list_one (HonbuRaster *raster_or_null)
{
  GPtrArray *offers = raster_or_null != NULL ? honbu_rasters_new () : NULL;

  if (offers != NULL)
    g_ptr_array_add (offers, raster_or_null);
  return offers;
}

/* One of the portal's addresses brings its name, credit and legend with it. */
static HonbuRaster *
describe_tiles (const char *address, GUri *uri, GError **error)
{
  g_autoptr (GPtrArray) portal = honbu_raster_list_portal ();
  g_autofree char *start = g_strndup (address, strcspn (address, "{?"));
  g_autofree char *name = g_path_get_basename (start);
  g_autoptr (HonbuRaster) raster = honbu_raster_new (HONBU_RASTER_XYZ, address, name);
  const HonbuRaster *known = honbu_rasters_find (portal, raster->id);

  if (strstr (address, "{z}") == NULL || strstr (address, "{x}") == NULL
      || (strstr (address, "{y}") == NULL && strstr (address, "{-y}") == NULL))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("The address of tiles needs all of {z}, {x} and {y}"));

  raster->credit = g_strdup (g_uri_get_host (uri));
  return known != NULL ? honbu_raster_copy (known) : g_steal_pointer (&raster);
}

/* People paste the address of a service, of its capabilities, or of one of its pictures. */
static GPtrArray *
ask_server (const char *url, GCancellable *cancellable, GError **error)
{
  g_autofree char *wms = honbu_capabilities_ask (url, "SERVICE=WMS&REQUEST=GetCapabilities");
  g_autofree char *wmts = honbu_capabilities_ask (url, "SERVICE=WMTS&REQUEST=GetCapabilities");
  gboolean says_wmts = strcasestr (url, "wmts") != NULL;
  gboolean is_document = strcasestr (url, "capabilities") != NULL
                         || strcasestr (url, ".xml") != NULL;
  const char *const tries[] = { url, says_wmts ? wmts : wms, says_wmts ? wms : wmts };
  g_autoptr (GError) first_cause = NULL;

  for (gsize i = is_document ? 0 : 1; i < G_N_ELEMENTS (tries); i++)
    {
      g_autoptr (GError) cause = NULL;
      g_autoptr (GBytes) bytes = honbu_download (tries[i], cancellable, &cause);
      GPtrArray *offers = bytes != NULL ? honbu_capabilities_read (bytes, tries[i], &cause) : NULL;

      if (offers != NULL)
        return offers;
      if (cause->code != HONBU_ERROR_INVALID && cause->code != HONBU_ERROR_NOT_FOUND)
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return NULL;
        }
      if (first_cause == NULL)
        first_cause = g_steal_pointer (&cause);
    }
  g_propagate_error (error, g_steal_pointer (&first_cause));
  return NULL;
}

GPtrArray *
honbu_raster_list_portal (void)
{
  g_autoptr (JsonNode) root = honbu_json_load_resource ("/org/honbu/Honbu/hazard-portal.json");
  JsonObject *portal = json_node_get_object (root);
  GPtrArray *offers = honbu_rasters_new ();

  for (guint i = 0; i < honbu_json_count (portal, "layers"); i++)
    {
      JsonObject *layer = honbu_json_get_object_at (portal, "layers", i);
      g_autofree char *address = g_strconcat (honbu_json_get_string (portal, "address"),
                                              honbu_json_get_string (layer, "path"),
                                              "/{z}/{x}/{y}.png", NULL);
      HonbuRaster *raster = honbu_raster_new (HONBU_RASTER_PORTAL, address,
                                              honbu_json_get_label (layer));

      raster->layer = g_strdup (honbu_json_get_string (layer, "name"));
      raster->credit = g_strdup (honbu_json_get_string (portal, "credit"));
      raster->min_zoom = (guint) honbu_json_get_integer (portal, "minZoom", 0);
      raster->max_zoom = (guint) honbu_json_get_integer (portal, "maxZoom", 0);
      raster->bounds = (HonbuBounds){ 122, 20, 154, 46 };
      raster->kind = honbu_theme_find_kind (honbu_json_get_string (layer, "legend"), NULL);
      raster->phenomenon = g_strdup (honbu_json_get_string (layer, "phenomenon"));
      g_ptr_array_add (offers, raster);
    }
  return offers;
}

GPtrArray *
honbu_raster_list_offers (const char *source,
                          const char *crs_or_null,
                          GCancellable *cancellable,
                          GError **error)
{
  g_autofree char *clean = honbu_text_clean (source);
  g_autoptr (GString) address = g_string_new (clean);

  /* A browser's address bar escapes the braces. */
  g_string_replace (address, "%7B", "{", 0);
  g_string_replace (address, "%7D", "}", 0);

  g_autoptr (GUri) uri = honbu_download_parse_url (address->str);

  if (g_str_equal (address->str, "portal"))
    return honbu_raster_list_portal ();
  if (uri != NULL && strchr (address->str, '{') != NULL)
    return list_one (describe_tiles (address->str, uri, error));
  if (uri != NULL)
    return ask_server (address->str, cancellable, error);
  if (strstr (source, "://") != NULL || strstr (source, "{z}") != NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("“%s” does not lead to an http or https address"), address->str);

  g_autofree char *name = honbu_file_get_name (source);
  HonbuRaster *raster = honbu_geotiff_describe (source, crs_or_null, error);

  g_prefix_error (raster == NULL ? error : NULL, "%s: ", name);
  return list_one (raster);
}
