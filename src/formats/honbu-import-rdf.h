/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import.h"
#include "rdf/honbu-graph.h"

/* What a graph has done to the records, for a caller that is sent later editions of it. */
typedef struct
{
  GHashTable *named; /* sets of ids, which own them */
  GHashTable *added;

  /* These are for statements that someone sent, and may be NULL. @check fails, and so fails the
   * import, if they may not save @record over @current, which is NULL if it is new. */
  const char *author;
  gboolean (*check) (HonbuRecord *record,
                     const HonbuRecord *current,
                     gpointer user_data,
                     GError **error);
  gpointer user_data;
} HonbuRdfLedger;

void honbu_rdf_ledger_init (HonbuRdfLedger *self);
void honbu_rdf_ledger_clear (HonbuRdfLedger *self);

/* A line for each record that it names, marked if it or the @earlier edition added that. */
char *honbu_rdf_ledger_to_text (const HonbuRdfLedger *self, const char *earlier_or_null);

/* Deletes the records that the @earlier edition added and this one does not name. */
gboolean honbu_rdf_ledger_settle (const HonbuRdfLedger *self,
                                  HonbuStore *store,
                                  const char *earlier_or_null,
                                  const char *source,
                                  guint *n_deleted,
                                  GError **error);

/* Makes records of what @graph says in the pilot's vocabularies or in Honbu's own, and takes those
 * statements. Call it inside a transaction. */
gboolean honbu_import_graph (HonbuStore *store,
                             HonbuGraph *graph,
                             const char *name,
                             const HonbuImportOptions *options,
                             HonbuImportReport *report,
                             HonbuRdfLedger *ledger,
                             GError **error);

/* The same for the @text of a file, which must give some record. */
gboolean honbu_import_rdf (HonbuStore *store,
                           const char *text,
                           const char *file_name,
                           const HonbuImportOptions *options,
                           HonbuImportReport *report,
                           GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuRdfLedger, honbu_rdf_ledger_clear)
