/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The transactions of honbu-store.h. */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-index-private.h"
#include "store/honbu-turns-private.h"
#include "store/honbu-unsent-private.h"

/* After this it is left to the database's own lock. */
#define TURN_PATIENCE G_TIME_SPAN_MINUTE

struct HonbuTxn
{
  HonbuStore *store;
  gboolean owns_transaction;
  gboolean is_member; /* of a group, and not yet committed */

  /* What earlier members have left for the group's commit to write. */
  gboolean had_index_notes;
  guint n_index_flushes;
  gint64 unsent_gain[2];
};

HonbuTxn *
honbu_store_begin (HonbuStore *self, GError **error)
{
  gboolean outermost = !self->in_transaction;
  gboolean is_member = self->between_members;

  if (outermost)
    {
      honbu_turn_take (self, TURN_PATIENCE);
      if (self->failure == NULL)
        self->driver->begin (self);
    }
  else if (is_member)
    honbu_sql_run (self, "SAVEPOINT member", NULL);

  if (outermost && self->failure != NULL)
    honbu_turn_end (self);
  if (!honbu_store_ok (self, error))
    return NULL;

  if (outermost)
    self->last_seq = 0;
  self->in_transaction = TRUE;
  self->between_members = FALSE;

  HonbuTxn txn = { self,
                   outermost,
                   is_member,
                   self->index_notes != NULL,
                   self->n_index_flushes,
                   { self->unsent_gain[0], self->unsent_gain[1] } };

  return g_memdup2 (&txn, sizeof txn);
}

HonbuTxn *
honbu_store_begin_group (HonbuStore *self, GError **error)
{
  g_return_val_if_fail (!self->in_transaction, NULL);

  HonbuTxn *txn = honbu_store_begin (self, error);

  self->between_members = txn != NULL;
  return txn;
}

gboolean
honbu_txn_commit (HonbuTxn *txn, GError **error)
{
  HonbuStore *store = txn->store;

  if (txn->is_member)
    honbu_sql_run (store, "RELEASE member", NULL);
  if (txn->owns_transaction)
    {
      honbu_index_flush (store);
      honbu_unsent_flush (store);
      if (store->failure == NULL)
        store->driver->commit (store);
    }
  if (!honbu_store_ok (store, error))
    return FALSE;

  if (txn->owns_transaction)
    {
      store->in_transaction = FALSE;
      honbu_turn_end (store);
    }
  if (txn->owns_transaction || txn->is_member)
    store->between_members = txn->is_member;
  txn->owns_transaction = txn->is_member = FALSE;
  return TRUE;
}

/* Its notes for the index may stay, since they only make the index look at rows again. */
static void
roll_back_member (const HonbuTxn *txn)
{
  HonbuStore *store = txn->store;

  honbu_sql_script (store, "ROLLBACK TO member; RELEASE member");
  memcpy (store->unsent_gain, txn->unsent_gain, sizeof txn->unsent_gain);
  store->last_seq = 0;
  store->between_members = TRUE;

  /* Earlier members' entries in the index have gone with it, and so must the group. */
  if (txn->had_index_notes && store->n_index_flushes != txn->n_index_flushes
      && store->failure == NULL)
    g_set_error_literal (
        &store->failure, HONBU_ERROR, HONBU_ERROR_STORAGE,
        _("Another program is still writing to the workspace. Try again when it has finished"));
}

void
honbu_txn_free (HonbuTxn *txn)
{
  HonbuStore *store = txn->store;

  if (txn->is_member)
    roll_back_member (txn);
  if (txn->owns_transaction)
    {
      store->driver->roll_back (store);
      g_clear_error (&store->failure);
      store->in_transaction = FALSE;
      store->between_members = FALSE;
      honbu_turn_end (store);
      honbu_index_forget (store);
      honbu_unsent_forget (store);
    }
  g_free (txn);
}
