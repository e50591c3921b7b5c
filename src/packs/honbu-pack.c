/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-json.h"
#include "store/honbu-pack-copy.h"

/* SQLite's header has Honbu's mark, and says that there is no write-ahead log, as a workspace has.
 */
static gboolean
is_pack_file (const HonbuPackFile *file)
{
  return honbu_pack_file_has_magic (file, 0, "SQLite format 3")
         && honbu_pack_file_has_magic (file, 18, "\1\1")
         && honbu_pack_file_has_magic (file, 68, "HNBU");
}

static HonbuPackMatch
match_best (const HonbuPackFile *file)
{
  HonbuPackMatch best = HONBU_PACK_NO;

  for (guint i = 0; honbu_pack_loaders[i] != NULL && best != HONBU_PACK_YES; i++)
    {
      HonbuPackMatch match = honbu_pack_loaders[i]->match (file);

      best = MAX (best, match);
    }
  return best;
}

/* Leaves the pack's kind NULL if no loader took the file, and then @error may say why. */
static gboolean
run_loaders (HonbuPackLoad *load, HonbuPackMatch match, GError **error)
{
  g_autoptr (GError) cause = NULL;

  for (guint i = 0; honbu_pack_loaders[i] != NULL && load->pack->kind == NULL; i++)
    if (honbu_pack_loaders[i]->match (load->file) == match)
      {
        g_clear_error (&cause);
        load->promising = FALSE;
        if (honbu_pack_loaders[i]->load (load, &cause) && load->pack->kind != NULL)
          return TRUE;
      }
  if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static gboolean
pass_over (HonbuPackIntake *intake, const HonbuPackFile *file, GError **error)
{
  intake->report->skipped++;
  if (file->named && honbu_file_is_web_page (file->head))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("It is a web page (HTML), not data. The download probably failed"));
  return !file->named
         || honbu_fail (
             error, HONBU_ERROR_UNSUPPORTED,
             _("It is no base map, gazetteer, area or station file that Honbu knows. If it holds shelters, damage or hazards, import it instead"));
}

static gboolean
gather_pack_file (HonbuPackIntake *intake, const HonbuPackFile *file, GError **error)
{
  g_autoptr (HonbuStore) from = honbu_store_open_guest (file->path, HONBU_STORE_EXISTING, error);
  g_autoptr (GPtrArray) packs = from != NULL ? honbu_store_get_packs (from, error) : NULL;

  for (guint i = 0; packs != NULL && i < packs->len; i++)
    {
      const HonbuPack *pack = g_ptr_array_index (packs, i);

      if (!honbu_pack_intake_claim (intake, pack->digest))
        continue;

      g_autoptr (HonbuPack) copy = honbu_store_copy_pack (from, pack, intake->scratch,
                                                          intake->watch->cancellable, error);

      if (copy == NULL)
        return FALSE;
    }
  return packs != NULL;
}

static gboolean
gather_file (HonbuPackIntake *intake, HonbuPackLoad *load, GError **error)
{
  const HonbuPackFile *file = load->file;
  HonbuPackMatch match = match_best (file);
  g_autoptr (HonbuPack) pack = honbu_pack_new ();
  g_autoptr (GError) cause = NULL;

  if (match == HONBU_PACK_NO)
    return pass_over (intake, file, error);

  pack->name = honbu_file_get_name (file->name);
  pack->digest = honbu_pack_file_digest (file, load->cancellable, error);
  if (pack->digest == NULL || !honbu_pack_intake_claim (intake, pack->digest))
    return pack->digest != NULL;

  honbu_pack_guess_edition (pack);
  if (!honbu_store_save_pack (intake->scratch, pack, error))
    return FALSE;

  load->pack = pack;

  gboolean loaded = run_loaders (load, match, &cause);

  load->pack = NULL;
  if (loaded && load->n_rejected > 0)
    honbu_pack_report_note (intake->report,
                            ngettext ("%s: %u entry could not be read and was left out",
                                      "%s: %u entries could not be read and were left out",
                                      load->n_rejected),
                            file->name, load->n_rejected);
  if (loaded)
    return honbu_store_save_pack (intake->scratch, pack, error);
  if (cause != NULL && (pack->kind != NULL || match == HONBU_PACK_YES))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  return honbu_store_remove_pack (intake->scratch, pack->id, error)
         && pass_over (intake, file, error);
}

static gboolean
gather_files (HonbuPackIntake *intake, const GPtrArray *files, GError **error)
{
  double total = 1;
  double done = 0;

  for (guint i = 0; i < files->len; i++)
    total += (double) ((const HonbuPackFile *) files->pdata[i])->size;

  for (guint i = 0; i < files->len; i++)
    {
      HonbuPackFile *file = g_ptr_array_index (files, i);
      HonbuPackLoad load = { .file = file,
                             .store = intake->scratch,
                             .workspace = intake->workspace,
                             .cancellable = intake->watch->cancellable,
                             .watch = intake->watch,
                             .start = done / total,
                             .share = (double) file->size / total };

      if (!honbu_pack_load_advance (&load, 0, error))
        return FALSE;
      if (!honbu_pack_file_peek (file, error)
          || !(is_pack_file (file) ? gather_pack_file (intake, file, error)
                                   : gather_file (intake, &load, error)))
        {
          g_prefix_error (error, "%s: ", file->name);
          return FALSE;
        }
      honbu_pack_file_forget (file);
      done += (double) file->size;
    }
  return TRUE;
}

gboolean
honbu_pack_add (HonbuStore *store,
                const char *const *paths,
                const HonbuPackWatch *watch,
                HonbuPackReport *report,
                GError **error)
{
  g_auto (HonbuPackWalk) walk = { 0 };
  g_autoptr (HonbuPackIntake) intake = honbu_pack_walk (&walk, paths, watch->cancellable, error)
                                           ? honbu_pack_intake_new (store, watch, report, error)
                                           : NULL;

  if (intake == NULL || !gather_files (intake, walk.files, error))
    return FALSE;
  if (report->skipped == walk.files->len)
    return honbu_fail (
        error, HONBU_ERROR_UNSUPPORTED,
        _("No base map, gazetteer, area or station file that Honbu knows was found there"));
  return honbu_pack_intake_commit (intake, error);
}

gboolean
honbu_pack_recognise (const char *path)
{
  g_auto (HonbuPackWalk) walk = { 0 };

  if (!honbu_pack_walk (&walk, (const char *const[]){ path, NULL }, NULL, NULL))
    return FALSE;

  for (guint i = 0; i < walk.files->len; i++)
    {
      HonbuPackFile *file = g_ptr_array_index (walk.files, i);

      if (honbu_pack_file_peek (file, NULL)
          && (is_pack_file (file) || match_best (file) == HONBU_PACK_YES))
        return TRUE;
      honbu_pack_file_forget (file);
    }
  return FALSE;
}

static gboolean
is_chosen (gconstpointer data, gconstpointer choice)
{
  const HonbuPack *pack = data;
  g_autofree char *id = g_strdup_printf ("%" G_GINT64_FORMAT, pack->id);

  return g_str_equal (id, choice) || g_str_equal (pack->name, choice)
         || g_str_equal (pack->kind, choice);
}

gboolean
honbu_pack_narrow (GPtrArray *packs, const char *const *choices, GError **error)
{
  for (guint i = 0; choices[i] != NULL; i++)
    if (!g_ptr_array_find_with_equal_func (packs, choices[i], is_chosen, NULL))
      return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                         _("No pack has the id, name or kind “%s”"), choices[i]);

  for (guint i = packs->len; choices[0] != NULL && i-- > 0;)
    {
      gboolean chosen = FALSE;

      for (guint j = 0; choices[j] != NULL && !chosen; j++)
        chosen = is_chosen (packs->pdata[i], choices[j]);
      if (!chosen)
        g_ptr_array_remove_index (packs, i);
    }
  return TRUE;
}

GPtrArray *
honbu_pack_select (HonbuStore *store, const char *const *choices, GError **error)
{
  g_autoptr (GPtrArray) packs = honbu_store_get_packs (store, error);

  return packs != NULL && honbu_pack_narrow (packs, choices, error) ? g_steal_pointer (&packs)
                                                                    : NULL;
}

gboolean
honbu_pack_remove (HonbuStore *store, const GPtrArray *packs, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (guint i = 0; txn != NULL && i < packs->len; i++)
    if (!honbu_store_remove_pack (store, ((const HonbuPack *) packs->pdata[i])->id, error))
      return FALSE;
  return txn != NULL && honbu_txn_commit (txn, error);
}

static gboolean
write_pack_file (HonbuStore *store,
                 const GPtrArray *packs,
                 const char *path,
                 const HonbuPackWatch *watch,
                 GError **error)
{
  g_autoptr (HonbuStore) file = honbu_store_open_guest (path, HONBU_STORE_CREATE, error);
  g_autoptr (HonbuTxn) txn = file != NULL && honbu_store_become_pack_file (file, error)
                                 ? honbu_store_begin (file, error)
                                 : NULL;

  for (guint i = 0; txn != NULL && i < packs->len; i++)
    {
      const HonbuPack *pack = g_ptr_array_index (packs, i);
      g_autoptr (HonbuPack) copy =
          honbu_pack_watch_advance (watch, pack->name, (double) i / packs->len, error)
              ? honbu_store_copy_pack (store, pack, file, watch->cancellable, error)
              : NULL;

      if (copy == NULL)
        return FALSE;
    }
  return txn != NULL && honbu_txn_commit (txn, error);
}

static gboolean
may_replace (const char *path)
{
  HonbuPackFile file = { .path = (char *) path };
  gboolean may = !g_file_test (path, G_FILE_TEST_EXISTS)
                 || (g_file_test (path, G_FILE_TEST_IS_REGULAR)
                     && honbu_pack_file_peek (&file, NULL) && is_pack_file (&file));

  honbu_pack_file_forget (&file);
  return may;
}

gboolean
honbu_pack_export (HonbuStore *store,
                   const GPtrArray *packs,
                   const char *path,
                   const HonbuPackWatch *watch,
                   GError **error)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autofree char *partial = g_strdup_printf ("%s.%08x", path, g_random_int ());

  if (packs->len == 0)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There are no packs in this workspace"));
  if (!may_replace (path))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("%s exists already, and is no pack file that could be replaced"), name);

  gboolean done =
      write_pack_file (store, packs, partial, watch, error)
      && (g_rename (partial, path) == 0
          || honbu_fail (error, HONBU_ERROR_STORAGE, "%s: %s", name, g_strerror (errno)));

  if (!done)
    g_unlink (partial);
  return done;
}

char *
honbu_pack_list_to_json (const GPtrArray *packs)
{
  GString *json = g_string_new ("[");

  for (guint i = 0; i < packs->len; i++)
    {
      const HonbuPack *pack = g_ptr_array_index (packs, i);
      const double edges[] = { pack->bounds.west, pack->bounds.south, pack->bounds.east,
                               pack->bounds.north };

      honbu_json_open (json, NULL, '{');
      honbu_json_add_number (json, "id", (double) pack->id);
      honbu_json_add_string (json, "name", pack->name);
      honbu_json_add_string (json, "kind", pack->kind);
      honbu_json_add_number (json, "count", (double) pack->count);
      honbu_json_add_string (json, "edition", pack->edition);
      honbu_json_add_string (json, "credit", pack->credit);
      honbu_json_add_string (json, "digest", pack->digest);
      if (pack->bounds.west <= pack->bounds.east)
        {
          honbu_json_open (json, "bbox", '[');
          for (gsize j = 0; j < G_N_ELEMENTS (edges); j++)
            honbu_json_add_number (json, NULL, edges[j]);
          honbu_json_close (json, ']');
        }
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return g_string_free (json, FALSE);
}
