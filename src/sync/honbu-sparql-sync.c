/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-sparql-sync.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "formats/honbu-import-rdf.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "rdf/honbu-rdf-syntax.h"
#include "store/honbu-changes.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-sparql-http-private.h"

#define NS_BLANK NS_HONBU "blank:"

/* A store of no more than this is read whole, which is far less work for it than any filter. */
#define MAX_UNFILTERED 500000
#define EVERYTHING "?s ?p ?o"
#define OF_THE_PILOT                                                                               \
  "{ SELECT DISTINCT ?s WHERE { ?s ?q ?t FILTER (REGEX (STR (IF (?q = <" RDF_TYPE ">, ?t, ?q)),"   \
  " \"^(" NS_PILOT "|" NS_HONBU ")\")) } } ?s ?p ?o"

/* A blank node's label holds for one answer only, so across pages it needs a name. */
#define NAME_BLANK(from, to)                                                                       \
  " BIND (IF (isBlank (" from "), IRI (CONCAT (\"" NS_BLANK "\", STR (" from "))), " from          \
  ") AS " to ")"

typedef struct
{
  HonbuStatements statements;
  HonbuGraph *graph;
} Pages;

/* By GET, which is all that the pilot's own server took. With no @query the address has one. */
static gboolean
construct (HonbuClient *client, const char *query, HonbuStatements *out, GError **error)
{
  g_autofree char *target = honbu_sparql_make_target (client, "query", query);
  g_autoptr (GBytes) body = honbu_sparql_send (
      client, &(HonbuHttpRequest){ SOUP_METHOD_GET, target, .accept = HONBU_RDF_ACCEPT }, error);

  if (body == NULL || g_bytes_get_size (body) == 0)
    return body != NULL;

  g_autofree char *text = honbu_text_decode (body, error);

  if (text != NULL && honbu_rdf_parse (text, out, error))
    return TRUE;
  g_prefix_error (error, "%s: ", _("The server did not answer a CONSTRUCT query with RDF"));
  return FALSE;
}

static gboolean
count_statements (HonbuClient *client, const char *pattern, guint *count, GError **error)
{
  g_autoptr (HonbuGraph) answer = honbu_graph_new ();
  g_autofree char *query = g_strdup_printf (
      "CONSTRUCT { <" NS_RECORD "all> <" NS_RECORD "count> ?n } WHERE { { SELECT (COUNT (*) AS ?n)"
      " WHERE { { SELECT DISTINCT ?s ?p ?o WHERE { %s } } } } }",
      pattern);

  if (!construct (client, query, &answer->statements, error))
    return FALSE;

  double number = honbu_node_take_number (
      g_hash_table_lookup (answer->nodes_by_name, NS_RECORD "all"), NS_RECORD "count");

  *count = number > 0 ? (guint) MIN (number, G_MAXINT) : 0;
  return TRUE;
}

static char *
restore_blank (const char *name)
{
  return g_str_has_prefix (name, NS_BLANK) ? g_strconcat ("_:", name + strlen (NS_BLANK), NULL)
                                           : g_strdup (name);
}

static void
page_cb (HonbuStatements *out, const char *subject, const char *predicate, const HonbuTerm *object)
{
  HonbuStatements *graph = &((Pages *) out)->graph->statements;
  g_autofree char *from = restore_blank (subject);
  g_autofree char *to = object->is_resource ? restore_blank (object->text) : NULL;

  graph->add (graph, from, predicate, to != NULL ? &(HonbuTerm){ to, TRUE } : object);
}

static HonbuGraph *
fetch_pages (HonbuClient *client, const char *pattern, guint count, guint page, GError **error)
{
  g_autoptr (HonbuGraph) graph = honbu_graph_new ();
  Pages pages = { { page_cb }, graph };

  for (guint offset = 0; page > 0 && offset < count && graph->size == offset; offset += page)
    {
      g_autofree char *query = g_strdup_printf (
          "CONSTRUCT { ?a ?p ?b } WHERE { { SELECT ?s ?p ?o WHERE { { SELECT DISTINCT ?s ?p ?o"
          " WHERE { %s } ORDER BY ?s ?p ?o } } LIMIT %u OFFSET %u }" NAME_BLANK ("?s", "?a")
              NAME_BLANK ("?o", "?b") " }",
          pattern, page, offset);

      if (!construct (client, query, &pages.statements, error))
        return NULL;
    }
  if (graph->size < count)
    return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                            _("The endpoint gave only %u of its %u statements"), graph->size,
                               count);
  return g_steal_pointer (&graph);
}

/* Servers cut a long answer short without saying so, and what is missing would be deleted here. */
static HonbuGraph *
fetch (HonbuClient *client, GError **error)
{
  g_autoptr (HonbuGraph) graph = honbu_graph_new ();
  const char *pattern = EVERYTHING;
  guint count = 0;

  if (honbu_sparql_has_parameter (client, "query"))
    return construct (client, NULL, &graph->statements, error) ? g_steal_pointer (&graph) : NULL;
  if (!count_statements (client, pattern, &count, error))
    return NULL;
  if (count > MAX_UNFILTERED)
    pattern = OF_THE_PILOT;
  if (count > MAX_UNFILTERED && !count_statements (client, pattern, &count, error))
    return NULL;
  if (count > HONBU_RDF_MAX_STATEMENTS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("It has more than %d statements"), HONBU_RDF_MAX_STATEMENTS);

  g_autofree char *query = g_strdup_printf ("CONSTRUCT { ?s ?p ?o } WHERE { %s }", pattern);

  if (!construct (client, query, &graph->statements, error))
    return NULL;
  return graph->size >= count ? g_steal_pointer (&graph)
                              : fetch_pages (client, pattern, count, graph->size, error);
}

/* What came from a source is no unsent report, though hubs are offered it like any other. A file is
 * sent only until someone confirms it, so records that have one are left in the outbox. */
static gboolean
confirm_since (HonbuStore *store, gboolean training, const char *mark, GError **error)
{
  gint64 until = g_ascii_strtoll (mark, NULL, 10);

  for (gint64 after = -1; after != until;)
    {
      after = until;

      g_autoptr (GPtrArray) versions = honbu_store_get_changes (
          store, training, after, HONBU_BATCH_MAX_VERSIONS, &until, error);

      if (versions == NULL)
        return FALSE;
      for (guint i = 0; i < versions->len; i++)
        {
          const HonbuRecord *version = g_ptr_array_index (versions, i);

          if (version->attachments->len == 0
              && !honbu_store_confirm (store, version->change, NULL, error))
            return FALSE;
        }
    }
  return TRUE;
}

gboolean
honbu_sync_sparql (HonbuStore *store,
                   HonbuClient *client,
                   gboolean training,
                   HonbuSyncResult *result,
                   GError **error)
{
  g_autoptr (HonbuGraph) graph = fetch (client, error);
  g_autoptr (HonbuTxn) txn = graph != NULL ? honbu_store_begin (store, error) : NULL;
  g_autofree char *mark = txn != NULL ? honbu_store_get_mark (store, error) : NULL;

  if (mark == NULL)
    return FALSE;

  const char *url = honbu_client_get_link (client)->url;
  g_autofree char *source = g_strndup (url, strcspn (url, "?"));
  g_autofree char *setting = honbu_sparql_name_setting (client, "sparql", training);
  g_autofree char *earlier = honbu_store_get_setting (store, setting);
  g_auto (HonbuImportReport) report = { 0 };
  g_auto (HonbuRdfLedger) ledger = { 0 };
  guint n_deleted = 0;

  honbu_import_report_init (&report, FALSE);
  honbu_rdf_ledger_init (&ledger);
  if (!honbu_import_graph (store, graph, source, &(HonbuImportOptions){ training }, &report,
                           &ledger, error))
    return FALSE;

  /* A store that is being loaded again is empty for a while, and has withdrawn nothing. */
  if (report.added + report.updated + report.unchanged == 0)
    {
      result->caution = _("The endpoint has nothing in the open-data pilot’s vocabularies");
      return honbu_txn_commit (txn, error);
    }

  g_autofree char *lines = honbu_rdf_ledger_to_text (&ledger, earlier);

  if (!honbu_rdf_ledger_settle (&ledger, store, earlier, source, &n_deleted, error)
      || !confirm_since (store, training, mark, error)
      || (g_strcmp0 (lines, earlier) != 0
          && !honbu_store_set_setting (store, setting, lines, error)))
    return FALSE;
  result->pulled = report.added + report.updated + n_deleted;
  result->caution = report.rejected > 0 ? honbu_text_intern (report.notes->pdata[0]) : NULL;
  return honbu_txn_commit (txn, error);
}

gboolean
honbu_greet_sparql (HonbuClient *client, GError **error)
{
  g_autoptr (HonbuGraph) answer = honbu_graph_new ();

  return construct (client,
                    honbu_sparql_has_parameter (client, "query")
                        ? NULL
                        : "CONSTRUCT { ?s ?p ?o } WHERE { ?s ?p ?o } LIMIT 1",
                    &answer->statements, error);
}
