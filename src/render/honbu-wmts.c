/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "model/honbu-text.h"
#include "render/honbu-capabilities-private.h"
#include "render/honbu-viewport.h"

#define HALF_WORLD_METRES 20037508.34
#define CORNER_SLACK_METRES 1
#define ZOOM_SLACK 0.001

typedef struct
{
  const char *url;
  const char *get_tile;
  const char *credit;
  GHashTable *sets; /* name → the names of its matrices by zoom, for those in Web Mercator */
  GPtrArray *offers;
} Service;

static gboolean
read_pair (const xmlNode *parent, const char *name, double pair[static 2])
{
  g_autofree char *text = honbu_xml_get_text (parent, name);

  return text != NULL && honbu_text_to_numbers (text, pair, 2);
}

/* The zoom whose tiles are those of @matrix, or else -1. */
static int
find_zoom (const xmlNode *matrix)
{
  double corner[2] = { 0 };
  double scale = 0;
  double pixels = HONBU_TILE_PIXELS;

  honbu_xml_get_number (matrix, "ScaleDenominator", &scale, NULL);
  honbu_xml_get_number (matrix, "TileWidth", &pixels, NULL);
  if (!(scale > 0 && pixels > 0) || !read_pair (matrix, "TopLeftCorner", corner)
      || hypot (corner[0] + HALF_WORLD_METRES, corner[1] - HALF_WORLD_METRES) > CORNER_SLACK_METRES)
    return -1;

  double zoom = log2 (HONBU_WORLD_SCALE / scale * HONBU_TILE_PIXELS / pixels);

  return fabs (zoom - round (zoom)) < ZOOM_SLACK && round (zoom) >= 0
                 && round (zoom) <= HONBU_RASTER_MAX_ZOOM
             ? (int) round (zoom)
             : -1;
}

static void
read_set (const xmlNode *set, GHashTable *sets)
{
  g_autofree char *name = honbu_xml_get_text (set, "Identifier");
  g_autofree char *crs = honbu_xml_get_text (set, "SupportedCRS");
  g_auto (GStrv) matrices = g_new0 (char *, HONBU_RASTER_MAX_ZOOM + 2);

  if (name == NULL || crs == NULL || !g_regex_match_simple ("[:/](3857|900913|102100)$", crs, 0, 0))
    return;

  FOR_EACH_CHILD (matrix, set, "TileMatrix")
    {
      g_autofree char *identifier = honbu_xml_get_text (matrix, "Identifier");
      int zoom = identifier != NULL ? find_zoom (matrix) : -1;

      for (int i = 0; i <= zoom; i++)
        if (i == zoom || matrices[i] == NULL)
          honbu_text_replace (&matrices[i], i == zoom ? identifier : "");
    }
  if (matrices[0] != NULL)
    g_hash_table_insert (sets, g_steal_pointer (&name), g_steal_pointer (&matrices));
}

static const xmlNode *
find_style (const xmlNode *layer)
{
  FOR_EACH_CHILD (style, layer, "Style")
    {
      g_autofree char *is_default = honbu_xml_get_attribute (style, "isDefault");

      if (g_strcmp0 (is_default, "true") == 0)
        return style;
    }
  return honbu_xml_find (layer, "Style");
}

static char *
find_resource (const Service *service, const xmlNode *layer)
{
  const xmlNode *best = NULL;
  guint best_rating = 0;

  FOR_EACH_CHILD (resource, layer, "ResourceURL")
    {
      g_autofree char *type = honbu_xml_get_attribute (resource, "resourceType");
      g_autofree char *format = honbu_xml_get_attribute (resource, "format");

      if (g_strcmp0 (type, "tile") == 0 && honbu_capabilities_rate_format (format) > best_rating)
        {
          best = resource;
          best_rating = honbu_capabilities_rate_format (format);
        }
    }
  return honbu_capabilities_get_link (best, "template", service->url);
}

static char *
write_request (const Service *service, const xmlNode *layer)
{
  g_autofree char *format = honbu_capabilities_choose_format (layer);

  if (format == NULL)
    return NULL;

  g_autoptr (GString) query = g_string_new (
      "SERVICE=WMTS&VERSION=1.0.0&REQUEST=GetTile&LAYER={Layer}&STYLE={Style}"
      "&TILEMATRIXSET={TileMatrixSet}&TILEMATRIX={TileMatrix}&TILEROW={TileRow}&TILECOL={TileCol}&FORMAT=");

  g_string_append_uri_escaped (query, format, "/", FALSE);
  FOR_EACH_CHILD (dimension, layer, "Dimension")
    {
      g_autofree char *name = honbu_xml_get_text (dimension, "Identifier");

      if (name != NULL)
        g_string_append_printf (query, "&%s={%s}", name, name);
    }
  return honbu_capabilities_ask (service->get_tile, query->str);
}

/* Servers differ in the case of a template's names. */
static void
fill_in (GString *address, const char *name, const char *value_or_null)
{
  g_autofree char *wanted = g_strdup_printf ("{%s}", name);
  g_autofree char *value = g_uri_escape_string (value_or_null != NULL ? value_or_null : "", ":{}",
                                                FALSE);
  const char *found = strcasestr (address->str, wanted);
  g_autofree char *spelling = found != NULL ? g_strndup (found, strlen (wanted)) : NULL;

  if (spelling != NULL)
    g_string_replace (address, spelling, value, 0);
}

static char *
write_address (const Service *service, const xmlNode *layer, const char *name, const char *set)
{
  g_autofree char *resource = find_resource (service, layer);
  g_autofree char *request = resource == NULL ? write_request (service, layer) : NULL;
  g_autofree char *style = honbu_xml_get_text (find_style (layer), "Identifier");

  if (resource == NULL && request == NULL)
    return NULL;

  GString *address = g_string_new (resource != NULL ? resource : request);

  fill_in (address, "Layer", name);
  fill_in (address, "Style", style);
  fill_in (address, "TileMatrixSet", set);
  fill_in (address, "TileMatrix", "{matrix}");
  fill_in (address, "TileRow", "{y}");
  fill_in (address, "TileCol", "{x}");
  FOR_EACH_CHILD (dimension, layer, "Dimension")
    {
      g_autofree char *identifier = honbu_xml_get_text (dimension, "Identifier");
      g_autofree char *value = honbu_xml_get_text (dimension, "Default");

      if (identifier != NULL)
        fill_in (address, identifier, value);
    }
  return g_string_free (address, FALSE);
}

static char *
choose_set (const Service *service, const xmlNode *layer)
{
  FOR_EACH_CHILD (link, layer, "TileMatrixSetLink")
    {
      g_autofree char *set = honbu_xml_get_text (link, "TileMatrixSet");

      if (set != NULL && g_hash_table_contains (service->sets, set))
        return g_steal_pointer (&set);
    }
  return NULL;
}

static void
offer_layer (const Service *service, const xmlNode *layer)
{
  g_autofree char *name = honbu_xml_get_text (layer, "Identifier");
  g_autofree char *title = honbu_xml_get_text (layer, "Title");
  g_autofree char *set = choose_set (service, layer);
  g_autofree char *address = name != NULL && set != NULL ? write_address (service, layer, name, set)
                                                         : NULL;
  const xmlNode *box = honbu_xml_find (layer, "WGS84BoundingBox");
  double low[2];
  double high[2];

  if (address == NULL)
    return;

  HonbuRaster *raster = honbu_capabilities_offer (service->offers, HONBU_RASTER_WMTS, address, name,
                                                  title, service->credit);

  raster->matrices = g_strdupv (g_hash_table_lookup (service->sets, set));
  raster->max_zoom = g_strv_length (raster->matrices) - 1;
  while (*raster->matrices[raster->min_zoom] == '\0')
    raster->min_zoom++;
  if (read_pair (box, "LowerCorner", low) && read_pair (box, "UpperCorner", high)
      && low[0] < high[0] && low[1] < high[1])
    raster->bounds = (HonbuBounds){ low[0], low[1], high[0], high[1] };
  raster->legend_url = honbu_capabilities_get_link (
      honbu_xml_find (find_style (layer), "LegendURL"), "href", service->url);
}

static char *
find_get_tile (const xmlNode *root, const char *url)
{
  FOR_EACH_CHILD (operation, honbu_xml_find (root, "OperationsMetadata"), "Operation")
    {
      g_autofree char *name = honbu_xml_get_attribute (operation, "name");

      if (g_strcmp0 (name, "GetTile") == 0)
        return honbu_capabilities_get_link (honbu_capabilities_find (operation, "DCP/HTTP/Get"),
                                            "href", url);
    }
  return NULL;
}

void
honbu_wmts_list_layers (const xmlNode *root, const char *url, GPtrArray *offers)
{
  const xmlNode *contents = honbu_xml_find (root, "Contents");
  g_autofree char *get_tile = find_get_tile (root, url);
  g_autofree char *provider = honbu_xml_get_text (honbu_xml_find (root, "ServiceProvider"),
                                                  "ProviderName");
  g_autofree char *title = honbu_xml_get_text (honbu_xml_find (root, "ServiceIdentification"),
                                               "Title");
  g_autoptr (GHashTable) sets = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                       (GDestroyNotify) g_strfreev);
  Service service = { url, get_tile != NULL ? get_tile : url, provider != NULL ? provider : title,
                      sets, offers };

  FOR_EACH_CHILD (set, contents, "TileMatrixSet")
    read_set (set, sets);
  FOR_EACH_CHILD (layer, contents, "Layer")
    offer_layer (&service, layer);
}
