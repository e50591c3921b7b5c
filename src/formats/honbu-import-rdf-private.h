/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import-rdf.h"
#include "formats/honbu-source.h"

/* One graph on its way in. */
typedef struct
{
  HonbuSource source;
  HonbuGraph *graph;
  HonbuRdfLedger *ledger;
  GHashTable *outcomes;  /* id → whether it was added, updated or neither */
  GHashTable *shelters;  /* IRI, or name and address → id; NULL until one is looked for */
  GHashTable *fixes;     /* vehicle → array of HonbuFix */
  GHashTable *own_fixes; /* the same, for ploughs that came as records too */
} HonbuRdfImport;

/* Passes over a node that is not its own. */
typedef gboolean HonbuRdfReader (HonbuRdfImport *self, HonbuNode *node, GError **error);

HonbuRdfReader honbu_rdf_read_shelter, honbu_rdf_read_hazard_map;
HonbuRdfReader honbu_rdf_read_station, honbu_rdf_read_catchment, honbu_rdf_read_position;
HonbuRdfReader honbu_rdf_read_figures, honbu_rdf_read_outline;

/* These follow the readers above. */
gboolean honbu_rdf_read_statuses (HonbuRdfImport *self, GError **error);
gboolean honbu_rdf_save_tracks (HonbuRdfImport *self, GError **error);

/* A copy of the record @id as it last came from a file, or else a new one. */
HonbuRecord *honbu_rdf_import_begin (HonbuRdfImport *self,
                                     const char *class_name,
                                     const char *id,
                                     GError **error);

/* The id for @node's record: from its IRI, or from @words if it has none. */
char *
honbu_rdf_import_identify (const HonbuRdfImport *self, const HonbuNode *node, const char *words);

/* Saves such a copy, as what @node says. @as_of may be HONBU_TIME_NONE. */
gboolean honbu_rdf_import_save (HonbuRdfImport *self,
                                HonbuRecord *record,
                                HonbuNode *node,
                                HonbuTime as_of,
                                GError **error);

/* Places @record where @node lies, if it says. */
void honbu_rdf_import_place (const HonbuRdfImport *self, HonbuRecord *record, HonbuNode *node);

void honbu_rdf_import_reject (const HonbuRdfImport *self, const HonbuNode *node, const char *cause);

/* The name of the area that DBpedia's @iri stands for, or NULL. */
char *honbu_rdf_read_area (const char *iri_or_null);
