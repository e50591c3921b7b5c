/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-standard-writer.h"

#include "formats/honbu-gml.h"
#include "model/honbu-path.h"
#include "model/honbu-text.h"

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"

/* An MLIT dataset must have an area, which may be given in words. */
#define AREA_UNKNOWN "日本国内"

typedef struct HonbuStandardFile
{
  const HonbuStandard *standard;
  GString *xml;
  const char *qualifier;  /* "cao:", or nothing where the namespace is the default */
  const HonbuPrints *ids; /* of the records in the file */
  const HonbuRecord *record;
  guint n_times;
  guint depth;            /* of its messages: 0 if the only one is the root */
  const HonbuClass *kind; /* of the message that is open, or NULL */
} Writer;

static void
start_line (Writer *self, guint depth, const char *tag)
{
  g_string_append_printf (self->xml, "\n%*s<%s%s", (int) depth * 2, "", self->qualifier, tag);
}

static void
end_element (Writer *self, const char *tag)
{
  g_string_append_printf (self->xml, "</%s%s>", self->qualifier, tag);
}

static void
end_block (Writer *self, guint depth, const char *tag)
{
  g_string_append_printf (self->xml, "\n%*s", (int) depth * 2, "");
  end_element (self, tag);
}

static void
add_attribute (GString *xml, const char *name, const char *value_or_null)
{
  g_autofree char *escaped = value_or_null != NULL ? g_markup_escape_text (value_or_null, -1)
                                                   : NULL;

  if (escaped != NULL)
    g_string_append_printf (xml, " %s=\"%s\"", name, escaped);
}

static char *
to_jst (const char *value)
{
  return value != NULL ? honbu_time_to_jst (honbu_time_parse (value, HONBU_TIME_NONE)) : NULL;
}

static void
write_instant (Writer *self, const char *value)
{
  g_autofree char *time = to_jst (value);

  if (self->standard->encoding == HONBU_ENCODING_JPGIS)
    g_string_append_printf (
        self->xml, "<jps:TM_Instant><jps:position>%s</jps:position></jps:TM_Instant>", time);
  else if (self->standard->encoding == HONBU_ENCODING_GML)
    g_string_append_printf (
        self->xml,
        "<gml:TimeInstant gml:id=\"time-%u\"><gml:timePosition>%s</gml:timePosition></gml:TimeInstant>",
        ++self->n_times, time);
  else
    g_string_append (self->xml, time);
}

static void
write_period (Writer *self, const char *begin, const char *end)
{
  const char *const values[] = { begin, end };
  const char *const jpgis_tags[] = { "jps:begin", "jps:end" };
  const char *const gml_tags[] = { "gml:beginPosition", "gml:endPosition" };
  gboolean jpgis = self->standard->encoding == HONBU_ENCODING_JPGIS;

  if (jpgis)
    honbu_xml_open (self->xml, "jps:TM_Period");
  else
    g_string_append_printf (self->xml, "<gml:TimePeriod gml:id=\"time-%u\">", ++self->n_times);

  for (gsize i = 0; i < G_N_ELEMENTS (values); i++)
    {
      g_autofree char *time = to_jst (values[i]);

      if (jpgis && time != NULL)
        {
          honbu_xml_open (self->xml, jpgis_tags[i]);
          write_instant (self, values[i]);
          honbu_xml_close (self->xml, jpgis_tags[i]);
        }
      else if (time != NULL)
        honbu_xml_add_text (self->xml, gml_tags[i], time);
      else if (!jpgis)
        g_string_append_printf (self->xml, "<%s indeterminatePosition=\"unknown\"/>", gml_tags[i]);
    }
  honbu_xml_close (self->xml, jpgis ? "jps:TM_Period" : "gml:TimePeriod");
}

static void
write_reference (Writer *self, const char *id)
{
  gboolean here = honbu_prints_has (self->ids, honbu_print_of (id, 0));

  if (self->standard->encoding == HONBU_ENCODING_GML)
    g_string_append_printf (self->xml, " xlink:href=\"%s%s\"/>", here ? "#id-" : "urn:uuid:", id);
  else
    g_string_append_printf (self->xml, here ? " idref=\"id-%s\"/>" : " uuidref=\"%s\"/>", id);
}

static void
write_value (Writer *self, const HonbuField *field, const char *value)
{
  if (value == NULL || field->type == HONBU_FIELD_REFERENCE)
    {
      if (value != NULL)
        write_reference (self, value);
      else
        g_string_append (self->xml, "/>");
      return;
    }

  g_autofree char *escaped = g_markup_escape_text (value, -1);

  g_string_append_c (self->xml, '>');
  if (field->type == HONBU_FIELD_TIME)
    write_instant (self, value);
  else
    g_string_append (self->xml, escaped);
  end_element (self, field->tags[0]);
}

/* Where one tag is used twice, only an empty first element shows that the second is meant. */
static gboolean
has_later_twin (Writer *self, const GPtrArray *fields, guint index, const char *parent)
{
  for (guint i = index + 1; i < fields->len; i++)
    {
      const HonbuField *later = g_ptr_array_index (fields, i);

      if (later->tags[0] == ((const HonbuField *) fields->pdata[index])->tags[0]
          && honbu_path_count_occurrences (self->record, parent, later) > 0)
        return TRUE;
    }
  return FALSE;
}

static void write_fields (Writer *self, const GPtrArray *fields, const char *parent, guint depth);

static void /* NOLINTNEXTLINE(misc-no-recursion) */
write_field (Writer *self, const HonbuField *field, const char *parent, guint least, guint depth)
{
  guint count = MAX (honbu_path_count_occurrences (self->record, parent, field), least);

  for (guint occurrence = 1; occurrence <= count; occurrence++)
    {
      g_autofree char *path = honbu_path_join (parent, field, occurrence);

      start_line (self, depth, field->tags[0]);
      if (field->members == NULL)
        {
          write_value (self, field, honbu_record_get (self->record, path));
          continue;
        }

      g_string_append_c (self->xml, '>');
      if (honbu_standard_is_period (field))
        {
          g_autofree char *begin = honbu_path_join (path, field->members->pdata[0], 1);
          g_autofree char *end = honbu_path_join (path, field->members->pdata[1], 1);

          write_period (self, honbu_record_get (self->record, begin),
                        honbu_record_get (self->record, end));
          end_element (self, field->tags[0]);
          continue;
        }

      write_fields (self, field->members, path, depth + 1);
      end_block (self, depth, field->tags[0]);
    }
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
write_fields (Writer *self, const GPtrArray *fields, const char *parent, guint depth)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (fields, i);
      const HonbuField *repeat = honbu_standard_find_repeat (fields, field);
      gboolean needed = field->always_written || has_later_twin (self, fields, i, parent);

      write_field (self, field, parent, needed ? 1 : 0, depth);
      if (repeat != NULL)
        write_field (self, repeat, parent, 0, depth);
    }
}

static void
write_geometry (Writer *self, const char *qualifier, const char *tag, guint depth)
{
  g_autofree char *id = g_strconcat ("shape-", self->record->id, NULL);

  g_string_append_printf (self->xml, "\n%*s<%s%s>", (int) depth * 2, "", qualifier, tag);
  honbu_gml_write (self->xml, self->record->geometry, id);
  g_string_append_printf (self->xml, "</%s%s>", qualifier, tag);
}

/* What the standard has no place for. */
static void
write_extension (Writer *self, const HonbuStandardEntry *entry, guint depth)
{
  const HonbuRecord *record = entry->restorable ? entry->original : entry->written;
  g_autofree char *updated = honbu_time_to_jst (record->reported);
  char precision[G_ASCII_DTOSTR_BUF_SIZE];
  GString *xml = self->xml;

  g_string_append_printf (xml, "\n%*s<honbu:record", (int) depth * 2, "");
  add_attribute (xml, "id", record->id);
  add_attribute (xml, "class", entry->restorable ? record->klass->name : NULL);
  add_attribute (xml, "from",
                 entry->original != NULL && !entry->restorable ? entry->original->id : NULL);
  add_attribute (xml, "change", entry->change);
  add_attribute (xml, "withheld", entry->withheld ? "true" : NULL);
  add_attribute (xml, "training", record->training ? "true" : NULL);
  add_attribute (xml, "updated", updated);
  add_attribute (xml, "disaster", record->disaster);
  add_attribute (xml, "placement",
                 record->geometry != NULL ? honbu_placement_to_name (record->placement) : NULL);
  add_attribute (xml, "precision",
                 record->precision_m > 0 ? honbu_text_from_number (precision, record->precision_m)
                                         : NULL);
  g_string_append_c (xml, '>');

  if (record->geometry != NULL && self->standard->encoding != HONBU_ENCODING_GML)
    write_geometry (self, "honbu:", "position", depth + 1);

  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      g_autofree char *escaped = g_markup_escape_text (value->text, -1);

      if (!entry->restorable && honbu_class_find_field (record->klass, value->name) != NULL)
        continue;

      g_string_append_printf (xml, "\n%*s<honbu:value", (int) depth * 2 + 2, "");
      add_attribute (xml, "name", value->name);
      g_string_append_printf (xml, ">%s</honbu:value>", escaped);
    }
  g_string_append (xml, "</honbu:record>");
}

static void
write_entry (Writer *self, const HonbuStandardEntry *entry, guint depth)
{
  const HonbuClass *klass = entry->written->klass;
  HonbuEncoding encoding = self->standard->encoding;

  self->record = entry->written;
  start_line (self, depth, klass->tags[0]);
  if (encoding != HONBU_ENCODING_MESSAGES)
    g_string_append_printf (self->xml, " %s=\"id-%s\"",
                            encoding == HONBU_ENCODING_GML ? "gml:id" : "id", self->record->id);
  g_string_append_c (self->xml, '>');

  if (encoding == HONBU_ENCODING_GML && self->record->geometry != NULL)
    write_geometry (self, klass->geometry_tag != NULL ? self->qualifier : "gml:",
                    klass->geometry_tag != NULL ? klass->geometry_tag : "location", depth + 1);

  write_fields (self, klass->outline, NULL, depth + 1);
  write_extension (self, entry, depth + 1);
  end_block (self, depth, klass->tags[0]);
}

static void
open_root (Writer *self, const char *tag)
{
  HonbuEncoding encoding = self->standard->encoding;

  start_line (self, 0, tag);
  add_attribute (self->xml, encoding == HONBU_ENCODING_GML ? "xmlns:cao" : "xmlns",
                 honbu_standard_get_dictionary (self->standard)->xml_namespace);
  add_attribute (self->xml, "xmlns:gml", HONBU_NS_GML);
  add_attribute (self->xml, "xmlns:xlink", encoding == HONBU_ENCODING_GML ? HONBU_NS_XLINK : NULL);
  add_attribute (self->xml, "xmlns:jps", encoding == HONBU_ENCODING_JPGIS ? HONBU_NS_JPGIS : NULL);
  add_attribute (self->xml, "xmlns:honbu", HONBU_NS_RECORD);
  add_attribute (self->xml, "gml:id", encoding == HONBU_ENCODING_GML ? "data" : NULL);
  g_string_append_c (self->xml, '>');
}

static void
write_heading (Writer *self, const HonbuCoverage *coverage)
{
  const HonbuBounds *box = &coverage->bounds;
  g_autofree char *title = g_markup_escape_text (coverage->title, -1);
  g_autofree char *begin = honbu_time_to_utc (coverage->begin);
  g_autofree char *end = honbu_time_to_utc (coverage->end);
  gboolean placed = box->west <= box->east;

  if (self->standard->encoding == HONBU_ENCODING_GML)
    {
      g_string_append_printf (self->xml, "\n  <gml:description>%s</gml:description>", title);
      if (placed)
        g_string_append_printf (
            self->xml,
            "\n  <gml:boundedBy><gml:Envelope srsName=\"" HONBU_GML_SRS "\">"
            "<gml:lowerCorner>%.9f %.9f</gml:lowerCorner><gml:upperCorner>%.9f %.9f</gml:upperCorner>"
            "</gml:Envelope></gml:boundedBy>",
            box->south, box->west, box->north, box->east);
      return;
    }

  g_string_append (self->xml, "\n  <validTime>");
  write_period (self, begin, end);
  g_string_append_printf (self->xml, "</validTime>\n  <name>%s</name>\n  <type>%s</type>", title,
                          coverage->type);
  if (placed)
    g_string_append_printf (self->xml,
                            "\n  <area><jps:westBoundLongitude>%.9f</jps:westBoundLongitude>"
                            "<jps:eastBoundLongitude>%.9f</jps:eastBoundLongitude>"
                            "<jps:southBoundLatitude>%.9f</jps:southBoundLatitude>"
                            "<jps:northBoundLatitude>%.9f</jps:northBoundLatitude></area>",
                            box->west, box->east, box->south, box->north);
  else
    g_string_append (self->xml, "\n  <area><jps:geographicIdentifier><jps:code>" AREA_UNKNOWN
                                "</jps:code></jps:geographicIdentifier></area>");
}

static char *
name_message (const HonbuClass *kind)
{
  return g_strconcat (kind->tags[0], HONBU_APPLIC_MESSAGE_SUFFIX, NULL);
}

/* A message holds records of one kind. */
static void
turn_to_kind (Writer *self, const HonbuClass *kind_or_null)
{
  g_autofree char *ended = self->kind != NULL ? name_message (self->kind) : NULL;
  g_autofree char *tag = kind_or_null != NULL ? name_message (kind_or_null) : NULL;

  self->kind = kind_or_null;
  if (ended != NULL)
    end_block (self, self->depth, ended);
  if (tag == NULL)
    return;

  if (self->depth == 0)
    open_root (self, tag);
  else
    g_string_append_printf (self->xml, "\n  <%s>", tag);
  start_line (self, self->depth + 1, HONBU_APPLIC_UNIT);
  g_string_append (self->xml, ">" HONBU_APPLIC_OWN_UNIT "</" HONBU_APPLIC_UNIT ">");
}

HonbuStandardFile *
honbu_standard_file_start (GString *xml,
                           const HonbuStandard *standard,
                           const HonbuCoverage *coverage,
                           const HonbuPrints *ids,
                           guint n_classes)
{
  gboolean messages = standard->encoding == HONBU_ENCODING_MESSAGES;
  Writer self = { standard, g_string_append (xml, DECLARATION),
                  standard->encoding == HONBU_ENCODING_GML ? "cao:" : "", ids,
                  .depth = messages && n_classes == 1 ? 0 : 1 };

  if (self.depth > 0)
    open_root (&self, standard->root);
  if (!messages)
    write_heading (&self, coverage);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_standard_file_add (HonbuStandardFile *self, const HonbuStandardEntry *entry)
{
  gboolean messages = self->standard->encoding == HONBU_ENCODING_MESSAGES;

  if (messages && entry->written->klass != self->kind)
    turn_to_kind (self, entry->written->klass);
  write_entry (self, entry, messages ? self->depth + 1 : 1);
}

void
honbu_standard_file_end (HonbuStandardFile *self)
{
  turn_to_kind (self, NULL);
  if (self->depth > 0)
    end_block (self, 0, self->standard->root);
  g_string_append_c (self->xml, '\n');
  g_free (self);
}

GString *
honbu_standard_open_message (const HonbuClass *kind, const char *suffix)
{
  g_autofree char *tag = g_strconcat (kind->tags[0], suffix, NULL);
  Writer writer = { honbu_standard_find ("applic"), g_string_new (DECLARATION), "" };

  open_root (&writer, tag);
  if (g_str_equal (suffix, HONBU_APPLIC_MESSAGE_SUFFIX)
      || g_str_equal (suffix, HONBU_APPLIC_QUERY_SUFFIX))
    honbu_xml_add_text (writer.xml, HONBU_APPLIC_UNIT, HONBU_APPLIC_OWN_UNIT);
  return writer.xml;
}

void
honbu_standard_add_to_message (GString *message, const HonbuStandardEntry *entry)
{
  /* No kind has a reference, so no ids are needed. */
  Writer writer = { honbu_standard_find ("applic"), message, "" };

  write_entry (&writer, entry, 1);
}

void
honbu_standard_close_message (GString *message, const HonbuClass *kind, const char *suffix)
{
  g_string_append_printf (message, "\n</%s%s>\n", kind->tags[0], suffix);
}
