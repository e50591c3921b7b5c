/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-capabilities-private.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define CREDIT_CHARS 100
#define EXCEPTION_CHARS 200

/* WMS 1.1 declares a document type, which the parser refuses and nothing here needs. */
static xmlDoc *
parse (GBytes *bytes)
{
  g_autofree char *text = honbu_text_decode (bytes, NULL);
  char *start = text != NULL ? strstr (text, "<!DOCTYPE") : NULL;
  char *end = start != NULL ? strpbrk (start, "[>") : NULL;

  if (end != NULL && *end == '[')
    end = strchr (end, ']');
  end = end != NULL ? strchr (end, '>') : NULL;
  if (end != NULL)
    memset (start, ' ', (gsize) (end + 1 - start));
  if (text == NULL)
    return NULL;

  g_autoptr (GBytes) plain = g_bytes_new_static (text, strlen (g_strchug (text)));

  return honbu_xml_parse_full (plain, TRUE, NULL, NULL);
}

static const char *
get_root_name (const xmlDoc *doc)
{
  return doc != NULL ? (const char *) xmlDocGetRootElement (doc)->name : "";
}

static gboolean
check_exception (const xmlDoc *doc, GError **error)
{
  if (!g_str_has_suffix (get_root_name (doc), "ExceptionReport"))
    return TRUE;

  g_autofree char *text = honbu_xml_get_content (xmlDocGetRootElement (doc));
  g_autofree char *words = honbu_text_shorten (text != NULL ? text : get_root_name (doc),
                                               EXCEPTION_CHARS);

  return honbu_fail (error, HONBU_ERROR_INVALID, _("The server refused: %s"), words);
}

const xmlNode *
honbu_capabilities_find (const xmlNode *parent, const char *path)
{
  g_auto (GStrv) names = g_strsplit (path, "/", -1);

  for (GStrv name = names; *name != NULL; name++)
    parent = honbu_xml_find (parent, *name);
  return parent;
}

char *
honbu_capabilities_get_link (const xmlNode *element, const char *attribute, const char *base)
{
  g_autofree char *link = honbu_xml_get_attribute (element, attribute);

  if (link == NULL || g_uri_peek_scheme (link) != NULL)
    return g_steal_pointer (&link);

  g_autofree char *resolved = g_uri_resolve_relative (
      base, link, G_URI_FLAGS_ENCODED | G_URI_FLAGS_PARSE_RELAXED, NULL);
  GString *url = resolved != NULL ? g_string_new (resolved) : NULL;

  if (url == NULL)
    return NULL;

  /* The braces of a template */
  g_string_replace (url, "%7B", "{", 0);
  g_string_replace (url, "%7D", "}", 0);
  return g_string_free (url, FALSE);
}

guint
honbu_capabilities_rate_format (const char *media_type_or_null)
{
  static const char *const worst_first[] = { "image/jp", "image/gif", "image/png" };

  for (guint i = 0; media_type_or_null != NULL && i < G_N_ELEMENTS (worst_first); i++)
    if (g_str_has_prefix (media_type_or_null, worst_first[i]))
      return 1 + i + (g_str_equal (media_type_or_null, "image/png") ? 1 : 0);
  return 0;
}

char *
honbu_capabilities_choose_format (const xmlNode *parent)
{
  char *best = NULL;

  FOR_EACH_CHILD (element, parent, "Format")
    {
      g_autofree char *format = honbu_xml_get_content (element);

      if (honbu_capabilities_rate_format (format) > honbu_capabilities_rate_format (best))
        honbu_text_replace (&best, format);
    }
  return best;
}

HonbuRaster *
honbu_capabilities_offer (GPtrArray *offers,
                          HonbuRasterType type,
                          const char *address,
                          const char *layer,
                          const char *title,
                          const char *credit)
{
  HonbuRaster *raster = honbu_raster_new (type, address, title != NULL ? title : layer);

  raster->layer = g_strdup (layer);
  raster->credit = credit != NULL ? honbu_text_shorten (credit, CREDIT_CHARS) : NULL;
  g_ptr_array_add (offers, raster);
  return raster;
}

GPtrArray *
honbu_capabilities_read (GBytes *bytes, const char *url, GError **error)
{
  g_autoptr (xmlDoc) doc = parse (bytes);
  g_autoptr (GPtrArray) offers = honbu_rasters_new ();
  const char *root = get_root_name (doc);

  if (!check_exception (doc, error))
    return NULL;

  if (g_str_equal (root, "WMS_Capabilities") || g_str_equal (root, "WMT_MS_Capabilities"))
    honbu_wms_list_layers (xmlDocGetRootElement (doc), url, offers);
  else if (g_str_equal (root, "Capabilities"))
    honbu_wmts_list_layers (xmlDocGetRootElement (doc), url, offers);
  else
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("No WMS or WMTS answers there. The address of plain tiles has {z}, {x} and {y} in it"));

  if (offers->len == 0)
    return honbu_fail_null (
        error, HONBU_ERROR_UNSUPPORTED,
        _("The server has no layer that Honbu can draw: PNG, JPEG or GIF in Web Mercator, or from a WMS in degrees"));
  return g_steal_pointer (&offers);
}

gboolean
honbu_capabilities_check_exception (GBytes *bytes, GError **error)
{
  g_autoptr (xmlDoc) doc = parse (bytes);

  return check_exception (doc, error);
}

char *
honbu_capabilities_ask (const char *url, const char *query)
{
  g_autofree char *whole = g_strndup (url, strcspn (url, "#"));
  g_auto (GStrv) halves = g_strsplit (whole, "?", 2);
  g_auto (GStrv) parameters = g_strsplit (halves[0] != NULL && halves[1] != NULL ? halves[1] : "",
                                          "&", -1);
  GString *asking = g_string_append_c (g_string_new (halves[0]), '?');

  for (GStrv parameter = parameters; *parameter != NULL; parameter++)
    if (!g_regex_match_simple (
            "^($|(service|request|version|layers?|styles?|[cs]rs|bbox|width|height|format|transparent|tile(matrix|matrixset|row|col))=)",
            *parameter, G_REGEX_CASELESS, 0))
      g_string_append_printf (asking, "%s&", *parameter);
  return g_string_free (g_string_append (asking, query), FALSE);
}
