/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-geojson.h"

#include "model/honbu-describe.h"
#include "model/honbu-json.h"

#define FLUSH_BYTES ((gsize) 64 * 1024)

typedef struct
{
  HonbuGeojsonWriter *writer;
  GError *error;
} Visit;

static void
add_path (GString *json, const char *name, const HonbuGeometry *geometry, const HonbuPath *path)
{
  gboolean single = geometry->shape == HONBU_SHAPE_POINT;

  if (!single)
    honbu_json_open (json, name, '[');
  for (guint i = path->first; i < path->first + path->length; i++)
    {
      honbu_json_open (json, single ? name : NULL, '[');
      honbu_json_add_number (json, NULL, geometry->positions[i].lon);
      honbu_json_add_number (json, NULL, geometry->positions[i].lat);
      honbu_json_close (json, ']');
    }
  if (!single)
    honbu_json_close (json, ']');
}

/* Returns the index of the path after the part that starts at @index. */
static guint
add_part (GString *json, const char *name, const HonbuGeometry *geometry, guint index)
{
  if (geometry->shape != HONBU_SHAPE_AREA)
    {
      add_path (json, name, geometry, &geometry->paths[index]);
      return index + 1;
    }

  honbu_json_open (json, name, '[');
  do
    add_path (json, NULL, geometry, &geometry->paths[index++]);
  while (index < geometry->n_paths && geometry->paths[index].hole);
  honbu_json_close (json, ']');
  return index;
}

static void
add_keeping (GString *json, const HonbuRecord *record)
{
  honbu_json_add_boolean (json, HONBU_GEOJSON_TRAINING, record->training);
  honbu_json_add_string (json, HONBU_GEOJSON_DISASTER, record->disaster);
  honbu_json_add_string (json, HONBU_GEOJSON_PREFIX "author", record->author);
  honbu_json_add_string (json, HONBU_GEOJSON_PREFIX "channel",
                         honbu_channel_to_name (record->channel));
  honbu_json_add_string (json, HONBU_GEOJSON_PREFIX "source", record->source);
  if (record->geometry != NULL)
    honbu_json_add_string (json, HONBU_GEOJSON_PLACEMENT,
                           honbu_placement_to_name (record->placement));
  if (record->precision_m > 0)
    honbu_json_add_number (json, HONBU_GEOJSON_PRECISION, record->precision_m);
  if (record->attachments->len == 0)
    return;

  honbu_json_open (json, HONBU_GEOJSON_PREFIX "attachments", '[');
  for (guint i = 0; i < record->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (record->attachments, HonbuAttachment, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "name", attachment->name);
      honbu_json_add_string (json, "sha256", attachment->hash);
      if (attachment->page > 0)
        honbu_json_add_number (json, "page", attachment->page);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
}

gboolean
honbu_geojson_is_own_property (const char *name)
{
  static const char *const names[] = { "id",      "class",     "theme",    "title", "version",
                                       "updated", "longitude", "latitude", "wkt",   NULL };

  return g_strv_contains (names, name) || g_str_has_prefix (name, HONBU_GEOJSON_PREFIX);
}

void
honbu_geojson_add_geometry (GString *json, const char *name, const HonbuGeometry *geometry_or_null)
{
  static const char *const types[][2] = { { "Point", "MultiPoint" },
                                          { "LineString", "MultiLineString" },
                                          { "Polygon", "MultiPolygon" } };
  const HonbuGeometry *geometry = geometry_or_null;

  if (geometry == NULL)
    {
      honbu_json_add_string (json, name, NULL);
      return;
    }

  gboolean multi = honbu_geometry_count_parts (geometry) > 1;

  honbu_json_open (json, name, '{');
  honbu_json_add_string (json, "type", types[geometry->shape][multi]);
  if (multi)
    honbu_json_open (json, "coordinates", '[');
  for (guint i = 0; i < geometry->n_paths;)
    i = add_part (json, multi ? NULL : "coordinates", geometry, i);
  g_string_append (json, multi ? "]}" : "}");
}

void
honbu_geojson_add_value (GString *json,
                         const char *name,
                         const HonbuRecord *record,
                         const char *value_name)
{
  const HonbuField *field = honbu_class_find_field (record->klass, value_name);
  const char *value = honbu_record_get (record, value_name);
  HonbuFieldType type = field != NULL && value != NULL ? field->type : HONBU_FIELD_TEXT;

  if (type == HONBU_FIELD_INTEGER || type == HONBU_FIELD_NUMBER || type == HONBU_FIELD_BOOLEAN)
    honbu_json_add_literal (json, name, value);
  else if (type == HONBU_FIELD_TIME)
    honbu_json_add_time (json, name, honbu_time_parse (value, HONBU_TIME_NONE));
  else
    honbu_json_add_string (json, name, value);
}

void
honbu_geojson_add_properties (GString *json, const HonbuRecord *record)
{
  g_autofree char *title = honbu_describe_title (record);

  honbu_json_add_string (json, "class", record->klass->name);
  honbu_json_add_string (json, "theme", record->klass->theme->name);
  honbu_json_add_string (json, "title", title);
  honbu_json_add_number (json, "version", record->version);
  honbu_json_add_time (json, "updated", record->reported);

  for (guint i = 0; i < record->klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (record->klass->fields, i);

      honbu_geojson_add_value (json, field->name, record, field->name);
    }

  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);

      const HonbuField *field = honbu_class_find_field (record->klass, value->name);

      /* Extras, and the occurrences of a field after its first. */
      if (field == NULL ? !honbu_geojson_is_own_property (value->name)
                        : !g_str_equal (field->name, value->name))
        honbu_geojson_add_value (json, value->name, record, value->name);
    }
  add_keeping (json, record);
}

static gboolean
flush (HonbuGeojsonWriter *self, GError **error)
{
  gboolean written = g_output_stream_write_all (self->stream, self->json->str, self->json->len,
                                                NULL, NULL, error);

  g_string_truncate (self->json, 0);
  return written;
}

HonbuGeojsonWriter
honbu_geojson_writer_start (GOutputStream *stream)
{
  return (HonbuGeojsonWriter){ stream,
                               g_string_new ("{\"type\":\"FeatureCollection\",\"features\":[") };
}

gboolean
honbu_geojson_writer_add (HonbuGeojsonWriter *self, const HonbuRecord *record, GError **error)
{
  GString *json = self->json;

  g_string_append (json, self->count++ > 0 ? ",\n" : "\n");
  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "type", "Feature");
  honbu_json_add_string (json, "id", record->id);
  honbu_geojson_add_geometry (json, "geometry", record->geometry);
  honbu_json_open (json, "properties", '{');
  honbu_geojson_add_properties (json, record);
  g_string_append (json, "}}");
  return json->len < FLUSH_BYTES || flush (self, error);
}

gboolean
honbu_geojson_writer_finish (HonbuGeojsonWriter *self, GError **error)
{
  g_string_append (self->json, "\n]}\n");
  return flush (self, error);
}

void
honbu_geojson_writer_clear (HonbuGeojsonWriter *self)
{
  g_string_free (self->json, TRUE);
}

static gboolean
visit_cb (const HonbuRecord *record, gpointer user_data)
{
  Visit *visit = user_data;

  return honbu_geojson_writer_add (visit->writer, record, &visit->error);
}

gboolean
honbu_geojson_write (HonbuStore *store,
                     const HonbuFilter *filter,
                     GOutputStream *stream,
                     guint *count,
                     GError **error)
{
  g_auto (HonbuGeojsonWriter) writer = honbu_geojson_writer_start (stream);
  Visit visit = { &writer };
  gboolean read = honbu_store_each_record (store, filter, visit_cb, &visit, error);

  *count = writer.count;
  if (visit.error == NULL)
    return read && honbu_geojson_writer_finish (&writer, error);

  g_propagate_error (read ? error : NULL, visit.error);
  return FALSE;
}
