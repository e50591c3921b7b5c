/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "export/honbu-table.h"
#include "model/honbu-describe.h"
#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"
#include "model/honbu-replacement.h"
#include "model/honbu-xml.h"

/* A folder for each theme, in the legend's colours. It links to no picture, so it works offline. */

#define OPAQUE 0xFF
#define SEE_THROUGH 0x66

typedef struct
{
  const HonbuTable *table;
  HonbuExportReport *report;
  GOutputStream *stream;
  GString *xml;
} Writer;

static gboolean
flush (const Writer *self, GError **error)
{
  gboolean written = g_output_stream_write_all (self->stream, self->xml->str, self->xml->len, NULL,
                                                NULL, error);

  g_string_truncate (self->xml, 0);
  return written;
}

/* KML has its channels in the order alpha, blue, green, red. */
static guint32
to_kml_colour (guint32 colour, guint32 alpha)
{
  return GUINT32_SWAP_LE_BE (colour << 8 | alpha);
}

static void
add_styles (GString *xml, const HonbuTheme *theme)
{
  for (const HonbuStyle *style = theme->styles; style < theme->styles + theme->n_styles; style++)
    g_string_append_printf (
        xml,
        "<Style id=\"%s-%u\"><IconStyle><color>%08x</color></IconStyle>"
        "<LineStyle><color>%08x</color><width>3</width></LineStyle>"
        "<PolyStyle><color>%08x</color></PolyStyle></Style>\n",
        theme->name, (guint) (style - theme->styles), to_kml_colour (style->colour, OPAQUE),
        to_kml_colour (style->colour, OPAQUE), to_kml_colour (style->colour, SEE_THROUGH));
}

static void
add_data (GString *xml,
          const HonbuTableColumn *column,
          const HonbuTableCell *cell,
          const HonbuClass *klass)
{
  const HonbuField *field = honbu_class_find_field (klass, column->name);
  g_autofree char *name = g_markup_escape_text (column->name, -1);
  g_autofree char *time = cell->type == HONBU_FIELD_TIME
                              ? honbu_time_to_jst (honbu_time_parse (cell->text, HONBU_TIME_NONE))
                              : NULL;

  g_string_append_printf (xml, "<Data name=\"%s\">", name);
  honbu_xml_add_text (xml, "displayName", field != NULL ? field->label : NULL);
  honbu_xml_add_text (xml, "value", time != NULL ? time : cell->text);
  honbu_xml_close (xml, "Data");
}

static gboolean
write_placemark_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  const Writer *self = user_data;
  const HonbuTheme *theme = record->klass->theme;
  g_autoptr (GArray) row = honbu_table_read_row (self->table, record);
  g_autofree char *title = honbu_describe_title (record);
  GString *xml = self->xml;

  honbu_xml_open (xml, "Placemark");
  honbu_xml_add_text (xml, "name", title);
  g_string_append_printf (xml, "<styleUrl>#%s-%u</styleUrl><ExtendedData>", theme->name,
                          (guint) (honbu_record_get_style (record) - theme->styles));
  for (guint i = 0; i < row->len; i++)
    if (g_array_index (row, HonbuTableCell, i).text != NULL)
      add_data (xml, self->table->columns->pdata[i], &g_array_index (row, HonbuTableCell, i),
                record->klass);
  honbu_xml_close (xml, "ExtendedData");

  if (record->geometry != NULL)
    {
      g_autoptr (HonbuOgrGeometry) ogr = honbu_geometry_to_ogr (record->geometry);
      char *shape = OGR_G_ExportToKML (ogr, NULL);

      g_string_append (xml, shape != NULL ? shape : "");
      CPLFree (shape);
    }

  g_string_append (xml, "</Placemark>\n");
  self->report->written++;
  return flush (self, error);
}

gboolean
honbu_export_kml (HonbuStore *store,
                  const HonbuExportOrder *order,
                  HonbuExportReport *report,
                  GError **error)
{
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);
  g_autoptr (GPtrArray) tables = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_table_free);
  g_autoptr (GString) xml = g_string_new (
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>");

  if (file == NULL || honbu_replacement_open (file, error) == NULL)
    return FALSE;

  honbu_xml_add_text (xml, "name", order->filter.training ? _("DRILL") : "Honbu");
  for (guint i = 0; i < honbu_theme_count (); i++)
    {
      HonbuTable *table = honbu_table_new (store, order, honbu_theme_get (i), FALSE, error);

      if (table == NULL)
        return FALSE;
      g_ptr_array_add (tables, table);
      if (table->n_rows > 0)
        add_styles (xml, honbu_theme_get (i));
    }

  Writer self = { NULL, report, file->stream, xml };

  for (guint i = 0; i < tables->len; i++)
    {
      self.table = tables->pdata[i];
      if (self.table->n_rows == 0)
        continue;

      honbu_xml_open (xml, "Folder");
      honbu_xml_add_text (xml, "name", honbu_theme_get (i)->label);
      if (!honbu_export_each (store, order, honbu_theme_get (i), write_placemark_cb, &self, error))
        return FALSE;
      honbu_xml_close (xml, "Folder");
    }

  g_string_append (xml, "</Document></kml>\n");
  return flush (&self, error) && honbu_export_commit (order, file, error);
}
