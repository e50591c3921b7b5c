/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "model/honbu-file.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "packs/honbu-pack-features.h"
#include "store/honbu-areas.h"

/* The JMA's tables of forecast districts, AMeDAS stations and seismic intensity stations. */

#define MAX_BYTES ((gsize) 32 * 1024 * 1024)

typedef struct
{
  HonbuPackLoad *load;
  HonbuGazetteerWriter *writer;
  GHashTable *seen; /* codes */
} Table;

/* A HonbuArea that owns nothing. */
typedef struct
{
  const char *code;
  const char *name;
  const char *kana;
  const char *english;
  const char *parent;
} Entry;

static gboolean
store_entry (Table *self,
             const char *scheme,
             const Entry *entry,
             HonbuGeometry *geometry,
             GError **error)
{
  g_autofree char *name = honbu_text_clean (entry->name);
  HonbuArea area = { (char *) scheme,         (char *) entry->code,   name,    (char *) entry->kana,
                     (char *) entry->english, (char *) entry->parent, geometry };

  self->load->pack->count++;
  return honbu_store_add_area (self->load->store, self->load->pack->id, &area, error);
}

static gboolean
is_new (Table *self, const char *code)
{
  return code == NULL || g_hash_table_add (self->seen, g_strdup (code));
}

/* A district that is not divided has the same code at several levels. The highest comes first. */
static gboolean
add_district (Table *self, Entry entry, GError **error)
{
  honbu_pack_load_identify (self->load, "areas", HONBU_CREDIT_JMA);
  if (entry.code == NULL || !is_new (self, entry.code))
    return TRUE;
  return store_entry (self, strlen (entry.code) == 7 ? HONBU_SCHEME_CITY : HONBU_SCHEME_FORECAST,
                      &entry, NULL, error);
}

static gboolean
add_station (Table *self, const char *scheme, Entry entry, HonbuPosition position, GError **error)
{
  g_autoptr (HonbuGeometry) point = honbu_geometry_new_point (position, NULL);
  g_autofree char *name = honbu_text_clean (entry.name);

  honbu_pack_load_identify (self->load, "stations", HONBU_CREDIT_JMA);
  if (point == NULL || name == NULL)
    {
      self->load->n_rejected++;
      return TRUE;
    }
  if (!is_new (self, entry.code))
    return TRUE;

  /* Stations are named after towns, from which a search must tell them. */
  g_autofree char *title = g_strconcat (
      name, g_str_equal (scheme, HONBU_SCHEME_AMEDAS) ? " アメダス" : " 震度観測点", NULL);
  HonbuPlace place = {
    .name = title, .type = HONBU_PLACE_STATION, .level = HONBU_LEVEL_POINT, .position = position
  };

  honbu_bounds_include (&self->load->pack->bounds, position);
  return store_entry (self, scheme, &entry, point, error)
         && honbu_gazetteer_writer_add (self->writer, &place, error);
}

static double
parse_number (const char *text)
{
  double number = NAN;

  return text != NULL && honbu_text_to_number (text, &number) ? number : NAN;
}

static double
read_number (JsonNode *node)
{
  if (node == NULL || !JSON_NODE_HOLDS_VALUE (node))
    return NAN;
  return json_node_get_value_type (node) == G_TYPE_STRING
             ? parse_number (json_node_get_string (node))
             : json_node_get_double (node);
}

/* A number, a string, or degrees and minutes. */
static double
read_degrees (JsonObject *object, const char *name)
{
  JsonNode *node = object != NULL ? json_object_get_member (object, name) : NULL;

  if (honbu_json_count (object, name) < 2)
    return read_number (node);
  return read_number (json_array_get_element (json_node_get_array (node), 0))
         + read_number (json_array_get_element (json_node_get_array (node), 1)) / 60;
}

static HonbuPosition
read_position (JsonObject *object)
{
  return (HonbuPosition){ read_degrees (object, "lon"), read_degrees (object, "lat") };
}

static gboolean
read_district_tree (Table *self, JsonObject *tree, GError **error)
{
  static const char *const levels[] = { "centers", "offices", "class10s", "class15s", "class20s" };

  for (gsize i = 0; i < G_N_ELEMENTS (levels); i++)
    {
      JsonObject *level = honbu_json_get_object (tree, levels[i]);
      g_autoptr (GList) codes = level != NULL ? json_object_get_members (level) : NULL;

      for (const GList *code = codes; code != NULL; code = code->next)
        {
          JsonObject *district = honbu_json_get_object (level, code->data);
          Entry entry = { code->data, honbu_json_get_string (district, "name"),
                          honbu_json_get_string (district, "kana"),
                          honbu_json_get_string (district, "enName"),
                          honbu_json_get_string (district, "parent") };

          if (!add_district (self, entry, error))
            return FALSE;
        }
    }
  return TRUE;
}

static gboolean
read_amedas_table (Table *self, JsonObject *table, GError **error)
{
  g_autoptr (GList) codes = json_object_get_members (table);

  for (const GList *code = codes; code != NULL; code = code->next)
    {
      JsonObject *station = honbu_json_get_object (table, code->data);
      Entry entry = { code->data, honbu_json_get_string (station, "kjName"),
                      honbu_json_get_string (station, "knName"),
                      honbu_json_get_string (station, "enName") };

      if (!add_station (self, HONBU_SCHEME_AMEDAS, entry, read_position (station), error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_json (Table *self, const char *text, GError **error)
{
  g_autofree char *wrapped = g_strconcat ("{\"all\":", text, "}", NULL);
  g_autoptr (JsonNode) root = honbu_json_parse_object (wrapped, error);
  JsonObject *outer = root != NULL ? json_node_get_object (root) : NULL;
  JsonObject *table = honbu_json_get_object (outer, "all");

  if (honbu_json_has (table, "offices"))
    return read_district_tree (self, table, error);
  if (table != NULL)
    return read_amedas_table (self, table, error);

  for (guint i = 0; i < honbu_json_count (outer, "all"); i++)
    {
      JsonObject *station = honbu_json_get_object_at (outer, "all", i);
      Entry entry = { .code = honbu_json_get_string (station, "code"),
                      .name = honbu_json_get_string (station, "name"),
                      .kana = honbu_json_get_string (station, "furigana"),
                      .parent = honbu_json_get_string (honbu_json_get_object (station, "city"),
                                                       "code") };

      if (!add_station (self, HONBU_SCHEME_INTENSITY, entry, read_position (station), error))
        return FALSE;
    }
  return root != NULL;
}

/* Editions differ in the width of their brackets and kana. */
static const char *
get_cell (const HonbuFeature *row, const char *folded_column)
{
  for (guint i = 0; row->columns[i] != NULL; i++)
    {
      g_autofree char *column = honbu_text_fold (row->columns[i]);

      if (g_strcmp0 (column, folded_column) == 0)
        return row->cells[i];
    }
  return NULL;
}

static gboolean
read_amedas_row (Table *self, const HonbuFeature *row, GError **error)
{
  const char *narrow = get_cell (row, "カタカナ名");
  g_autofree char *kana = narrow != NULL ? honbu_text_fold (narrow) : NULL;
  HonbuPosition position = {
    parse_number (get_cell (row, "経度(度)")) + parse_number (get_cell (row, "経度(分)")) / 60,
    parse_number (get_cell (row, "緯度(度)")) + parse_number (get_cell (row, "緯度(分)")) / 60,
  };

  return add_station (
      self, HONBU_SCHEME_AMEDAS,
      (Entry){ honbu_feature_get (row, "観測所番号"), honbu_feature_get (row, "観測所名"), kana },
      position, error);
}

static gboolean
read_row (const HonbuFeature *row, gpointer self, GError **error)
{
  static const char *const levels[] = { "pref", "firstarea", "matomearea", "city" };
  g_autofree char *parent = NULL;

  if (honbu_feature_has (row, "観測所番号"))
    return read_amedas_row (self, row, error);

  for (gsize i = 0; i < G_N_ELEMENTS (levels); i++)
    {
      g_autofree char *code_column = g_strconcat (levels[i], "code", NULL);
      g_autofree char *name_column = g_strconcat (levels[i], "name", NULL);
      g_autofree char *kana_column = g_strconcat (levels[i], "name_kn", NULL);

      /* A spreadsheet drops the leading zero. */
      g_autofree char *code = g_strdup_printf ("%0*" G_GINT64_FORMAT,
                                               i + 1 < G_N_ELEMENTS (levels) ? 6 : 7,
                                               honbu_feature_get_integer (row, code_column));
      Entry entry = { code, honbu_feature_get (row, name_column),
                      honbu_feature_get (row, kana_column), NULL, parent };

      if (entry.name == NULL || honbu_feature_get_integer (row, code_column) == 0)
        continue;
      if (!add_district (self, entry, error))
        return FALSE;
      honbu_text_replace (&parent, code);
    }
  return TRUE;
}

static gboolean
is_json (const char *text)
{
  const char *start = text + strspn (text, " \t\r\n");

  return *start == '{' || *start == '[';
}

static gboolean
load_table (HonbuPackLoad *load, GError **error)
{
  g_autoptr (HonbuGazetteerWriter) writer = honbu_gazetteer_writer_new (load->store,
                                                                        load->pack->id);
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Table self = { load, writer, seen };
  g_autoptr (GBytes) bytes = honbu_file_read (load->file->path, MAX_BYTES, error);
  g_autofree char *text = bytes != NULL ? honbu_text_decode (bytes, error) : NULL;

  return text != NULL
         && (is_json (text) ? read_json (&self, text, error)
                            : honbu_pack_read_features (load, read_row, &self, error))
         && honbu_pack_load_check_count (load, error)
         && honbu_gazetteer_writer_finish (writer, error);
}

static HonbuPackMatch
match_table (const HonbuPackFile *file)
{
  static const struct
  {
    gboolean json;
    const char *words[3];
  } tables[] = {
    { TRUE, { "\"enname\"", "\"children\"", "\"name\"" } },
    { TRUE, { "\"kjname\"", "\"lat\"", "\"lon\"" } },
    { TRUE, { "\"affi\"", "\"lat\"", "\"lon\"" } },
    { FALSE, { "観測所番号", "観測所名", "緯度" } },
    { FALSE, { "citycode", "matomeareacode", "firstareacode" } },
  };
  g_autofree char *text = g_ascii_strdown (file->text, -1);

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    if (tables[i].json == is_json (text) && strstr (text, tables[i].words[0]) != NULL
        && strstr (text, tables[i].words[1]) != NULL && strstr (text, tables[i].words[2]) != NULL
        && strstr (text, "\"feature") == NULL)
      return HONBU_PACK_YES;
  return HONBU_PACK_NO;
}

const HonbuPackLoader honbu_area_table_loader = { match_table, load_table };
