/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "sync/honbu-layer-push-private.h"

/* A server may still be at work on an insert that was given up, so that is not sent again at once:
 * not soon after it began, and not for longer if it was slow to fail. */
#define SLOW_FAILURE (20 * HONBU_TIME_SECOND)
#define SETTLING_TIME (5 * HONBU_TIME_MINUTE)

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

/* A wait that is longer than any that is set comes of a wrong clock. */
gboolean
honbu_layer_may_insert_again (const HonbuLayerRound *self)
{
  g_autofree char *setting = get_settling_setting (self);
  g_autofree char *text = honbu_store_get_setting (self->exchange->store, setting);
  HonbuTime until = honbu_time_parse (text, HONBU_TIME_NONE);

  return self->listing != HONBU_LISTING_SHORT
         && (until <= self->began || until > honbu_time_now () + SETTLING_TIME);
}

/* Removes the cells that an Insert must not name. Gives the column of one, or NULL. */
static const char *
take_late_cells (const HonbuLayerRound *self, GHashTable *cells)
{
  const char *taken = NULL;

  for (guint i = 0; i < self->service->columns->len; i++)
    {
      const char *column = self->service->columns->pdata[i];

      if (g_hash_table_contains (self->service->late, column)
          && g_hash_table_remove (cells, column))
        taken = honbu_service_get_true_name (self->service, column);
    }
  return taken;
}

/* A value that the server dropped must not be read back as someone's clearing it. */
static char *
stamp_what_was_kept (HonbuLayerRound *self,
                     const HonbuRecord *record,
                     GHashTable *cells,
                     const HonbuRemoteFeature *feature)
{
  g_autoptr (GPtrArray) dropped = g_ptr_array_new ();

  for (guint i = 0; i < self->service->columns->len; i++)
    {
      char *column = self->service->columns->pdata[i];

      if (!g_hash_table_contains (feature->cells, column) && g_hash_table_remove (cells, column))
        g_ptr_array_add (dropped, column);
    }
  honbu_layer_note_omission (self, record, dropped);
  return honbu_stamp_after_sending (NULL, cells, TRUE);
}

gboolean
honbu_layer_finish_insert (HonbuLayerRound *self,
                           const HonbuRecord *sent,
                           const char *stamp,
                           const HonbuRemoteFeature *feature,
                           GError **error)
{
  g_autoptr (GHashTable) cells = honbu_layer_list_late_cells (self, sent, stamp);
  g_autoptr (GList) filled = g_hash_table_get_keys (feature->cells);
  HonbuServiceEdit edit = { HONBU_VERB_UPDATE, feature->id, cells };
  HonbuCounterpart counterpart = { sent->id, feature->id, sent->change, (char *) stamp };

  for (const GList *column = filled; column != NULL; column = column->next)
    g_hash_table_remove (cells, column->data);
  if (g_hash_table_size (cells) > 0)
    return honbu_layer_send_edit (self, sent, &counterpart, &edit, error);

  honbu_id_set_add (self->exchange->pushed, sent->id);
  return honbu_layer_confirm (self, sent, feature->id, stamp, feature, error);
}

/* It is noted first, so that the next reading can know it if the answer is lost. */
gboolean
honbu_layer_insert (HonbuLayerRound *self, const HonbuRecord *record, GError **error)
{
  g_autoptr (GHashTable) cells = honbu_layer_write_cells (self, record, NULL, NULL);
  const char *late = take_late_cells (self, cells);

  if (late != NULL && !self->service->may[HONBU_VERB_UPDATE])
    {
      g_autofree char *reason = g_strdup_printf (_("The server cannot fill the column “%s” of a new feature. Have the column renamed, or editing allowed"),
          late);

      return honbu_exchange_refuse (self->exchange, record, reason, error);
    }

  g_autofree char *stamp = honbu_stamp_after_sending (NULL, cells, TRUE);
  HonbuServiceEdit edit = { HONBU_VERB_INSERT, NULL, cells,
                            self->service->takes_shapes && record->geometry != NULL,
                            record->geometry };
  gboolean held = !honbu_layer_may_insert_again (self);
  HonbuTime start = honbu_time_now ();
  g_autoptr (GError) cause = NULL;
  g_autofree char *id = NULL;

  if ((!held && !hold_back (self, SLOW_FAILURE, error))
      || !honbu_store_set_counterpart (
          self->exchange->store, self->exchange->progress.url,
          &(HonbuCounterpart){ record->id, NULL, record->change, stamp }, error))
    return FALSE;

  gboolean sent = self->service->kind->write (self->service, &edit, &id, &cause);
  gboolean given_up = !sent && !honbu_layer_is_refusal (cause)
                      && honbu_time_now () - start >= SLOW_FAILURE;
  gboolean cancelled = g_error_matches (cause, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  if ((given_up || (!held && !cancelled)) && !hold_back (self, given_up ? SETTLING_TIME : 0, error))
    return FALSE;
  if (!sent)
    return honbu_layer_handle_failure (self, record, cause, error);

  /* An id may be missing, or not the one that it is listed under, so it is read back to be sure. */
  g_autoptr (HonbuRemoteFeature) feature = NULL;

  if (id != NULL)
    honbu_service_find (self->service, id, &feature, NULL);

  if (feature != NULL && !honbu_geometry_is_alike (feature->geometry, record->geometry)
      && !honbu_layer_agrees (self, record, feature, TRUE))
    g_clear_pointer (&feature, honbu_remote_feature_free);
  if (late != NULL && feature != NULL)
    return honbu_layer_finish_insert (self, record, stamp, feature, error);
  if (late != NULL)
    return honbu_exchange_refuse (self->exchange, record,
                                  _("The server does not find a feature by its id"), error);

  g_autofree char *kept = feature != NULL ? stamp_what_was_kept (self, record, cells, feature)
                                          : g_strdup (stamp);

  honbu_id_set_add (self->exchange->pushed, record->id);
  return honbu_layer_confirm (self, record, feature != NULL ? id : "", kept, feature, error);
}
