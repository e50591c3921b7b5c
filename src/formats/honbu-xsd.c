/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xsd.h"

#include "formats/honbu-applic-query.h"

#define ANY_ATTRIBUTE "<xs:anyAttribute processContents=\"skip\"/>"

typedef struct
{
  GString *xsd;
  HonbuEncoding encoding;
  gboolean lenient; /* no item is required */
} Writer;

G_GNUC_PRINTF (3, 4)
static void
add_line (Writer *self, guint depth, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);

  g_autofree char *line = g_markup_vprintf_escaped (format, arguments);

  va_end (arguments);
  g_string_append_printf (self->xsd, "%*s%s\n", (int) depth * 2, "", line);
}

static void
write_simple_type (Writer *self, const HonbuField *field, guint depth)
{
  static const char *const bases[HONBU_N_FIELD_TYPES] = {
    [HONBU_FIELD_TEXT] = "string",     [HONBU_FIELD_INTEGER] = "integer",
    [HONBU_FIELD_BOOLEAN] = "boolean", [HONBU_FIELD_TIME] = "dateTime",
    [HONBU_FIELD_CODE] = "token",      [HONBU_FIELD_NUMBER] = "double",
    [HONBU_FIELD_DATE] = "date",       [HONBU_FIELD_CLOCK] = "time",
  };
  gboolean numeric = field->type == HONBU_FIELD_INTEGER || field->type == HONBU_FIELD_NUMBER;

  add_line (self, depth, "<xs:simpleType><xs:restriction base=\"xs:%s\">", bases[field->type]);
  for (guint i = 0; field->codes != NULL && i < field->codes->len; i++)
    add_line (self, depth + 1, "<xs:enumeration value=\"%s\"/>",
              ((const HonbuCode *) field->codes->pdata[i])->value);

  if (field->length > 0 && field->type == HONBU_FIELD_TEXT)
    add_line (self, depth + 1, "<xs:maxLength value=\"%u\"/>", field->length);
  if (field->length > 0 && field->type == HONBU_FIELD_INTEGER)
    add_line (self, depth + 1, "<xs:totalDigits value=\"%u\"/>", field->length);
  if (numeric && field->minimum != G_MININT64)
    add_line (self, depth + 1, "<xs:minInclusive value=\"%" G_GINT64_FORMAT "\"/>", field->minimum);
  if (numeric && field->maximum != G_MAXINT64)
    add_line (self, depth + 1, "<xs:maxInclusive value=\"%" G_GINT64_FORMAT "\"/>", field->maximum);
  add_line (self, depth, "</xs:restriction></xs:simpleType>");
}

static gboolean
has_twin (const GPtrArray *fields, const HonbuField *field)
{
  for (guint i = 0; i < fields->len; i++)
    if (fields->pdata[i] != field
        && ((const HonbuField *) fields->pdata[i])->tags[0] == field->tags[0])
      return TRUE;
  return FALSE;
}

/* XML Schema wants one type for all the elements of a name in a sequence. */
static const char *
get_named_type (const Writer *self, const GPtrArray *fields, const HonbuField *field)
{
  gboolean borrowed_time = self->encoding != HONBU_ENCODING_MESSAGES
                           && (field->type == HONBU_FIELD_TIME || honbu_standard_is_period (field));

  if (field->type == HONBU_FIELD_REFERENCE || borrowed_time)
    return "Unchecked";
  if (field->again_after != NULL)
    return field->own_name;
  return has_twin (fields, field) ? "xs:string" : NULL;
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
write_fields (Writer *self, const GPtrArray *fields, guint depth)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (fields, i);
      const HonbuField *repeat = i > 0 ? honbu_standard_find_repeat (fields, fields->pdata[i - 1])
                                       : NULL;
      const char *type = get_named_type (self, fields, field);
      int least = field->mandatory && !self->lenient ? 1 : 0;
      g_autofree char *most = field->max_occurs == HONBU_FIELD_UNBOUNDED
                                  ? g_strdup ("unbounded")
                                  : g_strdup_printf ("%u", field->max_occurs);

      /* Optional, since the class tables have it once. */
      if (repeat != NULL)
        add_line (self, depth, "<xs:element name=\"%s\" minOccurs=\"0\" type=\"%s\"/>",
                  repeat->tags[0], get_named_type (self, fields, repeat));

      if (type != NULL)
        {
          add_line (self, depth,
                    "<xs:element name=\"%s\" minOccurs=\"%d\" maxOccurs=\"%s\" type=\"%s\"/>",
                    field->tags[0], least, most, type);
          continue;
        }

      add_line (self, depth, "<xs:element name=\"%s\" minOccurs=\"%d\" maxOccurs=\"%s\">",
                field->tags[0], least, most);
      if (field->members == NULL)
        write_simple_type (self, field, depth + 1);
      else
        {
          add_line (self, depth + 1, "<xs:complexType><xs:sequence>");
          write_fields (self, field->members, depth + 2);
          add_line (self, depth + 1, "</xs:sequence></xs:complexType>");
        }
      add_line (self, depth, "</xs:element>");
    }
}

/* The types of the groups that stand twice in a class. */
static void
write_repeated_types (Writer *self, const GPtrArray *classes)
{
  g_autoptr (GHashTable) written = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < classes->len; i++)
    {
      const GPtrArray *fields = ((const HonbuClass *) classes->pdata[i])->outline;

      for (guint f = 0; f < fields->len; f++)
        {
          const HonbuField *field = g_ptr_array_index (fields, f);

          if (field->again_after == NULL || !g_hash_table_add (written, (gpointer) field->own_name))
            continue;
          add_line (self, 1, "<xs:complexType name=\"%s\"><xs:sequence>", field->own_name);
          write_fields (self, field->members, 2);
          add_line (self, 1, "</xs:sequence></xs:complexType>");
        }
    }
}

static void
open_message (Writer *self, const HonbuClass *kind, const char *suffix, gboolean is_request)
{
  add_line (self, 1, "<xs:element name=\"%s%s\"><xs:complexType><xs:sequence>", kind->tags[0],
            suffix);
  if (is_request)
    add_line (self, 2, "<xs:element name=\"" HONBU_APPLIC_UNIT "\" type=\"xs:token\"/>");
}

static void
close_message (Writer *self)
{
  add_line (self, 1, "</xs:sequence></xs:complexType></xs:element>");
}

static void
write_messages (Writer *self, const HonbuClass *kind)
{
  g_autoptr (GArray) filters = honbu_applic_list_filters (kind);

  open_message (self, kind, HONBU_APPLIC_MESSAGE_SUFFIX, TRUE);
  add_line (self, 2, "<xs:element ref=\"%s\" maxOccurs=\"unbounded\"/>", kind->tags[0]);
  close_message (self);

  open_message (self, kind, HONBU_APPLIC_RECEIPT_SUFFIX, FALSE);
  add_line (self, 2, "<xs:element name=\"" HONBU_APPLIC_OUTCOME "\" type=\"xs:token\"/>");
  add_line (self, 2,
            "<xs:element name=\"" HONBU_APPLIC_OUTCOME_TEXT
            "\" minOccurs=\"0\" type=\"xs:string\"/>");
  add_line (self, 2, "<xs:element name=\"" HONBU_APPLIC_RECEIVED "\" type=\"xs:dateTime\"/>");
  close_message (self);

  open_message (self, kind, HONBU_APPLIC_QUERY_SUFFIX, TRUE);
  for (guint i = 0; i < filters->len; i++)
    {
      const HonbuApplicFilter *filter = &g_array_index (filters, HonbuApplicFilter, i);

      add_line (self, 2, "<xs:element name=\"%s\" minOccurs=\"0\">", filter->name);
      write_simple_type (
          self, filter->field != NULL ? filter->field : &(HonbuField){ .type = HONBU_FIELD_TEXT },
          3);
      add_line (self, 2, "</xs:element>");
    }
  close_message (self);

  open_message (self, kind, HONBU_APPLIC_RESULT_SUFFIX, FALSE);
  add_line (self, 2, "<xs:element ref=\"%s\" minOccurs=\"0\" maxOccurs=\"unbounded\"/>",
            kind->tags[0]);
  close_message (self);
}

static void
write_class (Writer *self, const HonbuClass *klass)
{
  add_line (self, 1, "<xs:element name=\"%s\"><xs:complexType><xs:sequence>", klass->tags[0]);
  if (self->encoding == HONBU_ENCODING_GML)
    add_line (self, 2,
              "<xs:any namespace=\"" HONBU_NS_GML
              "\" processContents=\"skip\" minOccurs=\"0\" maxOccurs=\"unbounded\"/>");
  if (klass->geometry_tag != NULL)
    add_line (self, 2, "<xs:element name=\"%s\" type=\"Unchecked\"/>", klass->geometry_tag);

  write_fields (self, klass->outline, 2);
  add_line (self, 2,
            "<xs:any namespace=\"" HONBU_NS_RECORD "\" processContents=\"skip\" minOccurs=\"0\"/>");
  add_line (self, 1, "</xs:sequence>" ANY_ATTRIBUTE "</xs:complexType></xs:element>");
  if (self->encoding == HONBU_ENCODING_MESSAGES)
    write_messages (self, klass);
}

static void
write_heading (Writer *self)
{
  static const char *const heading[] = { "validTime", "name", "type", "area" };

  for (gsize i = 0; self->encoding == HONBU_ENCODING_JPGIS && i < G_N_ELEMENTS (heading); i++)
    add_line (self, 2, "<xs:element name=\"%s\" type=\"Unchecked\"/>", heading[i]);
}

static void
write_root (Writer *self, const char *root, const GPtrArray *classes)
{
  add_line (self, 1, "<xs:element name=\"%s\"><xs:complexType><xs:sequence>", root);
  write_heading (self);
  add_line (self, 1, "<xs:choice minOccurs=\"0\" maxOccurs=\"unbounded\">");

  /* The specification's schema, read to the letter, has the heading again before each record. */
  write_heading (self);
  for (guint i = 0; i < classes->len; i++)
    add_line (self, 2, "<xs:element ref=\"%s%s\"/>",
              ((const HonbuClass *) classes->pdata[i])->tags[0],
              self->encoding == HONBU_ENCODING_MESSAGES ? HONBU_APPLIC_MESSAGE_SUFFIX : "");
  add_line (self, 2,
            "<xs:any namespace=\"" HONBU_NS_GML " " HONBU_NS_JPGIS "\" processContents=\"skip\"/>");
  add_line (self, 1, "</xs:choice></xs:sequence>" ANY_ATTRIBUTE "</xs:complexType></xs:element>");
}

static char *
generate (const HonbuDictionary *dictionary, gboolean for_wsdl)
{
  const HonbuStandard *standard = honbu_standard_find (dictionary->prefix);
  const GPtrArray *all = honbu_dictionary_get_classes ();
  g_autoptr (GPtrArray) classes = g_ptr_array_new ();
  Writer writer = { g_string_new (for_wsdl ? "" : "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"),
                    standard != NULL ? standard->encoding : HONBU_ENCODING_JPGIS, for_wsdl };

  for (guint i = 0; i < all->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (all, i);

      if (klass->dictionary == dictionary && !klass->abstract && !klass->internal)
        g_ptr_array_add (classes, (gpointer) klass);
    }

  add_line (&writer, 0,
            "<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\" xmlns=\"%s\""
            " targetNamespace=\"%s\" elementFormDefault=\"qualified\">",
            dictionary->xml_namespace, dictionary->xml_namespace);
  add_line (&writer, 1, "<xs:complexType name=\"Unchecked\" mixed=\"true\">");
  add_line (
      &writer, 2,
      "<xs:sequence><xs:any processContents=\"skip\" minOccurs=\"0\" maxOccurs=\"unbounded\"/></xs:sequence>");
  add_line (&writer, 2, ANY_ATTRIBUTE);
  add_line (&writer, 1, "</xs:complexType>");
  write_repeated_types (&writer, classes);
  if (!for_wsdl)
    write_root (&writer, standard != NULL ? standard->root : "Dataset", classes);
  for (guint i = 0; i < classes->len; i++)
    write_class (&writer, g_ptr_array_index (classes, i));
  g_string_append (writer.xsd, "</xs:schema>");
  return g_string_free (writer.xsd, FALSE);
}

char *
honbu_xsd_generate (const HonbuDictionary *dictionary)
{
  return generate (dictionary, FALSE);
}

char *
honbu_xsd_generate_interfaces (void)
{
  return generate (honbu_standard_get_dictionary (honbu_standard_find ("applic")), TRUE);
}
