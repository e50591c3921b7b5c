/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-json.h"

#include "honbu-resources.h"
#include "model/honbu-environment.h"
#include "model/honbu-text.h"

JsonNode *
honbu_json_load_resource (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = g_resource_lookup_data (honbu_get_resource (), path, 0, &error);
  JsonNode *root = bytes != NULL ? json_from_string (g_bytes_get_data (bytes, NULL), &error) : NULL;

  if (root == NULL)
    g_error ("%s: %s", path, error->message);
  return root;
}

const char *
honbu_json_get_string (JsonObject *object, const char *name)
{
  return json_object_get_string_member_with_default (object, name, NULL);
}

gboolean
honbu_json_get_boolean (JsonObject *object, const char *name)
{
  return json_object_get_boolean_member_with_default (object, name, FALSE);
}

guint
honbu_json_count (JsonObject *object, const char *array_name)
{
  return json_object_has_member (object, array_name)
             ? json_array_get_length (json_object_get_array_member (object, array_name))
             : 0;
}

JsonObject *
honbu_json_get_object_at (JsonObject *object, const char *array_name, guint index)
{
  return json_array_get_object_element (json_object_get_array_member (object, array_name), index);
}

const char *
honbu_json_get_string_at (JsonObject *object, const char *array_name, guint index)
{
  return json_array_get_string_element (json_object_get_array_member (object, array_name), index);
}

const char *
honbu_json_get_label (JsonObject *object)
{
  JsonObject *label = json_object_get_object_member (object, "label");

  return g_intern_string (
      honbu_json_get_string (label, honbu_environment_is_japanese () ? "ja" : "en"));
}

static void
append_quoted (GString *json, const char *text)
{
  g_string_append_c (json, '"');
  for (const char *p = text; *p != '\0'; p++)
    {
      if (*p == '"' || *p == '\\')
        g_string_append_c (json, '\\');

      if (*p == '\n')
        g_string_append (json, "\\n");
      else if ((guchar) *p < ' ')
        g_string_append_printf (json, "\\u%04x", (guint) *p);
      else
        g_string_append_c (json, *p);
    }
  g_string_append_c (json, '"');
}

static void
begin_value (GString *json, const char *name)
{
  if (json->len > 0 && strchr ("[{\n", json->str[json->len - 1]) == NULL)
    g_string_append_c (json, ',');

  if (name != NULL)
    {
      append_quoted (json, name);
      g_string_append_c (json, ':');
    }
}

void
honbu_json_open (GString *json, const char *name, char bracket)
{
  begin_value (json, name);
  g_string_append_c (json, bracket);
}

void
honbu_json_close (GString *json, char bracket)
{
  g_string_append_c (json, bracket);
}

void
honbu_json_add_string (GString *json, const char *name, const char *text_or_null)
{
  begin_value (json, name);
  if (text_or_null != NULL)
    append_quoted (json, text_or_null);
  else
    g_string_append (json, "null");
}

void
honbu_json_add_number (GString *json, const char *name, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_json_add_literal (json, name, honbu_text_from_number (buffer, number));
}

void
honbu_json_add_boolean (GString *json, const char *name, gboolean value)
{
  honbu_json_add_literal (json, name, value ? "true" : "false");
}

void
honbu_json_add_literal (GString *json, const char *name, const char *literal)
{
  begin_value (json, name);
  g_string_append (json, literal);
}
