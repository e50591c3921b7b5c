/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-bundle.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-audit.h"
#include "store/honbu-blobs.h"
#include "store/honbu-changes.h"
#include "store/honbu-outbox.h"
#include "store/honbu-users.h"
#include "sync/honbu-applic-copies.h"

/* A commit writes every page of an index that it touched, so several batches share one. */
#define LONGEST_TRANSACTION (2 * G_TIME_SPAN_SECOND)

typedef struct
{
  HonbuStore *from;
  HonbuStore *to;
  gboolean training;
  gboolean personal;
  gboolean from_hub;  /* then all that it holds is confirmed */
  const char *origin; /* NULL on the way into the bundle */
  const HonbuSyncWatch *watch;
  HonbuIdSet *records;   /* those that had news */
  gboolean met_personal; /* @from has personal data */
} Transfer;

/* Whether @to holds personal values of @version that @from lacks, and so cannot vouch for. */
static gboolean
lacks_personal_values (const Transfer *self, const HonbuRecord *version)
{
  g_autoptr (HonbuRecord) own = NULL;

  return version->withheld && honbu_store_find_change (self->to, version->change, &own, NULL)
         && own != NULL && honbu_record_has_personal_data (own)
         && !honbu_record_says_same (own, version);
}

static gboolean
transfer_version (Transfer *self, HonbuRecord *version, GError **error)
{
  gboolean confirmed = (self->from_hub
                        || !honbu_store_is_change_unsent (self->from, version->change))
                       && !lacks_personal_values (self, version);
  guint n_new = 0;

  self->met_personal |= honbu_record_has_personal_data (version);
  if (version->klass->personal && !self->personal)
    return TRUE;
  if (!self->personal)
    honbu_record_drop_personal_values (version);

  if (!honbu_id_is_valid (version->id) || !honbu_id_is_valid (version->change))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("The file is damaged"));

  honbu_record_reinterpret (version, version->klass);
  version->origin = self->origin;
  if (!honbu_record_check_size (version, error)
      || !honbu_store_admit (self->to, &version, 1,
                             confirmed ? HONBU_ARRIVAL_CONFIRMED : HONBU_ARRIVAL_CARRIED, NULL,
                             &n_new, error))
    return FALSE;
  if (n_new > 0)
    honbu_id_set_add (self->records, version->id);
  return TRUE;
}

static gboolean
transfer_versions (Transfer *self, GError **error)
{
  HonbuProgress everything = { "", self->training };
  gint64 position = 0;
  gint64 begun = 0;
  g_autoptr (HonbuTxn) txn = NULL;

  while (TRUE)
    {
      g_autoptr (GPtrArray) batch = honbu_store_read_offers (
          self->from, &everything, HONBU_BATCH_MAX_VERSIONS, &position, error);

      if (batch == NULL)
        return FALSE;
      if (batch->len == 0 || g_cancellable_is_cancelled (self->watch->cancellable))
        break;

      begun = txn != NULL ? begun : g_get_monotonic_time ();
      if (txn == NULL && (txn = honbu_store_begin (self->to, error)) == NULL)
        return FALSE;
      for (guint i = 0; i < batch->len; i++)
        if (!transfer_version (self, g_ptr_array_index (batch, i), error))
          return FALSE;

      honbu_sync_watch_report (
          self->watch, self->origin != NULL ? HONBU_SYNC_STEP_RECEIVING : HONBU_SYNC_STEP_SENDING,
          position, honbu_store_get_last_seq (self->from));
      if (g_get_monotonic_time () - begun < LONGEST_TRANSACTION
          && !honbu_store_should_give_way (self->to))
        continue;
      if (!honbu_txn_commit (txn, error))
        return FALSE;
      g_clear_pointer (&txn, honbu_txn_free);
    }
  return (txn == NULL || honbu_txn_commit (txn, error))
         && !g_cancellable_set_error_if_cancelled (self->watch->cancellable, error);
}

static gboolean
transfer_blobs (Transfer *self, GError **error)
{
  g_auto (GStrv) wanted = honbu_store_get_wanted_blobs (self->to, self->training, error);

  for (guint i = 0; wanted != NULL && wanted[i] != NULL; i++)
    {
      if (!honbu_store_has_blob (self->from, wanted[i])
          || (!self->personal && honbu_store_is_blob_personal (self->from, wanted[i])))
        continue;

      g_autoptr (GBytes) content = honbu_store_get_blob (self->from, wanted[i], error);

      if (content == NULL || !honbu_store_supply_blob (self->to, wanted[i], content, error))
        return FALSE;
    }
  return wanted != NULL;
}

/* An attachment is confirmed once the other side has it and no longer counts it as unsent. */
static gboolean
confirm_blobs (Transfer *self, GError **error)
{
  g_auto (GStrv) mine = honbu_store_get_unsent_blobs (self->to, self->training, error);

  for (guint i = 0; mine != NULL && mine[i] != NULL; i++)
    if (honbu_store_has_blob (self->from, mine[i])
        && (self->from_hub || !honbu_store_is_blob_unsent (self->from, mine[i]))
        && !honbu_store_confirm_blob (self->to, self->training, mine[i], error))
      return FALSE;
  return mine != NULL;
}

static gboolean
transfer (Transfer *self, guint *count, GError **error)
{
  g_autoptr (HonbuIdSet) records = honbu_id_set_new ();
  g_autoptr (GPtrArray) users = honbu_store_get_users (self->from, error);

  self->records = records;
  self->from_hub = users != NULL && users->len > 0;

  guint n_folded = 0;
  gboolean done =
      users != NULL && transfer_versions (self, error) && transfer_blobs (self, error)
      && confirm_blobs (self, error)
      && (self->origin == NULL
          || honbu_applic_fold_copies (self->to, records, self->training, &n_folded, error));

  *count = honbu_id_set_count (records);
  return done;
}

static HonbuStore *
open_bundle (const char *path, const char *name, GError **error)
{
  g_autoptr (HonbuStore) bundle = honbu_store_open_guest (path, HONBU_STORE_CREATE, error);
  g_autofree char *kind = bundle != NULL ? honbu_store_get_setting (bundle, HONBU_SETTING_KIND)
                                         : NULL;
  g_autofree char *mark = bundle != NULL ? honbu_store_get_mark (bundle, error) : NULL;

  if (mark == NULL || g_strcmp0 (kind, HONBU_KIND_BUNDLE) == 0)
    return mark != NULL ? g_steal_pointer (&bundle) : NULL;
  if (!g_str_equal (mark, "0"))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("%s is a workspace, not a bundle"), name);
  return honbu_store_set_setting (bundle, HONBU_SETTING_KIND, HONBU_KIND_BUNDLE, error)
             ? g_steal_pointer (&bundle)
             : NULL;
}

gboolean
honbu_bundle_exchange (HonbuStore *store,
                       const char *path,
                       gboolean training,
                       gboolean personal,
                       const HonbuSyncWatch *watch,
                       HonbuSyncResult *result,
                       GError **error)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);

  *result = (HonbuSyncResult){ 0 };
  if (g_str_equal (absolute, honbu_store_get_path (store)))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("That is the workspace itself"));

  g_autoptr (HonbuStore) bundle = open_bundle (path, name, error);
  g_autofree char *detail = g_strconcat (name, personal ? " personal" : NULL, NULL);
  Transfer inward = { bundle, store, training, TRUE, .origin = honbu_text_intern (name), watch };
  Transfer outward = { store, bundle, training, personal, .watch = watch };

  if (bundle == NULL || !transfer (&inward, &result->pulled, error)
      || !honbu_store_audit_own (store, "bundle", detail, error)
      || !transfer (&outward, &result->pushed, error))
    return FALSE;

  if (inward.met_personal || (personal && outward.met_personal))
    result->caution = _("May hold personal data; handle the file with care");
  else if (outward.met_personal)
    result->caution = _("Personal data was left out");
  return honbu_sync_count (store, training, result, error);
}
