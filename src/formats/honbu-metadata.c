/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-metadata.h"

/* Numbers from JMP 2.0's code lists. */
#define CHARACTER_SET_UTF8 "004"
#define ROLE_POINT_OF_CONTACT "007"
#define DATE_OF_CREATION "001"
#define TOPIC_SOCIETY "016"

static void
open_all (GString *xml, const char *path)
{
  g_auto (GStrv) names = g_strsplit (path, "/", -1);

  for (GStrv name = names; *name != NULL; name++)
    honbu_xml_open (xml, *name);
}

static void
close_all (GString *xml, const char *path)
{
  g_auto (GStrv) names = g_strsplit (path, "/", -1);

  for (guint i = g_strv_length (names); i-- > 0;)
    honbu_xml_close (xml, names[i]);
  g_string_append_c (xml, '\n');
}

static void
add_date (GString *xml, const char *name, HonbuTime time)
{
  g_autofree char *text = honbu_time_to_jst (time);

  honbu_xml_add_text (xml, name, g_strdelimit (text, "T", '\0'));
}

static void
add_language (GString *xml)
{
  g_string_append (xml, "<language><isoCode>jpn</isoCode></language>\n"
                        "<characterSet>" CHARACTER_SET_UTF8 "</characterSet>\n");
}

static void
add_extent (GString *xml, const HonbuCoverage *coverage)
{
  const HonbuBounds *box = &coverage->bounds;

  honbu_xml_open (xml, "extent");
  if (box->west <= box->east)
    {
      open_all (xml, "geographicElement/EX_GeographicBoundingBox");
      g_string_append (
          xml, "<extentReferenceSystem><code>JGD2000 / (B, L)</code></extentReferenceSystem>");
      honbu_xml_add_number (xml, "westBoundLongitude", box->west);
      honbu_xml_add_number (xml, "eastBoundLongitude", box->east);
      honbu_xml_add_number (xml, "southBoundLatitude", box->south);
      honbu_xml_add_number (xml, "northBoundLatitude", box->north);
      close_all (xml, "geographicElement/EX_GeographicBoundingBox");
    }

  open_all (xml, "temporalElement/EX_TemporalExtent/extent/beginEnd");
  add_date (xml, "begin", coverage->begin);
  add_date (xml, "end", coverage->end);
  close_all (xml, "extent/temporalElement/EX_TemporalExtent/extent/beginEnd");
}

GBytes *
honbu_metadata_write (const HonbuCoverage *coverage, const char *abstract, const char *organisation)
{
  GString *xml = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                               "<MD_Metadata xmlns=\"http://zgate.gsi.go.jp/ch/jmp/\">\n");

  open_all (xml, "identificationInfo/MD_DataIdentification/citation");
  honbu_xml_add_text (xml, "title", coverage->title);
  honbu_xml_open (xml, "date");
  add_date (xml, "date", honbu_time_now ());
  honbu_xml_add_text (xml, "dateType", DATE_OF_CREATION);
  close_all (xml, "citation/date");
  honbu_xml_add_text (xml, "abstract", abstract);
  add_language (xml);
  honbu_xml_add_text (xml, "topicCategory", TOPIC_SOCIETY);
  add_extent (xml, coverage);
  close_all (xml, "identificationInfo/MD_DataIdentification");

  add_language (xml);
  honbu_xml_open (xml, "contact");
  honbu_xml_add_text (xml, "organisationName", organisation);
  honbu_xml_add_text (xml, "role", ROLE_POINT_OF_CONTACT);
  close_all (xml, "contact");
  add_date (xml, "dateStamp", honbu_time_now ());
  g_string_append (xml, "\n<metadataStandardName>JMP</metadataStandardName>"
                        "<metadataStandardVersion>2.0</metadataStandardVersion>\n</MD_Metadata>\n");
  return g_string_free_to_bytes (xml);
}
