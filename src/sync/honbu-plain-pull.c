/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "protocol/honbu-feature-info.h"
#include "protocol/honbu-spatial-info.h"
#include "store/honbu-changes.h"
#include "store/honbu-records.h"
#include "sync/honbu-plain-private.h"

/* With no cursor to go by, every summary is read and compared with the last. */

#define FEATURES_PER_REQUEST 50

typedef struct
{
  HonbuExchange *exchange;
  GHashTable *known;   /* instance id → HonbuCounterpart */
  GPtrArray *in_doubt; /* the counterparts whose addition was never answered */
  GHashTable *stamps;  /* instance id → its summary's */
  GHashTable *classes; /* instance id → the name of its class there, for those to fetch */
} Pull;

static gboolean
may_send_personal (const HonbuExchange *exchange)
{
  return honbu_client_get_link (exchange->client)->personal;
}

static const HonbuClass *
find_class (const xmlNode *feature)
{
  g_autofree char *name = honbu_xml_get_text (honbu_xml_find (feature, "featureIdentifier"),
                                              "className");
  const HonbuClass *klass = honbu_feature_find_class (name != NULL ? name : "", NULL);

  return klass != NULL ? klass : honbu_dictionary_resolve (name != NULL ? name : "?");
}

HonbuRecord *
honbu_plain_read_feature (const xmlNode *feature,
                          const HonbuRecord *base,
                          gboolean training,
                          gboolean personal)
{
  const xmlNode *spatial = honbu_xml_find (feature, "spatialInfo");
  g_autoptr (GError) error = NULL;
  g_autoptr (HonbuGeometry) geometry = honbu_xml_get_first (spatial) != NULL
                                           ? honbu_spatial_info_read (spatial, &error)
                                           : NULL;
  HonbuRecord *record = base != NULL ? honbu_record_copy (base)
                                     : honbu_record_new (find_class (feature), training);

  g_array_set_size (record->values, 0);
  for (const xmlNode *node = honbu_xml_find (feature, "attributeInfos");
       node != NULL && record->values->len < HONBU_RECORD_MAX_VALUES;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *name = honbu_xml_get_text (node, "attributeName");
      g_autofree char *value = honbu_xml_get_text (node, "attributeValue");

      if (name != NULL && value != NULL)
        honbu_record_set_or_keep (record, name, value);
    }

  /* A position that cannot be read costs the report its place, and nothing more. */
  if (error != NULL)
    honbu_record_put (record, HONBU_EXTRA_PREFIX "spatialInfo", error->message);
  if (geometry != NULL && !honbu_geometry_equal (geometry, record->geometry))
    honbu_record_place (record, geometry, HONBU_PLACEMENT_COORDINATES, 0);

  record->withheld = TRUE;
  if (base != NULL && !personal)
    honbu_record_keep_personal_values (record, base);

  honbu_record_stamp (record, HONBU_CHANNEL_INTERFACE, NULL);
  g_clear_pointer (&record->author, g_free);
  record->deleted = FALSE;
  return record;
}

/* A NULL @feature means that the server no longer has it. */
static gboolean
take_known (HonbuExchange *self,
            const HonbuCounterpart *counterpart,
            const xmlNode *feature,
            const char *stamp,
            gboolean *changed,
            GError **error)
{
  g_autoptr (HonbuRecord) base = NULL;

  if (!honbu_store_find_change (self->store, counterpart->base, &base, error) || base == NULL)
    return error == NULL || *error == NULL;

  g_autoptr (HonbuRecord) record = feature != NULL ? honbu_plain_read_feature (
                                       feature, base, base->training, may_send_personal (self))
                                                   : honbu_record_copy (base);

  if (feature == NULL)
    {
      honbu_record_stamp (record, HONBU_CHANNEL_INTERFACE, NULL);
      record->deleted = TRUE;
    }

  *changed = !honbu_record_says_same (record, base);
  return honbu_exchange_observe (self, record, base, counterpart->instance, stamp, error);
}

/* Someone may have filled in more of it since. A changed value would be no sure sign. */
static gboolean
only_adds_to (const HonbuRecord *found, const HonbuRecord *sent)
{
  g_autoptr (GPtrArray) parts = honbu_merge_diff (sent, found);
  g_autoptr (HonbuRecord) nothing = honbu_record_new (sent->klass, sent->training);
  g_autofree char *title = honbu_describe_own_title (sent);

  for (guint i = 0; i < parts->len; i++)
    if (title == NULL || !honbu_merge_part_equal (sent, nothing, parts->pdata[i]))
      return FALSE;
  return TRUE;
}

/* An addition whose answer was lost is known by what it says. */
static HonbuRecord *
find_own_addition (Pull *self, const xmlNode *feature)
{
  for (guint i = 0; i < self->in_doubt->len; i++)
    {
      g_autoptr (HonbuRecord) sent = NULL;

      if (!honbu_store_find_change (self->exchange->store,
                                    ((const HonbuCounterpart *) self->in_doubt->pdata[i])->base,
                                    &sent, NULL)
          || sent == NULL)
        continue;

      g_autoptr (HonbuRecord) found = honbu_plain_read_feature (feature, sent, FALSE,
                                                                may_send_personal (self->exchange));

      if (find_class (feature)->name == sent->klass->name && only_adds_to (found, sent))
        {
          g_ptr_array_remove_index (self->in_doubt, i);
          return g_steal_pointer (&sent);
        }
    }
  return NULL;
}

static gboolean
take_unknown (Pull *self, const xmlNode *feature, const char *instance, GError **error)
{
  HonbuExchange *exchange = self->exchange;
  g_autoptr (HonbuRecord) own = find_own_addition (self, feature);
  g_autoptr (HonbuRecord) record = honbu_plain_read_feature (
      feature, own, exchange->progress.training, may_send_personal (exchange));
  g_autofree char *name = g_strjoin (" ", exchange->progress.url, record->klass->name, instance,
                                     NULL);

  if (own == NULL)
    {
      g_free (record->id);
      record->id = honbu_id_derive ("source", record->training, name);
    }
  else if (!honbu_store_confirm_record (exchange->store, own->change, exchange->progress.url,
                                        error))
    return FALSE;
  return honbu_exchange_observe (exchange, record, own, instance,
                                 g_hash_table_lookup (self->stamps, instance), error);
}

static xmlDoc *
get_features (HonbuExchange *self, GString *owned_identifiers, GError **error)
{
  g_autoptr (GString) identifiers = owned_identifiers;
  g_autoptr (GString) request = honbu_xml_new ("GetFeature");

  g_string_append_printf (request, "<condition>%s</condition>", identifiers->str);
  honbu_xml_add_boolean (request, "doGetSpatialInfo", TRUE);
  honbu_xml_add_boolean (request, "doGetAttributeInfo", TRUE);
  return honbu_client_call (self->client, "GetFeature", request, error);
}

static gboolean
fetch (Pull *self, const char *const *instances, guint count, GError **error)
{
  g_autoptr (GHashTable) awaited = g_hash_table_new (g_str_hash, g_str_equal);
  GString *identifiers = g_string_new (NULL);
  gboolean changed = FALSE;

  for (guint i = 0; i < count; i++)
    {
      g_hash_table_add (awaited, (gpointer) instances[i]);
      honbu_xml_open (identifiers, "featureIdentifiers");
      honbu_xml_add_text (identifiers, "className",
                          g_hash_table_lookup (self->classes, instances[i]));
      honbu_xml_add_text (identifiers, "instanceId", instances[i]);
      honbu_xml_close (identifiers, "featureIdentifiers");
    }

  g_autoptr (xmlDoc) reply = get_features (self->exchange, identifiers, error);
  g_autoptr (HonbuTxn) txn = reply != NULL ? honbu_store_begin (self->exchange->store, error)
                                           : NULL;

  for (const xmlNode *node = txn != NULL ? honbu_xml_find (xmlDocGetRootElement (reply), "return")
                                         : NULL;
       node != NULL; node = honbu_xml_find_next (node))
    {
      g_autofree char *instance = honbu_xml_get_text (honbu_xml_find (node, "featureIdentifier"),
                                                      "instanceId");

      if (instance == NULL || !g_hash_table_remove (awaited, instance))
        continue;

      const HonbuCounterpart *counterpart = g_hash_table_lookup (self->known, instance);

      if (counterpart != NULL
              ? !take_known (self->exchange, counterpart, node,
                             g_hash_table_lookup (self->stamps, instance), &changed, error)
              : !take_unknown (self, node, instance, error))
        return FALSE;
    }
  return txn != NULL && honbu_txn_commit (txn, error);
}

static gboolean
read_summaries (Pull *self, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("GetSummaryAll");

  honbu_xml_open (request, "periodCondition");
  honbu_xml_add_time (request, "begin", 0);
  honbu_xml_close (request, "periodCondition");
  honbu_xml_add_integer (request, "maxNum", G_MAXINT32);
  honbu_xml_add_training (request, self->exchange->progress.training);

  g_autoptr (xmlDoc) reply = honbu_client_call (self->exchange->client, "GetSummaryAll", request,
                                                error);

  for (const xmlNode *node = reply != NULL ? honbu_xml_find (xmlDocGetRootElement (reply), "return")
                                           : NULL;
       node != NULL; node = honbu_xml_find_next (node))
    {
      const xmlNode *identifier = honbu_xml_find (node, "featureIdentifier");
      g_autofree char *instance = honbu_xml_get_text (identifier, "instanceId");
      g_autofree char *version = honbu_xml_get_text (node, "version");
      g_autofree char *time = honbu_xml_get_text (node, "updateDateTime");
      gboolean training = self->exchange->progress.training;

      if (instance == NULL || !honbu_xml_get_training (node, &training, NULL)
          || training != self->exchange->progress.training)
        continue;

      const HonbuCounterpart *counterpart = g_hash_table_lookup (self->known, instance);
      char *stamp = g_strjoin (" ", version != NULL ? version : "", time, NULL);

      if (counterpart == NULL || g_strcmp0 (counterpart->stamp, stamp) != 0)
        g_hash_table_insert (self->classes, g_strdup (instance),
                             honbu_xml_get_text (identifier, "className"));
      g_hash_table_insert (self->stamps, g_strdup (instance), stamp);
    }
  return reply != NULL;
}

void
honbu_plain_write_identifier (GString *xml,
                              const char *name,
                              const HonbuClass *klass,
                              const char *instance)
{
  honbu_xml_open (xml, name);
  honbu_xml_add_text (xml, "className",
                      g_str_has_prefix (klass->name, "mlit:") ? klass->tags[0] : klass->name);
  honbu_xml_add_text (xml, "instanceId", instance);
  honbu_xml_close (xml, name);
}

gboolean
honbu_plain_refresh (HonbuExchange *self,
                     const HonbuCounterpart *counterpart,
                     gboolean *changed,
                     GError **error)
{
  g_autoptr (HonbuRecord) record = honbu_store_get (self->store, counterpart->record, error);

  if (record == NULL)
    return FALSE;

  GString *identifier = g_string_new (NULL);

  honbu_plain_write_identifier (identifier, "featureIdentifiers", record->klass,
                                counterpart->instance);

  g_autoptr (xmlDoc) reply = get_features (self, identifier, error);
  g_autoptr (HonbuTxn) txn = reply != NULL ? honbu_store_begin (self->store, error) : NULL;

  return txn != NULL
         && take_known (self, counterpart, honbu_xml_find (xmlDocGetRootElement (reply), "return"),
                        NULL, changed, error)
         && honbu_txn_commit (txn, error);
}

gboolean
honbu_exchange_pull_plain (HonbuExchange *self, GError **error)
{
  g_autoptr (GPtrArray) counterparts = honbu_store_get_counterparts (
      self->store, self->progress.url, self->progress.training, error);
  g_autoptr (GHashTable) known = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) in_doubt = g_ptr_array_new ();
  g_autoptr (GHashTable) stamps = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GHashTable) classes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  Pull pull = { self, known, in_doubt, stamps, classes };
  gboolean changed = FALSE;
  guint count = 0;

  for (guint i = 0; counterparts != NULL && i < counterparts->len; i++)
    {
      HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, i);

      if (counterpart->instance != NULL)
        g_hash_table_insert (known, counterpart->instance, counterpart);
      else
        g_ptr_array_add (in_doubt, counterpart);
    }

  if (counterparts == NULL || !read_summaries (&pull, error))
    return FALSE;

  g_autofree const char **wanted = (const char **) g_hash_table_get_keys_as_array (classes, &count);

  for (guint first = 0; first < count; first += FEATURES_PER_REQUEST)
    if (!fetch (&pull, wanted + first, MIN (count - first, FEATURES_PER_REQUEST), error))
      return FALSE;

  /* A server need not summarise all that it has, so one that is not listed is asked for. */
  for (guint i = 0; i < counterparts->len; i++)
    {
      const HonbuCounterpart *counterpart = g_ptr_array_index (counterparts, i);

      if (counterpart->instance != NULL && !g_hash_table_contains (stamps, counterpart->instance)
          && !honbu_plain_refresh (self, counterpart, &changed, error))
        return FALSE;
    }
  return TRUE;
}
