/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xlsx.h"

#include <glib/gi18n.h>

#include "formats/honbu-excel-styles.h"
#include "formats/honbu-sheet.h"
#include "formats/honbu-xml-stream.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define WORKBOOK "xl/workbook.xml"

typedef struct
{
  const HonbuArchive *archive;
  HonbuSink *sink;
  GHashTable *parts;  /* a relationship's id → the member that it names */
  GPtrArray *strings; /* shared by all sheets */
  HonbuExcelStyles styles;
  HonbuSheet *sheet;
  guint n_rows;
} Workbook;

static void
workbook_clear (Workbook *self)
{
  g_hash_table_unref (self->parts);
  g_ptr_array_unref (self->strings);
  honbu_excel_styles_clear (&self->styles);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Workbook, workbook_clear)

static gboolean
fail_damaged (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("It is cut short or damaged, or is not a %s file"), "Excel");
}

static gboolean
read_part (Workbook *self,
           const char *name,
           gboolean required,
           const HonbuXmlHandler *handlers,
           GError **error)
{
  g_autofree char *path = name != NULL ? honbu_archive_find (self->archive, name) : NULL;

  return path != NULL ? honbu_xml_stream (path, handlers, self, error)
                      : !required || fail_damaged (error);
}

/* Excel writes a character that XML cannot hold as _x000D_. */
static void
append_unescaped (GString *text, const xmlNode *element)
{
  xmlChar *content = xmlNodeGetContent (element);

  for (const char *p = (const char *) content; p != NULL && *p != '\0'; p++)
    if (g_str_has_prefix (p, "_x00") && g_ascii_isxdigit (p[4]) && g_ascii_isxdigit (p[5])
        && p[6] == '_')
      {
        gunichar character = (gunichar) g_ascii_strtoull (p + 4, NULL, 16);

        g_string_append_unichar (text, character != 0 ? character : ' ');
        p += 6;
      }
    else
      g_string_append_c (text, *p);
  xmlFree (content);
}

/* The text and its runs, but not the furigana in <rPh>. */
static char *
read_string (const xmlNode *parent)
{
  GString *text = g_string_new (NULL);

  append_unescaped (text, honbu_xml_find (parent, "t"));
  for (const xmlNode *run = honbu_xml_find (parent, "r"); run != NULL;
       run = honbu_xml_find_next (run))
    append_unescaped (text, honbu_xml_find (run, "t"));
  return g_string_free (text, FALSE);
}

static gboolean
relationship_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  Workbook *self = user_data;
  g_autofree char *id = honbu_xml_get_attribute (element, "Id");
  g_autofree char *target = honbu_xml_get_attribute (element, "Target");

  if (id != NULL && target != NULL)
    {
      g_autofree char *absolute = g_canonicalize_filename (target, "/xl");

      g_hash_table_insert (self->parts, g_steal_pointer (&id), g_strdup (absolute + 1));
    }
  return TRUE;
}

static gboolean
string_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  g_ptr_array_add (((Workbook *) user_data)->strings, read_string (element));
  return TRUE;
}

static gboolean
format_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  g_autofree char *code = honbu_xml_get_attribute (element, "formatCode");

  honbu_excel_styles_add_format (&((Workbook *) user_data)->styles,
                                 honbu_xml_get_count (element, "numFmtId", 0), code);
  return TRUE;
}

static gboolean
styles_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  for (const xmlNode *style = honbu_xml_find (element, "xf"); style != NULL;
       style = honbu_xml_find_next (style))
    honbu_excel_styles_add (&((Workbook *) user_data)->styles,
                            honbu_xml_get_count (style, "numFmtId", 0));
  return TRUE;
}

static char *
read_number (const Workbook *self, const xmlNode *cell, const char *stored)
{
  char *end = NULL;
  double number = g_ascii_strtod (stored, &end);

  return *end == '\0'
             ? honbu_excel_styles_write (&self->styles, honbu_xml_get_count (cell, "s", 0), number)
             : g_strdup (stored);
}

static gboolean
read_cell (const Workbook *self, const xmlNode *element, HonbuCell cell, GError **error)
{
  g_autofree char *type = honbu_xml_get_attribute (element, "t");
  g_autofree char *stored = honbu_xml_get_text (element, "v");
  g_autofree char *text = NULL;
  guint64 index = 0;

  if (g_strcmp0 (type, "inlineStr") == 0)
    text = read_string (honbu_xml_find (element, "is"));
  else if (stored == NULL)
    return TRUE;
  else if (type == NULL || g_str_equal (type, "n"))
    text = read_number (self, element, stored);
  else if (g_str_equal (type, "b"))
    text = g_strdup (*stored == '1' ? "true" : "false");
  else if (!g_str_equal (type, "s"))
    text = g_steal_pointer (&stored);
  else if (g_ascii_string_to_unsigned (stored, 10, 0, G_MAXUINT, &index, NULL)
           && index < self->strings->len)
    text = g_strdup (self->strings->pdata[index]);
  else
    return fail_damaged (error);
  return honbu_sheet_set (self->sheet, cell, text, error);
}

/* Reads "AB12", and gives what follows it. Leaves @cell alone if @reference is something else. */
static const char *
parse_reference (const char *reference, HonbuCell *cell)
{
  gsize n_letters = reference != NULL ? strspn (reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") : 0;
  char *end = NULL;
  guint column = 0;

  if (n_letters == 0 || n_letters > strlen ("XFD"))
    return "";
  for (gsize i = 0; i < n_letters; i++)
    column = column * 26 + (guint) (reference[i] - 'A' + 1);

  guint64 row = g_ascii_strtoull (reference + n_letters, &end, 10);

  *cell = (HonbuCell){ (guint) CLAMP (row, 1, HONBU_SHEET_MAX_ROWS + 1) - 1, column - 1 };
  return end;
}

static gboolean
row_cb (const xmlNode *row, gpointer user_data, GError **error)
{
  Workbook *self = user_data;

  self->n_rows = honbu_xml_get_count (row, "r", self->n_rows + 1);

  HonbuCell cell = { self->n_rows - 1, 0 };

  for (const xmlNode *element = honbu_xml_find (row, "c"); element != NULL;
       element = honbu_xml_find_next (element), cell.column++)
    {
      g_autofree char *reference = honbu_xml_get_attribute (element, "r");

      parse_reference (reference, &cell);
      if (!read_cell (self, element, cell, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
merge_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  g_autofree char *range = honbu_xml_get_attribute (element, "ref");
  HonbuCell first = { 0 };
  HonbuCell last = { 0 };
  const char *rest = parse_reference (range, &first);

  parse_reference (*rest == ':' ? rest + 1 : NULL, &last);
  honbu_sheet_merge (((Workbook *) user_data)->sheet, first, last.row);
  return TRUE;
}

static gboolean
sheet_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  static const HonbuXmlHandler handlers[] = { { "row", TRUE, row_cb },
                                              { "mergeCell", FALSE, merge_cb },
                                              { NULL } };
  Workbook *self = user_data;
  g_autofree char *name = honbu_xml_get_attribute (element, "name");
  g_autofree char *state = honbu_xml_get_attribute (element, "state");
  g_autofree char *id = honbu_xml_get_attribute (element, "id");
  g_autoptr (HonbuSheet) sheet = honbu_sheet_new (name,
                                                  state != NULL && !g_str_equal (state, "visible"));

  self->sheet = sheet;
  self->n_rows = 0;
  return read_part (self, id != NULL ? g_hash_table_lookup (self->parts, id) : NULL, TRUE, handlers,
                    error)
         && honbu_sheet_send (sheet, self->sink, error);
}

static gboolean
properties_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  g_autofree char *from_1904 = honbu_xml_get_attribute (element, "date1904");

  if (from_1904 != NULL && strchr ("1t", *from_1904) != NULL)
    ((Workbook *) user_data)->styles.from_1904 = TRUE;
  return TRUE;
}

gboolean
honbu_xlsx_is_in (const HonbuArchive *archive)
{
  g_autofree char *path = honbu_archive_find (archive, WORKBOOK);

  return path != NULL;
}

gboolean
honbu_xlsx_read (const HonbuArchive *archive, HonbuSink *sink, GError **error)
{
  static const HonbuXmlHandler parts[] = { { "Relationship", FALSE, relationship_cb }, { NULL } };
  static const HonbuXmlHandler strings[] = { { "si", TRUE, string_cb }, { NULL } };
  static const HonbuXmlHandler styles[] = { { "numFmt", FALSE, format_cb },
                                            { "cellXfs", TRUE, styles_cb },
                                            { NULL } };
  static const HonbuXmlHandler sheets[] = { { "workbookPr", FALSE, properties_cb },
                                            { "sheet", FALSE, sheet_cb },
                                            { NULL } };
  g_auto (Workbook) self = {
    .archive = archive,
    .sink = sink,
    .parts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
    .strings = g_ptr_array_new_with_free_func (g_free),
  };

  honbu_excel_styles_init (&self.styles);
  sink->origin.format = "Excel";
  return read_part (&self, "xl/_rels/workbook.xml.rels", TRUE, parts, error)
         && read_part (&self, "xl/sharedStrings.xml", FALSE, strings, error)
         && read_part (&self, "xl/styles.xml", FALSE, styles, error)
         && read_part (&self, WORKBOOK, TRUE, sheets, error);
}
