/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"

typedef struct
{
  HonbuStore *store;
  const HonbuPackWatch *watch;
  HonbuPackReport *report;
  GPtrArray *held; /* of HonbuPack */
} Adding;

void
honbu_pack_report_clear (HonbuPackReport *report)
{
  g_clear_pointer (&report->notes, g_ptr_array_unref);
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
        if (honbu_pack_loaders[i]->load (load, &cause) && load->pack->kind != NULL)
          return TRUE;
      }
  if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static gboolean
settle (Adding *adding, HonbuPack *pack, GError **error)
{
  for (guint i = 0; i < adding->held->len; i++)
    {
      const HonbuPack *old = g_ptr_array_index (adding->held, i);

      if (g_str_equal (old->kind, pack->kind) && g_str_equal (old->series, pack->series))
        {
          gint64 id = old->id;

          adding->report->updated++;
          g_ptr_array_remove_index (adding->held, i);
          return honbu_store_remove_pack (adding->store, id, error);
        }
    }
  adding->report->added++;
  return TRUE;
}

static gboolean
add_file (Adding *adding, const HonbuPackFile *file, GError **error)
{
  g_autoptr (HonbuPack) pack = honbu_pack_new ();
  g_autoptr (GError) cause = NULL;
  HonbuPackLoad load = { file, adding->store, pack, adding->watch->cancellable };
  HonbuPackMatch match = match_best (file);

  pack->name = honbu_file_get_name (file->name);
  pack->series = g_strdup (pack->name);
  pack->digest = honbu_pack_file_digest (file, load.cancellable, error);
  if (pack->digest == NULL)
    return FALSE;

  for (guint i = 0; i < adding->held->len; i++)
    if (g_str_equal (((HonbuPack *) g_ptr_array_index (adding->held, i))->digest, pack->digest))
      {
        adding->report->unchanged++;
        return TRUE;
      }

  if (!honbu_store_save_pack (adding->store, pack, error))
    return FALSE;
  if (match != HONBU_PACK_NO && run_loaders (&load, match, &cause))
    {
      if (!honbu_store_save_pack (adding->store, pack, error) || !settle (adding, pack, error))
        return FALSE;
      g_ptr_array_add (adding->held, g_steal_pointer (&pack));
      return TRUE;
    }
  if (cause != NULL && (pack->kind != NULL || match == HONBU_PACK_YES))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  if (file->named)
    return honbu_fail (
        error, HONBU_ERROR_UNSUPPORTED,
        _("It is no base map, gazetteer, area or station file that Honbu knows. If it holds shelters, damage or hazards, import it instead"));

  adding->report->skipped++;
  return honbu_store_remove_pack (adding->store, pack->id, error);
}

gboolean
honbu_pack_add (HonbuStore *store,
                const char *const *paths,
                const HonbuPackWatch *watch,
                HonbuPackReport *report,
                GError **error)
{
  g_auto (HonbuPackWalk) walk = { 0 };
  g_autoptr (HonbuTxn) txn = honbu_pack_walk (&walk, paths, watch->cancellable, error)
                                 ? honbu_store_begin (store, error)
                                 : NULL;
  g_autoptr (GPtrArray) held = txn != NULL ? honbu_store_get_packs (store, error) : NULL;
  Adding adding = { store, watch, report, held };

  for (guint i = 0; held != NULL && i < walk.files->len; i++)
    {
      HonbuPackFile *file = g_ptr_array_index (walk.files, i);

      if (!honbu_pack_file_peek (file, error) || !add_file (&adding, file, error))
        {
          g_prefix_error (error, "%s: ", file->name);
          return FALSE;
        }
      honbu_pack_file_forget (file);
    }
  return held != NULL && honbu_txn_commit (txn, error);
}

gboolean
honbu_pack_recognise (const char *path)
{
  g_auto (HonbuPackWalk) walk = { 0 };

  return honbu_pack_walk (&walk, (const char *const[]){ path, NULL }, NULL, NULL)
         && walk.files->len > 0 && honbu_pack_file_peek (walk.files->pdata[0], NULL)
         && match_best (walk.files->pdata[0]) == HONBU_PACK_YES;
}
