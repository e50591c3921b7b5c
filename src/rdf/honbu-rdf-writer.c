/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "rdf/honbu-raptor-private.h"
#include "rdf/honbu-rdf-syntax.h"

struct HonbuRdfWriter
{
  HonbuStatements statements;
  HonbuRaptor *session;
  raptor_serializer *serializer;
  raptor_iostream *stream;
  GString *text;
};

static raptor_term *
make_term (raptor_world *world, const HonbuTerm *term)
{
  if (term->is_resource)
    return g_str_has_prefix (term->text, "_:")
               ? raptor_new_term_from_blank (world, UTF8 (term->text + strlen ("_:")))
               : raptor_new_term_from_uri_string (world, UTF8 (term->text));

  raptor_uri *datatype = term->datatype != NULL ? raptor_new_uri (world, UTF8 (term->datatype))
                                                : NULL;
  raptor_term *literal = raptor_new_term_from_literal (world, UTF8 (term->text), datatype,
                                                       UTF8 (term->language));

  raptor_free_uri (datatype);
  return literal;
}

static void
write_cb (HonbuStatements *out, const char *subject, const char *predicate, const HonbuTerm *object)
{
  const HonbuRdfWriter *self = (HonbuRdfWriter *) out;
  raptor_world *world = self->session->world;
  raptor_statement *statement = raptor_new_statement_from_nodes (
      world, make_term (world, &(HonbuTerm){ subject, TRUE }),
      make_term (world, &(HonbuTerm){ predicate, TRUE }), make_term (world, object), NULL);

  raptor_serializer_serialize_statement (self->serializer, statement);
  raptor_free_statement (statement);
}

static int
write_byte_cb (void *text, const int byte)
{
  g_string_append_c ((GString *) text, (char) byte);
  return 0;
}

static int
write_bytes_cb (void *text, const void *bytes, size_t size, size_t count)
{
  g_string_append_len (text, bytes, (gssize) (size * count));
  return (int) count;
}

HonbuRdfWriter *
honbu_rdf_writer_new (const HonbuRdfSyntax *syntax)
{
  static const raptor_iostream_handler to_string = { 2, .write_byte = write_byte_cb,
                                                     .write_bytes = write_bytes_cb };
  HonbuRdfWriter self = { { write_cb }, honbu_raptor_borrow (), .text = g_string_new (NULL) };
  raptor_world *world = self.session->world;

  self.serializer = raptor_new_serializer (world, syntax->raptor_name);
  self.stream = raptor_new_iostream_from_handler (world, self.text, &to_string);
  for (const char *const *pair = honbu_rdf_get_prefixes (); *pair != NULL; pair += 2)
    {
      raptor_uri *space = raptor_new_uri (world, UTF8 (pair[1]));

      raptor_serializer_set_namespace (self.serializer, space, UTF8 (pair[0]));
      raptor_free_uri (space);
    }
  raptor_serializer_start_to_iostream (self.serializer, NULL, self.stream);
  return g_memdup2 (&self, sizeof self);
}

HonbuStatements *
honbu_rdf_writer_get_statements (HonbuRdfWriter *self)
{
  return &self->statements;
}

GBytes *
honbu_rdf_writer_finish (HonbuRdfWriter *self, GError **error)
{
  raptor_serializer_serialize_end (self->serializer);
  return honbu_raptor_check (self->session, error)
             ? g_string_free_to_bytes (g_steal_pointer (&self->text))
             : NULL;
}

void
honbu_rdf_writer_free (HonbuRdfWriter *self)
{
  raptor_free_serializer (self->serializer);
  raptor_free_iostream (self->stream);
  if (self->text != NULL)
    g_string_free (self->text, TRUE);
  honbu_raptor_hand_back (self->session);
  g_free (self);
}

GBytes *
honbu_rdf_write (const HonbuGraph *graph, const HonbuRdfSyntax *syntax, GError **error)
{
  g_autoptr (HonbuRdfWriter) writer = honbu_rdf_writer_new (syntax);

  honbu_graph_tell (graph, &writer->statements);
  return honbu_rdf_writer_finish (writer, error);
}
