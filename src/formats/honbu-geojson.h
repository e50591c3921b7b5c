/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "model/honbu-record.h"
#include "store/honbu-query.h"

/* Properties that say how a record is kept. No field's name has a prefix, so none collides. */
#define HONBU_GEOJSON_PREFIX "honbu:"
#define HONBU_GEOJSON_TRAINING HONBU_GEOJSON_PREFIX "training"
#define HONBU_GEOJSON_DISASTER HONBU_GEOJSON_PREFIX "disaster"
#define HONBU_GEOJSON_PLACEMENT HONBU_GEOJSON_PREFIX "placement"
#define HONBU_GEOJSON_PRECISION HONBU_GEOJSON_PREFIX "precision_m"

/* Whether Honbu writes @name for every record, as opposed to a field or a kept column. */
gboolean honbu_geojson_is_own_property (const char *name);

/* These append to @json as the functions of honbu-json.h do. */
void
honbu_geojson_add_geometry (GString *json, const char *name, const HonbuGeometry *geometry_or_null);
void honbu_geojson_add_value (GString *json,
                              const char *name,
                              const HonbuRecord *record,
                              const char *value_name);
void honbu_geojson_add_properties (GString *json, const HonbuRecord *record);

/* Streams a FeatureCollection, one feature to a line. */
typedef struct
{
  GOutputStream *stream;
  GString *json;
  guint count;
} HonbuGeojsonWriter;

HonbuGeojsonWriter honbu_geojson_writer_start (GOutputStream *stream);
gboolean
honbu_geojson_writer_add (HonbuGeojsonWriter *self, const HonbuRecord *record, GError **error);
gboolean honbu_geojson_writer_finish (HonbuGeojsonWriter *self, GError **error);
void honbu_geojson_writer_clear (HonbuGeojsonWriter *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuGeojsonWriter, honbu_geojson_writer_clear)

/* The same for all the records of @filter. */
gboolean honbu_geojson_write (HonbuStore *store,
                              const HonbuFilter *filter,
                              GOutputStream *stream,
                              guint *count,
                              GError **error);
