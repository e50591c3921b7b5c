/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "protocol/honbu-fault.h"
#include "protocol/honbu-spatial-info.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"
#include "sync/honbu-plain-private.h"

/* Such a server keeps only the latest state of a record, so that is what is sent, one at a time. */

static gboolean
may_send (const HonbuExchange *self, const HonbuRecord *record, const char *name)
{
  return honbu_client_get_link (self->client)->personal || !honbu_record_is_personal (record, name);
}

/* A value that @base had and @record lacks is sent blank. */
static void
write_feature (const HonbuExchange *self,
               GString *xml,
               const HonbuRecord *record,
               const HonbuRecord *base,
               const char *instance)
{
  const HonbuRecord *const sides[] = { record, base };

  honbu_xml_open (xml, "featureInfo");
  honbu_plain_write_identifier (xml, "featureIdentifier", record->klass, instance);
  if (record->geometry != NULL)
    honbu_spatial_info_write (xml, record->geometry);

  for (gsize side = 0; side < G_N_ELEMENTS (sides) && sides[side] != NULL; side++)
    for (guint i = 0; i < sides[side]->values->len; i++)
      {
        const char *name = g_array_index (sides[side]->values, HonbuValue, i).name;
        const char *value = honbu_record_get (record, name);

        if (!may_send (self, record, name) || (side > 0 && value != NULL))
          continue;

        honbu_xml_open (xml, "attributeInfos");
        honbu_xml_add_text (xml, "attributeName", name);
        honbu_xml_add_text (xml, "attributeValue", value != NULL ? value : "");
        honbu_xml_close (xml, "attributeInfos");
      }
  honbu_xml_close (xml, "featureInfo");
}

static GString *
start_transaction (const char *type, const char *lock)
{
  GString *request = honbu_xml_new ("Transaction");

  honbu_xml_open (request, "transactionElements");
  honbu_xml_add_text (request, "lockId", lock);
  honbu_xml_add_text (request, "transactionType", type);
  return request;
}

static xmlDoc *
send_transaction (HonbuExchange *self, GString *request, GError **error)
{
  honbu_xml_close (request, "transactionElements");
  return honbu_client_call (self->client, "Transaction", request, error);
}

static gboolean
note_result (HonbuExchange *self,
             const HonbuRecord *record,
             const char *known_instance,
             const xmlDoc *reply,
             GError **error)
{
  const xmlNode *result = honbu_xml_find (xmlDocGetRootElement (reply), "return");
  g_autofree char *named = honbu_xml_get_text (honbu_xml_find (result, "featureIdentifier"),
                                               "instanceId");
  HonbuCounterpart counterpart = { record->id,
                                   known_instance != NULL ? (char *) known_instance : named,
                                   record->change };
  g_autoptr (GError) fault = honbu_fault_read (result);
  g_autoptr (HonbuTxn) txn = honbu_store_begin (self->store, error);
  const char *url = self->progress.url;
  gboolean applied = FALSE;

  if (txn == NULL || !honbu_xml_get_boolean (result, "result", &applied, error))
    return FALSE;

  if (!applied)
    return honbu_exchange_refuse (
        self, record,
        fault != NULL ? fault->message : _("The hub gave no reason"), error)
            && (known_instance != NULL
                || honbu_store_drop_counterpart (self->store, url, record->id, error))
            && honbu_txn_commit (txn, error);

  honbu_id_set_add (self->pushed, record->id);
  return honbu_store_confirm_record (self->store, record->change, url, error)
         && (record->deleted ? honbu_store_drop_counterpart (self->store, url, record->id, error)
                             : honbu_store_set_counterpart (self->store, url, &counterpart, error))
         && honbu_txn_commit (txn, error);
}

/* It is noted first, so that the next pull can know it if the answer is lost. */
static gboolean
add (HonbuExchange *self, const HonbuRecord *record, GError **error)
{
  g_autoptr (GString) request = start_transaction ("add", NULL);

  write_feature (self, request, record, NULL, NULL);

  g_autoptr (xmlDoc) reply = honbu_store_set_counterpart (
                                 self->store, self->progress.url,
                                 &(HonbuCounterpart){ record->id, NULL, record->change }, error)
                                 ? send_transaction (self, request, error)
                                 : NULL;

  return reply != NULL && note_result (self, record, NULL, reply, error);
}

static gboolean
take_lock (HonbuExchange *self,
           const HonbuRecord *record,
           const char *instance,
           char **lock,
           GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("LockFeature");

  honbu_plain_write_identifier (request, "featureIdentifiers", record->klass, instance);

  g_autoptr (xmlDoc) reply = honbu_client_call (self->client, "LockFeature", request, error);

  *lock = reply != NULL ? honbu_xml_get_text (xmlDocGetRootElement (reply), "return") : NULL;
  return reply != NULL;
}

/* Under the lock it is read once more. If it has changed, that is merged, and sent next time. */
static gboolean
change (HonbuExchange *self,
        const HonbuRecord *record,
        const HonbuCounterpart *counterpart,
        GError **error)
{
  g_autoptr (HonbuRecord) base = NULL;
  g_autofree char *lock = NULL;
  gboolean overtaken = FALSE;

  if (!honbu_store_find_change (self->store, counterpart->base, &base, error))
    return FALSE;
  if (base != NULL && honbu_record_says_same (base, record))
    return honbu_store_confirm_record (self->store, record->change, self->progress.url, error)
           && honbu_store_set_counterpart (self->store, self->progress.url,
                                           &(HonbuCounterpart){ record->id, counterpart->instance,
                                                                record->change,
                                                                counterpart->stamp },
                                           error);

  if (!take_lock (self, record, counterpart->instance, &lock, error))
    return FALSE;
  if (lock == NULL)
    return honbu_exchange_refuse (self, record,
                                  _("Someone else has locked the record for editing"), error);
  if (!honbu_plain_refresh (self, counterpart, &overtaken, error))
    return FALSE;

  g_autoptr (GString) request = start_transaction (overtaken         ? "cancel"
                                                   : record->deleted ? "delete"
                                                                     : "update",
                                                   lock);

  if (!overtaken && !record->deleted)
    write_feature (self, request, record, base, counterpart->instance);

  g_autoptr (xmlDoc) reply = send_transaction (self, request, error);

  return reply != NULL
         && (overtaken || note_result (self, record, counterpart->instance, reply, error));
}

static gboolean
push_record (HonbuExchange *self,
             const HonbuRecord *record,
             const HonbuCounterpart *counterpart,
             GError **error)
{
  if (record->klass->internal
      || (record->klass->personal && !honbu_client_get_link (self->client)->personal))
    return TRUE;
  if (counterpart != NULL && counterpart->instance != NULL)
    return change (self, record, counterpart, error);
  if (!record->deleted)
    return add (self, record, error);
  return honbu_store_drop_counterpart (self->store, self->progress.url, record->id, error)
         && honbu_store_confirm_record (self->store, record->change, self->progress.url, error);
}

gboolean
honbu_exchange_push_plain (HonbuExchange *self, GError **error)
{
  g_autoptr (GPtrArray) counterparts = honbu_store_get_counterparts (
      self->store, self->progress.url, FALSE, error);
  g_autoptr (GPtrArray) records = counterparts != NULL ? honbu_store_get_outdated_at (
                                      self->store, self->progress.url, error)
                                                       : NULL;
  g_autoptr (GHashTable) by_record = g_hash_table_new (g_str_hash, g_str_equal);

  if (records == NULL)
    return FALSE;

  for (guint i = 0; i < counterparts->len; i++)
    g_hash_table_insert (by_record, ((HonbuCounterpart *) counterparts->pdata[i])->record,
                         counterparts->pdata[i]);

  for (guint i = 0; i < records->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (records, i);

      if (!push_record (self, record, g_hash_table_lookup (by_record, record->id), error))
        return FALSE;
    }
  return TRUE;
}
