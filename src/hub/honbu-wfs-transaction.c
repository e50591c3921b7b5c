/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-platform.h"
#include "hub/honbu-wfs-edit.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-changes.h"

/* Nobody else can save while a Transaction runs. */
#define MAX_RECORDS 10000
#define MAX_SEARCHES 100

typedef enum
{
  ACTION_INSERT,
  ACTION_UPDATE,
  ACTION_REPLACE,
  ACTION_DELETE,
  N_ACTIONS,
} Action;

typedef struct
{
  HonbuWfsCall *call;
  GHashTable *types;    /* by the name given */
  GHashTable *foreseen; /* action → the GArray of HonbuListed that its filter matched */
  GHashTable *drafts;   /* feature → the record that it inserts */
  gint64 foreseen_at;   /* the cursor before those searches */
  GString *inserted;    /* the reply's list of new ids */
  guint totals[N_ACTIONS];
  guint n_records;
  guint n_searches;
  guint n_changed;
} Transaction;

typedef gboolean (*FeatureFunc) (Transaction *self,
                                 const xmlNode *action,
                                 const xmlNode *feature,
                                 GError **error);

static HonbuFeatureType *
get_type (const Transaction *self, const char *name, GError **error)
{
  if (name == NULL)
    {
      honbu_wfs_fail_missing (self->call, "typeName", error);
      return NULL;
    }

  HonbuFeatureType *type = g_hash_table_lookup (self->types, name);

  if (type == NULL && (type = honbu_wfs_find_type (self->call, name, error)) != NULL)
    g_hash_table_insert (self->types, g_strdup (name), type);
  return type;
}

static gboolean
count_records (Transaction *self, guint count, GError **error)
{
  self->n_records += count;
  return self->n_records <= MAX_RECORDS
         || honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                        _("A Transaction changes at most %d records"), MAX_RECORDS);
}

/* @current is NULL for a new record. An edit that changes nothing makes no version. */
static gboolean
save (Transaction *self, HonbuRecord *record, const HonbuRecord *current, GError **error)
{
  const HonbuOgcCall *ogc = self->call->ogc;
  HonbuCaller caller = { ogc->request->user->name, ogc->request->session, g_get_monotonic_time () };

  if (record->klass->internal)
    return honbu_fail (error, HONBU_ERROR_DENIED,
                       _("Records of %s are Honbu’s own, and are not edited from a GIS"),
                          record->klass->name);
  if (current != NULL && honbu_record_says_same (record, current))
    return TRUE;
  if (current != NULL && !honbu_sessions_check_unlocked (ogc->sessions, &caller, record->id, error))
    return FALSE;

  honbu_record_stamp (record, HONBU_CHANNEL_INTERFACE, NULL);
  honbu_text_replace (&record->author, caller.user);
  g_free (record->change);
  record->change = honbu_id_new_ordered ();
  self->n_changed++;
  return honbu_store_append_for (ogc->store, record, current, caller.user, error);
}

static void
note_inserted (const Transaction *self,
               const xmlNode *action,
               const char *type_name,
               const char *id)
{
  HonbuWfsVersion version = self->call->version;
  const char *element = version == HONBU_WFS_1_0 ? "wfs:InsertResult" : "wfs:Feature";
  g_autofree char *handle = honbu_xml_get_attribute (action, "handle");

  g_string_append_printf (self->inserted, "<%s", element);
  if (handle != NULL)
    honbu_wfs_append (self->inserted, " handle=\"%s\"", handle);
  g_string_append_c (self->inserted, '>');
  if (version == HONBU_WFS_2_0)
    g_string_append_printf (self->inserted, "<fes:ResourceId rid=\"%s.%s\"/>", type_name, id);

  /* GDAL posts 2.0 in the old namespace, and after a batch it looks for the old element. */
  if (version != HONBU_WFS_2_0 || honbu_wfs_is_in_old_namespace (self->call))
    g_string_append_printf (self->inserted, "<ogc:FeatureId xmlns:ogc=\"%s\" fid=\"%s.%s\"/>",
                            honbu_wfs_dialects[HONBU_WFS_1_1].filter, type_name, id);
  honbu_xml_close (self->inserted, element);
}

static gboolean
draft_feature (Transaction *self, const xmlNode *action, const xmlNode *feature, GError **error)
{
  const HonbuFeatureType *type = get_type (self, (const char *) feature->name, error);
  g_autoptr (HonbuWfsEdit) edit = type != NULL && count_records (self, 1, error)
                                      ? honbu_wfs_edit_read (self->call, type, feature, FALSE,
                                                             error)
                                      : NULL;
  HonbuRecord *record = edit != NULL ? honbu_wfs_edit_make_record (edit, error) : NULL;

  if (record != NULL)
    g_hash_table_insert (self->drafts, (gpointer) feature, record);
  return record != NULL;
}

static gboolean
insert_feature (Transaction *self, const xmlNode *action, const xmlNode *feature, GError **error)
{
  const HonbuFeatureType *type = get_type (self, (const char *) feature->name, error);
  HonbuRecord *record = g_hash_table_lookup (self->drafts, feature);

  if (type == NULL || !count_records (self, 1, error) || !save (self, record, NULL, error))
    return FALSE;

  note_inserted (self, action, type->name, record->id);
  self->totals[ACTION_INSERT]++;
  return TRUE;
}

/* The features in @parent may be in a collection. The parser bounds the nesting. */
static gboolean
/* NOLINTNEXTLINE(misc-no-recursion) */
each_feature (Transaction *self,
              const xmlNode *action,
              const xmlNode *parent,
              FeatureFunc func,
              GError **error)
{
  for (const xmlNode *node = honbu_xml_get_first (parent); node != NULL;
       node = honbu_xml_get_next (node))
    if (honbu_xml_is (node, "FeatureCollection|featureMember|featureMembers|member")
            ? !each_feature (self, action, node, func, error)
            : !honbu_xml_is (node, "boundedBy") && !func (self, action, node, error))
      return FALSE;
  return TRUE;
}

/* What matches now either matched before, or has changed since. */
static GArray *
search_again (const Transaction *self,
              const HonbuFeatureSearch *search,
              const GArray *foreseen,
              GError **error)
{
  const HonbuOgcCall *ogc = self->call->ogc;
  g_auto (GStrv) changed = honbu_store_get_changed_ids (ogc->store, self->foreseen_at, error);
  g_autoptr (GHashTable) ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  if (changed == NULL)
    return NULL;

  for (GStrv id = changed; *id != NULL; id++)
    g_hash_table_add (ids, g_strdup (*id));
  for (guint i = 0; i < foreseen->len; i++)
    {
      g_autoptr (HonbuRecord) record = honbu_listed_load (foreseen, i, ogc->store, error);

      if (record == NULL)
        return NULL;
      g_hash_table_add (ids, g_strdup (record->id));
    }
  return honbu_feature_search_run_among (search, ogc, ids, error);
}

static GArray *
find_targets (Transaction *self, HonbuFeatureType *type, const xmlNode *action, GError **error)
{
  const xmlNode *filter = honbu_xml_find (action, "Filter");

  /* The standard would have an Update with no filter change every record. */
  if (honbu_xml_get_first (filter) == NULL)
    {
      honbu_wfs_fail_missing (self->call, "Filter", error);
      return NULL;
    }

  g_autoptr (HonbuPredicate) predicate = honbu_wfs_read_filter (self->call, type, filter, error);

  if (predicate == NULL)
    return NULL;

  GHashTable *ids = honbu_predicate_get_ids (predicate);

  if (ids == NULL && ++self->n_searches > MAX_SEARCHES)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("A Transaction has at most %d filters that name no ids"),
                               MAX_SEARCHES);

  HonbuFeatureSearch search = { type, predicate };
  const GArray *foreseen = ids == NULL ? g_hash_table_lookup (self->foreseen, action) : NULL;
  g_autoptr (GArray) listed = foreseen != NULL
                                  ? search_again (self, &search, foreseen, error)
                                  : honbu_feature_search_run (&search, self->call->ogc, error);

  if (listed == NULL || !count_records (self, listed->len, error))
    return NULL;

  /* The reply of 1.0 has no count, so an edit of a record that has gone would look saved. */
  if (self->call->version == HONBU_WFS_1_0 && honbu_xml_is (action, "Update") && ids != NULL
      && listed->len == 0)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no such feature"));
  return g_steal_pointer (&listed);
}

static const xmlNode *
get_values (const xmlNode *action)
{
  return honbu_xml_is (action, "Replace") ? honbu_xml_get_first (action) : action;
}

static HonbuFeatureType *
get_changed_type (const Transaction *self, const xmlNode *action, GError **error)
{
  const xmlNode *values = get_values (action);
  g_autofree char *name = values != action && values != NULL
                              ? g_strdup ((const char *) values->name)
                              : honbu_xml_get_attribute (values, "typeName");

  return get_type (self, name, error);
}

/* What can be is done before anyone is kept from saving: a filter may have to read every record. */
static gboolean
foresee (Transaction *self, const xmlNode *action, GError **error)
{
  const xmlNode *first = honbu_xml_get_first (honbu_xml_find (action, "Filter"));

  if (honbu_xml_is (action, "Insert"))
    return each_feature (self, action, action, draft_feature, error);
  if (first == NULL || !honbu_xml_is (action, "Update|Replace|Delete")
      || honbu_xml_is (first, "FeatureId|GmlObjectId|ResourceId"))
    return TRUE;

  HonbuFeatureType *type = get_changed_type (self, action, error);
  GArray *listed = type != NULL ? find_targets (self, type, action, error) : NULL;

  if (listed != NULL)
    g_hash_table_insert (self->foreseen, (gpointer) action, listed);
  return listed != NULL;
}

static gboolean
change (Transaction *self, Action kind, const xmlNode *action, GError **error)
{
  const xmlNode *values = get_values (action);
  HonbuFeatureType *type = get_changed_type (self, action, error);
  g_autoptr (GArray) targets = type != NULL ? find_targets (self, type, action, error) : NULL;
  g_autoptr (HonbuWfsEdit) edit = NULL;

  if (targets == NULL)
    return FALSE;
  if (kind != ACTION_DELETE
      && (edit = honbu_wfs_edit_read (self->call, type, values, kind == ACTION_REPLACE, error))
             == NULL)
    return FALSE;

  for (guint i = 0; i < targets->len; i++)
    {
      g_autoptr (HonbuRecord) current = honbu_listed_load (targets, i, self->call->ogc->store,
                                                           error);

      if (current == NULL)
        return FALSE;

      g_autoptr (HonbuRecord) next = edit != NULL ? honbu_wfs_edit_apply (edit, current, error)
                                                  : honbu_record_copy (current);

      if (next == NULL)
        return FALSE;
      next->deleted = kind == ACTION_DELETE;
      if (!save (self, next, current, error))
        return FALSE;
    }
  self->totals[kind] += targets->len;
  return TRUE;
}

static gboolean
run_action (Transaction *self, const xmlNode *action, GError **error)
{
  static const char *const names[N_ACTIONS] = { "Insert", "Update", "Replace", "Delete" };
  g_autofree char *ignorable = honbu_xml_get_attribute (action, "safeToIgnore");

  for (Action kind = 0; kind < N_ACTIONS; kind++)
    if (honbu_xml_is (action, names[kind]))
      return kind == ACTION_INSERT ? each_feature (self, action, action, insert_feature, error)
                                   : change (self, kind, action, error);

  return g_strcmp0 (ignorable, "true") == 0
         || honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                        _("This hub does not support <%s>"), (const char *) action->name);
}

static gboolean
each_action (Transaction *self,
             gboolean (*func) (Transaction *self, const xmlNode *action, GError **error),
             GError **error)
{
  self->n_records = self->n_searches = 0;
  for (const xmlNode *action = honbu_xml_get_first (self->call->posted); action != NULL;
       action = honbu_xml_get_next (action))
    if (!func (self, action, error))
      {
        g_autofree char *handle = honbu_xml_get_attribute (action, "handle");

        return honbu_wfs_blame (self->call, handle);
      }
  return TRUE;
}

static gboolean
run (Transaction *self, GError **error)
{
  HonbuWfsCall *call = self->call;

  if (!honbu_platform_check_may_edit (call->ogc->request->user->access, error))
    return FALSE;

  /* A browser adds a Basic login that it remembers even to a link on another site's page. */
  if (call->posted == NULL)
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                       _("A Transaction is sent as XML, with POST"));

  self->foreseen_at = honbu_store_get_last_seq (call->ogc->store);

  g_autoptr (HonbuTxn) txn = each_action (self, foresee, error)
                                 ? honbu_store_begin (call->ogc->store, error)
                                 : NULL;

  return txn != NULL && each_action (self, run_action, error) && honbu_txn_commit (txn, error);
}

static GString *
write_reply (const Transaction *self)
{
  const HonbuWfsCall *call = self->call;
  const char *root = call->version == HONBU_WFS_1_0 ? "wfs:WFS_TransactionResponse"
                                                    : "wfs:TransactionResponse";
  GString *xml = honbu_wfs_new_reply (call->dialect, root);

  g_string_append_printf (xml, " version=\"%s\">", call->dialect->number);
  if (call->version == HONBU_WFS_1_0)
    g_string_append_printf (xml,
                            "%s<wfs:TransactionResult><wfs:Status><wfs:SUCCESS/></wfs:Status>"
                            "</wfs:TransactionResult>",
                            self->inserted->str);
  else
    {
      honbu_xml_open (xml, "wfs:TransactionSummary");
      honbu_xml_add_integer (xml, "wfs:totalInserted", self->totals[ACTION_INSERT]);
      honbu_xml_add_integer (xml, "wfs:totalUpdated", self->totals[ACTION_UPDATE]);
      if (call->version == HONBU_WFS_2_0)
        honbu_xml_add_integer (xml, "wfs:totalReplaced", self->totals[ACTION_REPLACE]);
      honbu_xml_add_integer (xml, "wfs:totalDeleted", self->totals[ACTION_DELETE]);
      honbu_xml_close (xml, "wfs:TransactionSummary");
      if (self->inserted->len > 0)
        g_string_append_printf (xml, "<wfs:InsertResults>%s</wfs:InsertResults>",
                                self->inserted->str);
    }
  honbu_xml_close (xml, root);
  return xml;
}

gboolean
honbu_wfs_transaction (HonbuWfsCall *call, GError **error)
{
  g_autoptr (GHashTable) types = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                        (GDestroyNotify) honbu_feature_type_free);
  g_autoptr (GHashTable) foreseen = g_hash_table_new_full (NULL, NULL, NULL,
                                                           (GDestroyNotify) g_array_unref);
  g_autoptr (GHashTable) drafts = g_hash_table_new_full (NULL, NULL, NULL,
                                                         (GDestroyNotify) honbu_record_free);
  g_autoptr (GString) inserted = g_string_new (NULL);
  g_autoptr (GError) refusal = NULL;
  Transaction self = { call, types, foreseen, drafts, .inserted = inserted };

  if (run (&self, &refusal))
    {
      call->ogc->response->n_changed = self.n_changed;
      honbu_ogc_reply (call->ogc, write_reply (&self), HONBU_WFS_MEDIA_TYPE);
      return TRUE;
    }

  if (call->code == NULL && call->version == HONBU_WFS_2_0
      && g_error_matches (refusal, HONBU_ERROR, HONBU_ERROR_INVALID))
    call->code = "InvalidValue";
  call->ogc->response->n_refused = 1;
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}
