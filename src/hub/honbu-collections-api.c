/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "hub/honbu-collections-private.h"
#include "model/honbu-json.h"
#include "store/honbu-query.h"

/* What describes the interface: its OpenAPI document, and each collection's JSON Schemas. */

#define JSON_SCHEMA "https://json-schema.org/draft/2019-09/schema"
#define QUERY_PARAMETER(name, schema)                                                              \
  "{\"name\":\"" name                                                                              \
  "\",\"in\":\"query\",\"style\":\"form\",\"explode\":false,\"schema\":{" schema "}}"

static const char *const item_parameters[] = {
  QUERY_PARAMETER (
      "limit",
      "\"type\":\"integer\",\"minimum\":1,\"maximum\":" G_STRINGIFY (
          HONBU_OGC_MAX_PAGE) ",\"default\":" G_STRINGIFY (HONBU_COLLECTIONS_DEFAULT_PAGE)),
  QUERY_PARAMETER ("offset", "\"type\":\"integer\",\"minimum\":0,\"default\":0"),
  QUERY_PARAMETER (
      "bbox",
      "\"type\":\"array\",\"minItems\":4,\"maxItems\":6,\"items\":{\"type\":\"number\"}"),
  QUERY_PARAMETER ("datetime", "\"type\":\"string\""),
  QUERY_PARAMETER ("sortby", "\"type\":\"string\""),
};

/* The members of a schema for a value of @type. */
static void
add_type (GString *json, HonbuFieldType type)
{
  static const char *const types[HONBU_N_FIELD_TYPES][2] = {
    [HONBU_FIELD_INTEGER] = { "integer" },     [HONBU_FIELD_NUMBER] = { "number" },
    [HONBU_FIELD_BOOLEAN] = { "boolean" },     [HONBU_FIELD_TIME] = { "string", "date-time" },
    [HONBU_FIELD_DATE] = { "string", "date" },
  };

  honbu_json_add_string (json, "type", types[type][0] != NULL ? types[type][0] : "string");
  if (types[type][1] != NULL)
    honbu_json_add_string (json, "format", types[type][1]);
}

static void
add_property (GString *json, const char *name, HonbuFieldType type, const char *label_or_null)
{
  honbu_json_open (json, name, '{');
  add_type (json, type);
  if (label_or_null != NULL)
    honbu_json_add_string (json, "title", label_or_null);
  honbu_json_close (json, '}');
}

static gboolean
is_queryable (const HonbuProperty *property)
{
  return property->kind != HONBU_PROPERTY_GEOMETRY && property->kind != HONBU_PROPERTY_EXTRAS
         && !honbu_collections_is_reserved (property->name);
}

/* Leaves the array of its parameters open. */
static void
open_path (GString *json, const char *path, const char *media_type)
{
  honbu_json_open (json, path, '{');
  g_string_append_printf (
      json,
      "\"get\":{\"responses\":{\"200\":{\"description\":\"OK\",\"content\":{\"%s\":{}}},"
      "\"default\":{\"description\":\"Error\",\"content\":{\"" HONBU_JSON_TYPE "\":{}}}},"
      "\"parameters\":[" QUERY_PARAMETER ("f", "\"type\":\"string\",\"enum\":[\"json\"]"),
      media_type);
}

static void
close_path (GString *json)
{
  g_string_append (json, "]}}");
}

static void
add_item_parameters (GString *json, const HonbuFeatureType *type)
{
  for (gsize i = 0; i < G_N_ELEMENTS (item_parameters); i++)
    honbu_json_add_literal (json, NULL, item_parameters[i]);
  for (guint i = 0; i < type->properties->len; i++)
    {
      const HonbuProperty *property = g_ptr_array_index (type->properties, i);

      if (!is_queryable (property))
        continue;
      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "name", property->name);
      honbu_json_add_string (json, "in", "query");
      add_property (json, "schema", property->type, property->label);
      honbu_json_close (json, '}');
    }
}

static void
add_collection_paths (GString *json, const HonbuFeatureType *type)
{
  static const char *const paths[][2] = {
    { "", HONBU_JSON_TYPE },
    { "/schema", HONBU_SCHEMA_TYPE },
    { "/queryables", HONBU_SCHEMA_TYPE },
    { "/items", HONBU_GEOJSON_TYPE },
    { "/items/{featureId}", HONBU_GEOJSON_TYPE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++)
    {
      g_autofree char *path = g_strconcat ("/collections/", type->name, paths[i][0], NULL);

      open_path (json, path, paths[i][1]);
      if (g_str_has_suffix (path, "/items"))
        add_item_parameters (json, type);
      if (g_str_has_suffix (path, "}"))
        g_string_append (json, ",{\"name\":\"featureId\",\"in\":\"path\",\"required\":true,"
                               "\"schema\":{\"type\":\"string\"}}");
      close_path (json);
    }
}

/* Leaves the object of its properties open. */
static void
open_schema (const HonbuOgcCall *call,
             const HonbuFeatureType *type,
             const char *tail,
             GString *json)
{
  g_autofree char *address = honbu_collections_locate (call, type->theme, tail);

  honbu_json_add_string (json, "$schema", JSON_SCHEMA);
  honbu_json_add_string (json, "$id", address);
  honbu_json_add_string (json, "title", type->label);
  honbu_json_add_string (json, "type", "object");
  honbu_json_open (json, "properties", '{');
}

typedef struct
{
  GString *json;
  GHashTable *listed;
} Schema;

static void
list_once (const Schema *self, const char *name, HonbuFieldType type, const char *label_or_null)
{
  if (!g_hash_table_contains (self->listed, name)
      && g_hash_table_add (self->listed, g_strdup (name)))
    add_property (self->json, name, type, label_or_null);
}

static gboolean
list_extras_cb (const HonbuRecord *record, gpointer schema)
{
  for (guint i = 0; i < record->values->len; i++)
    {
      const char *name = g_array_index (record->values, HonbuValue, i).name;
      const HonbuField *field = honbu_class_find_field (record->klass, name);

      list_once (schema, name, field != NULL ? field->type : HONBU_FIELD_TEXT, NULL);
    }
  return TRUE;
}

void
honbu_collections_add_api (const HonbuOgcCall *call, GString *json)
{
  static const char *const paths[][2] = { { "/", HONBU_JSON_TYPE },
                                          { "/api", HONBU_OPENAPI_TYPE },
                                          { "/conformance", HONBU_JSON_TYPE },
                                          { "/collections", HONBU_JSON_TYPE } };
  g_autofree char *title = honbu_ogc_mark_title (call, _("Honbu"));
  g_autofree char *address = g_strconcat (call->root, HONBU_FEATURES_ROUTE, NULL);

  g_string_append (json, "\"openapi\":\"3.0.3\",\"info\":{\"version\":\"1\"");
  honbu_json_add_string (json, "title", title);
  g_string_append (json, "},\"servers\":[{");
  honbu_json_add_string (json, "url", address);
  g_string_append (json,
                   "}],\"security\":[{\"bearer\":[]},{\"basic\":[]}],\"components\":{"
                   "\"securitySchemes\":{\"bearer\":{\"type\":\"http\",\"scheme\":\"bearer\"},"
                   "\"basic\":{\"type\":\"http\",\"scheme\":\"basic\"}},\"parameters\":{");

  /* QGIS looks here for the size of a page. */
  honbu_json_add_literal (json, "limit", item_parameters[0]);
  g_string_append (json, "}},\"paths\":{");
  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++)
    {
      open_path (json, paths[i][0], paths[i][1]);
      close_path (json);
    }
  for (guint i = 0; i < honbu_theme_count (); i++)
    {
      g_autoptr (HonbuFeatureType) type = honbu_feature_type_new (honbu_theme_get (i), NULL,
                                                                  call->personal);

      add_collection_paths (json, type);
    }
  honbu_json_close (json, '}');
}

void
honbu_collections_add_queryables (const HonbuOgcCall *call,
                                  const HonbuFeatureType *type,
                                  GString *json)
{
  open_schema (call, type, "/queryables", json);
  for (guint i = 0; i < type->properties->len; i++)
    {
      const HonbuProperty *property = g_ptr_array_index (type->properties, i);

      if (is_queryable (property))
        add_property (json, property->name, property->type, property->label);
    }
  honbu_json_close (json, '}');
}

gboolean
honbu_collections_add_schema (const HonbuOgcCall *call,
                              const HonbuFeatureType *type,
                              GString *json,
                              GError **error)
{
  static const char *const texts[] = { HONBU_GEOJSON_DISASTER, HONBU_GEOJSON_PREFIX "author",
                                       HONBU_GEOJSON_PREFIX "channel",
                                       HONBU_GEOJSON_PREFIX "source", HONBU_GEOJSON_PLACEMENT };
  g_autoptr (GHashTable) listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  HonbuFilter filter = { .training = call->training,
                         .hidden_themes = ~HONBU_THEME_BIT (type->theme),
                         .impersonal = !call->personal };
  Schema schema = { json, listed };

  open_schema (call, type, "/schema", json);
  g_string_append (json, "\"properties\":{\"type\":\"object\",\"properties\":{");
  for (guint i = 0; i < type->properties->len; i++)
    {
      const HonbuProperty *property = g_ptr_array_index (type->properties, i);

      if (property->kind != HONBU_PROPERTY_ID && honbu_geojson_is_own_property (property->name))
        list_once (&schema, property->name, property->type, NULL);
      /* To a GIS, names that differ only in case are one column. */
      for (guint j = 0; j < property->field_names->len; j++)
        if (j > 0
            && g_ascii_strcasecmp (property->field_names->pdata[j], property->field_names->pdata[0])
                   == 0)
          g_hash_table_add (listed, g_strdup (property->field_names->pdata[j]));
        else
          list_once (&schema, property->field_names->pdata[j], property->type, property->label);
    }
  if (!honbu_store_each_record (call->store, &filter, list_extras_cb, &schema, error))
    return FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    list_once (&schema, texts[i], HONBU_FIELD_TEXT, NULL);
  list_once (&schema, HONBU_GEOJSON_PRECISION, HONBU_FIELD_NUMBER, NULL);
  list_once (&schema, HONBU_GEOJSON_TRAINING, HONBU_FIELD_BOOLEAN, NULL);
  g_string_append (json, "}}}");
  return TRUE;
}
