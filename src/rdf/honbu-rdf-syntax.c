/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-syntax.h"

#include <glib/gi18n.h>
#include <raptor2.h>
#include <string.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"

/* For relative IRIs. A file's own path would differ from console to console. */
#define BASE NS_PILOT
#define HEAD_BYTES 4096
#define CHUNK_BYTES 65536
#define UTF8(text) ((const unsigned char *) (text))

/* A raptor_world, lent to one job at a time. None is ever freed, since that would also shut down
 * libxml2 under the other threads. */
typedef struct
{
  raptor_world *world;
  GError *error; /* the first that it reported */
} Session;

typedef struct
{
  Session *session;
  raptor_parser *parser;
  HonbuStatements *out;
  guint n_statements;
  guint n_anonymous;
} Reading;

struct HonbuRdfWriter
{
  HonbuStatements statements;
  Session *session;
  raptor_serializer *serializer;
  raptor_iostream *stream;
  GString *text;
};

static GMutex pool_mutex;
static GQueue pool = G_QUEUE_INIT;

static void
log_cb (void *user_data, raptor_log_message *message)
{
  Session *self = user_data;

  if (message->level < RAPTOR_LOG_LEVEL_ERROR || self->error != NULL)
    return;

  g_autofree char *cause = honbu_text_clean (message->text);

  if (message->locator != NULL && message->locator->line > 0)
    g_set_error (&self->error, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("The RDF is malformed at line %d: %s"), message->locator->line, cause);
  else
    g_set_error (&self->error, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("The RDF is malformed: %s"), cause);
}

static Session *
session_borrow (void)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_mutex);
  Session *self = g_queue_pop_head (&pool);

  if (self != NULL)
    return self;
  self = g_new0 (Session, 1);
  self->world = raptor_new_world ();
  raptor_world_set_flag (self->world, RAPTOR_WORLD_FLAG_LIBXML_GENERIC_ERROR_SAVE, 0);
  raptor_world_set_flag (self->world, RAPTOR_WORLD_FLAG_LIBXML_STRUCTURED_ERROR_SAVE, 0);
  raptor_world_set_flag (self->world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
  raptor_world_set_log_handler (self->world, self, log_cb);
  raptor_world_open (self->world);
  return self;
}

static void
session_hand_back (Session *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_mutex);

  g_clear_error (&self->error);
  g_queue_push_head (&pool, self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Session, session_hand_back)

static gboolean
session_check (Session *self, GError **error)
{
  if (self->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&self->error));
  return FALSE;
}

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
  if (failed)
    log_cb (self->session, &(raptor_log_message){ .level = RAPTOR_LOG_LEVEL_ERROR,
                                                  .text = _("It cannot be read to its end") });
  raptor_free_uri (base);
}

gboolean
honbu_rdf_parse (const char *text, HonbuStatements *out, GError **error)
{
  gboolean xml = is_xml (text);

  if (xml && !check_declarations (text, error))
    return FALSE;

  g_autoptr (Session) session = session_borrow ();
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
  return session_check (session, error);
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
  HonbuRdfWriter self = { { write_cb }, session_borrow (), .text = g_string_new (NULL) };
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
  return session_check (self->session, error)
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
  session_hand_back (self->session);
  g_free (self);
}

GBytes *
honbu_rdf_write (const HonbuGraph *graph, const HonbuRdfSyntax *syntax, GError **error)
{
  g_autoptr (HonbuRdfWriter) writer = honbu_rdf_writer_new (syntax);

  honbu_graph_tell (graph, &writer->statements);
  return honbu_rdf_writer_finish (writer, error);
}
