/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-sparql-routes.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "hub/honbu-sparql-private.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define API_ROUTE "/api/v1/"
#define DRILL_ROUTE "/drill"
#define UTF_8 "; charset=utf-8"
#define SHORTEST_SECONDS 0.1

typedef struct
{
  const char *name;
  const char *media_type;
} Format;

static const char *const *
get_all (const HonbuApiCall *call, const char *name)
{
  const GPtrArray *values = g_hash_table_lookup (call->parameters, name);

  return values != NULL ? (const char *const *) values->pdata : NULL;
}

const char *
honbu_api_get (const HonbuApiCall *call, const char *name)
{
  return get_all (call, name) != NULL ? *get_all (call, name) : NULL;
}

gboolean
honbu_api_is_method (const HonbuApiCall *call, const char *methods)
{
  g_auto (GStrv) names = g_strsplit (methods, " ", -1);

  return g_strv_contains ((const char *const *) names, call->request->method);
}

static gboolean
read_parameters (const HonbuApiCall *call, const char *encoded, GError **error)
{
  g_autofree char *copy = g_strdup (encoded != NULL ? encoded : "");

  for (char *rest = g_strdelimit (copy, "+", ' '); rest != NULL;)
    {
      const char *pair = strsep (&rest, "&");
      const char *equals = pair + strcspn (pair, "=");
      g_autofree char *name = g_uri_unescape_segment (pair, equals, NULL);
      g_autofree char *value = g_uri_unescape_string (*equals != '\0' ? equals + 1 : "", NULL);

      if (name == NULL || value == NULL || !g_utf8_validate (name, -1, NULL)
          || !g_utf8_validate (value, -1, NULL))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The query is not percent-encoded UTF-8"));
      if (*name == '\0')
        continue;

      GPtrArray *values = g_hash_table_lookup (call->parameters, name);

      if (values == NULL)
        {
          values = g_ptr_array_new_null_terminated (1, g_free, TRUE);
          g_hash_table_insert (call->parameters, g_steal_pointer (&name), values);
        }
      g_ptr_array_add (values, g_steal_pointer (&value));
    }
  return TRUE;
}

/* A drill must not be taken for the real thing because its flag was misspelt. */
static gboolean
read_training (HonbuApiCall *call, GError **error)
{
  static const char *const yes[] = { "-1", "1", "true", NULL };
  static const char *const no[] = { "0", "false", NULL };
  g_autoptr (GList) names = g_hash_table_get_keys (call->parameters);

  for (const GList *name = names; name != NULL; name = name->next)
    {
      if (g_ascii_strcasecmp (name->data, "isTraining") != 0
          && g_ascii_strcasecmp (name->data, "training") != 0)
        continue;
      if (g_strv_contains (yes, honbu_api_get (call, name->data)))
        call->training = TRUE;
      else if (!g_strv_contains (no, honbu_api_get (call, name->data)) || call->training)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("isTraining is -1 for a drill, and 0 for real records"));
    }
  return TRUE;
}

/* What the client names, in a parameter or else in its Accept header, the best liked first. */
static GSList *
list_wishes (const HonbuApiCall *call)
{
  const char *named = honbu_api_get (call, "format") != NULL ? honbu_api_get (call, "format")
                                                             : honbu_api_get (call, "output");
  const char *accept = call->request->accept;
  GSList *wishes = accept != NULL ? soup_header_parse_quality_list (accept, NULL) : NULL;

  if (named != NULL)
    wishes = g_slist_prepend (wishes, g_strdelimit (g_strdup (named), " ", '+'));
  for (const GSList *wish = wishes; wish != NULL; wish = wish->next)
    g_strdelimit (wish->data, ";", '\0');
  return wishes;
}

const HonbuRdfSyntax *
honbu_api_choose_syntax (const HonbuApiCall *call)
{
  GSList *wishes = list_wishes (call);
  const HonbuRdfSyntax *syntax = NULL;

  for (const GSList *wish = wishes; wish != NULL && syntax == NULL; wish = wish->next)
    syntax = honbu_rdf_syntax_find (wish->data);
  soup_header_free_list (wishes);
  return syntax;
}

static const Format *
choose_format (const HonbuApiCall *call)
{
  static const Format formats[] = {
    { "xml", "application/sparql-results+xml" UTF_8 },
    { "json", "application/sparql-results+json" UTF_8 },
    { "csv", "text/csv" UTF_8 },
    { "tsv", "text/tab-separated-values" UTF_8 },
  };
  GSList *wishes = list_wishes (call);
  const Format *chosen = NULL;

  for (const GSList *wish = wishes; wish != NULL; wish = wish->next)
    for (gsize i = 0; i < G_N_ELEMENTS (formats) && chosen == NULL; i++)
      {
        g_autofree char *media_type = g_strconcat (wish->data, UTF_8, NULL);

        if (g_str_has_suffix (wish->data, formats[i].name)
            || g_ascii_strcasecmp (media_type, formats[i].media_type) == 0)
          chosen = &formats[i];
      }
  soup_header_free_list (wishes);
  return chosen != NULL ? chosen : formats;
}

gboolean
honbu_api_send_graph (const HonbuApiCall *call, const HonbuGraph *graph, GError **error)
{
  const HonbuRdfSyntax *syntax = honbu_api_choose_syntax (call);

  syntax = syntax != NULL ? syntax : HONBU_TURTLE;
  call->response->media_type = syntax->media_type;
  call->response->body = honbu_rdf_write (graph, syntax, error);
  return call->response->body != NULL;
}

gboolean
honbu_api_run (const HonbuApiCall *call, const HonbuQuery *query, GError **error)
{
  const HonbuUser *user = call->request->user;
  g_auto (HonbuQueryResult) result = { 0 };

  if (!honbu_sparql_query (call->request->sparql, call->store,
                           &(HonbuAudience){ user->name, call->training, user->personal }, query,
                           &result, &call->response->n_personal, error))
    return FALSE;
  if (!result.is_graph)
    {
      call->response->media_type = choose_format (call)->media_type;
      call->response->body = g_steal_pointer (&result.body);
      return TRUE;
    }

  g_autoptr (HonbuGraph) graph = honbu_rdf_parse_bytes (result.body, error);

  return graph != NULL && honbu_api_send_graph (call, graph, error);
}

static gboolean
has_media_type (const HonbuApiCall *call, const char *media_type)
{
  return call->request->media_type != NULL
         && g_ascii_strcasecmp (call->request->media_type, media_type) == 0;
}

static gboolean
serve_sparql (HonbuApiCall *call, GError **error)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (call->request->body, &size);
  g_autofree char *body = size > 0 ? g_strndup (data, size) : NULL;
  gboolean is_form = has_media_type (call, SOUP_FORM_MIME_TYPE_URLENCODED);
  double seconds = HONBU_SPARQL_MAX_SECONDS;

  /* Percent-encoding may treble it. */
  if (size > (gsize) 4 * HONBU_SPARQL_MAX_BYTES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A query may be %d bytes long"), HONBU_SPARQL_MAX_BYTES);
  if (is_form && !(read_parameters (call, body, error) && read_training (call, error)))
    return FALSE;
  if (honbu_api_get (call, "update") != NULL || has_media_type (call, "application/sparql-update"))
    return honbu_fail (error, HONBU_ERROR_DENIED,
                       _("SPARQL Update is not served. Send statements to %s"),
                          API_ROUTE "rdf-graph-store");

  const char *timeout = honbu_api_get (call, "timeout");
  HonbuQuery query = { is_form || body == NULL ? honbu_api_get (call, "query") : body,
                       choose_format (call)->name, HONBU_SPARQL_MAX_SECONDS,
                       get_all (call, "default-graph-uri"), get_all (call, "named-graph-uri") };

  if (query.text == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("Give a SPARQL query, as query=…"));
  if (timeout != NULL && honbu_text_to_number (timeout, &seconds) && seconds > 0)
    query.seconds = CLAMP (seconds, SHORTEST_SECONDS, HONBU_SPARQL_MAX_SECONDS);
  /* Web forms send the field even if it is blank. */
  if (query.default_graphs != NULL && **query.default_graphs == '\0')
    query.default_graphs = NULL;
  return honbu_api_run (call, &query, error);
}

static const char *
skip_drill (const char *path)
{
  return g_str_has_prefix (path, DRILL_ROUTE) ? path + strlen (DRILL_ROUTE) : path;
}

gboolean
honbu_sparql_routes_handle (const char *path)
{
  return g_str_has_prefix (skip_drill (path), API_ROUTE);
}

void
honbu_sparql_routes_answer (HonbuStore *store,
                            HonbuSessions *sessions,
                            const HonbuRequest *request,
                            HonbuResponse *response)
{
  static const struct
  {
    const char *name;
    const char *methods;
    gboolean (*serve) (HonbuApiCall *call, GError **error);
  } routes[] = {
    { "sparql", "GET HEAD POST", serve_sparql },
    { "rdf-graph-store", "GET HEAD POST PUT DELETE", honbu_api_serve_graph_store },
    { "vocabularies", "GET HEAD POST", honbu_api_serve_vocabularies },
  };
  g_autoptr (GHashTable) parameters = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                             (GDestroyNotify) g_ptr_array_unref);
  const char *path = skip_drill (request->path);
  HonbuApiCall call = { store, sessions, request, response, parameters, path != request->path };
  g_autofree char *name = g_strdup (path + strlen (API_ROUTE));
  g_autoptr (GError) error = NULL;
  gsize i = 0;

  if (g_str_has_suffix (name, "/"))
    name[strlen (name) - 1] = '\0';
  while (i < G_N_ELEMENTS (routes) && !g_str_equal (name, routes[i].name))
    i++;

  gboolean allowed = i == G_N_ELEMENTS (routes) || honbu_api_is_method (&call, routes[i].methods);

  if (i == G_N_ELEMENTS (routes))
    g_set_error (&error, HONBU_ERROR, HONBU_ERROR_NOT_FOUND, _("There is no such route"));
  else if (!allowed)
    g_set_error (&error, HONBU_ERROR, HONBU_ERROR_UNSUPPORTED,
                 _("The methods of this route are %s"), routes[i].methods);
  else if (read_parameters (&call, request->query, &error) && read_training (&call, &error))
    routes[i].serve (&call, &error);
  if (error != NULL)
    honbu_response_set_fault (response, error);
  if (!allowed)
    response->status = SOUP_STATUS_METHOD_NOT_ALLOWED;
}
