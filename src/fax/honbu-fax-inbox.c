/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax-inbox.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <gnutls/crypto.h>

#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

#define DIGEST_BYTES 32

static HonbuRecord *
new_page (gboolean training, const char *name, guint number, const char *key, const GError *problem)
{
  HonbuRecord *fax = honbu_record_new (honbu_dictionary_resolve (HONBU_FAX_CLASS), training);
  g_autofree char *page = g_strdup_printf ("%u", number);
  g_autofree char *now = honbu_time_to_utc (honbu_time_now () / HONBU_TIME_SECOND
                                            * HONBU_TIME_SECOND);

  g_free (fax->id);
  fax->id = honbu_id_derive ("fax", training, key);
  honbu_record_put (fax, "name", name);
  honbu_record_put (fax, "page", page);
  honbu_record_put (fax, "received", now);
  honbu_fax_set_done (fax, FALSE);
  if (problem != NULL)
    {
      honbu_fax_set_reading (fax, HONBU_FAX_UNREADABLE, 0);
      honbu_record_set (fax, "problem", problem->message, NULL);
    }
  return fax;
}

/* Each page is known by its pixels and those of the pages before it. A copier that saves a fax
 * twice writes two different files, while the last pages of two faxes may look alike. */
static char *
chain_page (guint8 chain[DIGEST_BYTES], const HonbuPage *page)
{
  guint8 links[2][DIGEST_BYTES];

  memcpy (links[0], chain, DIGEST_BYTES);
  gnutls_hash_fast (GNUTLS_DIG_SHA256, cairo_image_surface_get_data (page->image),
                    (gsize) cairo_image_surface_get_stride (page->image)
                        * (gsize) cairo_image_surface_get_height (page->image),
                    links[1]);
  gnutls_hash_fast (GNUTLS_DIG_SHA256, links, sizeof links, chain);
  return g_base64_encode (chain, DIGEST_BYTES);
}

/* Unsaved records. Decoding is slow, so it comes before the transaction. */
static GPtrArray *
list_pages (gboolean training, const char *name, GBytes *file, const char *hash)
{
  GPtrArray *faxes = honbu_record_array_new ();
  g_autoptr (GError) refusal = NULL;
  guint n_pages = honbu_page_count (file, &refusal);
  guint8 chain[DIGEST_BYTES] = { 0 };

  for (guint number = 1; number <= MAX (n_pages, 1); number++)
    {
      g_autoptr (GError) problem = g_steal_pointer (&refusal);
      g_autoptr (HonbuPage) page = problem == NULL ? honbu_page_load (file, number, &problem)
                                                   : NULL;
      g_autofree char *key = page != NULL ? chain_page (chain, page)
                                          : g_strdup_printf ("%s %u", hash, number);
      HonbuRecord *fax = new_page (training, name, number, key, problem);

      honbu_record_attach (fax, hash, name, number);
      g_ptr_array_add (faxes, fax);
    }
  return faxes;
}

/* The stored record, which is an earlier one if there is that. */
static HonbuRecord *
keep_page (HonbuStore *store, HonbuRecord *arrival, GBytes *file, GError **error)
{
  g_autoptr (HonbuRecord) earlier = NULL;

  if (!honbu_store_find (store, arrival->id, &earlier, error))
    return NULL;

  HonbuRecord *fax = earlier != NULL ? earlier : arrival;

  if (file != NULL)
    {
      const char *hash = g_array_index (arrival->attachments, HonbuAttachment, 0).hash;
      gboolean wanted = honbu_record_has_attachment (
                            fax, &g_array_index (arrival->attachments, HonbuAttachment, 0))
                        && !honbu_store_has_blob (store, hash);
      g_autofree char *stored = wanted ? honbu_store_add_blob (store, file, error) : NULL;

      if (wanted && stored == NULL)
        return NULL;
    }

  fax->deleted = FALSE;
  honbu_record_stamp (fax, HONBU_CHANNEL_FAX, honbu_record_get (arrival, "name"));
  return honbu_store_save (store, fax, error) ? honbu_store_get (store, fax->id, error) : NULL;
}

static GPtrArray *
keep_pages (HonbuStore *store, const GPtrArray *arrivals, GBytes *file, GError **error)
{
  g_autoptr (GPtrArray) faxes = honbu_record_array_new ();
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (guint i = 0; txn != NULL && i < arrivals->len; i++)
    {
      HonbuRecord *fax = keep_page (store, g_ptr_array_index (arrivals, i), file, error);

      if (fax == NULL)
        return NULL;
      g_ptr_array_add (faxes, fax);
    }
  return txn != NULL && honbu_txn_commit (txn, error) ? g_steal_pointer (&faxes) : NULL;
}

static gboolean
collect_cb (const HonbuRecord *record, gpointer faxes)
{
  g_ptr_array_add (faxes, honbu_record_copy (record));
  return TRUE;
}

static int
compare_faxes (gconstpointer a, gconstpointer b)
{
  const HonbuRecord *first = *(const HonbuRecord *const *) a;
  const HonbuRecord *second = *(const HonbuRecord *const *) b;
  HonbuTime gap = honbu_record_get_time (first) - honbu_record_get_time (second);
  int by_name = g_strcmp0 (honbu_record_get (first, "name"), honbu_record_get (second, "name"));

  if (honbu_fax_is_done (first) != honbu_fax_is_done (second))
    return honbu_fax_is_done (first) ? 1 : -1;
  if (gap != 0)
    return gap > 0 ? 1 : -1;
  if (by_name != 0 || first->attachments->len == 0 || second->attachments->len == 0)
    return by_name;
  return (int) g_array_index (first->attachments, HonbuAttachment, 0).page
         - (int) g_array_index (second->attachments, HonbuAttachment, 0).page;
}

static gboolean
finish_change (HonbuStore *store, HonbuTxn *txn, HonbuRecord *fax, GError **error)
{
  honbu_record_stamp (fax, HONBU_CHANNEL_ENTRY, NULL);
  return honbu_store_save (store, fax, error) && honbu_txn_commit (txn, error);
}

GPtrArray *
honbu_fax_take_in (HonbuStore *store,
                   gboolean training,
                   const char *name,
                   GBytes *file,
                   GError **error)
{
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, file);
  g_autoptr (GPtrArray) arrivals = list_pages (training, name, file, hash);

  return keep_pages (store, arrivals, file, error);
}

GPtrArray *
honbu_fax_take_in_file (HonbuStore *store, gboolean training, const char *path, GError **error)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autoptr (GError) problem = NULL;
  g_autoptr (GBytes) file = honbu_file_read (path, HONBU_BLOB_MAX_BYTES, &problem);
  GStatBuf status;

  if (file != NULL)
    return honbu_fax_take_in (store, training, name, file, error);
  if (g_stat (path, &status) != 0 || !S_ISREG (status.st_mode))
    {
      g_propagate_prefixed_error (error, g_steal_pointer (&problem), "%s: ", name);
      return NULL;
    }

  g_autofree char *key = g_strdup_printf ("%s %ld %ld", name, status.st_size, status.st_mtime);
  g_autoptr (GPtrArray) arrivals = honbu_record_array_new ();

  g_ptr_array_add (arrivals, new_page (training, name, 1, key, problem));
  return keep_pages (store, arrivals, NULL, error);
}

GPtrArray *
honbu_fax_list (HonbuStore *store, gboolean training, GError **error)
{
  g_autoptr (GPtrArray) faxes = honbu_record_array_new ();
  HonbuFilter filter = { .training = training,
                         .klass = honbu_dictionary_resolve (HONBU_FAX_CLASS) };

  if (!honbu_store_each_record (store, &filter, collect_cb, faxes, error))
    return NULL;

  g_ptr_array_sort (faxes, compare_faxes);
  return g_steal_pointer (&faxes);
}

HonbuPage *
honbu_fax_load_page (HonbuStore *store, const HonbuRecord *fax, GError **error)
{
  if (honbu_fax_get_reading (fax) == HONBU_FAX_UNREADABLE)
    {
      g_autofree char *problem = honbu_fax_describe (fax);

      return honbu_fail_null (error, HONBU_ERROR_INVALID, "%s", problem);
    }
  if (!g_str_equal (fax->klass->name, HONBU_FAX_CLASS) || fax->attachments->len == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Record %s is not a fax"), fax->id);

  const HonbuAttachment *attachment = &g_array_index (fax->attachments, HonbuAttachment, 0);
  g_autoptr (GBytes) file = honbu_store_get_blob (store, attachment->hash, error);
  g_autoptr (HonbuPage) page = file != NULL
                                   ? honbu_page_load (file, MAX (attachment->page, 1), error)
                                   : NULL;

  return page != NULL ? honbu_page_turn (page, honbu_fax_get_turn (fax)) : NULL;
}

HonbuFaxState
honbu_fax_get_state (HonbuStore *store, const HonbuRecord *fax)
{
  const char *console = honbu_record_get (fax, "console");

  if (honbu_fax_is_done (fax))
    return HONBU_FAX_DONE;
  if (console == NULL)
    return HONBU_FAX_NEW;

  g_autofree char *here = honbu_store_get_setting (store, HONBU_SETTING_ID);

  return g_strcmp0 (console, here) == 0 ? HONBU_FAX_MINE : HONBU_FAX_TAKEN;
}

gboolean
honbu_fax_claim (HonbuStore *store, const char *id, gboolean take_over, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) fax = txn != NULL ? honbu_store_get (store, id, error) : NULL;
  g_autofree char *here = honbu_store_get_setting (store, HONBU_SETTING_ID);

  if (fax == NULL)
    return FALSE;

  HonbuFaxState state = honbu_fax_get_state (store, fax);
  const char *handler = honbu_record_get (fax, "handler");

  if (state == HONBU_FAX_TAKEN && !take_over)
    return honbu_fail (error, HONBU_ERROR_LOCKED,
                       _("%s is handling this page"), handler != NULL ? handler : "?");
  if (state != HONBU_FAX_DONE)
    {
      honbu_record_put (fax, "handler", honbu_environment_get_author ());
      honbu_record_put (fax, "console", here);
    }
  return finish_change (store, txn, fax, error);
}

gboolean
honbu_fax_release (HonbuStore *store, const char *id, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) fax = txn != NULL ? honbu_store_get (store, id, error) : NULL;

  if (fax != NULL && honbu_fax_get_state (store, fax) == HONBU_FAX_MINE)
    {
      honbu_record_put (fax, "handler", NULL);
      honbu_record_put (fax, "console", NULL);
    }
  return fax != NULL && finish_change (store, txn, fax, error);
}

gboolean
honbu_fax_update (HonbuStore *store, const HonbuRecord *wanted, GError **error)
{
  static const char *const fields[] = { "points", "marks", "turn", "status" };
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) fax = txn != NULL ? honbu_store_get (store, wanted->id, error) : NULL;

  if (fax == NULL)
    return FALSE;

  if (honbu_fax_is_done (fax) != honbu_fax_is_done (wanted))
    {
      honbu_record_put (fax, "handler",
                        honbu_fax_is_done (wanted) ? honbu_environment_get_author () : NULL);
      honbu_record_put (fax, "console", NULL);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    honbu_record_put (fax, fields[i], honbu_record_get (wanted, fields[i]));
  honbu_record_place (fax, wanted->geometry, wanted->placement, wanted->precision_m);
  return finish_change (store, txn, fax, error);
}
