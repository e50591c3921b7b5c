/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "rdf/honbu-graph.h"
#include "store/honbu-store.h"

/* What someone has posted to the graph store. It is a record, so it is backed up and syncs. */

#define HONBU_POSTING_CLASS "honbu:Posting"

#define HONBU_DEFAULT_GRAPH "urn:honbu:graph:posted"
#define HONBU_VOCABULARY_GRAPH "urn:honbu:graph:vocabularies"

/* Its attachments: the statements that are kept, if any, and a line for each record that
 * it names, which has a mark and then its id. */
#define HONBU_POSTING_STATEMENTS "statements.nt"
#define HONBU_POSTING_LEDGER "records.txt"

/* Those to @graph that stand. */
GPtrArray *
honbu_posting_list (HonbuStore *store, gboolean training, const char *graph, GError **error);

/* One of those attachments; NULL if it has not arrived. */
char *honbu_posting_read (HonbuStore *store, const HonbuRecord *posting, const char *name);

/* Says what is to be kept of @graph, which has just been imported: all but what is in Honbu's own
 * terms and may be personal. Blank nodes get ucodes that follow from @owner. With that go the notes
 * by which resources/sparql/postings.py knows when a record has overtaken a statement. */
gboolean honbu_posting_tell (HonbuStore *store,
                             const HonbuGraph *graph,
                             const char *owner,
                             HonbuStatements *out,
                             GError **error);
