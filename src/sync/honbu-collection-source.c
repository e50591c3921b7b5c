/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "sync/honbu-layer-sync.h"
#include "sync/honbu-services.h"

/* OGC API - Features, part 1, which only reads. */

#define PAGE_FEATURES 1000

static JsonNode *
parse (GBytes *reply_or_null)
{
  g_autofree char *text = reply_or_null != NULL ? honbu_text_decode (reply_or_null, NULL) : NULL;

  return text != NULL ? honbu_json_parse_object (text, NULL) : NULL;
}

static JsonNode *
get_geojson (HonbuService *self, const char *target, GError **error)
{
  HonbuHttpRequest request = { SOUP_METHOD_GET, target,
                               .accept = "application/geo+json, application/json;q=0.9" };
  g_autoptr (GBytes) reply = honbu_service_send (self, &request, error);
  JsonNode *root = parse (reply);

  if (reply != NULL && root == NULL)
    honbu_service_fail_garbled (error);
  return root;
}

static char *
locate_collection (const char *name, const char *rest)
{
  g_autofree char *escaped = g_uri_escape_string (name, ":", FALSE);

  return g_strconcat ("/collections/", escaped, rest, NULL);
}

static char *
read_value (JsonNode *node)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  if (node == NULL || JSON_NODE_HOLDS_NULL (node))
    return NULL;
  if (json_node_get_value_type (node) == G_TYPE_STRING)
    return json_node_dup_string (node);
  if (json_node_get_value_type (node) == G_TYPE_DOUBLE)
    return g_strdup (honbu_text_from_number (digits, json_node_get_double (node)));
  return json_to_string (node, FALSE);
}

static HonbuRemoteFeature *
read_feature (HonbuService *self, JsonObject *object)
{
  g_autofree char *id = read_value (json_object_get_member (object, "id"));
  HonbuRemoteFeature *feature = honbu_remote_feature_new (id);
  JsonObject *properties = honbu_json_get_object (object, "properties");
  g_autoptr (GList) columns = properties != NULL ? json_object_get_members (properties) : NULL;
  g_autofree char *shape = honbu_json_get_object (object, "geometry") != NULL
                               ? read_value (json_object_get_member (object, "geometry"))
                               : NULL;

  for (const GList *member = columns; member != NULL; member = member->next)
    {
      g_autofree char *column = honbu_text_clean (member->data);
      g_autofree char *text = read_value (json_object_get_member (properties, member->data));

      if (column == NULL)
        continue;
      honbu_service_add_column (self, column, HONBU_FIELD_TEXT);
      honbu_remote_feature_set (feature, column, text);
    }

  feature->shape = shape != NULL ? OGR_G_CreateGeometryFromJson (shape) : NULL;
  return feature;
}

static const char *
find_next_link (JsonObject *object)
{
  const char *found = NULL;

  for (guint i = 0; i < honbu_json_count (object, "links"); i++)
    {
      JsonObject *link = honbu_json_get_object_at (object, "links", i);
      const char *type = honbu_json_get_string (link, "type");

      if (g_strcmp0 (honbu_json_get_string (link, "rel"), "next") == 0
          && (found == NULL || (type != NULL && strstr (type, "json") != NULL)))
        found = honbu_json_get_string (link, "href");
    }
  return found;
}

static GPtrArray *
list_layers (HonbuService *self, GError **error)
{
  g_autofree char *target = honbu_service_address_get_target (&self->address, "/collections", FALSE,
                                                              "");
  g_autoptr (GBytes) reply = honbu_service_send (
      self, &(HonbuHttpRequest){ SOUP_METHOD_GET, target, .accept = "application/json" }, error);
  g_autoptr (JsonNode) root = parse (reply);
  g_autoptr (GPtrArray) layers = honbu_layer_array_new ();
  JsonObject *object = root != NULL ? json_node_get_object (root) : NULL;

  if (reply == NULL)
    return NULL;
  if (!honbu_json_has (object, "collections"))
    return honbu_service_fail_misaddressed (self, error);

  for (guint i = 0; i < honbu_json_count (object, "collections"); i++)
    {
      JsonObject *collection = honbu_json_get_object_at (object, "collections", i);
      const char *type = honbu_json_get_string (collection, "itemType");
      g_autofree char *name = honbu_text_clean (honbu_json_get_string (collection, "id"));

      if (name == NULL || (type != NULL && !g_str_equal (type, "feature")))
        continue;

      g_autofree char *subpath = locate_collection (name, "");
      HonbuLayer layer = { g_strdup (name),
                           honbu_text_clean (honbu_json_get_string (collection, "title")),
                           honbu_service_address_join (&self->address, subpath, ""),
                           .named = g_strcmp0 (name, self->address.layer) == 0 };

      g_ptr_array_add (layers, g_memdup2 (&layer, sizeof layer));
    }
  return g_steal_pointer (&layers);
}

static gboolean
describe (HonbuService *self, GError **error)
{
  self->srs_name = g_strdup ("CRS84");
  return TRUE;
}

/* An offset is not in the standard. It is tried on a server that counts more than it links to. */
static char *
locate_page (HonbuService *self, guint start, guint size)
{
  g_autofree char *subpath = locate_collection (self->layer->name, "/items");
  g_autofree char *parameters = start == 0 ? g_strdup_printf ("limit=%u", MAX (size, PAGE_FEATURES))
                                           : g_strdup_printf ("limit=%u&offset=%u", size, start);

  return honbu_service_address_get_target (&self->address, subpath, TRUE, parameters);
}

static gboolean
read_page (HonbuService *self, const char *target, HonbuServicePage *page, GError **error)
{
  g_autoptr (JsonNode) root = get_geojson (self, target, error);
  JsonObject *object = root != NULL ? json_node_get_object (root) : NULL;
  JsonNode *features = object != NULL ? json_object_get_member (object, "features") : NULL;

  if (features == NULL || !JSON_NODE_HOLDS_ARRAY (features))
    return root != NULL && honbu_service_fail_garbled (error);

  for (guint i = 0; i < honbu_json_count (object, "features"); i++)
    if (honbu_json_get_object_at (object, "features", i) != NULL)
      g_ptr_array_add (page->features,
                       read_feature (self, honbu_json_get_object_at (object, "features", i)));

  page->matched = honbu_json_get_integer (object, "numberMatched", -1);
  page->next = honbu_service_address_follow (&self->address, target, find_next_link (object));
  page->last = page->next == NULL;
  return TRUE;
}

static gboolean
read_one (HonbuService *self, const char *id, HonbuServicePage *page, GError **error)
{
  g_autofree char *escaped = g_uri_escape_string (id, ":", FALSE);
  g_autofree char *item = g_strconcat ("/items/", escaped, NULL);
  g_autofree char *subpath = locate_collection (self->layer->name, item);
  g_autofree char *target = honbu_service_address_get_target (&self->address, subpath, FALSE, "");
  g_autoptr (GError) cause = NULL;
  g_autoptr (JsonNode) root = get_geojson (self, target, &cause);

  if (root != NULL)
    g_ptr_array_add (page->features, read_feature (self, json_node_get_object (root)));
  else if (!g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  return TRUE;
}

static const HonbuServiceKind kind = { list_layers, describe, locate_page, read_page,
                                       read_one,    NULL,     g_free };

GPtrArray *
honbu_collection_source_list_layers (HonbuClient *client, GError **error)
{
  g_autoptr (HonbuService) service = honbu_service_new (&kind, client);

  return list_layers (service, error);
}

gboolean
honbu_collection_source_sync (HonbuStore *store,
                              HonbuClient *client,
                              gboolean training,
                              HonbuSyncResult *result,
                              GError **error)
{
  g_autoptr (HonbuService) service = honbu_service_new (&kind, client);

  return honbu_layer_sync (store, service, training, result, error);
}
