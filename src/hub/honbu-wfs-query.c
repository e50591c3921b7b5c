/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-wfs-query.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define MAX_QUERIES 64

static void
query_clear (gpointer data)
{
  HonbuWfsQuery *query = data;

  honbu_feature_search_clear (&query->search);
  g_clear_pointer (&query->properties, g_ptr_array_unref);
  g_clear_pointer (&query->listed, g_array_unref);
}

static const char *
get_either (const HonbuWfsCall *call, const char *name, const char *older_name)
{
  const char *value = honbu_ogc_get (call->ogc, name);

  return value != NULL ? value : honbu_ogc_get (call->ogc, older_name);
}

/* A parameter has one value for every query, or one for each, as in "(a,b)(c)". */
static char *
dup_part (const HonbuWfsCall *call, const char *name, guint index)
{
  const char *part = honbu_ogc_get (call->ogc, name);

  if (part == NULL || *part != '(')
    return g_strdup (part);

  for (; index > 0 && part != NULL; index--)
    part = strchr (part + 1, '(');

  gsize length = part != NULL ? strcspn (part + 1, ")") : 0;

  return length > 0 ? g_strndup (part + 1, length) : NULL;
}

static gboolean
read_properties (const HonbuWfsCall *call, HonbuWfsQuery *query, guint index, GError **error)
{
  const HonbuFeatureType *type = query->search.type;
  g_autofree char *list = dup_part (call, "PROPERTYNAME", index);
  gboolean all = list == NULL || g_str_equal (list, "*");
  g_auto (GStrv) names = g_strsplit (all ? "" : list, ",", 0);
  g_autoptr (GHashTable) wanted = g_hash_table_new (NULL, NULL);

  for (GStrv name = names; *name != NULL; name++)
    {
      const HonbuProperty *property = honbu_feature_type_find_property (type, g_strstrip (*name),
                                                                        error);

      if (property == NULL)
        return FALSE;
      g_hash_table_add (wanted, (gpointer) property);
    }

  query->properties = g_ptr_array_new ();
  for (guint i = 0; i < type->properties->len; i++)
    if (all || g_hash_table_contains (wanted, type->properties->pdata[i]))
      g_ptr_array_add (query->properties, type->properties->pdata[i]);
  return TRUE;
}

static gboolean
read_box (HonbuWfsCall *call, HonbuPredicate *predicate, GError **error)
{
  const char *text = honbu_ogc_get (call->ogc, "BBOX");
  double corners[4] = { 0 };
  HonbuBounds bounds;

  if (text == NULL)
    return TRUE;

  g_auto (GStrv) parts = g_strsplit (text, ",", G_N_ELEMENTS (corners) + 1);

  for (gsize i = 0; i < G_N_ELEMENTS (corners); i++)
    if (parts[i] == NULL || !honbu_text_to_number (parts[i], &corners[i]))
      return honbu_fail (error, HONBU_ERROR_INVALID,
                         _("A box is four numbers: its lower corner, and then its upper"));

  return honbu_wfs_read_box (call, corners, parts[G_N_ELEMENTS (corners)], &bounds, error)
         && honbu_predicate_add (predicate, honbu_predicate_new_box (&bounds));
}

static const char *
get_ids (const HonbuWfsCall *call)
{
  return honbu_ogc_get (call->ogc, "STOREDQUERY_ID") != NULL
             ? honbu_ogc_get (call->ogc, "ID")
             : get_either (call, "RESOURCEID", "FEATUREID");
}

static gboolean
read_query (HonbuWfsCall *call,
            HonbuWfsQuery *query,
            guint index,
            const xmlNode *filter,
            GError **error)
{
  HonbuFeatureSearch *search = &query->search;
  g_autofree char *srs_name = dup_part (call, "SRSNAME", index);
  g_autofree char *order = dup_part (call, "SORTBY", index);

  if (get_ids (call) != NULL)
    {
      g_auto (GStrv) ids = g_strsplit_set (get_ids (call), ",()", 0);

      honbu_predicate_add (search->predicate, honbu_predicate_new_ids ((const char *const *) ids));
    }

  if (filter != NULL
      && !honbu_predicate_add (search->predicate,
                               honbu_wfs_read_filter (call, search->type, filter, error)))
    return honbu_wfs_blame (call, "filter");

  query->srs = honbu_wfs_get_srs (call, srs_name, error);
  return query->srs != NULL
         && (read_box (call, search->predicate, error) || honbu_wfs_blame (call, "bbox"))
         && (honbu_feature_search_sort_by (search, order, error)
             || honbu_wfs_blame (call, "sortBy"))
         && (read_properties (call, query, index, error) || honbu_wfs_blame (call, "propertyName"));
}

/* Its root holds one filter for every query, or one for each. */
static xmlDoc *
parse_filters (const HonbuWfsCall *call, GError **error)
{
  const char *text = honbu_ogc_get (call->ogc, "FILTER");
  const char *declared = text != NULL && g_str_has_prefix (text, "<?") ? strstr (text, "?>") : NULL;
  char *xml = g_strconcat ("<filters>",
                           declared != NULL ? declared + strlen ("?>")
                           : text != NULL   ? text
                                            : "",
                           "</filters>", NULL);
  g_autoptr (GBytes) bytes = g_bytes_new_take (xml, strlen (xml));
  g_autoptr (xmlDoc) document = honbu_wfs_parse (bytes, error);

  if (document != NULL && text != NULL
      && honbu_xml_get_first (xmlDocGetRootElement (document)) == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("<%s> is missing or incomplete"), "Filter");
  return g_steal_pointer (&document);
}

/* What other servers offer, and would give a wrong answer that looks right if it were ignored. */
static gboolean
check_supported (HonbuWfsCall *call, GError **error)
{
  static const char *const strangers[] = { "CQL_FILTER", "EXP_FILTER" };
  const char *stored = honbu_ogc_get (call->ogc, "STOREDQUERY_ID");

  for (gsize i = 0; i < G_N_ELEMENTS (strangers); i++)
    if (honbu_ogc_get (call->ogc, strangers[i]) != NULL)
      return honbu_wfs_blame (call, strangers[i])
             || honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                            _("This hub does not support <%s>"), strangers[i]);

  if (stored != NULL && !g_str_has_suffix (stored, "GetFeatureById"))
    return honbu_wfs_blame (call, "storedQuery_id")
           || honbu_fail (error, HONBU_ERROR_INVALID,
                          _("The only stored query is %s"), HONBU_WFS_BY_ID);
  return stored == NULL || get_ids (call) != NULL || honbu_wfs_fail_missing (call, "id", error);
}

/* With ids alone, the records may be of any type. */
static GPtrArray *
find_types (HonbuWfsCall *call, GError **error)
{
  g_auto (GStrv) names = honbu_wfs_get_type_names (call, error);

  if (names == NULL)
    return NULL;
  if (*names == NULL && get_ids (call) != NULL)
    return honbu_wfs_list_types (call);
  if (*names == NULL)
    {
      honbu_wfs_fail_missing (call, call->version == HONBU_WFS_2_0 ? "typeNames" : "typeName",
                              error);
      return NULL;
    }

  g_autoptr (GPtrArray) types = honbu_feature_type_array_new ();

  for (GStrv name = names; *name != NULL; name++)
    {
      HonbuFeatureType *type = honbu_wfs_find_type (call, *name, error);

      if (type == NULL)
        return NULL;
      g_ptr_array_add (types, type);
    }
  return g_steal_pointer (&types);
}

GStrv
honbu_wfs_get_type_names (const HonbuWfsCall *call, GError **error)
{
  const char *list = get_either (call, "TYPENAMES", "TYPENAME");
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  guint n_names = 0;

  while (list != NULL && *(list += strspn (list, ",() ")) != '\0')
    {
      g_autofree char *name = g_strndup (list, strcspn (list, ",() "));

      if (++n_names > MAX_QUERIES)
        return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                                _("A request names at most %d feature types"), MAX_QUERIES);
      g_strv_builder_add (names, name);
      list += strlen (name);
    }
  return g_strv_builder_end (names);
}

GArray *
honbu_wfs_read_queries (HonbuWfsCall *call, GError **error)
{
  g_autoptr (GArray) queries = g_array_new (FALSE, TRUE, sizeof (HonbuWfsQuery));
  g_autoptr (GPtrArray) types = check_supported (call, error) ? find_types (call, error) : NULL;
  g_autoptr (xmlDoc) filters = types != NULL ? parse_filters (call, error) : NULL;

  if (filters == NULL)
    {
      honbu_wfs_blame (call, types != NULL ? "filter" : NULL);
      return NULL;
    }

  const xmlNode *filter = honbu_xml_get_first (xmlDocGetRootElement (filters));
  gulong n_filters = xmlChildElementCount (xmlDocGetRootElement (filters));

  if (n_filters > 1 && n_filters != types->len)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("Give one filter, or one for each feature type"));

  g_array_set_clear_func (queries, query_clear);
  for (guint i = 0; types->len > 0; i++)
    {
      HonbuWfsQuery *query = &g_array_index (g_array_set_size (queries, i + 1), HonbuWfsQuery, i);

      honbu_feature_search_init (&query->search, g_ptr_array_steal_index (types, 0));
      if (!read_query (call, query, i, filter, error))
        return NULL;
      filter = n_filters > 1 ? honbu_xml_get_next (filter) : filter;
    }
  return g_steal_pointer (&queries);
}
