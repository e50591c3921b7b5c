/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-export-private.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "store/honbu-snapshot.h"

/* A survey is the quicker of two passes. */
#define SURVEY_SHARE 0.25

typedef struct HonbuExportPace
{
  const HonbuExportReport *report;
  guint total;
  guint n_visits;
} Pace;

typedef struct
{
  HonbuWriteFunc func;
  gpointer user_data;
  const HonbuExportOrder *order;
  GError *error;
} Visitor;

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
    HONBU_EXPORT_FOR_MAPS | HONBU_EXPORT_ONE_PASS, honbu_export_geojson },
  { "kml", N_ ("KML, for Google Earth"), "honbu.kml", NULL, HONBU_EXPORT_FOR_MAPS,
    honbu_export_kml },
  { "cap", N_ ("Evacuation information as CAP 1.2"), "honbu.cap", NULL, HONBU_EXPORT_IMPERSONAL,
    honbu_export_cap },
  { "mlit", N_ ("MLIT disaster information dataset"), "honbu-mlit.xml", NULL, 0,
    honbu_export_standard },
  { "cao", N_ ("Cabinet Office road and rail GML"), "honbu-cao.gml", "gml", 0,
    honbu_export_standard },
  { "applic", N_ ("APPLIC messages"), "honbu-applic.xml", NULL, 0, honbu_export_standard },
  { "ttl", N_ ("RDF as Turtle, for open data"), "honbu.ttl", "turtle", HONBU_EXPORT_ONE_PASS,
    honbu_export_rdf },
  { "nt", N_ ("RDF as N-Triples"), "honbu.nt", NULL, HONBU_EXPORT_ONE_PASS, honbu_export_rdf },
  { "rdf", N_ ("RDF as XML"), "honbu.rdf", NULL, HONBU_EXPORT_ONE_PASS, honbu_export_rdf },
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

static void
show_progress (const HonbuExportOrder *order)
{
  Pace *pace = order->pace;
  double survey = order->format->traits & HONBU_EXPORT_ONE_PASS ? 0 : SURVEY_SHARE;
  guint written = MIN (pace->report->written, pace->total);

  pace->n_visits++;
  double work = survey * MIN (pace->n_visits - MIN (written, pace->n_visits), pace->total)
                + (1 - survey) * written;

  honbu_meter_set (order->meter,
                   (HonbuMeterReading){ written, pace->total, work / MAX (pace->total, 1) });
}

static gboolean
visit_cb (const HonbuRecord *record, gpointer user_data)
{
  Visitor *self = user_data;

  show_progress (self->order);
  return !g_cancellable_set_error_if_cancelled (self->order->cancellable, &self->error)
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
  Visitor visitor = { func, user_data, order };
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

gboolean
honbu_export_commit (const HonbuExportOrder *order, HonbuReplacement *file, GError **error)
{
  return !g_cancellable_set_error_if_cancelled (order->cancellable, error)
         && honbu_replacement_commit (file, error);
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

typedef struct
{
  const HonbuClass *klass; /* the last that was met */
  gboolean may_be_personal;
  GArray *seqs;
  guint total;
} Census;

static gboolean
take_census_cb (const HonbuPin *pin, gpointer user_data)
{
  Census *census = user_data;

  if (pin->klass != census->klass)
    census->may_be_personal = pin->klass->personal || honbu_class_has_personal_fields (pin->klass);
  census->klass = pin->klass;
  census->total++;
  if (census->may_be_personal)
    g_array_append_val (census->seqs, pin->seq);
  return TRUE;
}

/* Counts the records too. Only those of classes that can hold personal data are read. */
static gboolean
note_personal_data (HonbuStore *store,
                    const HonbuFilter *filter,
                    GPtrArray *notes,
                    guint *total,
                    GError **error)
{
  g_autoptr (GArray) seqs = g_array_new (FALSE, FALSE, sizeof (gint64));
  Census census = { .seqs = seqs };
  HonbuFilter everything = *filter;
  guint count = 0;

  everything.impersonal = FALSE;
  if (!honbu_store_each_pin (store, &everything, take_census_cb, &census, error)
      || !honbu_store_each_record_of (store, &everything, seqs, count_personal_cb, &count, error))
    return FALSE;

  *total = census.total;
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
  Pace pace = { report };
  HonbuExportOrder paced = *order;

  paced.pace = &pace;
  *report = (HonbuExportReport){ .notes = g_ptr_array_new_with_free_func (g_free),
                                 .remarks = g_tree_new_full (compare_remarks, NULL, g_free, NULL) };
  if ((holds_records
       && !note_personal_data (store, &order->filter, report->notes, &pace.total, error))
      || !order->format->write (store, &paced, report, error))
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
