/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-sparql-private.h"
#include "model/honbu-json.h"
#include "rdf/honbu-posting.h"
#include "rdf/honbu-vocabulary.h"

/* A parameter such as rdf:label=Title asks for a value. The pilot writes rdf: where it means rdfs:,
 * so the prefix is passed over. */
static gboolean
has_value (const HonbuNode *term, const char *parameter, const char *value)
{
  const char *colon = strchr (parameter, ':');

  FOR_EACH_ARC (arc, term)
    if (g_str_equal (honbu_rdf_get_local_name (arc->predicate),
                     colon != NULL ? colon + 1 : parameter)
        && g_str_equal (arc->object.text, value))
      return TRUE;
  return FALSE;
}

static gboolean
is_wanted (const HonbuApiCall *call, const GList *parameters, const HonbuNode *term)
{
  for (const GList *name = parameters; name != NULL; name = name->next)
    if ((strchr (name->data, ':') != NULL || g_str_equal (name->data, "label"))
        && !has_value (term, name->data, honbu_api_get (call, name->data)))
      return FALSE;
  return term->arcs->len > 0;
}

static void
tell (const HonbuNode *term, HonbuStatements *out)
{
  FOR_EACH_ARC (arc, term)
    out->add (out, term->name, arc->as_written, &arc->object);
}

static gboolean
add_entry (GString *json, const HonbuNode *term, GError **error)
{
  g_autoptr (HonbuRdfWriter) writer = honbu_rdf_writer_new (HONBU_RDF_XML);
  g_autofree char *ucode = honbu_ucode_derive (HONBU_UCODE_OTHER, "vocabulary", term->name);
  g_autofree char *bracketed = g_strconcat ("<", ucode, ">", NULL);

  tell (term, honbu_rdf_writer_get_statements (writer));

  g_autoptr (GBytes) xml = honbu_rdf_writer_finish (writer, error);

  if (xml == NULL)
    return FALSE;

  g_autofree char *schema = g_strndup (g_bytes_get_data (xml, NULL), g_bytes_get_size (xml));

  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "vocabulary", bracketed);
  honbu_json_add_string (json, "uri", term->name);
  honbu_json_add_string (json, "schema", schema);
  honbu_json_close (json, '}');
  return TRUE;
}

gboolean
honbu_api_serve_vocabularies (HonbuApiCall *call, GError **error)
{
  if (honbu_api_is_method (call, "POST"))
    return honbu_api_post (call, HONBU_VOCABULARY_GRAPH, error);

  g_autoptr (HonbuGraph) all = honbu_vocabulary_load (call->store, call->training, error);
  g_autoptr (HonbuGraph) wanted = honbu_graph_new ();
  g_autoptr (GList) parameters = g_hash_table_get_keys (call->parameters);
  g_autoptr (GString) json = g_string_new ("{\"vocabularies\":[");
  gboolean as_rdf = honbu_api_choose_syntax (call) != NULL;

  if (all == NULL)
    return FALSE;
  for (guint i = 0; i < all->nodes->len; i++)
    {
      const HonbuNode *term = g_ptr_array_index (all->nodes, i);

      if (!is_wanted (call, parameters, term))
        continue;
      if (as_rdf)
        tell (term, &wanted->statements);
      else if (!add_entry (json, term, error))
        return FALSE;
    }
  if (as_rdf)
    return honbu_api_send_graph (call, wanted, error);
  g_string_append (json, "]}\n");
  call->response->media_type = "application/json; charset=utf-8";
  call->response->body = g_string_free_to_bytes (g_steal_pointer (&json));
  return TRUE;
}
