/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-sparql.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/honbu-error.h"
#include "rdf/honbu-posting.h"
#include "rdf/honbu-rdf-record.h"
#include "rdf/honbu-rdf-syntax.h"
#include "store/honbu-changes.h"
#include "store/honbu-query.h"
#include "store/honbu-rdf-changes.h"
#include "store/honbu-records.h"

/* Each holds one of the hub's workers, of which some must be left for everything else. */
#define MAX_RUNNING 8
#define MAX_RUNNING_EACH 6

/* One audience's engine, and how much of the workspace it has been told. */
typedef struct
{
  GMutex mutex;
  HonbuEngine *engine;
  char *mark;
  char *news;
  GHashTable *personal; /* the ids of the records that it has personal data of */
  GHashTable *waiting;  /* and of those whose attachments have not all arrived */
} Mirror;

typedef struct
{
  Mirror *mirror;
  HonbuStore *store;
  const HonbuAudience *audience;
  GError *error;
} Update;

struct HonbuSparql
{
  Mirror mirrors[4];
  GMutex mutex;
  GCond turn;
  GPtrArray *running; /* the name of whoever asked each */
};

static void
mirror_reset (Mirror *self)
{
  g_clear_pointer (&self->engine, honbu_engine_stop);
  g_clear_pointer (&self->mark, g_free);
  g_clear_pointer (&self->news, g_free);
  g_clear_pointer (&self->personal, g_hash_table_unref);
  g_clear_pointer (&self->waiting, g_hash_table_unref);
}

static gboolean
tell_posting (const Update *self, const HonbuRecord *posting)
{
  g_autofree char *text = honbu_posting_read (self->store, posting, HONBU_POSTING_STATEMENTS);
  g_autofree char *ledger = honbu_posting_read (self->store, posting, HONBU_POSTING_LEDGER);
  g_auto (GStrv) members = g_strsplit_set (ledger != NULL ? ledger : "", "\n+=", -1);
  HonbuStatements *out = honbu_engine_begin_unit (self->mirror->engine, posting->id,
                                                  honbu_record_get (posting, "graph"),
                                                  (const char *const *) members);

  if (text != NULL)
    honbu_rdf_parse (text, out, NULL);
  return ledger != NULL && (text != NULL || posting->attachments->len == 1);
}

static gboolean
tell_cb (const HonbuRecord *stored, gpointer user_data)
{
  Update *self = user_data;
  const Mirror *mirror = self->mirror;
  g_autoptr (HonbuRecord) record = honbu_record_copy (stored);
  gboolean whole = TRUE;

  if (!self->audience->personal && record->klass->personal)
    record->deleted = TRUE;
  else if (!self->audience->personal)
    honbu_record_drop_personal_values (record);

  g_hash_table_remove (mirror->personal, record->id);
  g_hash_table_remove (mirror->waiting, record->id);
  if (!record->deleted && g_str_equal (record->klass->name, HONBU_POSTING_CLASS))
    whole = tell_posting (self, record);
  else
    {
      HonbuStatements *out = honbu_engine_begin_unit (mirror->engine, record->id, NULL, NULL);

      whole = !honbu_rdf_is_described (record)
              || honbu_rdf_describe_record (out, self->store, record);
    }
  if (!whole)
    g_hash_table_add (mirror->waiting, g_strdup (record->id));
  if (!record->deleted && honbu_record_has_personal_data (record))
    g_hash_table_add (mirror->personal, g_strdup (record->id));
  return honbu_engine_end_unit (mirror->engine, &self->error);
}

static gboolean
tell_all (Update *self)
{
  Mirror *mirror = self->mirror;
  HonbuFilter filter = { .training = self->audience->training };

  mirror_reset (mirror);
  mirror->personal = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  mirror->waiting = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  mirror->engine = honbu_engine_start (&self->error);

  g_autoptr (GError) unread = NULL;

  if (mirror->engine != NULL
      && !honbu_store_each_record (self->store, &filter, tell_cb, self, &unread)
      && self->error == NULL)
    self->error = g_steal_pointer (&unread);
  return self->error == NULL;
}

static gboolean
tell_each (Update *self, char *const *ids)
{
  for (; *ids != NULL; ids++)
    {
      g_autoptr (HonbuRecord) record = NULL;

      if (!honbu_store_find (self->store, *ids, &record, &self->error)
          || (record != NULL && record->training == self->audience->training
              && !tell_cb (record, self)))
        return FALSE;
    }
  return TRUE;
}

static gboolean
tell_changes (Update *self)
{
  g_autofree gpointer *keys = g_hash_table_get_keys_as_array (self->mirror->waiting, NULL);
  g_auto (GStrv) waiting = g_strdupv ((GStrv) keys);
  g_auto (GStrv) changed = honbu_store_get_changed_since (self->store, self->mirror->mark,
                                                          &self->error);

  return changed != NULL && tell_each (self, changed) && tell_each (self, waiting);
}

/* The mark is taken first, so what is stored meanwhile is told again the next time. */
static gboolean
catch_up (Update *self)
{
  Mirror *mirror = self->mirror;
  g_autofree char *news = honbu_store_get_news_token (self->store);

  if (news != NULL && g_strcmp0 (news, mirror->news) == 0)
    return TRUE;

  g_autofree char *mark = honbu_store_get_mark (self->store, &self->error);
  gboolean holds = mirror->mark != NULL && honbu_store_check_mark (self->store, mirror->mark, NULL);

  if (mark == NULL || !(holds ? tell_changes (self) : tell_all (self)))
    return FALSE;
  g_free (mirror->mark);
  g_free (mirror->news);
  mirror->mark = g_steal_pointer (&mark);
  mirror->news = g_steal_pointer (&news);
  return TRUE;
}

/* An engine that has died is started again, once. */
static GSocket *
ask (Update *self, const HonbuQuery *query, guint *n_personal)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mirror->mutex);
  GSocket *socket = NULL;

  for (int tries = self->mirror->engine != NULL ? 2 : 1; socket == NULL && tries > 0; tries--)
    {
      g_clear_error (&self->error);
      if (catch_up (self))
        socket = honbu_engine_ask (self->mirror->engine, query, &self->error);
      if (socket == NULL)
        mirror_reset (self->mirror);
    }
  *n_personal = socket != NULL ? g_hash_table_size (self->mirror->personal) : 0;
  return socket;
}

static gboolean
has_room (const HonbuSparql *self, const char *name)
{
  guint theirs = 0;

  for (guint i = 0; i < self->running->len; i++)
    theirs += g_str_equal (self->running->pdata[i], name) ? 1 : 0;
  return self->running->len < MAX_RUNNING && theirs < MAX_RUNNING_EACH;
}

/* A map sends all its queries at once, so a short wait spares it being turned away. */
static gboolean
take_turn (HonbuSparql *self, const char *name, GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  gint64 deadline = g_get_monotonic_time () + 3 * G_TIME_SPAN_SECOND;

  while (!has_room (self, name))
    if (!g_cond_wait_until (&self->turn, &self->mutex, deadline))
      return honbu_fail (error, HONBU_ERROR_TOO_FAST,
                         _("Too many queries are running. Try again shortly"));
  g_ptr_array_add (self->running, (gpointer) name);
  return TRUE;
}

static void
end_turn (HonbuSparql *self, const char *name)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  g_ptr_array_remove_fast (self->running, (gpointer) name);
  g_cond_broadcast (&self->turn);
}

HonbuSparql *
honbu_sparql_new (void)
{
  HonbuSparql *self = g_new0 (HonbuSparql, 1);

  for (gsize i = 0; i < G_N_ELEMENTS (self->mirrors); i++)
    g_mutex_init (&self->mirrors[i].mutex);
  g_mutex_init (&self->mutex);
  g_cond_init (&self->turn);
  self->running = g_ptr_array_new ();
  return self;
}

void
honbu_sparql_free (HonbuSparql *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (self->mirrors); i++)
    {
      mirror_reset (&self->mirrors[i]);
      g_mutex_clear (&self->mirrors[i].mutex);
    }
  g_mutex_clear (&self->mutex);
  g_cond_clear (&self->turn);
  g_ptr_array_unref (self->running);
  g_free (self);
}

gboolean
honbu_sparql_query (HonbuSparql *self,
                    HonbuStore *store,
                    const HonbuAudience *audience,
                    const HonbuQuery *query,
                    HonbuQueryResult *result,
                    guint *n_personal,
                    GError **error)
{
  Update update = { &self->mirrors[(audience->training ? 2 : 0) + (audience->personal ? 1 : 0)],
                    store, audience };

  if (strlen (query->text) > HONBU_SPARQL_MAX_BYTES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A query may be %d bytes long"), HONBU_SPARQL_MAX_BYTES);
  if (!g_utf8_validate (query->text, -1, NULL))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A query must be in UTF-8"));
  if (!take_turn (self, audience->name, error))
    return FALSE;

  g_autoptr (GSocket) socket = ask (&update, query, n_personal);
  gboolean done = socket != NULL && honbu_engine_await (socket, query, result, &update.error);

  end_turn (self, audience->name);
  if (!done)
    g_propagate_error (error, update.error);
  return done;
}
