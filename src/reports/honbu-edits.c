/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-edits.h"

#include "model/honbu-json.h"
#include "reports/honbu-report-private.h"

char *
honbu_edits_make_name (const HonbuReportKind *kind, const HonbuFilter *filter)
{
  g_autofree char *key = g_strjoin (" ", "draft", kind->name, filter->disaster, NULL);

  return honbu_report_name_setting (key, filter->training);
}

static void
copy_cb (gpointer key, gpointer text, gpointer edits)
{
  g_hash_table_insert (edits, g_strdup (key), g_strdup (text));
}

GHashTable *
honbu_edits_copy (GHashTable *edits_or_null)
{
  GHashTable *edits = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  if (edits_or_null != NULL)
    g_hash_table_foreach (edits_or_null, copy_cb, edits);
  return edits;
}

static void
read_cb (JsonObject *object, const char *key, JsonNode *node, gpointer edits)
{
  g_hash_table_insert (edits, g_strdup (key), g_strdup (honbu_json_get_string (object, key)));
}

GHashTable *
honbu_edits_load (HonbuStore *store, const char *name)
{
  g_autofree char *text = honbu_store_get_setting (store, name);
  g_autoptr (JsonNode) root = text != NULL ? honbu_json_parse_object (text, NULL) : NULL;
  GHashTable *edits = honbu_edits_copy (NULL);

  if (root != NULL)
    json_object_foreach_member (json_node_get_object (root), read_cb, edits);
  return edits;
}

static void
write_cb (gpointer key, gpointer text, gpointer json)
{
  honbu_json_add_string (json, key, text);
}

gboolean
honbu_edits_save (HonbuStore *store, const char *name, GHashTable *edits_or_null, GError **error)
{
  g_autoptr (GString) json = g_string_new ("{");

  if (edits_or_null == NULL)
    return honbu_store_set_setting (store, name, NULL, error);
  g_hash_table_foreach (edits_or_null, write_cb, json);
  honbu_json_close (json, '}');
  return honbu_store_set_setting (store, name, json->str, error);
}
