/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "hub/honbu-collections-private.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "protocol/honbu-fault.h"

#define CONFORMANCE "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/"
#define MAX_SEGMENTS 5

static char *
locate (const HonbuOgcCall *call, const char *tail)
{
  return g_strconcat (call->root, HONBU_FEATURES_ROUTE, tail, NULL);
}

static gboolean
fail_no_route (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no such route"));
}

static void
add_landing (const HonbuOgcCall *call, GString *json)
{
  g_autofree char *title = honbu_ogc_mark_title (call, _("Honbu"));

  honbu_json_add_string (json, "title", title);
  honbu_json_open (json, "links", '[');
  honbu_collections_add_link (json, "self", HONBU_JSON_TYPE, locate (call, ""));
  honbu_collections_add_link (json, "service-desc", HONBU_OPENAPI_TYPE, locate (call, "/api"));
  honbu_collections_add_link (json, "conformance", HONBU_JSON_TYPE, locate (call, "/conformance"));
  honbu_collections_add_link (json, "data", HONBU_JSON_TYPE, locate (call, "/collections"));
  honbu_json_close (json, ']');
}

static gboolean
add_collection (const HonbuOgcCall *call, const HonbuTheme *theme, GString *json, GError **error)
{
  static const char *const links[][3] = {
    { "self", HONBU_JSON_TYPE, "" },
    { "items", HONBU_GEOJSON_TYPE, "/items" },
    { "describedby", HONBU_SCHEMA_TYPE, "/schema" },
    { "describedBy", HONBU_SCHEMA_TYPE, "/schema" }, /* as GDAL 3.6 spells it */
    { "http://www.opengis.net/def/rel/ogc/1.0/queryables", HONBU_SCHEMA_TYPE, "/queryables" },
  };
  g_autofree char *title = honbu_ogc_mark_title (call, theme->label);
  HonbuBounds extent;

  if (!honbu_ogc_get_extent (call, theme, &extent, error))
    return FALSE;

  honbu_json_add_string (json, "id", theme->name);
  honbu_json_add_string (json, "title", title);
  honbu_json_add_string (json, "itemType", "feature");
  g_string_append (json, ",\"crs\":[\"" HONBU_CRS84 "\"],\"extent\":{\"spatial\":{\"bbox\":[[");
  honbu_json_add_number (json, NULL, extent.west);
  honbu_json_add_number (json, NULL, extent.south);
  honbu_json_add_number (json, NULL, extent.east);
  honbu_json_add_number (json, NULL, extent.north);
  g_string_append (json, "]],\"crs\":\"" HONBU_CRS84 "\"}},\"links\":[");
  for (gsize i = 0; i < G_N_ELEMENTS (links); i++)
    honbu_collections_add_link (json, links[i][0], links[i][1],
                                honbu_collections_locate (call, theme, links[i][2]));
  honbu_json_close (json, ']');
  return TRUE;
}

static gboolean
add_collections (const HonbuOgcCall *call, GString *json, GError **error)
{
  honbu_json_open (json, "links", '[');
  honbu_collections_add_link (json, "self", HONBU_JSON_TYPE, locate (call, "/collections"));
  g_string_append (json, "],\"collections\":[");
  for (guint i = 0; i < honbu_theme_count (); i++)
    {
      honbu_json_open (json, NULL, '{');
      if (!add_collection (call, honbu_theme_get (i), json, error))
        return FALSE;
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return TRUE;
}

static gboolean
add_item (const HonbuOgcCall *call,
          HonbuFeatureSearch *search,
          const char *id,
          GString *json,
          GError **error)
{
  honbu_predicate_add (search->predicate,
                       honbu_predicate_new_ids ((const char *const[]){ id, NULL }));

  g_autoptr (GArray) listed = honbu_feature_search_run (search, call, error);

  if (listed != NULL && listed->len == 0)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no such feature"));

  g_autoptr (HonbuRecord) record = listed != NULL ? honbu_listed_reveal (listed, 0, call, error)
                                                  : NULL;

  if (record == NULL)
    return FALSE;

  g_autofree char *tail = g_strconcat ("/items/", record->id, NULL);

  honbu_collections_open_item (g_string_truncate (json, 0), record);
  honbu_json_open (json, "links", '[');
  honbu_collections_add_link (json, "self", HONBU_GEOJSON_TYPE,
                              honbu_collections_locate (call, search->type->theme, tail));
  honbu_collections_add_link (json, "collection", HONBU_JSON_TYPE,
                              honbu_collections_locate (call, search->type->theme, ""));
  honbu_json_close (json, ']');
  return TRUE;
}

/* A parameter that was ignored would give a wrong answer that looks right. */
static gboolean
check_no_parameters (const HonbuOgcCall *call, GError **error)
{
  if (g_tree_nnodes (call->parameters) == 0)
    return TRUE;

  g_autofree char *quoted = honbu_text_shorten (
      g_tree_node_key (g_tree_node_first (call->parameters)), 60);

  return honbu_fail (error, HONBU_ERROR_INVALID, _("There is no parameter “%s” here"), quoted);
}

/* @path is what follows "collections". Returns the media type of the reply. */
static const char *
serve_collection (HonbuOgcCall *call, GStrv path, GString *json, GError **error)
{
  g_autofree char *name = honbu_text_shorten (path[0], 60);
  const HonbuTheme *theme = honbu_theme_find (name, NULL);
  g_auto (HonbuFeatureSearch) search = { 0 };
  guint length = g_strv_length (path);

  if (theme == NULL)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no collection “%s”"), name);

  honbu_feature_search_init (&search, honbu_feature_type_new (theme, NULL, call->personal));
  if (length == 2 && g_str_equal (path[1], "items"))
    return honbu_collections_add_items (call, &search, json, error) ? HONBU_GEOJSON_TYPE : NULL;
  if (!check_no_parameters (call, error))
    return NULL;

  if (length == 1)
    return add_collection (call, theme, json, error) ? HONBU_JSON_TYPE : NULL;
  if (length == 3 && g_str_equal (path[1], "items"))
    return add_item (call, &search, path[2], json, error) ? HONBU_GEOJSON_TYPE : NULL;
  if (length == 2 && g_str_equal (path[1], "schema"))
    return honbu_collections_add_schema (call, search.type, json, error) ? HONBU_SCHEMA_TYPE : NULL;
  if (length == 2 && g_str_equal (path[1], "queryables"))
    {
      honbu_collections_add_queryables (call, search.type, json);
      return HONBU_SCHEMA_TYPE;
    }
  fail_no_route (error);
  return NULL;
}

static gboolean
take_format (HonbuOgcCall *call, GError **error)
{
  const char *format = honbu_ogc_get (call, "f");

  if (format != NULL && !g_regex_match_simple ("json", format, G_REGEX_CASELESS, 0))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("The only format here is JSON"));
  honbu_ogc_set (call, "f", NULL);
  return TRUE;
}

/* Returns the media type of the reply. */
static const char *
serve (HonbuOgcCall *call, GString *json, GError **error)
{
  const char *rest = call->path + strlen (HONBU_FEATURES_ROUTE);
  g_auto (GStrv) path = g_strsplit (*rest == '/' ? rest + 1 : rest, "/", MAX_SEGMENTS);

  if (!honbu_ogc_is_reading (call))
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("This route is read with GET. Edits go to %s"), HONBU_WFS_ROUTE);
  if (!honbu_ogc_read_parameters (call, call->request->query, FALSE, error)
      || !take_format (call, error))
    return NULL;
  if (g_strv_length (path) > 1 && g_str_equal (path[0], "collections"))
    return serve_collection (call, path + 1, json, error);
  if (!check_no_parameters (call, error))
    return NULL;

  if (g_str_equal (rest, "/collections"))
    return add_collections (call, json, error) ? HONBU_JSON_TYPE : NULL;
  if (g_str_equal (rest, "/api"))
    {
      honbu_collections_add_api (call, json);
      return HONBU_OPENAPI_TYPE;
    }

  if (g_str_equal (rest, "/conformance"))
    g_string_append (json, "\"conformsTo\":[\"" CONFORMANCE "core\",\"" CONFORMANCE
                           "oas30\",\"" CONFORMANCE "geojson\"]");
  else if (*rest == '\0')
    add_landing (call, json);
  else if (!fail_no_route (error))
    return NULL;
  return HONBU_JSON_TYPE;
}

void
honbu_collections_answer (HonbuOgcCall *call)
{
  g_autoptr (GError) error = NULL;
  GString *json = g_string_new ("{");
  const char *media_type = serve (call, json, &error);

  if (media_type == NULL)
    {
      g_autofree char *message = honbu_text_clean (error->message);
      guint status = honbu_ogc_is_reading (call) ? honbu_fault_get_http_status (error)
                                                 : SOUP_STATUS_METHOD_NOT_ALLOWED;

      honbu_json_add_string (g_string_assign (json, "{"), "code", soup_status_get_phrase (status));
      honbu_json_add_string (json, "description", message);
      call->response->status = status;
    }
  honbu_json_close (json, '}');
  honbu_ogc_reply (call, json, media_type != NULL ? media_type : HONBU_JSON_TYPE);
}

void
honbu_collections_add_link (GString *json, const char *rel, const char *type, char *href)
{
  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "href", href);
  honbu_json_add_string (json, "rel", rel);
  honbu_json_add_string (json, "type", type);
  honbu_json_close (json, '}');
  g_free (href);
}

char *
honbu_collections_locate (const HonbuOgcCall *call, const HonbuTheme *theme, const char *tail)
{
  return g_strconcat (call->root, HONBU_FEATURES_ROUTE "/collections/", theme->name, tail, NULL);
}
