/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-export-private.h"

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-replacement.h"
#include "rdf/honbu-rdf-export.h"
#include "store/honbu-snapshot.h"

typedef struct
{
  HonbuWriteFunc func;
  gpointer user_data;
  GCancellable *cancellable;
  GError *error;
} Visitor;

static gboolean
export_geojson (HonbuStore *store,
                const HonbuExportOrder *order,
                HonbuExportReport *report,
                GError **error)
{
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);

  return file != NULL && honbu_replacement_open (file, error) != NULL
         && honbu_geojson_write (store, &order->filter, file->stream, &report->written, error)
         && honbu_replacement_commit (file, error);
}

static gboolean
export_rdf (HonbuStore *store,
            const HonbuExportOrder *order,
            HonbuExportReport *report,
            GError **error)
{
  return honbu_rdf_export (store, &order->filter, order->format->name, order->path,
                           &report->written, error);
}

const HonbuExportFormat honbu_export_formats[] = {
  { "xlsx", N_ ("Excel workbook"), "honbu.xlsx", NULL, HONBU_EXPORT_TABLE, honbu_export_xlsx },
  { "csv", N_ ("CSV table"), "honbu.csv", NULL, HONBU_EXPORT_TABLE | HONBU_EXPORT_ENCODED,
    honbu_export_csv },
  { "pdf", N_ ("The map as a PDF page"), "honbu-map.pdf", NULL,
    HONBU_EXPORT_FOR_MAPS | HONBU_EXPORT_PICTURE | HONBU_EXPORT_IMPERSONAL, honbu_export_map },
  { "png", N_ ("The map as a PNG picture"), "honbu-map.png", NULL,
    HONBU_EXPORT_FOR_MAPS | HONBU_EXPORT_PICTURE | HONBU_EXPORT_IMPERSONAL, honbu_export_map },
  { "gpkg", N_ ("GeoPackage, for a GIS"), "honbu.gpkg", "geopackage", HONBU_EXPORT_FOR_MAPS,
    honbu_export_geopackage },
  { "geojson", N_ ("GeoJSON, for other map programs"), "honbu.geojson", "json",
    HONBU_EXPORT_FOR_MAPS, export_geojson },
  { "kml", N_ ("KML, for Google Earth"), "honbu.kml", NULL, HONBU_EXPORT_FOR_MAPS,
    honbu_export_kml },
  { "cap", N_ ("Evacuation information as CAP 1.2"), "honbu.cap", NULL, HONBU_EXPORT_IMPERSONAL,
    honbu_export_cap },
  { "mlit", N_ ("MLIT disaster information dataset"), "honbu-mlit.xml", NULL, 0,
    honbu_export_standard },
  { "cao", N_ ("Cabinet Office road and rail GML"), "honbu-cao.gml", "gml", 0,
    honbu_export_standard },
  { "applic", N_ ("APPLIC messages"), "honbu-applic.xml", NULL, 0, honbu_export_standard },
  { "ttl", N_ ("RDF as Turtle, for open data"), "honbu.ttl", "turtle", 0, export_rdf },
  { "nt", N_ ("RDF as N-Triples"), "honbu.nt", NULL, 0, export_rdf },
  { "rdf", N_ ("RDF as XML"), "honbu.rdf", NULL, 0, export_rdf },
  { NULL },
};

const HonbuExportFormat *
honbu_export_find_format (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *shown = g_utf8_make_valid (name, -1);

  for (const HonbuExportFormat *format = honbu_export_formats; format->name != NULL; format++)
    {
      if (g_ascii_strcasecmp (name, format->name) == 0
          || (format->extension != NULL && g_ascii_strcasecmp (name, format->extension) == 0))
        return format;
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", format->name);
    }
  return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                          _("The format “%s” cannot be written. Use one of: %s"), shown,
                             names->str);
}

static gboolean
visit_cb (const HonbuRecord *record, gpointer user_data)
{
  Visitor *self = user_data;

  return !g_cancellable_set_error_if_cancelled (self->cancellable, &self->error)
         && self->func (record, self->user_data, &self->error);
}

gboolean
honbu_export_each (HonbuStore *store,
                   const HonbuExportOrder *order,
                   const HonbuTheme *theme,
                   HonbuWriteFunc func,
                   gpointer user_data,
                   GError **error)
{
  Visitor visitor = { func, user_data, order->cancellable };
  HonbuFilter filter = order->filter;

  if (theme != NULL)
    filter.hidden_themes |= ~HONBU_THEME_BIT (theme);

  gboolean read = honbu_store_each_record (store, &filter, visit_cb, &visitor, error);

  if (read && visitor.error != NULL)
    {
      g_propagate_error (error, visitor.error);
      return FALSE;
    }
  g_clear_error (&visitor.error);
  return read;
}

void
honbu_export_remark (HonbuExportReport *report, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);

  char *text = g_strdup_vprintf (format, arguments);

  va_end (arguments);
  g_tree_insert (report->remarks, text,
                 GUINT_TO_POINTER (GPOINTER_TO_UINT (g_tree_lookup (report->remarks, text)) + 1));
}

static int
compare_remarks (gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp (a, b);
}

static gboolean
list_note_cb (gpointer text, gpointer count, gpointer notes)
{
  /* Translators: a remark on an export, and the number of records that it is true of. */
  g_ptr_array_add (notes,
                   g_strdup_printf (_("%s (%u)"), (const char *) text, GPOINTER_TO_UINT (count)));
  return FALSE;
}

static gboolean
count_personal_cb (const HonbuRecord *record, gpointer count)
{
  *(guint *) count += honbu_record_has_personal_data (record) ? 1 : 0;
  return TRUE;
}

static gboolean
note_personal_data (HonbuStore *store, const HonbuFilter *filter, GPtrArray *notes, GError **error)
{
  HonbuFilter everything = *filter;
  guint count = 0;

  everything.impersonal = FALSE;
  if (!honbu_store_each_record (store, &everything, count_personal_cb, &count, error))
    return FALSE;
  if (count > 0)
    list_note_cb (filter->impersonal ? _("Personal data was left out")
                                     : _("May hold personal data; handle the file with care"),
                                          GUINT_TO_POINTER (count), notes);
  return TRUE;
}

gboolean
honbu_export (HonbuStore *store,
              const HonbuExportOrder *order,
              HonbuExportReport *report,
              GError **error)
{
  g_autoptr (HonbuSnapshot) snapshot = honbu_store_take_snapshot (store);
  gboolean holds_records = !(order->format->traits & HONBU_EXPORT_IMPERSONAL);

  *report = (HonbuExportReport){ .notes = g_ptr_array_new_with_free_func (g_free),
                                 .remarks = g_tree_new_full (compare_remarks, NULL, g_free, NULL) };
  if ((holds_records && !note_personal_data (store, &order->filter, report->notes, error))
      || !order->format->write (store, order, report, error))
    {
      g_autofree char *name = honbu_file_get_name (order->path);

      /* A stream's error does not say whose it is. */
      if (error != NULL && (*error)->domain == G_IO_ERROR)
        g_prefix_error (error, "%s: ", name);
      return FALSE;
    }

  g_tree_foreach (report->remarks, list_note_cb, report->notes);
  return TRUE;
}

void
honbu_export_report_clear (HonbuExportReport *report)
{
  g_clear_pointer (&report->notes, g_ptr_array_unref);
  g_clear_pointer (&report->remarks, g_tree_unref);
}
