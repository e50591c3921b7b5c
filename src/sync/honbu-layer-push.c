/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "store/honbu-changes.h"
#include "sync/honbu-layer-push-private.h"
#include "sync/honbu-layer-twins.h"

gboolean
honbu_layer_is_refusal (const GError *error)
{
  return error->domain == HONBU_ERROR && error->code != HONBU_ERROR_UNREACHABLE
         && error->code != HONBU_ERROR_UNTRUSTED;
}

gboolean
honbu_layer_handle_failure (HonbuLayerRound *self,
                            const HonbuRecord *record,
                            const GError *cause,
                            GError **error)
{
  if (honbu_layer_is_refusal (cause))
    return honbu_exchange_refuse (self->exchange, record, cause->message, error);

  g_propagate_error (error, g_error_copy (cause));
  return FALSE;
}

void
honbu_layer_note_omission (HonbuLayerRound *self, const HonbuRecord *record, GPtrArray *names)
{
  if (names->len == 0)
    return;

  g_autofree char *title = honbu_describe_title (record);
  g_autoptr (GString) line = g_string_new (NULL);

  g_string_printf (line, "%s (%s):", title, record->id);
  for (guint i = 0; i < names->len; i++)
    {
      const HonbuField *field = honbu_class_find_field (record->klass, names->pdata[i]);

      g_string_append_printf (line, "%s %s", i > 0 ? "," : "",
                              field != NULL ? field->label : (const char *) names->pdata[i]);
    }
  if (!g_ptr_array_find_with_equal_func (self->omissions, line->str, g_str_equal, NULL))
    g_ptr_array_add (self->omissions, g_strdup (line->str));
}

GHashTable *
honbu_layer_write_cells (HonbuLayerRound *self,
                         const HonbuRecord *record,
                         const HonbuRecord *base,
                         gboolean *whole)
{
  g_autoptr (GPtrArray) left_out = g_ptr_array_new_with_free_func (g_free);
  GHashTable *cells = honbu_layer_table_write (
      self->table, record, base, honbu_client_get_link (self->exchange->client)->personal,
      left_out);

  honbu_layer_note_omission (self, record, left_out);
  if (whole != NULL)
    *whole = left_out->len == 0;
  return cells;
}

gboolean
honbu_layer_confirm (HonbuLayerRound *self,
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
      || honbu_layer_is_refusal (cause))
    {
      *unchanged = cause != NULL
                   || (feature != NULL && g_strcmp0 (feature->stamp, counterpart->stamp) == 0);
      return TRUE;
    }

  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

gboolean
honbu_layer_send_edit (HonbuLayerRound *self,
                       const HonbuRecord *record,
                       const HonbuCounterpart *counterpart,
                       const HonbuServiceEdit *edit,
                       GError **error)
{
  g_autoptr (HonbuRemoteFeature) after = NULL;
  g_autoptr (GError) cause = NULL;
  g_autofree char *unused = NULL;

  if (!self->service->kind->write (self->service, edit, &unused, &cause))
    return honbu_layer_handle_failure (self, record, cause, error);
  if (!record->deleted)
    honbu_service_find (self->service, edit->id, &after, NULL);

  const char *ignored = after != NULL ? find_ignored (self, record, edit, counterpart->stamp, after)
                                      : NULL;
  g_autofree char *reason = ignored != NULL
      ? g_strdup_printf (_("The server did not keep the new value of “%s”"),
                            honbu_service_get_true_name (self->service, ignored))
      : NULL;
  g_autofree char *stamp = honbu_stamp_after_sending (counterpart->stamp, edit->cells, edit->moved);

  if (reason != NULL)
    return honbu_exchange_refuse (self->exchange, record, reason, error);

  honbu_id_set_add (self->exchange->pushed, record->id);
  return honbu_layer_confirm (self, record, edit->id, stamp, after, error);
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
  gboolean whole = TRUE;

  if (!honbu_store_find_change (self->exchange->store, counterpart->base, &base, error))
    return FALSE;

  g_autoptr (GHashTable) cells = record->deleted
                                     ? honbu_cells_new ()
                                     : honbu_layer_write_cells (self, record, base, &whole);
  HonbuServiceEdit edit = {
    record->deleted ? HONBU_VERB_DELETE : HONBU_VERB_UPDATE, counterpart->instance, cells,
    self->service->takes_shapes
        && (base == NULL || !honbu_geometry_equal (record->geometry, base->geometry)),
    record->geometry
  };

  /* An edit of which nothing can go has not been sent. */
  if (!record->deleted && !edit.moved && g_hash_table_size (cells) == 0)
    return !whole
           || honbu_layer_confirm (self, record, counterpart->instance, counterpart->stamp, NULL,
                                   error);
  if (!self->service->may[edit.verb])
    return honbu_exchange_refuse (self->exchange, record,
                                  record->deleted ? _("The layer does not allow deleting")
                                                  : _("The layer does not allow editing"), error);
  if (*edit.id != '\0' && !check_unchanged (self, counterpart, &unchanged, error))
    return FALSE;
  if (unchanged)
    return honbu_layer_send_edit (self, record, counterpart, &edit, error);

  self->overtaken |= *edit.id != '\0';
  return (!last && *edit.id != '\0')
         || honbu_exchange_refuse (
             self->exchange, record,
             _("The server gives this feature no lasting id, or it keeps changing there"), error);
}

/* What has been edited here since the Insert goes in the next round. */
static gboolean
resume_insert (HonbuLayerRound *self,
               const HonbuRecord *record,
               const HonbuCounterpart *counterpart,
               GError **error)
{
  g_autoptr (HonbuRecord) sent = NULL;

  self->overtaken |= !g_str_equal (record->change, counterpart->base);
  return honbu_store_find_change (self->exchange->store, counterpart->base, &sent, error)
         && honbu_layer_finish_insert (self, sent, counterpart->stamp,
                                       g_hash_table_lookup (self->unfinished, record->id), error);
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
  if (counterpart != NULL && g_hash_table_contains (self->unfinished, record->id))
    return resume_insert (self, record, counterpart, error);
  if (!honbu_layer_table_holds (self->table, record->klass)
      || !self->service->may[HONBU_VERB_INSERT]
      || (record->klass->personal && !honbu_client_get_link (self->exchange->client)->personal)
      || (counterpart != NULL && !honbu_layer_may_insert_again (self)))
    return TRUE;
  return record->deleted ? honbu_layer_confirm (self, record, NULL, NULL, NULL, error)
                         : honbu_layer_insert (self, record, error);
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
  g_autoptr (GHashTable) held = counterparts != NULL ? honbu_layer_twins_list_held (self, error)
                                                     : NULL;

  if (held == NULL)
    return FALSE;

  for (guint i = 0; i < counterparts->len; i++)
    g_hash_table_insert (by_record, ((HonbuCounterpart *) counterparts->pdata[i])->record,
                         counterparts->pdata[i]);

  for (guint i = 0; i < records->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (records, i);
      const HonbuCounterpart *counterpart = g_hash_table_lookup (by_record, record->id);

      if ((counterpart != NULL || !g_hash_table_contains (held, record->id))
          && !push_record (self, record, counterpart, last, error))
        return FALSE;
    }
  return TRUE;
}
