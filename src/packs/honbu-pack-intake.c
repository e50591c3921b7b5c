/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack-intake.h"

#include <glib/gi18n.h>

#include "formats/honbu-import-sources.h"
#include "store/honbu-pack-copy.h"

void
honbu_pack_report_clear (HonbuPackReport *report)
{
  g_clear_pointer (&report->notes, g_ptr_array_unref);
}

void
honbu_pack_report_note (HonbuPackReport *report, const char *format, ...)
{
  va_list arguments;

  if (report->notes == NULL)
    report->notes = g_ptr_array_new_with_free_func (g_free);

  va_start (arguments, format);
  g_ptr_array_add (report->notes, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

static gboolean
start_gathering (HonbuPackIntake *self, GError **error)
{
  g_clear_pointer (&self->txn, honbu_txn_free);
  self->txn = honbu_store_begin (self->scratch, error);
  return self->txn != NULL;
}

HonbuPackIntake *
honbu_pack_intake_new (HonbuStore *workspace,
                       const HonbuPackWatch *watch,
                       HonbuPackReport *report,
                       GError **error)
{
  g_autoptr (HonbuPackIntake) self = g_new0 (HonbuPackIntake, 1);
  g_autoptr (GPtrArray) held = honbu_store_get_packs (workspace, error);

  *self = (HonbuPackIntake){
    .workspace = workspace,
    .scratch = held != NULL ? honbu_store_open_scratch (error) : NULL,
    .watch = watch,
    .report = report,
    .digests = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .offered = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
  };
  report->extent = HONBU_BOUNDS_EMPTY;
  for (guint i = 0; held != NULL && i < held->len; i++)
    g_hash_table_add (self->digests, g_strdup (((const HonbuPack *) held->pdata[i])->digest));
  return self->scratch != NULL && start_gathering (self, error) ? g_steal_pointer (&self) : NULL;
}

void
honbu_pack_intake_free (HonbuPackIntake *self)
{
  g_clear_pointer (&self->txn, honbu_txn_free);
  g_clear_pointer (&self->scratch, honbu_store_close);
  g_clear_pointer (&self->digests, g_hash_table_unref);
  g_clear_pointer (&self->offered, g_hash_table_unref);
  g_free (self);
}

gboolean
honbu_pack_intake_claim (HonbuPackIntake *self, const char *digest)
{
  gboolean is_new = g_hash_table_add (self->digests, g_strdup (digest));

  g_hash_table_add (self->offered, g_strdup (digest));
  self->report->unchanged += is_new ? 0 : 1;
  return is_new;
}

static double
get_area (HonbuBounds bounds)
{
  /* So that a single point has some. */
  const double rim = 0.001;

  return MAX (bounds.east - bounds.west + rim, 0) * MAX (bounds.north - bounds.south + rim, 0);
}

/* Neighbours' files are often named alike, so two editions must also cover much the same ground. */
static gboolean
is_same_series (const HonbuPack *a, const HonbuPack *b)
{
  HonbuBounds shared = { MAX (a->bounds.west, b->bounds.west),
                         MAX (a->bounds.south, b->bounds.south),
                         MIN (a->bounds.east, b->bounds.east),
                         MIN (a->bounds.north, b->bounds.north) };

  return g_str_equal (a->kind, b->kind) && g_str_equal (a->series, b->series)
         && get_area (shared) >= 0.6 * MAX (get_area (a->bounds), get_area (b->bounds));
}

/* One download often has the same data twice, as Shift-JIS and as UTF-8. */
static gboolean
is_twin (const HonbuPackIntake *self, const HonbuPack *pack, const HonbuPack *old)
{
  return pack->edition != NULL && g_strcmp0 (pack->edition, old->edition) == 0
         && pack->count == old->count && g_hash_table_contains (self->offered, old->digest);
}

/* @held is what the workspace has, and is kept so. */
static gboolean
take_in (HonbuPackIntake *self, GPtrArray *held, const HonbuPack *pack, GError **error)
{
  const HonbuPack *old = NULL;

  for (guint i = 0; i < held->len && old == NULL; i++)
    if (is_same_series (held->pdata[i], pack))
      old = held->pdata[i];

  if (old != NULL && is_twin (self, pack, old))
    {
      self->report->unchanged++;
      return TRUE;
    }
  if (old != NULL && pack->edition != NULL && g_strcmp0 (pack->edition, old->edition) < 0)
    {
      self->report->skipped++;
      honbu_pack_report_note (self->report, _("%s was left out, since %s is a newer edition"),
                                               pack->name, old->name);
      return TRUE;
    }
  if (old != NULL && !honbu_store_remove_pack (self->workspace, old->id, error))
    return FALSE;

  if (old != NULL && !g_str_equal (old->name, pack->name))
    honbu_pack_report_note (self->report, _("%s replaces %s"), pack->name, old->name);
  *(old != NULL ? &self->report->updated : &self->report->added) += 1;
  if (pack->bounds.west <= pack->bounds.east)
    honbu_bounds_extend (&self->report->extent, &pack->bounds);
  g_ptr_array_remove (held, (gpointer) old);

  HonbuPack *copy = honbu_store_copy_pack (self->scratch, pack, self->workspace,
                                           self->watch->cancellable, error);

  if (copy != NULL)
    g_ptr_array_add (held, copy);
  return copy != NULL;
}

gboolean
honbu_pack_intake_commit (HonbuPackIntake *self, GError **error)
{
  g_autoptr (GPtrArray) packs = honbu_store_get_packs (self->scratch, error);

  if (packs == NULL || packs->len == 0)
    return packs != NULL;

  g_autoptr (HonbuTxn) txn = honbu_store_begin (self->workspace, error);
  g_autoptr (GPtrArray) held = txn != NULL ? honbu_store_get_packs (self->workspace, error) : NULL;

  for (guint i = 0; held != NULL && i < packs->len; i++)
    if (!take_in (self, held, g_ptr_array_index (packs, i), error))
      return FALSE;
  return held != NULL && honbu_import_sources_refresh (self->workspace, error)
         && honbu_txn_commit (txn, error) && start_gathering (self, error);
}

void
honbu_pack_guess_edition (HonbuPack *pack)
{
  /* A date or a year; or the two-digit year of 国土数値情報, as in N02-22 and N03-21_17_210101. */
  static const char *const dates[] = {
    "(?<![0-9a-z])((?:19|20)\\d\\d(?:[01]\\d[0-3]\\d)?)(?![0-9a-z])",
    "(?<=^[a-z]\\d\\d-)(\\d\\d)(?:[01]\\d[0-3]\\d)?(?!\\d)",
  };
  g_autofree char *stem = g_ascii_strdown (pack->name, -1);
  g_autoptr (GRegex) ending = g_regex_new ("(_[012]\\d[01]\\d01)?(\\.[a-z]+)+$", 0, 0, NULL);

  pack->series = g_regex_replace_literal (ending, stem, -1, 0, "", 0, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (dates) && pack->edition == NULL; i++)
    {
      g_autoptr (GRegex) date = g_regex_new (dates[i], 0, 0, NULL);
      g_autoptr (GMatchInfo) match = NULL;

      if (!g_regex_match (date, pack->series, 0, &match))
        continue;

      g_autofree char *digits = g_match_info_fetch (match, 1);
      g_autofree char *dated = pack->series;
      const char *century = digits[0] >= '5' ? "19" : "20";

      pack->edition = g_strconcat (strlen (digits) == 2 ? century : "", digits, NULL);
      pack->series = g_regex_replace_literal (date, dated, -1, 0, "", 0, NULL);
    }
}
