/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "model/honbu-text.h"
#include "render/honbu-capabilities-private.h"
#include "render/honbu-viewport.h"

/* Best first. WMS 1.3 puts latitude first where the system's definition does. */
static const struct
{
  const char *name;
  const char *box;
  const char *box_in_1_3;
} systems[] = {
  { "EPSG:3857", "{mercator}", "{mercator}" },   { "EPSG:900913", "{mercator}", "{mercator}" },
  { "EPSG:102100", "{mercator}", "{mercator}" }, { "CRS:84", "{lonlat}", "{lonlat}" },
  { "EPSG:6668", "{lonlat}", "{latlon}" },       { "EPSG:4326", "{lonlat}", "{latlon}" },
  { "EPSG:4612", "{lonlat}", "{latlon}" },
};

typedef struct
{
  const char *url;
  const char *get_map;
  const char *format;
  const char *version;
  gboolean is_1_3;
  GPtrArray *offers;
} Service;

/* What a layer takes from those that hold it. */
typedef struct
{
  gsize system; /* the best so far */
  HonbuBounds bounds;
  const xmlNode *credit;
  double min_scale;
  double max_scale;
} Heritage;

static gsize
find_system (const xmlNode *layer, const char *element_name, gsize best)
{
  FOR_EACH_CHILD (element, layer, element_name)
    {
      g_autofree char *text = honbu_xml_get_content (element);
      g_autofree char *upper = g_ascii_strup (text != NULL ? text : "", -1);
      g_auto (GStrv) names = g_strsplit_set (upper, " \t\n", -1);

      for (gsize i = 0; i < best; i++)
        if (g_strv_contains ((const char *const *) names, systems[i].name))
          best = i;
    }
  return best;
}

static void
read_bounds (const xmlNode *layer, HonbuBounds *bounds)
{
  static const char *const elements[] = { "westBoundLongitude", "southBoundLatitude",
                                          "eastBoundLongitude", "northBoundLatitude" };
  static const char *const attributes[] = { "minx", "miny", "maxx", "maxy" };
  const xmlNode *box = honbu_xml_find (layer, "EX_GeographicBoundingBox");
  double sides[4];

  for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
    {
      g_autofree char *text = box != NULL
                                  ? honbu_xml_get_text (box, elements[i])
                                  : honbu_xml_get_attribute (
                                      honbu_xml_find (layer, "LatLonBoundingBox"), attributes[i]);

      if (text == NULL || !honbu_text_to_number (text, &sides[i]))
        return;
    }
  if (sides[0] < sides[2] && sides[1] < sides[3])
    *bounds = (HonbuBounds){ sides[0], sides[1], sides[2], sides[3] };
}

static guint
to_zoom (double scale, double (*to_whole) (double))
{
  return scale > 0
             ? (guint) CLAMP (to_whole (log2 (HONBU_WORLD_SCALE / scale)), 0, HONBU_RASTER_MAX_ZOOM)
             : HONBU_RASTER_MAX_ZOOM;
}

static void
offer_layer (const Service *service,
             const xmlNode *layer,
             const char *name,
             const Heritage *heritage)
{
  g_autofree char *escaped = g_uri_escape_string (name, ":", FALSE);
  g_autofree char *query = g_strdup_printf (
      "SERVICE=WMS&VERSION=%s&REQUEST=GetMap&LAYERS=%s&STYLES=&%s=%s&BBOX=%s&WIDTH=%d&HEIGHT=%d&FORMAT=%s&TRANSPARENT=TRUE",
      service->version, escaped, service->is_1_3 ? "CRS" : "SRS", systems[heritage->system].name,
      service->is_1_3 ? systems[heritage->system].box_in_1_3 : systems[heritage->system].box,
      HONBU_TILE_PIXELS, HONBU_TILE_PIXELS, service->format);
  g_autofree char *address = honbu_capabilities_ask (service->get_map, query);
  g_autofree char *title = honbu_xml_get_text (layer, "Title");
  g_autofree char *credit = honbu_xml_get_content (heritage->credit);
  HonbuRaster *raster = honbu_capabilities_offer (service->offers, HONBU_RASTER_WMS, address, name,
                                                  title, credit);

  raster->bounds = heritage->bounds;
  raster->max_zoom = to_zoom (heritage->min_scale, floor);
  raster->min_zoom = MIN (to_zoom (heritage->max_scale, ceil), raster->max_zoom);
  raster->legend_url = honbu_capabilities_get_link (
      honbu_capabilities_find (layer, "Style/LegendURL/OnlineResource"), "href", service->url);
}

/* The parser bounds the nesting. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
add_layer (const Service *service, const xmlNode *layer, Heritage heritage)
{
  g_autofree char *name = honbu_xml_get_text (layer, "Name");
  const xmlNode *credit = honbu_capabilities_find (layer, "Attribution/Title");

  heritage.system = find_system (layer, service->is_1_3 ? "CRS" : "SRS", heritage.system);
  heritage.credit = credit != NULL ? credit : heritage.credit;
  read_bounds (layer, &heritage.bounds);
  honbu_xml_get_number (layer, "MinScaleDenominator", &heritage.min_scale, NULL);
  honbu_xml_get_number (layer, "MaxScaleDenominator", &heritage.max_scale, NULL);

  if (name != NULL && heritage.system < G_N_ELEMENTS (systems))
    offer_layer (service, layer, name, &heritage);
  FOR_EACH_CHILD (child, layer, "Layer")
    add_layer (service, child, heritage);
}

void
honbu_wms_list_layers (const xmlNode *root, const char *url, GPtrArray *offers)
{
  const xmlNode *get_map = honbu_capabilities_find (root, "Capability/Request/GetMap");
  const xmlNode *owner = honbu_capabilities_find (
      root, "Service/ContactInformation/ContactPersonPrimary/ContactOrganization");
  g_autofree char *owner_name = honbu_xml_get_content (owner);
  g_autofree char *link = honbu_capabilities_get_link (
      honbu_capabilities_find (get_map, "DCPType/HTTP/Get/OnlineResource"), "href", url);
  g_autofree char *format = honbu_capabilities_choose_format (get_map);
  g_autofree char *version = honbu_xml_get_attribute (root, "version");
  gboolean is_1_3 = g_str_equal ((const char *) root->name, "WMS_Capabilities");

  if (format == NULL)
    return;

  g_autofree char *escaped = g_uri_escape_string (format, "/", FALSE);
  const char *old_version = g_strcmp0 (version, "1.1.0") == 0 ? "1.1.0" : "1.1.1";
  Service service = { url,     link != NULL ? link : url,
                      escaped, is_1_3 ? "1.3.0" : old_version,
                      is_1_3,  offers };
  Heritage heritage = { G_N_ELEMENTS (systems),
                        { -180, -90, 180, 90 },
                        owner_name != NULL ? owner
                                           : honbu_capabilities_find (root, "Service/Title"),
                        0,
                        HONBU_WORLD_SCALE };

  FOR_EACH_CHILD (layer, honbu_xml_find (root, "Capability"), "Layer")
    add_layer (&service, layer, heritage);
}
