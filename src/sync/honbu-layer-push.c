/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "store/honbu-changes.h"
#include "sync/honbu-layer-sync-private.h"

/* A server may still be at work on an insert that was given up, so that is not sent again at once:
 * not soon after it began, and not for longer if it was slow to fail. */
#define SLOW_FAILURE (20 * HONBU_TIME_SECOND)
#define SETTLING_TIME (5 * HONBU_TIME_MINUTE)

static gboolean
is_refusal (const GError *error)
{
  return error->domain == HONBU_ERROR && error->code != HONBU_ERROR_UNREACHABLE
         && error->code != HONBU_ERROR_UNTRUSTED;
}

/* A refusal holds up only its own record. */
static gboolean
handle_failure (HonbuLayerRound *self,
                const HonbuRecord *record,
                const GError *cause,
                GError **error)
{
  if (is_refusal (cause))
    return honbu_exchange_refuse (self->exchange, record, cause->message, error);

  g_propagate_error (error, g_error_copy (cause));
  return FALSE;
}

static GHashTable *
write_cells (HonbuLayerRound *self, const HonbuRecord *record, const HonbuRecord *base)
{
  return honbu_layer_table_write (self->table, record, base,
                                  honbu_client_get_link (self->exchange->client)->personal,
                                  &self->left_out);
}

/* @feature, which may be NULL, is what the server was then seen to hold. */
static gboolean
confirm (HonbuLayerRound *self,
         const HonbuRecord *record,
         const char *instance,
         const char *stamp,
         const HonbuRemoteFeature *feature,
         GError **error)
{
  HonbuStore *store = self->exchange->store;
  const char *url = self->exchange->progress.url;
  HonbuCounterpart counterpart = { record->id, (char *) instance, record->change, (char *) stamp };
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  return txn != NULL && honbu_store_confirm_record (store, record->change, url, error)
         && (record->deleted ? honbu_store_drop_counterpart (store, url, record->id, error)
                             : honbu_store_set_counterpart (store, url, &counterpart, error))
         && (feature == NULL || honbu_layer_take (self, &counterpart, feature, error))
         && honbu_txn_commit (txn, error);
}

static char *
get_settling_setting (const HonbuLayerRound *self)
{
  return g_strconcat ("settling ", self->exchange->progress.url, NULL);
}

static gboolean
hold_back (const HonbuLayerRound *self, HonbuTime span, GError **error)
{
  g_autofree char *setting = get_settling_setting (self);
  g_autofree char *until = span > 0 ? honbu_time_to_utc (honbu_time_now () + span) : NULL;

  return honbu_store_set_setting (self->exchange->store, setting, until, error);
}

/* Whether an insert that is not in the listing surely did not arrive. A wait that is longer than
 * any that is set comes of a wrong clock. */
static gboolean
may_insert_again (const HonbuLayerRound *self)
{
  g_autofree char *setting = get_settling_setting (self);
  g_autofree char *text = honbu_store_get_setting (self->exchange->store, setting);
  HonbuTime until = honbu_time_parse (text, HONBU_TIME_NONE);

  return self->listing != HONBU_LISTING_SHORT
         && (until <= self->began || until > honbu_time_now () + SETTLING_TIME);
}

/* It is noted first, so that the next reading can know it if the answer is lost. */
static gboolean
insert (HonbuLayerRound *self, const HonbuRecord *record, GError **error)
{
  g_autoptr (GHashTable) cells = write_cells (self, record, NULL);
  g_autofree char *stamp = honbu_stamp_after_sending (NULL, cells, TRUE);
  HonbuServiceEdit edit = { HONBU_VERB_INSERT, NULL, cells,
                            self->service->takes_shapes && record->geometry != NULL,
                            record->geometry };
  gboolean held = !may_insert_again (self);
  HonbuTime start = honbu_time_now ();
  g_autoptr (GError) cause = NULL;
  g_autofree char *id = NULL;

  if ((!held && !hold_back (self, SLOW_FAILURE, error))
      || !honbu_store_set_counterpart (
          self->exchange->store, self->exchange->progress.url,
          &(HonbuCounterpart){ record->id, NULL, record->change, stamp }, error))
    return FALSE;

  gboolean sent = self->service->kind->write (self->service, &edit, &id, &cause);
  gboolean given_up = !sent && !is_refusal (cause) && honbu_time_now () - start >= SLOW_FAILURE;
  gboolean cancelled = g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  if ((given_up || (!held && !cancelled)) && !hold_back (self, given_up ? SETTLING_TIME : 0, error))
    return FALSE;
  if (!sent)
    return handle_failure (self, record, cause, error);

  /* An id may be missing, or not the one that it is listed under, so it is read back to be sure. */
  g_autoptr (HonbuRemoteFeature) feature = NULL;

  if (id != NULL)
    honbu_service_find (self->service, id, &feature, NULL);

  g_hash_table_add (self->exchange->pushed, g_strdup (record->id));
  if (feature != NULL && !honbu_geometry_is_alike (feature->geometry, record->geometry)
      && !honbu_layer_agrees (self, record, feature, TRUE))
    g_clear_pointer (&feature, honbu_remote_feature_free);
  return confirm (self, record, feature != NULL ? id : "", stamp, feature, error);
}

/* A server may say that it has made an edit, and drop part of it. Gives such a column, or NULL. */
static const char *
find_ignored (HonbuLayerRound *self,
              const HonbuRecord *record,
              const HonbuServiceEdit *edit,
              const char *stamp,
              const HonbuRemoteFeature *after)
{
  g_autoptr (GHashTable) before = honbu_cells_from_stamp (stamp);
  GHashTableIter iter;
  gpointer column = NULL;
  gpointer sent = NULL;

  if (edit->moved && after->geometry != NULL && honbu_stamp_has_same_position (stamp, after->stamp)
      && !honbu_geometry_is_alike (record->geometry, after->geometry))
    return _("Position");

  g_hash_table_iter_init (&iter, edit->cells);
  while (g_hash_table_iter_next (&iter, &column, &sent))
    if (g_strcmp0 (g_hash_table_lookup (after->cells, column), g_hash_table_lookup (before, column))
            == 0
        && g_strcmp0 (sent, g_hash_table_lookup (before, column)) != 0)
      return column;
  return NULL;
}

/* It is read once more, since WFS has no way to say what an edit is based on. */
static gboolean
check_unchanged (HonbuLayerRound *self,
                 const HonbuCounterpart *counterpart,
                 gboolean *unchanged,
                 GError **error)
{
  g_autoptr (HonbuRemoteFeature) feature = NULL;
  g_autoptr (GError) cause = NULL;

  if (honbu_service_find (self->service, counterpart->instance, &feature, &cause)
      || is_refusal (cause))
    {
      *unchanged = cause != NULL
                   || (feature != NULL && g_strcmp0 (feature->stamp, counterpart->stamp) == 0);
      return TRUE;
    }

  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static gboolean
send_edit (HonbuLayerRound *self,
           const HonbuRecord *record,
           const HonbuCounterpart *counterpart,
           const HonbuServiceEdit *edit,
           GError **error)
{
  g_autoptr (HonbuRemoteFeature) after = NULL;
  g_autoptr (GError) cause = NULL;
  g_autofree char *unused = NULL;

  if (!self->service->kind->write (self->service, edit, &unused, &cause))
    return handle_failure (self, record, cause, error);
  if (!record->deleted)
    honbu_service_find (self->service, edit->id, &after, NULL);

  const char *ignored = after != NULL ? find_ignored (self, record, edit, counterpart->stamp, after)
                                      : NULL;
  g_autofree char *reason = ignored != NULL
      ? g_strdup_printf (_("The server did not keep the new value of “%s”"), ignored)
      : NULL;
  g_autofree char *stamp = honbu_stamp_after_sending (counterpart->stamp, edit->cells, edit->moved);

  if (reason != NULL)
    return honbu_exchange_refuse (self->exchange, record, reason, error);

  g_hash_table_add (self->exchange->pushed, g_strdup (record->id));
  return confirm (self, record, edit->id, stamp, after, error);
}

/* Only the cells that were edited are sent, so the rest stay exactly as they are. */
static gboolean
change (HonbuLayerRound *self,
        const HonbuRecord *record,
        const HonbuCounterpart *counterpart,
        gboolean last,
        GError **error)
{
  g_autoptr (HonbuRecord) base = NULL;
  gboolean unchanged = FALSE;

  if (!honbu_store_find_change (self->exchange->store, counterpart->base, &base, error))
    return FALSE;

  g_autoptr (GHashTable) cells = record->deleted ? honbu_cells_new ()
                                                 : write_cells (self, record, base);
  HonbuServiceEdit edit = {
    record->deleted ? HONBU_VERB_DELETE : HONBU_VERB_UPDATE, counterpart->instance, cells,
    self->service->takes_shapes
        && (base == NULL || !honbu_geometry_equal (record->geometry, base->geometry)),
    record->geometry
  };

  if (!record->deleted && !edit.moved && g_hash_table_size (cells) == 0)
    return confirm (self, record, counterpart->instance, counterpart->stamp, NULL, error);
  if (!self->service->may[edit.verb])
    return honbu_exchange_refuse (self->exchange, record,
                                  record->deleted ? _("The layer does not allow deleting")
                                                  : _("The layer does not allow editing"), error);
  if (*edit.id != '\0' && !check_unchanged (self, counterpart, &unchanged, error))
    return FALSE;
  if (unchanged)
    return send_edit (self, record, counterpart, &edit, error);

  self->overtaken |= *edit.id != '\0';
  return (!last && *edit.id != '\0')
         || honbu_exchange_refuse (
             self->exchange, record,
             _("The server gives this feature no lasting id, or it keeps changing there"), error);
}

static gboolean
push_record (HonbuLayerRound *self,
             const HonbuRecord *record,
             const HonbuCounterpart *counterpart,
             gboolean last,
             GError **error)
{
  if (counterpart != NULL && counterpart->instance != NULL)
    return change (self, record, counterpart, last, error);
  if (!honbu_layer_table_holds (self->table, record->klass)
      || !self->service->may[HONBU_VERB_INSERT]
      || (record->klass->personal && !honbu_client_get_link (self->exchange->client)->personal)
      || (counterpart != NULL && !may_insert_again (self)))
    return TRUE;
  return record->deleted ? confirm (self, record, NULL, NULL, NULL, error)
                         : insert (self, record, error);
}

gboolean
honbu_layer_push (HonbuLayerRound *self, gboolean last, GError **error)
{
  HonbuStore *store = self->exchange->store;
  const HonbuProgress *progress = &self->exchange->progress;
  g_autoptr (GPtrArray) records = honbu_store_get_due_at (store, progress->url, self->klass->theme,
                                                          progress->pushed, error);

  if (records == NULL || records->len == 0)
    return records != NULL;

  g_autoptr (GPtrArray) counterparts = honbu_store_get_counterparts (store, progress->url, FALSE,
                                                                     error);
  g_autoptr (GHashTable) by_record = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; counterparts != NULL && i < counterparts->len; i++)
    g_hash_table_insert (by_record, ((HonbuCounterpart *) counterparts->pdata[i])->record,
                         counterparts->pdata[i]);

  for (guint i = 0; counterparts != NULL && i < records->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (records, i);

      if (!push_record (self, record, g_hash_table_lookup (by_record, record->id), last, error))
        return FALSE;
    }
  return counterparts != NULL;
}
