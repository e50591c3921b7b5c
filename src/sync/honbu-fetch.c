/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "protocol/honbu-feature-info.h"
#include "protocol/honbu-parcel.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-fetch-private.h"

/* A record's versions are merged once for each run of them. */
static int
compare_first_places (gconstpointer a, gconstpointer b, gpointer places)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (places, (*(HonbuRecord *const *) a)->id))
         - GPOINTER_TO_INT (g_hash_table_lookup (places, (*(HonbuRecord *const *) b)->id));
}

static void
group_by_record (GPtrArray *versions)
{
  g_autoptr (GHashTable) places = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = versions->len; i-- > 0;)
    g_hash_table_insert (places, ((HonbuRecord *) versions->pdata[i])->id, GINT_TO_POINTER (i));
  if (g_hash_table_size (places) < versions->len)
    g_ptr_array_sort_with_data (versions, compare_first_places, places);
}

/* A source is first read by the standard's own messages. An older hub goes on answering so. */
static gboolean
ask (HonbuFetch *self, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("GetSummaryAll");
  g_autoptr (GBytes) blocks = NULL;
  gint64 begun = g_get_monotonic_time ();

  honbu_xml_open (request, "periodCondition");
  honbu_xml_add_time (request, "begin", 0);
  honbu_xml_close (request, "periodCondition");
  honbu_xml_add_integer (request, "maxNum", self->max_versions);
  honbu_xml_add_training (request, self->training);
  honbu_xml_add_integer (request, "afterCursor", self->after);
  if (self->after > 0 && honbu_client_get_link (self->client)->protocol == HONBU_PROTOCOL_POST)
    honbu_xml_add_integer (request, HONBU_PARCEL_ARGUMENT, HONBU_PARCEL_EDITION);

  self->reply = honbu_client_call_in_bulk (self->client, "GetSummaryAll", request, NULL, &blocks,
                                           error);
  self->taken = g_get_monotonic_time () - begun;
  self->until = self->after;
  self->was_parcel = blocks != NULL;
  if (self->reply == NULL
      || !honbu_xml_get_integer (xmlDocGetRootElement (self->reply), "cursor", self->after,
                                 G_MAXINT64, &self->until, error))
    return FALSE;

  self->versions = self->was_parcel ? honbu_parcel_unpack (blocks, error) : NULL;
  if (self->versions != NULL)
    group_by_record (self->versions);
  return !self->was_parcel || self->versions != NULL;
}

static gpointer
ask_thread (gpointer data)
{
  HonbuFetch *self = data;

  ask (self, &self->error);
  g_async_queue_push (self->done, self);
  return NULL;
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

static GPtrArray *
ask_features (const HonbuFetch *self, HonbuStore *store, GError **error)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();
  g_autoptr (GString) request = honbu_xml_new ("GetFeature");

  if (write_condition (request, store, xmlDocGetRootElement (self->reply)) == 0)
    return g_steal_pointer (&versions);

  honbu_xml_add_boolean (request, "doGetSpatialInfo", TRUE);
  honbu_xml_add_boolean (request, "doGetAttributeInfo", TRUE);
  honbu_xml_add_training (request, self->training);
  honbu_xml_add_integer (request, "historyAfter", self->after);
  honbu_xml_add_integer (request, "historyUntil", self->until);

  g_autoptr (xmlDoc) reply = honbu_client_call (self->client, "GetFeature", request, error);

  if (reply == NULL)
    return NULL;

  for (const xmlNode *node = honbu_xml_find (xmlDocGetRootElement (reply), "return"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      HonbuRecord *record = honbu_feature_read (node, error);

      if (record == NULL)
        return NULL;
      g_ptr_array_add (versions, record);
    }
  return g_steal_pointer (&versions);
}

HonbuFetch *
honbu_fetch_new (HonbuClient *client, gboolean training, gint64 after, guint max_versions)
{
  return g_memdup2 (&(HonbuFetch){ client, training, after, max_versions }, sizeof (HonbuFetch));
}

void
honbu_fetch_free (HonbuFetch *self)
{
  g_clear_pointer (&self->thread, g_thread_join);
  g_clear_pointer (&self->done, g_async_queue_unref);
  g_clear_pointer (&self->reply, xmlFreeDoc);
  g_clear_pointer (&self->versions, g_ptr_array_unref);
  g_clear_error (&self->error);
  g_free (self);
}

void
honbu_fetch_start (HonbuFetch *self)
{
  self->done = g_async_queue_new ();
  self->thread = g_thread_new ("fetch", ask_thread, self);
}

gboolean
honbu_fetch_wait (HonbuFetch *self, GTimeSpan timeout)
{
  return self->thread != NULL && g_async_queue_timeout_pop (self->done, (guint64) timeout) != NULL;
}

gboolean
honbu_fetch_finish (HonbuFetch *self, HonbuStore *store, GError **error)
{
  if (self->thread != NULL)
    g_thread_join (g_steal_pointer (&self->thread));
  else
    ask (self, &self->error);

  if (self->error == NULL && self->versions == NULL)
    self->versions = ask_features (self, store, &self->error);
  if (self->error != NULL || self->versions == NULL)
    {
      g_propagate_error (error, g_steal_pointer (&self->error));
      return FALSE;
    }

  const char *origin = honbu_text_intern (honbu_client_get_link (self->client)->url);

  for (guint i = 0; i < self->versions->len; i++)
    {
      HonbuRecord *version = g_ptr_array_index (self->versions, i);

      version->origin = origin;
      if (version->training != self->training)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The hub mixed drill records with real ones"));
    }
  return TRUE;
}
