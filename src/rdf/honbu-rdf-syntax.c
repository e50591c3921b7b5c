/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-syntax.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "rdf/honbu-raptor-private.h"

/* For relative IRIs. A file's own path would differ from console to console. */
#define BASE NS_PILOT
#define HEAD_BYTES 4096
#define CHUNK_BYTES 65536

typedef struct
{
  HonbuRaptor *session;
  raptor_parser *parser;
  HonbuStatements *out;
  guint n_statements;
  guint n_anonymous;
} Reading;

const HonbuRdfSyntax *
honbu_rdf_syntax_find (const char *name_or_null)
{
  static const HonbuRdfSyntax syntaxes[] = {
    { "Turtle", "ttl", "text/turtle", "turtle" },
    { "N-Triples", "nt", "application/n-triples", "ntriples" },
    { "RDF/XML", "rdf", "application/rdf+xml", "rdfxml" },
  };

  /* What older software calls them. */
  if (g_strcmp0 (name_or_null, "turtle") == 0 || g_strcmp0 (name_or_null, "text/n3") == 0)
    return &syntaxes[0];
  for (gsize i = 0; name_or_null != NULL && i < G_N_ELEMENTS (syntaxes); i++)
    if (g_ascii_strcasecmp (name_or_null, syntaxes[i].extension) == 0
        || g_ascii_strcasecmp (name_or_null, syntaxes[i].media_type) == 0)
      return &syntaxes[i];
  return NULL;
}

static gboolean
starts_like (HonbuPattern *pattern, const char *text)
{
  g_autofree char *head = g_strndup (text, HEAD_BYTES);
  g_autofree char *valid = g_utf8_make_valid (head, -1);

  return honbu_pattern_is_in (pattern, valid);
}

static gboolean
is_xml (const char *text)
{
  static HonbuPattern start = { "^\\s*<([?!]|[\\w.:-]+\\s+[\\w.:-]+\\s*=|(\\w+:)?RDF\\s*/?>)" };

  return starts_like (&start, text);
}

gboolean
honbu_rdf_detect (const char *text)
{
  static HonbuPattern root = {
    "(?s)^(\\s|<\\?.*?\\?>|<!--.*?-->)*+<(!DOCTYPE\\s+)?(\\w+:)?RDF\\s"
  };
  static HonbuPattern turtle = { "^(\\s|#.*+)*+(@prefix\\s|@base\\s|(?i:prefix)\\s+[\\w-]*:\\s*<"
                                 "|(<\\w+:[^<>\\s]*>|_:\\S+)\\s+<\\w+:[^<>\\s]*>)" };

  return starts_like (&root, text) || starts_like (&turtle, text);
}

/* RDF/XML often abbreviates namespaces as entities. Any other could name a file or swell. */
static gboolean
check_declarations (const char *text, GError **error)
{
  static HonbuPattern harmless = { "^<!(DOCTYPE\\s+[\\w:]+\\s*[\\[>]|ENTITY\\s+[\\w.-]+\\s+"
                                   "(\"[^\"&%<]{0,200}\"|'[^'&%<]{0,200}')\\s*>)" };

  for (const char *next = strstr (text, "<!"); next != NULL; next = strstr (next + 1, "<!"))
    if (g_ascii_isalpha (next[2]) && !starts_like (&harmless, next))
      return honbu_fail (error, HONBU_ERROR_INVALID,
                         _("Its document type may declare nothing but short abbreviations"));
  return TRUE;
}

/* Some parsers let through what no other would read back. */
static char *
read_resource (const raptor_term *term)
{
  if (term->type == RAPTOR_TERM_TYPE_BLANK)
    return g_strconcat ("_:", term->value.blank.string, NULL);

  const char *iri = (const char *) raptor_uri_as_string (term->value.uri);

  if (honbu_rdf_is_iri (iri) && g_utf8_validate (iri, -1, NULL))
    return g_strdup (iri);
  return g_uri_escape_string (iri, G_URI_RESERVED_CHARS_GENERIC_DELIMITERS "!$&'()*+,;=%", TRUE);
}

/* With spaces for the control characters that XML cannot hold. */
static char *
read_literal (const raptor_term *term)
{
  char *text = g_utf8_make_valid ((const char *) term->value.literal.string, -1);

  for (char *c = text; *c != '\0'; c++)
    if ((guchar) *c < ' ' && strchr ("\t\n\r", *c) == NULL)
      *c = ' ';
  return text;
}

static void
statement_cb (void *user_data, raptor_statement *statement)
{
  Reading *self = user_data;
  gboolean is_literal = statement->object->type == RAPTOR_TERM_TYPE_LITERAL;
  const raptor_term_literal_value *literal = &statement->object->value.literal;

  if (++self->n_statements > HONBU_RDF_MAX_STATEMENTS && self->session->error == NULL)
    g_set_error (&self->session->error, HONBU_ERROR, HONBU_ERROR_TOO_LARGE,
                 _("It has more than %d statements"), HONBU_RDF_MAX_STATEMENTS);
  if (self->session->error != NULL || statement->subject->type == RAPTOR_TERM_TYPE_LITERAL)
    return;

  g_autofree char *subject = read_resource (statement->subject);
  g_autofree char *predicate = read_resource (statement->predicate);
  g_autofree char *text = (is_literal ? read_literal : read_resource) (statement->object);
  HonbuTerm object = { text, !is_literal };

  if (is_literal && literal->datatype != NULL)
    object.datatype = (const char *) raptor_uri_as_string (literal->datatype);
  else if (is_literal && literal->language_len > 0)
    object.language = (const char *) literal->language;
  self->out->add (self->out, subject, predicate, &object);
}

/* The same text gives the same labels, and a label that it gives never meets one made up. */
static unsigned char *
label_cb (void *user_data, unsigned char *given)
{
  Reading *self = user_data;
  char *label = given != NULL ? g_strconcat ("n", given, NULL)
                              : g_strdup_printf ("a%u", ++self->n_anonymous);

  raptor_free_memory (given);
  return (unsigned char *) label;
}

static void
feed (Reading *self, const char *text, gboolean in_chunks)
{
  raptor_uri *base = raptor_new_uri (self->session->world, UTF8 (BASE));
  gboolean failed = raptor_parser_parse_start (self->parser, base) != 0;

  for (gsize left = strlen (text); !failed && self->session->error == NULL && left > 0;)
    {
      gsize length = in_chunks ? MIN (left, CHUNK_BYTES) : left;

      left -= length;
      failed = raptor_parser_parse_chunk (self->parser, UTF8 (text), length, left == 0) != 0;
      text += length;
    }
  if (failed && self->session->error == NULL)
    g_set_error (&self->session->error, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("The RDF is malformed: %s"), _("It cannot be read to its end"));
  raptor_free_uri (base);
}

gboolean
honbu_rdf_parse (const char *text, HonbuStatements *out, GError **error)
{
  gboolean xml = is_xml (text);

  if (xml && !check_declarations (text, error))
    return FALSE;

  g_autoptr (HonbuRaptor) session = honbu_raptor_borrow ();
  /* N-Triples is Turtle. */
  Reading self = { session, raptor_new_parser (session->world, xml ? "rdfxml" : "turtle"), out };
  const char *start = text + strspn (text, " \t\r\n");

  /* The encoding that it declares has been undone already. */
  if (g_str_has_prefix (start, "<?xml ") && strstr (start, "?>") != NULL)
    text = strstr (start, "?>") + strlen ("?>");
  raptor_parser_set_option (self.parser, RAPTOR_OPTION_NO_NET, NULL, 1);
  raptor_parser_set_option (self.parser, RAPTOR_OPTION_NO_FILE, NULL, 1);
  raptor_parser_set_option (self.parser, RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, NULL, 0);
  raptor_parser_set_statement_handler (self.parser, &self, statement_cb);
  raptor_world_set_generate_bnodeid_handler (session->world, &self, label_cb);
  feed (&self, text, xml);
  raptor_free_parser (self.parser);
  raptor_world_set_generate_bnodeid_handler (session->world, NULL, NULL);
  return honbu_raptor_check (session, error);
}

HonbuGraph *
honbu_rdf_parse_bytes (GBytes *bytes, GError **error)
{
  g_autofree char *text = g_bytes_get_size (bytes) > 0 ? honbu_text_decode (bytes, error)
                                                       : g_strdup ("");
  g_autoptr (HonbuGraph) graph = honbu_graph_new ();

  return text != NULL && honbu_rdf_parse (text, &graph->statements, error)
             ? g_steal_pointer (&graph)
             : NULL;
}
