/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-export.h"

#include "bulletins/honbu-telegram.h"
#include "model/honbu-prints.h"
#include "rdf/honbu-rdf-record.h"
#include "store/honbu-telegrams.h"

/* Raptor keeps all its statements until it ends, so a file is joined from documents of this many
 * records. No blank node is shared between records. */
#define RECORDS_PER_PART 500

struct HonbuRdfExport
{
  HonbuStatements statements;
  HonbuStatements *out;
  HonbuStore *store;
  HonbuPrints said;      /* the statements that many records repeat */
  GHashTable *telegrams; /* the ids of those that have been written */
  GPtrArray *events;     /* the ids of the records that may have some */
  guint written;
  const HonbuRdfSyntax *syntax;
  GOutputStream *stream;
  HonbuRdfWriter *writer; /* of the part in hand */
  guint n_parts;
};

typedef HonbuRdfExport Export;

/* Only hazard maps and ploughs' positions are described more than once. */
static void
add_cb (HonbuStatements *out, const char *subject, const char *predicate, const HonbuTerm *object)
{
  Export *self = (Export *) out;
  guint64 print = honbu_print_of (subject,
                                  honbu_print_of (predicate, honbu_print_of (object->text, 0)));

  if (honbu_prints_add (&self->said, print))
    self->out->add (self->out, subject, predicate, object);
}

static gboolean
is_a (const HonbuRecord *record, const char *class_name)
{
  return honbu_class_is_a (record->klass, honbu_dictionary_resolve (class_name));
}

static gboolean
record_cb (const HonbuRecord *record, gpointer user_data)
{
  Export *self = user_data;
  gboolean repeats = is_a (record, "honbu:HazardZone") || is_a (record, "honbu:Snowplough");

  if (!honbu_rdf_is_described (record)
      || (is_a (record, HONBU_TELEGRAM_CLASS)
          && !g_hash_table_add (self->telegrams, g_strdup (record->id))))
    return TRUE;
  if (is_a (record, HONBU_BULLETIN_CLASS) || is_a (record, HONBU_EARTHQUAKE_CLASS))
    g_ptr_array_add (self->events, g_strdup (record->id));
  honbu_rdf_describe_record (repeats ? &self->statements : self->out, self->store, record);
  self->written++;
  return TRUE;
}

static gboolean
add_telegrams (Export *self, HonbuTime at, GError **error)
{
  for (guint i = 0; i < self->events->len; i++)
    {
      g_autoptr (GPtrArray) telegrams = honbu_store_get_all_telegrams (
          self->store, self->events->pdata[i], at, error);

      if (telegrams == NULL)
        return FALSE;
      for (guint t = 0; t < telegrams->len; t++)
        record_cb (telegrams->pdata[t], self);
    }
  return TRUE;
}

static gboolean
cancelled_cb (const HonbuRecord *record, gpointer events)
{
  if (record->channel == HONBU_CHANNEL_FEED)
    g_ptr_array_add (events, g_strdup (record->id));
  return TRUE;
}

/* A cancellation deletes its event, or comes alone and never makes one. */
static gboolean
add_cancellations (Export *self, const HonbuFilter *filter, GError **error)
{
  HonbuFilter deleted = *filter;
  HonbuFilter telegrams = { filter->training,
                            .klass = honbu_dictionary_resolve (HONBU_TELEGRAM_CLASS),
                            .since = filter->since, .at = filter->at };

  if (filter->scope != HONBU_SCOPE_LIVE)
    return TRUE;
  if (filter->klass == NULL && filter->hidden_themes == 0 && filter->bounds == NULL
      && filter->text == NULL && filter->disaster == NULL)
    return honbu_store_each_record (self->store, &telegrams, record_cb, self, error);
  deleted.scope = HONBU_SCOPE_DELETED;
  return honbu_store_each_record (self->store, &deleted, cancelled_cb, self->events, error);
}

static void
start_part (Export *self)
{
  g_clear_pointer (&self->writer, honbu_rdf_writer_free);
  self->writer = honbu_rdf_writer_new (self->syntax);
  self->out = honbu_rdf_writer_get_statements (self->writer);
}

/* Past the prefixes, or the root's start tag, with which every part begins alike. */
static const char *
skip_preamble (const char *text, const HonbuRdfSyntax *syntax)
{
  const char *root = syntax == HONBU_RDF_XML ? strstr (text, "<rdf:RDF") : NULL;

  if (root != NULL)
    return root + strcspn (root, ">") + strlen (">");
  while (g_str_has_prefix (text, "@prefix "))
    text += strcspn (text, "\n") + strlen ("\n");
  return text;
}

static gboolean
write_part (Export *self, gboolean is_last, GError **error)
{
  g_autoptr (GBytes) bytes = honbu_rdf_writer_finish (self->writer, error);

  if (bytes == NULL)
    return FALSE;

  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  const char *start = self->n_parts++ > 0 ? skip_preamble (text, self->syntax) : text;
  const char *end = !is_last && self->syntax == HONBU_RDF_XML ? g_strrstr (start, "</rdf:RDF>")
                                                              : NULL;

  return g_output_stream_write_all (
      self->stream, start, end != NULL ? (gsize) (end - start) : strlen (start), NULL, NULL, error);
}

HonbuRdfExport *
honbu_rdf_export_new (HonbuStore *store, const HonbuRdfSyntax *syntax, GOutputStream *stream)
{
  Export *self = g_new (Export, 1);

  *self = (Export){ .statements = { add_cb },
                    .store = store,
                    .telegrams = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                    .events = g_ptr_array_new_with_free_func (g_free),
                    .syntax = syntax,
                    .stream = stream };
  start_part (self);
  return self;
}

void
honbu_rdf_export_free (HonbuRdfExport *self)
{
  honbu_rdf_writer_free (self->writer);
  honbu_prints_clear (&self->said);
  g_hash_table_unref (self->telegrams);
  g_ptr_array_unref (self->events);
  g_free (self);
}

gboolean
honbu_rdf_export_add (HonbuRdfExport *self,
                      const HonbuRecord *record,
                      guint *written,
                      GError **error)
{
  if (self->written >= (self->n_parts + 1) * RECORDS_PER_PART)
    {
      if (!write_part (self, FALSE, error))
        return FALSE;
      start_part (self);
    }
  record_cb (record, self);
  *written = self->written;
  return TRUE;
}

static gboolean
add_sources (Export *self, const HonbuFilter *filter, GError **error)
{
  return add_cancellations (self, filter, error)
         && add_telegrams (self, filter->at != NULL ? *filter->at : HONBU_TIME_LAST, error);
}

gboolean
honbu_rdf_export_finish (HonbuRdfExport *self, const HonbuFilter *filter, GError **error)
{
  return add_sources (self, filter, error) && write_part (self, TRUE, error);
}

GBytes *
honbu_rdf_serialise (HonbuStore *store,
                     const HonbuFilter *filter,
                     const HonbuRdfSyntax *syntax,
                     guint *written,
                     GError **error)
{
  g_autoptr (HonbuRdfExport) self = honbu_rdf_export_new (store, syntax, NULL);

  if (!honbu_store_each_record (store, filter, record_cb, self, error))
    return NULL;

  if (written != NULL)
    *written = self->written;
  return add_sources (self, filter, error) ? honbu_rdf_writer_finish (self->writer, error) : NULL;
}
