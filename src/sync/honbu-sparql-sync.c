/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-sparql-sync.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "formats/honbu-import-rdf.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "rdf/honbu-rdf-export.h"
#include "store/honbu-changes.h"
#include "store/honbu-rdf-changes.h"
#include "store/honbu-records.h"

#define ACCEPT "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.8"
#define CAUSE_CHARS 200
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

/* A graph is sent again after this long even if nothing has changed, in case the store lost it. */
#define REPUBLISH_AFTER HONBU_TIME_HOUR

typedef struct
{
  HonbuStatements statements;
  HonbuGraph *graph;
} Pages;

static gboolean
has_parameter (HonbuClient *client, const char *names)
{
  g_autofree char *pattern = g_strdup_printf ("[?&](%s)(=|&|$)", names);

  return g_regex_match_simple (pattern, honbu_client_get_link (client)->url, 0, 0);
}

/* The link's own path and query, with one more parameter if @value is not NULL. */
static char *
make_target (HonbuClient *client, const char *name, const char *value)
{
  g_autoptr (GUri) uri = honbu_http_parse_url (honbu_client_get_link (client)->url);
  g_autofree char *target = honbu_http_get_target (uri);
  g_autofree char *escaped = value != NULL ? g_uri_escape_string (value, NULL, FALSE) : NULL;

  return value != NULL ? g_strconcat (target, strchr (target, '?') != NULL ? "&" : "?", name, "=",
                                      escaped, NULL)
                       : g_steal_pointer (&target);
}

static gboolean
fail_with_status (guint status, GBytes *body, GError **error)
{
  g_autofree char *text = honbu_text_decode (body, NULL);
  g_autoptr (GRegex) markup = g_regex_new ("(<[^>]*>|\\s)+", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal (markup, text != NULL ? text : "", -1, 0, " ", 0,
                                                    NULL);
  g_autofree char *clean = honbu_text_clean (plain);
  g_autofree char *cause = honbu_text_shorten (clean != NULL ? clean : "-", CAUSE_CHARS);
  HonbuError code = SOUP_STATUS_IS_SERVER_ERROR (status) ? HONBU_ERROR_UNREACHABLE
                                                         : HONBU_ERROR_INVALID;

  if (status == SOUP_STATUS_UNAUTHORIZED || status == SOUP_STATUS_FORBIDDEN)
    code = HONBU_ERROR_DENIED;
  return honbu_fail (error, code,
                     _("The RDF store answered with HTTP status %u: %s"), status, cause);
}

static GBytes *
send_request (HonbuClient *client, const HonbuHttpRequest *request, GError **error)
{
  guint status = 0;
  g_autoptr (GBytes) body = honbu_client_send (client, request, &status, error);

  return body != NULL
                 && (SOUP_STATUS_IS_SUCCESSFUL (status) || fail_with_status (status, body, error))
             ? g_steal_pointer (&body)
             : NULL;
}

/* By GET, which is all that the pilot's own server took. With no @query the address has one. */
static gboolean
construct (HonbuClient *client, const char *query, HonbuStatements *out, GError **error)
{
  g_autofree char *target = make_target (client, "query", query);
  g_autoptr (GBytes) body = send_request (
      client, &(HonbuHttpRequest){ SOUP_METHOD_GET, target, .accept = ACCEPT }, error);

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

  if (has_parameter (client, "query"))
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

/* The name of a setting for this link. Its address may hold a key, so that is not kept. */
static char *
name_setting (HonbuClient *client, const char *what, gboolean training)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256,
                                                         honbu_client_get_link (client)->url, -1);

  return g_strjoin ("-", what, training ? "drill" : "real", hash, NULL);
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

  if (txn == NULL)
    return FALSE;

  const char *url = honbu_client_get_link (client)->url;
  g_autofree char *source = g_strndup (url, strcspn (url, "?"));
  g_autofree char *setting = name_setting (client, "sparql", training);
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

  return construct (
      client,
      has_parameter (client, "query") ? NULL : "CONSTRUCT { ?s ?p ?o } WHERE { ?s ?p ?o } LIMIT 1",
      &answer->statements, error);
}

/* How many of the real records that are published have changed since @mark. */
static guint
count_changed (HonbuStore *store, const HonbuFilter *filter, const char *mark)
{
  g_auto (GStrv) ids = honbu_store_get_changed_since (store, mark, NULL);
  guint count = 0;

  for (GStrv id = ids; id != NULL && *id != NULL; id++)
    {
      g_autoptr (HonbuRecord) record = honbu_store_get (store, *id, NULL);

      if (record != NULL && !record->training && !record->klass->internal
          && !(filter->impersonal && record->klass->personal)
          && (filter->klass == NULL || honbu_class_is_a (record->klass, filter->klass))
          && !(filter->hidden_themes & HONBU_THEME_BIT (record->klass->theme)))
        count++;
    }
  return count;
}

static gboolean
choose_records (const HonbuLink *link, HonbuFilter *filter, GError **error)
{
  *filter = (HonbuFilter){ .reports_only = TRUE, .impersonal = !link->personal };
  if (link->klass == NULL)
    return TRUE;

  const HonbuClass *klass = honbu_import_find_class (link->klass, error);

  if (klass != NULL && strchr (link->klass, ':') != NULL)
    filter->klass = klass;
  else if (klass != NULL)
    filter->hidden_themes = ~HONBU_THEME_BIT (klass->theme);
  return klass != NULL;
}

static gboolean
put_graph (HonbuStore *store, HonbuClient *client, GBytes *statements, GError **error)
{
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);
  g_autofree char *graph = g_strconcat (NS_HONBU "workspace:", id, NULL);
  g_autofree char *target = make_target (
      client, "graph", has_parameter (client, "graph|graph-uri|default") ? NULL : graph);
  /* N-Triples is Turtle, and more stores know it by that name. */
  g_autoptr (GBytes) reply = send_request (
      client, &(HonbuHttpRequest){ SOUP_METHOD_PUT, target, "text/turtle", statements }, error);

  return reply != NULL;
}

/* One PUT replaces the whole graph, so the store never holds half an edit, and a lost reply does no
 * harm. Other systems would not heed a drill's flag, so drills are never sent. */
gboolean
honbu_sync_graph_store (HonbuStore *store,
                        HonbuClient *client,
                        gboolean training,
                        HonbuSyncResult *result,
                        GError **error)
{
  const HonbuLink *link = honbu_client_get_link (client);
  HonbuFilter filter;
  guint written = 0;

  if (training || link->receive_only)
    {
      result->caution = training ? _("Drill records are never published to a graph store") : NULL;
      return TRUE;
    }

  g_autofree char *mark = honbu_store_get_mark (store, error);
  g_autoptr (GBytes) statements = mark != NULL && choose_records (link, &filter, error)
                                      ? honbu_rdf_serialise (store, &filter, HONBU_N_TRIPLES,
                                                             &written, error)
                                      : NULL;

  if (statements == NULL)
    return FALSE;

  /* The setting has the hash of what was last sent, the time, and the mark. */
  g_autofree char *setting = name_setting (client, "published", FALSE);
  g_autofree char *earlier = honbu_store_get_setting (store, setting);
  g_auto (GStrv) last = g_strsplit (earlier != NULL ? earlier : "", " ", 3);
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, statements);
  gboolean known = g_strv_length (last) == 3;

  if (known && g_str_equal (last[0], hash)
      && honbu_time_now () < g_ascii_strtoll (last[1], NULL, 10) + REPUBLISH_AFTER)
    return TRUE;
  if (!put_graph (store, client, statements, error))
    return FALSE;

  g_autofree char *now = g_strdup_printf ("%s %" G_GINT64_FORMAT " %s", hash, honbu_time_now (),
                                          mark);

  result->pushed = known ? count_changed (store, &filter, last[2]) : written;
  return honbu_store_set_setting (store, setting, now, error);
}

/* Asks for a graph that is not there, which changes nothing and tells of a wrong token. */
gboolean
honbu_greet_graph_store (HonbuClient *client, GError **error)
{
  g_autofree char *target = make_target (
      client, "graph", has_parameter (client, "graph|graph-uri|default") ? NULL : NS_HONBU "none");
  guint status = 0;
  g_autoptr (GBytes) body = honbu_client_send (
      client, &(HonbuHttpRequest){ SOUP_METHOD_GET, target, .accept = ACCEPT }, &status, error);

  return body != NULL
         && (SOUP_STATUS_IS_SUCCESSFUL (status) || status == SOUP_STATUS_NOT_FOUND
             || fail_with_status (status, body, error));
}
