/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-graph.h"

/* Turtle, N-Triples and RDF/XML, read and written by raptor. */

#define HONBU_RDF_MAX_STATEMENTS 5000000

typedef struct
{
  const char *label;
  const char *extension;
  const char *media_type;
  const char *raptor_name;
} HonbuRdfSyntax;

#define HONBU_TURTLE (honbu_rdf_syntax_find ("ttl"))
#define HONBU_N_TRIPLES (honbu_rdf_syntax_find ("nt"))
#define HONBU_RDF_XML (honbu_rdf_syntax_find ("rdf"))

/* By extension or media type; NULL if it is none of the three. */
const HonbuRdfSyntax *honbu_rdf_syntax_find (const char *name_or_null);

/* Whether @text starts as only RDF does. */
gboolean honbu_rdf_detect (const char *text);

/* Adds the UTF-8 @text, in any of the three, to @out. It fetches nothing and opens no file. */
gboolean honbu_rdf_parse (const char *text, HonbuStatements *out, GError **error);

/* The same from any encoding, into a new graph. */
HonbuGraph *honbu_rdf_parse_bytes (GBytes *bytes, GError **error);

typedef struct HonbuRdfWriter HonbuRdfWriter;

HonbuRdfWriter *honbu_rdf_writer_new (const HonbuRdfSyntax *syntax);
HonbuStatements *honbu_rdf_writer_get_statements (HonbuRdfWriter *self);

/* Once only. Fails if the syntax could not hold a statement. */
GBytes *honbu_rdf_writer_finish (HonbuRdfWriter *self, GError **error);
void honbu_rdf_writer_free (HonbuRdfWriter *self);

GBytes *honbu_rdf_write (const HonbuGraph *graph, const HonbuRdfSyntax *syntax, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRdfWriter, honbu_rdf_writer_free)
