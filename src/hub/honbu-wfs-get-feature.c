/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "hub/honbu-wfs-gml.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"

/* One reply to GetFeature or GetPropertyValue. Several queries are paged as one list. */
typedef struct
{
  HonbuWfsCall *call;
  GArray *queries;
  gboolean values; /* it is GetPropertyValue */
  gboolean hits;
  gboolean json;
  HonbuWfsVersion gml;
  gint64 start;
  gint64 count;
  gint64 n_matched;
  GString *body;
} Page;

typedef gboolean (*WriteFunc) (const Page *page,
                               const HonbuWfsQuery *query,
                               const HonbuRecord *record,
                               GError **error);

static void
page_clear (Page *page)
{
  g_clear_pointer (&page->queries, g_array_unref);
  if (page->body != NULL)
    g_string_free (page->body, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Page, page_clear)

static HonbuWfsQuery *
get_query (const Page *page, guint index)
{
  return &g_array_index (page->queries, HonbuWfsQuery, index);
}

static gint64
count_returned (const Page *page)
{
  return page->hits ? 0 : CLAMP (page->n_matched - page->start, 0, page->count);
}

static gboolean
read_format (Page *page, GError **error)
{
  static const char *const patterns[HONBU_WFS_N_VERSIONS] = { "gml/?2", "gml3$|gml/3\\.1|=3\\.1",
                                                              "gml/?3\\.?2|=3\\.2" };
  const char *format = honbu_ogc_get (page->call->ogc, "OUTPUTFORMAT");

  page->gml = page->call->version;
  if (format == NULL)
    return TRUE;

  page->json = !page->values && g_regex_match_simple ("json$|json;", format, G_REGEX_CASELESS, 0);
  for (HonbuWfsVersion gml = 0; gml < HONBU_WFS_N_VERSIONS && !page->values; gml++)
    if (g_regex_match_simple (patterns[gml], format, G_REGEX_CASELESS, 0))
      page->gml = gml;
  return page->json || g_regex_match_simple ("^gml|/(gml.)?xml\\b", format, G_REGEX_CASELESS, 0)
         || honbu_wfs_blame (page->call, "outputFormat")
         || honbu_fail (error, HONBU_ERROR_INVALID, _("The output formats are GML and GeoJSON"));
}

/* What is taken out of the parameters is what may differ between the pages of one search. */
static gboolean
read_paging (Page *page, GError **error)
{
  HonbuWfsCall *call = page->call;
  const char *result = honbu_ogc_get (call->ogc, "RESULTTYPE");

  page->hits = result != NULL && g_ascii_strcasecmp (result, "hits") == 0;
  if (result != NULL && !page->hits && g_ascii_strcasecmp (result, "results") != 0)
    return honbu_wfs_blame (call, "resultType")
           || honbu_fail (error, HONBU_ERROR_INVALID, _("resultType is results or hits"));
  honbu_ogc_set (call->ogc, "RESULTTYPE", NULL);

  /* Before 2.0 a client cannot tell that there is more, so it is given everything. */
  page->count = call->version == HONBU_WFS_2_0 ? HONBU_OGC_MAX_PAGE : G_MAXINT;
  return (honbu_ogc_take_number (call->ogc, "STARTINDEX", 0, &page->start, error)
          || honbu_wfs_blame (call, "startIndex"))
         && (honbu_ogc_take_number (call->ogc, "MAXFEATURES", 0, &page->count, error)
             || honbu_wfs_blame (call, "maxFeatures"))
         && (honbu_ogc_take_number (call->ogc, "COUNT", 0, &page->count, error)
             || honbu_wfs_blame (call, "count"));
}

static gboolean
search (Page *page, GError **error)
{
  if (!read_format (page, error) || !read_paging (page, error))
    return FALSE;

  page->queries = honbu_wfs_read_queries (page->call, error);
  for (guint i = 0; page->queries != NULL && i < page->queries->len; i++)
    {
      HonbuWfsQuery *query = get_query (page, i);

      /* A record with no value is no member of a collection of values. */
      if (page->values)
        {
          HonbuPredicate *known = honbu_predicate_new_logic (HONBU_LOGIC_NOT);

          honbu_predicate_add (known, honbu_predicate_new_null (query->properties->pdata[0]));
          honbu_predicate_add (query->search.predicate, known);
        }
      query->listed = honbu_feature_search_page (
          &query->search, page->call->ogc, page->queries->len > 1 ? i + 1 : 0,
          page->hits ? 0 : page->start, page->hits ? 0 : page->start + page->count, error);
      if (query->listed == NULL)
        return FALSE;
      page->n_matched += query->listed->len;
    }
  return page->queries != NULL;
}

static gboolean
write_each (const Page *page, WriteFunc write, GError **error)
{
  gint64 index = page->start;
  gint64 left = count_returned (page);

  for (guint i = 0; left > 0; i++)
    {
      const HonbuWfsQuery *query = get_query (page, i);

      for (; index < query->listed->len && left > 0; index++, left--)
        {
          g_autoptr (HonbuRecord) record = honbu_listed_reveal (query->listed, index,
                                                                page->call->ogc, error);

          if (record == NULL || !write (page, query, record, error)
              || !honbu_ogc_check_size (page->body, error))
            return FALSE;
        }
      index -= query->listed->len;
    }
  return TRUE;
}

static void
add_chosen_properties (GString *json, const HonbuWfsQuery *query, const HonbuRecord *record)
{
  for (guint i = 0; i < query->properties->len; i++)
    {
      const HonbuProperty *property = g_ptr_array_index (query->properties, i);
      g_autofree char *value = honbu_property_dup_value (property, record);

      if (value != NULL
          && (honbu_property_is_numeric (property) || property->type == HONBU_FIELD_BOOLEAN))
        honbu_json_add_literal (json, property->name, value);
      else if (property->kind != HONBU_PROPERTY_GEOMETRY)
        honbu_json_add_string (json, property->name, value);
    }
}

static gboolean
write_json_feature (const Page *page,
                    const HonbuWfsQuery *query,
                    const HonbuRecord *record,
                    GError **error)
{
  g_autofree HonbuPosition *positions = NULL;
  HonbuGeometry projected = { 0 };

  if (record->geometry != NULL)
    {
      projected = *record->geometry;
      projected.positions = positions = honbu_srs_project (query->srs, record->geometry, error);
      if (positions == NULL)
        return FALSE;
    }

  honbu_ogc_open_feature (page->body, record, positions != NULL ? &projected : NULL);
  honbu_json_open (page->body, "properties", '{');
  if (query->properties->len == query->search.type->properties->len)
    honbu_geojson_add_properties (page->body, record);
  else
    add_chosen_properties (page->body, query, record);
  g_string_append (page->body, "}}");
  return TRUE;
}

static gboolean
write_json (Page *page, GError **error)
{
  const HonbuSrs *srs = get_query (page, 0)->srs;
  GString *json = page->body = g_string_new ("{\"type\":\"FeatureCollection\"");

  honbu_json_add_number (json, "numberMatched", (double) page->n_matched);
  honbu_json_add_number (json, "numberReturned", (double) count_returned (page));
  if (!honbu_srs_is_native (srs))
    {
      g_string_append (json, ",\"crs\":{\"type\":\"name\",\"properties\":{");
      honbu_json_add_string (json, "name", honbu_srs_get_name (srs));
      g_string_append (json, "}}");
    }

  honbu_json_open (json, "features", '[');
  if (!write_each (page, write_json_feature, error))
    return FALSE;
  g_string_append (json, "]}");
  return TRUE;
}

static gboolean
write_member (const Page *page,
              const HonbuWfsQuery *query,
              const HonbuRecord *record,
              GError **error)
{
  const char *member = page->gml == HONBU_WFS_2_0 ? "wfs:member" : "gml:featureMember";

  g_string_append_printf (page->body, "\n<%s>", member);
  if (!page->values)
    g_string_append_printf (page->body, "<" HONBU_FEATURE_TYPE_PREFIX ":%s",
                            query->search.type->name);
  if (page->values ? !honbu_wfs_write_value (page->body, page->gml, query,
                                             query->properties->pdata[0], record, error)
                   : !honbu_wfs_finish_feature (page->body, page->gml, query, record, error))
    return FALSE;
  honbu_xml_close (page->body, member);
  return TRUE;
}

static void
add_link (const Page *page, const char *name, gint64 start, gint64 count)
{
  g_autofree char *address = honbu_ogc_dup_address (page->call->ogc);

  honbu_wfs_append (page->body,
                    " %s=\"%sCOUNT=%" G_GINT64_FORMAT "&amp;STARTINDEX=%" G_GINT64_FORMAT "\"",
                    name, address, count, start);
}

static void
add_counts (const Page *page)
{
  g_autofree char *now = honbu_time_to_jst (honbu_time_now ());
  gint64 n_returned = count_returned (page);

  if (page->gml != HONBU_WFS_1_0 || page->hits)
    honbu_wfs_append (page->body, " timeStamp=\"%s\"", now);
  if (page->gml == HONBU_WFS_1_1 || (page->gml == HONBU_WFS_1_0 && page->hits))
    honbu_wfs_append (page->body, " numberOfFeatures=\"%" G_GINT64_FORMAT "\"",
                      page->hits ? page->n_matched : n_returned);
  if (page->gml != HONBU_WFS_2_0)
    return;

  honbu_wfs_append (
      page->body, " numberMatched=\"%" G_GINT64_FORMAT "\" numberReturned=\"%" G_GINT64_FORMAT "\"",
      page->n_matched, n_returned);
  if (n_returned > 0 && page->start + n_returned < page->n_matched)
    add_link (page, "next", page->start + n_returned, page->count);
  if (n_returned > 0 && page->start > 0)
    add_link (page, "previous", MAX (page->start - page->count, 0), MIN (page->start, page->count));
}

static void
add_schema_location (const Page *page)
{
  const HonbuWfsDialect *dialect = &honbu_wfs_dialects[page->gml];
  const HonbuOgcCall *ogc = page->call->ogc;

  honbu_wfs_append (
      page->body,
      " xsi:schemaLocation=\"%s %s " HONBU_FEATURE_TYPE_NAMESPACE
      " %s%s?SERVICE=WFS&amp;VERSION=%s&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=",
      dialect->wfs, dialect->wfs_schema, ogc->root, ogc->path, dialect->number);
  for (guint i = 0; i < page->queries->len; i++)
    g_string_append_printf (page->body, "%s" HONBU_FEATURE_TYPE_PREFIX ":%s", i > 0 ? "," : "",
                            get_query (page, i)->search.type->name);
  g_string_append_c (page->body, '"');
}

static gboolean
write_collection (Page *page, GError **error)
{
  const char *root = page->values ? "wfs:ValueCollection" : "wfs:FeatureCollection";

  page->body = honbu_wfs_new_reply (&honbu_wfs_dialects[page->gml], root);
  add_counts (page);
  add_schema_location (page);
  g_string_append_c (page->body, '>');
  if (page->gml == HONBU_WFS_1_0)
    g_string_append (page->body, "<gml:boundedBy><gml:null>unknown</gml:null></gml:boundedBy>");
  if (!write_each (page, write_member, error))
    return FALSE;
  honbu_xml_close (g_string_append_c (page->body, '\n'), root);
  return TRUE;
}

/* GetFeatureById answers with the feature alone. */
static gboolean
write_alone (Page *page, GError **error)
{
  if (page->n_matched == 0)
    return honbu_wfs_blame (page->call, "id")
           || honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no such feature"));

  const HonbuWfsQuery *query = get_query (page, 0);

  while (query->listed->len == 0)
    query++;

  g_autoptr (HonbuRecord) record = honbu_listed_reveal (query->listed, 0, page->call->ogc, error);
  g_autofree char *root = g_strconcat (HONBU_FEATURE_TYPE_PREFIX ":", query->search.type->name,
                                       NULL);

  if (record == NULL)
    return FALSE;
  page->body = page->json ? g_string_new (NULL)
                          : honbu_wfs_new_reply (&honbu_wfs_dialects[page->gml], root);
  return page->json ? write_json_feature (page, query, record, error)
                    : honbu_wfs_finish_feature (page->body, page->gml, query, record, error);
}

static gboolean
answer (Page *page, GError **error)
{
  gboolean (*write) (Page * page, GError * *error) = write_collection;

  if (!search (page, error))
    return FALSE;

  if (honbu_ogc_get (page->call->ogc, "STOREDQUERY_ID") != NULL && !page->values && !page->hits)
    write = write_alone;
  else if (page->json)
    write = write_json;
  if (!write (page, error))
    return FALSE;

  honbu_ogc_reply (page->call->ogc, g_steal_pointer (&page->body),
                   page->json ? "application/geo+json"
                              : honbu_wfs_dialects[page->gml].gml_media_type);
  return TRUE;
}

gboolean
honbu_wfs_get_feature (HonbuWfsCall *call, GError **error)
{
  g_auto (Page) page = { .call = call };

  return answer (&page, error);
}

gboolean
honbu_wfs_get_property_value (HonbuWfsCall *call, GError **error)
{
  g_auto (Page) page = { .call = call, .values = TRUE };
  const char *reference = honbu_ogc_get (call->ogc, "VALUEREFERENCE");

  if (reference == NULL || strpbrk (reference, ",(*") != NULL)
    return honbu_wfs_fail_missing (call, "valueReference", error);

  honbu_ogc_set (call->ogc, "PROPERTYNAME", g_strdup (reference));
  return answer (&page, error);
}
