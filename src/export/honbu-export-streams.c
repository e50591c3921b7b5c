/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-export-private.h"
#include "formats/honbu-geojson.h"
#include "rdf/honbu-rdf-export.h"

/* The formats whose writers live elsewhere, since more than exports use them. */

typedef struct
{
  gpointer writer;
  HonbuExportReport *report;
} Export;

static gboolean
add_feature_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  const Export *self = user_data;

  self->report->written++;
  return honbu_geojson_writer_add (self->writer, record, error);
}

gboolean
honbu_export_geojson (HonbuStore *store,
                      const HonbuExportOrder *order,
                      HonbuExportReport *report,
                      GError **error)
{
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);

  if (file == NULL || honbu_replacement_open (file, error) == NULL)
    return FALSE;

  g_auto (HonbuGeojsonWriter) writer = honbu_geojson_writer_start (file->stream);

  return honbu_export_each (store, order, NULL, add_feature_cb, &(Export){ &writer, report }, error)
         && honbu_geojson_writer_finish (&writer, error)
         && honbu_export_commit (order, file, error);
}

static gboolean
describe_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  const Export *self = user_data;

  return honbu_rdf_export_add (self->writer, record, &self->report->written, error);
}

gboolean
honbu_export_rdf (HonbuStore *store,
                  const HonbuExportOrder *order,
                  HonbuExportReport *report,
                  GError **error)
{
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);

  if (file == NULL || honbu_replacement_open (file, error) == NULL)
    return FALSE;

  g_autoptr (HonbuRdfExport) writer = honbu_rdf_export_new (
      store, honbu_rdf_syntax_find (order->format->name), file->stream);

  return honbu_export_each (store, order, NULL, describe_cb, &(Export){ writer, report }, error)
         && honbu_rdf_export_finish (writer, &order->filter, error)
         && honbu_export_commit (order, file, error);
}
