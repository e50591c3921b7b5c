/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "formats/honbu-import-rdf.h"
#include "hub/honbu-platform.h"
#include "hub/honbu-sparql-private.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "rdf/honbu-posting.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

#define MAX_NAME_BYTES 1000

/* One change to a graph. */
typedef struct
{
  const HonbuApiCall *call;
  const char *graph;
  HonbuRdfLedger ledger;
  HonbuImportReport report;
  GString *earlier; /* the ledgers of the postings that it replaces */
  guint n_deleted;
} Change;

static void
change_clear (Change *self)
{
  honbu_rdf_ledger_clear (&self->ledger);
  honbu_import_report_clear (&self->report);
  g_string_free (self->earlier, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Change, change_clear)

static gboolean
replaces_personal_data (const HonbuRecord *record, const HonbuRecord *current)
{
  for (guint i = 0; i < current->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (current->values, HonbuValue, i);

      if (honbu_record_is_personal (current, value->name)
          && g_strcmp0 (honbu_record_get (record, value->name), value->text) != 0)
        return TRUE;
    }
  return current->klass->personal && !record->deleted;
}

static gboolean
check_cb (HonbuRecord *record, const HonbuRecord *current, gpointer user_data, GError **error)
{
  const HonbuApiCall *call = user_data;
  const HonbuUser *user = call->request->user;
  HonbuCaller caller = { user->name, call->request->session, g_get_monotonic_time () };

  if (current == NULL)
    return TRUE;
  if (!user->personal && replaces_personal_data (record, current))
    return honbu_fail (error, HONBU_ERROR_DENIED, _("This user may not handle personal data"));
  return honbu_sessions_check_unlocked (call->sessions, &caller, record->id, error);
}

static gboolean
save_posting (const Change *self, HonbuRecord *posting, GError **error)
{
  honbu_record_stamp (posting, HONBU_CHANNEL_INTERFACE, NULL);
  honbu_text_replace (&posting->author, self->call->request->user->name);
  return honbu_store_save (self->call->store, posting, error);
}

static gboolean
attach (const Change *self, HonbuRecord *posting, const char *name, GBytes *content, GError **error)
{
  g_autofree char *hash = honbu_store_add_blob (self->call->store, content, error);

  if (hash != NULL)
    honbu_record_attach (posting, hash, name, 0);
  return hash != NULL;
}

static gboolean
take_in (Change *self, HonbuGraph *statements, const char *id, const char *owner, GError **error)
{
  const HonbuApiCall *call = self->call;
  g_autoptr (HonbuRdfWriter) rest = honbu_rdf_writer_new (HONBU_N_TRIPLES);
  g_autoptr (HonbuRecord) posting = NULL;

  if (!honbu_store_find (call->store, id, &posting, error)
      || (!g_str_equal (self->graph, HONBU_VOCABULARY_GRAPH)
          && !honbu_import_graph (call->store, statements, self->graph,
                                  &(HonbuImportOptions){ call->training }, &self->report,
                                  &self->ledger, error)))
    return FALSE;
  if (posting == NULL)
    {
      posting = honbu_record_new (honbu_dictionary_resolve (HONBU_POSTING_CLASS), call->training);
      honbu_text_replace (&posting->id, id);
      honbu_record_put (posting, "graph", self->graph);
    }
  posting->deleted = FALSE;
  g_array_set_size (posting->attachments, 0);
  if (!honbu_posting_tell (call->store, statements, owner, honbu_rdf_writer_get_statements (rest),
                           error))
    return FALSE;

  char *lines = honbu_rdf_ledger_to_text (&self->ledger, self->earlier->str);
  g_autoptr (GBytes) ledger = g_bytes_new_take (lines, strlen (lines));
  g_autoptr (GBytes) kept = honbu_rdf_writer_finish (rest, error);

  return kept != NULL
         && (g_bytes_get_size (kept) == 0
             || attach (self, posting, HONBU_POSTING_STATEMENTS, kept, error))
         && attach (self, posting, HONBU_POSTING_LEDGER, ledger, error)
         && save_posting (self, posting, error);
}

/* A POST replaces only itself, sent before. The posting @id is about to be saved again. */
static gboolean
retire (const Change *self, const GPtrArray *postings, const char *id, GError **error)
{
  for (guint i = 0; i < postings->len; i++)
    {
      HonbuRecord *posting = g_ptr_array_index (postings, i);
      gboolean is_same = g_strcmp0 (posting->id, id) == 0;

      if (!is_same && honbu_api_is_method (self->call, "POST"))
        continue;

      g_autofree char *ledger = honbu_posting_read (self->call->store, posting,
                                                    HONBU_POSTING_LEDGER);

      g_string_append (self->earlier, ledger != NULL ? ledger : "");
      posting->deleted = TRUE;
      if (!is_same && !save_posting (self, posting, error))
        return FALSE;
    }
  return TRUE;
}

static void
reply (const Change *self, gboolean created)
{
  HonbuResponse *response = self->call->response;
  const HonbuImportReport *report = &self->report;
  GString *json = g_string_new ("{");

  honbu_json_add_string (json, "graph", self->graph);
  honbu_json_add_number (json, "added", report->added);
  honbu_json_add_number (json, "updated", report->updated);
  honbu_json_add_number (json, "unchanged", report->unchanged);
  honbu_json_add_number (json, "deleted", self->n_deleted);
  honbu_json_add_number (json, "rejected", report->rejected);
  honbu_json_open (json, "notes", '[');
  for (guint i = 0; i < report->notes->len; i++)
    honbu_json_add_string (json, NULL, report->notes->pdata[i]);
  response->body = g_string_free_to_bytes (g_string_append (json, "]}\n"));
  response->media_type = "application/json; charset=utf-8";
  response->status = created ? SOUP_STATUS_CREATED : SOUP_STATUS_OK;
  response->n_changed = 1 + report->added + report->updated + self->n_deleted;
  response->n_refused = report->rejected;
}

static gboolean
fail_no_graph (const char *graph, GError **error)
{
  return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no graph “%s”"), graph);
}

gboolean
honbu_api_post (const HonbuApiCall *call, const char *graph, GError **error)
{
  gboolean deleting = honbu_api_is_method (call, "DELETE");
  gboolean is_named = honbu_api_get (call, "graph") != NULL;

  if (!honbu_platform_check_may_edit (call->request->user->access, error))
    return FALSE;

  g_autoptr (HonbuGraph) statements = deleting ? honbu_graph_new ()
                                               : honbu_rdf_parse_bytes (call->request->body, error);
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, call->request->body);
  g_autofree char *owner = g_strjoin (" ", call->training ? "drill" : "real", graph, hash, NULL);
  g_autofree char *id = deleting
                            ? NULL
                            : honbu_id_derive (HONBU_POSTING_CLASS, call->training,
                                               honbu_api_is_method (call, "PUT") ? graph : owner);
  g_autoptr (HonbuTxn) txn = statements != NULL ? honbu_store_begin (call->store, error) : NULL;
  g_autoptr (GPtrArray) postings =
      txn != NULL ? honbu_posting_list (call->store, call->training, graph, error) : NULL;
  g_auto (Change) self = { call, graph, .earlier = g_string_new (NULL) };

  honbu_import_report_init (&self.report, FALSE);
  honbu_rdf_ledger_init (&self.ledger);
  self.ledger.author = call->request->user->name;
  self.ledger.check = check_cb;
  self.ledger.user_data = (gpointer) call;
  if (postings == NULL)
    return FALSE;
  if (deleting && is_named && postings->len == 0)
    return fail_no_graph (graph, error);
  if (!retire (&self, postings, id, error)
      || (!deleting && !take_in (&self, statements, id, owner, error))
      || !honbu_rdf_ledger_settle (&self.ledger, call->store, self.earlier->str, graph,
                                   &self.n_deleted, error)
      || !honbu_txn_commit (txn, error))
    return FALSE;
  reply (&self, is_named && postings->len == 0);
  return TRUE;
}

gboolean
honbu_api_serve_graph_store (HonbuApiCall *call, GError **error)
{
  const char *graph = honbu_api_get (call, "graph");
  HonbuQuery query = { "CONSTRUCT { ?s ?p ?o } WHERE { ?s ?p ?o }", "xml", HONBU_SPARQL_MAX_SECONDS,
                       (const char *[]){ graph, NULL } };

  if (graph != NULL && (!honbu_rdf_is_iri (graph) || strlen (graph) > MAX_NAME_BYTES))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A graph is named by an absolute IRI"));
  if (!honbu_api_is_method (call, "GET HEAD"))
    return honbu_api_post (call, graph != NULL ? graph : HONBU_DEFAULT_GRAPH, error);

  g_autoptr (GPtrArray) postings = honbu_posting_list (call->store, call->training, graph, error);

  if (postings == NULL)
    return FALSE;
  return graph != NULL && postings->len == 0 ? fail_no_graph (graph, error)
                                             : honbu_api_run (call, &query, error);
}
