/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xlsx.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-sheet.h"
#include "formats/honbu-xml-stream.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define WORKBOOK "xl/workbook.xml"
#define SECONDS_IN_DAY 86400
#define LAST_SERIAL 2958465 /* 9999-12-31 */

/* The serial number of 1970-01-01 in the two date systems. */
#define EPOCH_1900 25569
#define EPOCH_1904 24107

typedef struct
{
  const HonbuArchive *archive;
  HonbuSink *sink;
  GHashTable *parts;  /* a relationship's id → the member that it names */
  GPtrArray *strings; /* shared by all sheets */
  GHashTable
      *formats; /* the id of one of the workbook's number formats → whether it shows a time */
  GByteArray *styles; /* whether each shows a time */
  gint64 epoch;
  HonbuSheet *sheet;
  guint n_rows;
} Workbook;

static void
workbook_clear (Workbook *self)
{
  g_hash_table_unref (self->parts);
  g_ptr_array_unref (self->strings);
  g_hash_table_unref (self->formats);
  g_byte_array_unref (self->styles);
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

  /* A letter of a date or an era, outside quotes and brackets. */
  gboolean is_time = code != NULL
                     && g_regex_match_simple ("^(\"[^\"]*+\"|\\[[^]]*+]|[\\\\_*].|[^\"[])*?[ydhs]",
                                              code, G_REGEX_CASELESS, 0);

  g_hash_table_insert (((Workbook *) user_data)->formats,
                       GUINT_TO_POINTER (honbu_xml_get_count (element, "numFmtId", 0)),
                       GINT_TO_POINTER (is_time));
  return TRUE;
}

/* 27 to 36 and 50 to 58 are the dates of Japanese Excel. */
static gboolean
is_built_in_time (guint id)
{
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47)
         || (id >= 50 && id <= 58);
}

static gboolean
styles_cb (const xmlNode *element, gpointer user_data, GError **error)
{
  Workbook *self = user_data;

  for (const xmlNode *style = honbu_xml_find (element, "xf"); style != NULL;
       style = honbu_xml_find_next (style))
    {
      guint id = honbu_xml_get_count (style, "numFmtId", 0);
      gpointer own = NULL;
      guint8 is_time = g_hash_table_lookup_extended (self->formats, GUINT_TO_POINTER (id), NULL,
                                                     &own)
                           ? own != NULL
                           : is_built_in_time (id);

      g_byte_array_append (self->styles, &is_time, 1);
    }
  return TRUE;
}

static char *
write_time (const Workbook *self, double serial)
{
  gint64 seconds = llround (serial * SECONDS_IN_DAY);
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_utc (seconds
                                                              - self->epoch * SECONDS_IN_DAY);

  if (seconds < SECONDS_IN_DAY)
    return g_date_time_format (time, "%R");
  return g_date_time_format (time, seconds % SECONDS_IN_DAY == 0 ? "%F" : "%F %T");
}

/* To the 15 digits that Excel shows, not the 17 that it stores. */
static char *
read_number (const Workbook *self, const xmlNode *cell, const char *stored)
{
  guint style = honbu_xml_get_count (cell, "s", 0);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  char *end = NULL;
  double number = g_ascii_strtod (stored, &end);

  if (*end != '\0')
    return g_strdup (stored);
  if (style < self->styles->len && self->styles->data[style] && number >= 0
      && number < LAST_SERIAL - EPOCH_1900)
    return write_time (self, number);
  return g_strdup (g_ascii_formatd (buffer, sizeof buffer, "%.15g", number));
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
    ((Workbook *) user_data)->epoch = EPOCH_1904;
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
    .formats = g_hash_table_new (NULL, NULL),
    .styles = g_byte_array_new (),
    .epoch = EPOCH_1900,
  };

  sink->origin.format = "Excel";
  return read_part (&self, "xl/_rels/workbook.xml.rels", TRUE, parts, error)
         && read_part (&self, "xl/sharedStrings.xml", FALSE, strings, error)
         && read_part (&self, "xl/styles.xml", FALSE, styles, error)
         && read_part (&self, WORKBOOK, TRUE, sheets, error);
}
