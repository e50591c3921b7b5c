/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-ods.h"

#include "formats/honbu-sheet.h"
#include "formats/honbu-xml-stream.h"
#include "model/honbu-file.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

#define MEDIA_TYPE "application/vnd.oasis.opendocument.spreadsheet"
#define MEDIA_TYPE_MAX_BYTES 100

typedef struct
{
  HonbuSink *sink;
  GHashTable *hidden; /* the names of the styles of hidden sheets */
  HonbuSheet *sheet;
  guint row;
} Workbook;

/* The parser bounds the nesting. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
append_text (GString *text, const xmlNode *parent)
{
  for (const xmlNode *node = parent->children; node != NULL; node = node->next)
    if (node->type == XML_TEXT_NODE)
      g_string_append (text, (const char *) node->content);
    else if (honbu_xml_is (node, "s|tab|line-break"))
      g_string_append_c (text, honbu_xml_is (node, "line-break") ? '\n' : ' ');
    else if (node->type == XML_ELEMENT_NODE && !honbu_xml_is (node, "ruby-text"))
      append_text (text, node);
}

/* A number or a date as it is stored, not as it is shown. */
static char *
read_cell (const xmlNode *cell)
{
  static const char *const attributes[] = { "value", "date-value", "boolean-value" };

  for (gsize i = 0; i < G_N_ELEMENTS (attributes); i++)
    {
      char *value = honbu_xml_get_attribute (cell, attributes[i]);

      if (value != NULL)
        return value;
    }

  g_autoptr (GString) text = g_string_new (NULL);

  for (const xmlNode *paragraph = honbu_xml_find (cell, "p"); paragraph != NULL;
       paragraph = honbu_xml_find_next (paragraph))
    {
      append_text (text, paragraph);
      g_string_append_c (text, '\n');
    }
  return honbu_text_clean (text->str);
}

static guint
count_repeats (const xmlNode *element, const char *attribute, guint limit)
{
  guint count = honbu_xml_get_count (element, attribute, 1);

  return CLAMP (count, 1, limit + 1);
}

static gboolean
row_cb (const xmlNode *row, gpointer user_data, GError **error)
{
  Workbook *self = user_data;
  guint n_rows = count_repeats (row, "number-rows-repeated", HONBU_SHEET_MAX_ROWS);
  guint column = 0;

  for (const xmlNode *cell = honbu_xml_get_first (row); self->sheet != NULL && cell != NULL;
       cell = honbu_xml_get_next (cell))
    {
      guint n_columns = count_repeats (cell, "number-columns-repeated", HONBU_RECORD_MAX_VALUES);
      guint span = count_repeats (cell, "number-rows-spanned", HONBU_SHEET_MAX_ROWS);
      g_autofree char *text = honbu_xml_is (cell, "table-cell") ? read_cell (cell) : NULL;

      for (guint i = 0; text != NULL && i < n_rows * n_columns; i++)
        if (!honbu_sheet_set (self->sheet,
                              (HonbuCell){ self->row + i / n_columns, column + i % n_columns },
                              text, error))
          return FALSE;

      honbu_sheet_merge (self->sheet, (HonbuCell){ self->row, column }, self->row + span - 1);
      column = MIN (column + n_columns, HONBU_RECORD_MAX_VALUES);
    }
  self->row = MIN (self->row + n_rows, HONBU_SHEET_MAX_ROWS);
  return TRUE;
}

static gboolean
style_cb (const xmlNode *style, gpointer user_data, GError **error)
{
  g_autofree char *name = honbu_xml_get_attribute (style, "name");
  g_autofree char *display = honbu_xml_get_attribute (honbu_xml_find (style, "table-properties"),
                                                      "display");

  if (name != NULL && g_strcmp0 (display, "false") == 0)
    g_hash_table_add (((Workbook *) user_data)->hidden, g_steal_pointer (&name));
  return TRUE;
}

static gboolean
send_sheet (Workbook *self, GError **error)
{
  g_autoptr (HonbuSheet) sheet = g_steal_pointer (&self->sheet);

  return sheet == NULL || honbu_sheet_send (sheet, self->sink, error);
}

static gboolean
table_cb (const xmlNode *table, gpointer user_data, GError **error)
{
  Workbook *self = user_data;
  g_autofree char *name = honbu_xml_get_attribute (table, "name");
  g_autofree char *style = honbu_xml_get_attribute (table, "style-name");

  if (!send_sheet (self, error))
    return FALSE;

  self->sheet = honbu_sheet_new (name,
                                 style != NULL && g_hash_table_contains (self->hidden, style));
  self->row = 0;
  return TRUE;
}

gboolean
honbu_ods_is_in (const HonbuArchive *archive)
{
  g_autofree char *content = honbu_archive_find (archive, "content.xml");
  g_autofree char *path = content != NULL ? honbu_archive_find (archive, "mimetype") : NULL;
  g_autoptr (GBytes) type = path != NULL ? honbu_file_read (path, MEDIA_TYPE_MAX_BYTES, NULL)
                                         : NULL;

  return type != NULL && g_str_has_prefix (g_bytes_get_data (type, NULL), MEDIA_TYPE);
}

gboolean
honbu_ods_read (const HonbuArchive *archive, HonbuSink *sink, GError **error)
{
  static const HonbuXmlHandler handlers[] = { { "style", TRUE, style_cb },
                                              { "table", FALSE, table_cb },
                                              { "table-row", TRUE, row_cb },
                                              { NULL } };
  g_autofree char *path = honbu_archive_find (archive, "content.xml");
  g_autoptr (GHashTable) hidden = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Workbook self = { sink, hidden };

  sink->origin.format = "OpenDocument";

  gboolean done = honbu_xml_stream (path, handlers, &self, error) && send_sheet (&self, error);

  g_clear_pointer (&self.sheet, honbu_sheet_free);
  return done;
}
