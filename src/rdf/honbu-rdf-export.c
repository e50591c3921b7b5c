/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-export.h"

#include "bulletins/honbu-telegram.h"
#include "model/honbu-file.h"
#include "rdf/honbu-rdf-record.h"
#include "store/honbu-telegrams.h"

typedef struct
{
  HonbuStatements statements;
  HonbuStatements *out;
  HonbuStore *store;
  GHashTable *said;      /* the statements that many records repeat */
  GHashTable *telegrams; /* the ids of those that have been written */
  GPtrArray *events;     /* the ids of the records that may have some */
  guint written;
} Export;

/* Only hazard maps and ploughs' positions are described more than once. */
static void
add_cb (HonbuStatements *out, const char *subject, const char *predicate, const HonbuTerm *object)
{
  const Export *self = (Export *) out;

  if (self->said == NULL
      || g_hash_table_add (self->said, g_strjoin (" ", subject, predicate, object->text, NULL)))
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

GBytes *
honbu_rdf_serialise (HonbuStore *store,
                     const HonbuFilter *filter,
                     const HonbuRdfSyntax *syntax,
                     guint *written,
                     GError **error)
{
  g_autoptr (HonbuRdfWriter) writer = honbu_rdf_writer_new (syntax);
  g_autoptr (GHashTable) said = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) telegrams = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) events = g_ptr_array_new_with_free_func (g_free);
  Export self = { { add_cb }, honbu_rdf_writer_get_statements (writer), store, said, telegrams,
                  events };

  if (!honbu_store_each_record (store, filter, record_cb, &self, error))
    return NULL;
  if (written != NULL)
    *written = self.written;
  return add_cancellations (&self, filter, error)
                 && add_telegrams (&self, filter->at != NULL ? *filter->at : HONBU_TIME_LAST, error)
             ? honbu_rdf_writer_finish (writer, error)
             : NULL;
}

gboolean
honbu_rdf_export (HonbuStore *store,
                  const HonbuFilter *filter,
                  const char *extension,
                  const char *path,
                  guint *written,
                  GError **error)
{
  const HonbuRdfSyntax *syntax = honbu_rdf_syntax_find (extension);

  g_return_val_if_fail (syntax != NULL, FALSE);

  g_autoptr (GBytes) bytes = honbu_rdf_serialise (store, filter, syntax, written, error);

  return bytes != NULL && honbu_file_write (path, bytes, error);
}
