/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-pull.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "protocol/honbu-feature-info.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"
#include "store/honbu-outbox.h"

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
  guint count = 0;

  honbu_xml_open (request, "condition");
  for (const xmlNode *summary = honbu_xml_find (summaries, "return"); summary != NULL;
       summary = honbu_xml_find_next (summary))
    {
      const xmlNode *identifier = honbu_xml_find (summary, "featureIdentifier");
      g_autofree char *change = honbu_xml_get_text (summary, "change");
      g_autofree char *class_name = honbu_xml_get_text (identifier, "className");
      g_autofree char *id = honbu_xml_get_text (identifier, "instanceId");

      /* One that is here may lack personal values that this user has since been granted. */
      if (class_name == NULL
          || (honbu_store_has_change (store, change)
              && !honbu_class_has_personal_fields (honbu_dictionary_resolve (class_name))))
        continue;

      honbu_xml_open (request, "featureIdentifiers");
      honbu_xml_add_text (request, "className", class_name);
      honbu_xml_add_text (request, "instanceId", id);
      honbu_xml_close (request, "featureIdentifiers");
      count++;
    }
  honbu_xml_close (request, "condition");
  return count;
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
      if (record->training != training)
        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("The hub mixed drill records with real ones"));
    }
  return g_steal_pointer (&versions);
}

static gboolean
receive (HonbuStore *store, const GPtrArray *batch, GHashTable *pulled, GError **error)
{
  HonbuRecord *const *versions = (HonbuRecord *const *) batch->pdata;

  for (guint first = 0, end = 0; first < batch->len; first = end)
    {
      gboolean changed = FALSE;

      while (end < batch->len && g_str_equal (versions[end]->id, versions[first]->id))
        end++;
      if (!honbu_store_receive (store, versions + first, end - first, &changed, error))
        return FALSE;
      if (changed)
        g_hash_table_add (pulled, g_strdup (versions[first]->id));
    }
  return TRUE;
}

gboolean
honbu_pull_records (HonbuStore *store,
                    HonbuClient *client,
                    gboolean training,

                    gint64 *cursor,
                    GHashTable *pulled,
                    GError **error)
{
  while (TRUE)
    {
      g_autoptr (xmlDoc) reply = ask_summaries (client, training, *cursor, error);
      const xmlNode *summaries = reply != NULL ? xmlDocGetRootElement (reply) : NULL;
      gint64 until = *cursor;

      if (reply == NULL
          || !honbu_xml_get_integer (summaries, "cursor", *cursor, G_MAXINT64, &until, error))
        return FALSE;
      if (until == *cursor)
        return TRUE;

      g_autoptr (GPtrArray) versions = fetch_versions (store, client, training, summaries, *cursor,
                                                       until, error);
      g_autoptr (HonbuTxn) txn = versions != NULL ? honbu_store_begin (store, error) : NULL;

      if (txn == NULL || !receive (store, versions, pulled, error)
          || !honbu_store_set_hub_state (store, training, until, honbu_client_get_mark (client),
                                         error)
          || !honbu_txn_commit (txn, error))
        return FALSE;
      *cursor = until;
    }
}

gboolean
honbu_pull_blobs (HonbuStore *store, HonbuClient *client, gboolean training, GError **error)
{
  g_auto (GStrv) hashes = honbu_store_get_wanted_blobs (store, training, error);

  for (guint i = 0; hashes != NULL && hashes[i] != NULL; i++)
    {
      g_autoptr (GError) cause = NULL;
      g_autoptr (GBytes) content = honbu_client_get_blob (client, hashes[i], &cause);

      /* Its sender has not got it to the hub yet. */
      if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
        continue;

      if (content == NULL)
        g_propagate_error (error, g_steal_pointer (&cause));
      if (content == NULL || !honbu_store_supply_blob (store, hashes[i], content, error))
        return FALSE;
    }
  return hashes != NULL;
}
