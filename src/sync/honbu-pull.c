/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "protocol/honbu-feature-info.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"
#include "sync/honbu-exchange-private.h"

static xmlDoc *
ask_summaries (HonbuClient *client, gboolean training, gint64 after, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("GetSummaryAll");

  honbu_xml_open (request, "periodCondition");
  honbu_xml_add_time (request, "begin", 0);
  honbu_xml_close (request, "periodCondition");
  honbu_xml_add_integer (request, "maxNum", HONBU_BATCH_MAX_VERSIONS);
  honbu_xml_add_training (request, training);
  honbu_xml_add_integer (request, "afterCursor", after);
  return honbu_client_call (client, "GetSummaryAll", request, error);
}

/* Returns the number of records whose summary shows a version that is not here. */
static guint
write_condition (GString *request, HonbuStore *store, const xmlNode *summaries)
{
  g_autoptr (GHashTable) named = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  honbu_xml_open (request, "condition");
  for (const xmlNode *summary = honbu_xml_find (summaries, "return"); summary != NULL;
       summary = honbu_xml_find_next (summary))
    {
      const xmlNode *identifier = honbu_xml_find (summary, "featureIdentifier");
      g_autofree char *change = honbu_xml_get_text (summary, "change");
      g_autofree char *class_name = honbu_xml_get_text (identifier, "className");
      g_autofree char *id = honbu_xml_get_text (identifier, "instanceId");

      /* One that is here may lack personal values that this user has since been granted. */
      if (class_name == NULL || id == NULL || g_hash_table_contains (named, id)
          || (honbu_store_has_change (store, change)
              && !honbu_class_has_personal_fields (honbu_dictionary_resolve (class_name))))
        continue;

      honbu_xml_open (request, "featureIdentifiers");
      honbu_xml_add_text (request, "className", class_name);
      honbu_xml_add_text (request, "instanceId", id);
      honbu_xml_close (request, "featureIdentifiers");
      g_hash_table_add (named, g_steal_pointer (&id));
    }
  honbu_xml_close (request, "condition");
  return g_hash_table_size (named);
}

/* The versions come grouped by record, oldest first. */
static GPtrArray *
fetch_versions (HonbuStore *store,
                HonbuClient *client,
                gboolean training,
                const xmlNode *summaries,
                gint64 after,
                gint64 until,
                GError **error)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();
  g_autoptr (GString) request = honbu_xml_new ("GetFeature");

  if (write_condition (request, store, summaries) == 0)
    return g_steal_pointer (&versions);

  honbu_xml_add_boolean (request, "doGetSpatialInfo", TRUE);
  honbu_xml_add_boolean (request, "doGetAttributeInfo", TRUE);
  honbu_xml_add_training (request, training);
  honbu_xml_add_integer (request, "historyAfter", after);
  honbu_xml_add_integer (request, "historyUntil", until);

  g_autoptr (xmlDoc) reply = honbu_client_call (client, "GetFeature", request, error);

  if (reply == NULL)
    return NULL;

  for (const xmlNode *node = honbu_xml_find (xmlDocGetRootElement (reply), "return"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      HonbuRecord *record = honbu_feature_read (node, error);

      if (record == NULL)
        return NULL;
      g_ptr_array_add (versions, record);
      record->origin = honbu_text_intern (honbu_client_get_link (client)->url);
      if (record->training != training)
        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("The hub mixed drill records with real ones"));
    }
  return g_steal_pointer (&versions);
}

/* A version whose parent is not here shows that something was missed, so all is read again. */
static gboolean
receive (HonbuExchange *self, const GPtrArray *batch, GError **error)
{
  HonbuRecord *const *versions = (HonbuRecord *const *) batch->pdata;

  for (guint first = 0, end = 0; first < batch->len; first = end)
    {
      g_autoptr (GError) cause = NULL;
      guint n_new = 0;

      while (end < batch->len && g_str_equal (versions[end]->id, versions[first]->id))
        end++;
      if (!honbu_store_admit (self->store, versions + first, end - first, HONBU_ARRIVAL_CONFIRMED,
                              NULL, &n_new, &cause))
        return honbu_fail (error,
                           cause->code == HONBU_ERROR_NOT_FOUND ? HONBU_ERROR_STALE : cause->code,
                           "%s", cause->message);
      if (n_new > 0)
        g_hash_table_add (self->pulled, g_strdup (versions[first]->id));
    }
  return TRUE;
}

static void
note_missing (HonbuExchange *self, const xmlNode *summaries)
{
  for (const xmlNode *node = honbu_xml_find (summaries, "missing"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *hash = honbu_xml_get_content (node);

      if (honbu_id_is_hash (hash))
        g_hash_table_add (self->missing, g_steal_pointer (&hash));
    }
}

gboolean
honbu_exchange_pull_records (HonbuExchange *self, GError **error)
{
  HonbuProgress *progress = &self->progress;

  while (TRUE)
    {
      g_autoptr (xmlDoc) reply = ask_summaries (self->client, progress->training, progress->pulled,
                                                error);
      const xmlNode *summaries = reply != NULL ? xmlDocGetRootElement (reply) : NULL;
      gint64 until = progress->pulled;

      if (reply == NULL
          || !honbu_xml_get_integer (summaries, "cursor", progress->pulled, G_MAXINT64, &until,
                                     error))
        return FALSE;

      note_missing (self, summaries);
      if (until == progress->pulled)
        return progress->mark != NULL || honbu_exchange_save (self, error);

      g_autoptr (GPtrArray) versions = fetch_versions (
          self->store, self->client, progress->training, summaries, progress->pulled, until, error);
      g_autoptr (HonbuTxn) txn = versions != NULL ? honbu_store_begin (self->store, error) : NULL;

      progress->pulled = until;
      if (txn == NULL || !receive (self, versions, error) || !honbu_exchange_save (self, error)
          || !honbu_txn_commit (txn, error))
        return FALSE;
    }
}

gboolean
honbu_exchange_pull_blobs (HonbuExchange *self, GError **error)
{
  g_auto (GStrv) hashes = honbu_store_get_wanted_blobs (self->store, self->progress.training,
                                                        error);

  for (guint i = 0; hashes != NULL && hashes[i] != NULL; i++)
    {
      g_autoptr (GError) cause = NULL;

      if (g_hash_table_contains (self->missing, hashes[i]))
        continue;

      g_autoptr (GBytes) content = honbu_client_get_blob (self->client, hashes[i], &cause);

      /* It belongs to another source. */
      if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
        continue;

      if (content == NULL)
        g_propagate_error (error, g_steal_pointer (&cause));
      if (content == NULL || !honbu_store_supply_blob (self->store, hashes[i], content, error))
        return FALSE;
    }
  return hashes != NULL;
}
