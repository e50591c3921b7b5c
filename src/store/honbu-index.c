/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-versions-private.h"
#include "store/honbu-volume-private.h"

/* Packing a version again takes about this much less time than patching it in its leaf. */
#define PATCH_COST 64

typedef struct
{
  gint64 seq;
  gboolean rewritten;
} Amendment;

struct HonbuIndexNotes
{
  gint64 first_new; /* G_MAXINT64 for none */
  GArray *amendments;
};

static HonbuIndexNotes *
get_notes (HonbuStore *store)
{
  if (store->index_notes == NULL)
    store->index_notes = g_memdup2 (
        &(HonbuIndexNotes){ G_MAXINT64, g_array_new (FALSE, FALSE, sizeof (Amendment)) },
        sizeof (HonbuIndexNotes));
  return store->index_notes;
}

static void
note_amended (HonbuStore *store, Amendment amendment)
{
  HonbuIndexNotes *notes = get_notes (store);

  if (amendment.seq < notes->first_new)
    g_array_append_val (notes->amendments, amendment);
}

void
honbu_index_note_inserted (HonbuStore *store, gint64 seq)
{
  HonbuIndexNotes *notes = get_notes (store);

  notes->first_new = MIN (notes->first_new, seq);
}

void
honbu_index_note_rewritten (HonbuStore *store, gint64 seq)
{
  note_amended (store, (Amendment){ seq, TRUE });
}

void
honbu_index_note_restated (HonbuStore *store, gint64 seq)
{
  const GArray *noted = get_notes (store)->amendments;

  if (noted->len == 0 || g_array_index (noted, Amendment, noted->len - 1).seq != seq)
    note_amended (store, (Amendment){ seq, FALSE });
}

void
honbu_index_restate (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, args);

  while (honbu_rows_next (rows))
    honbu_index_note_restated (store, honbu_rows_int (rows, 0));
}

/* Leaves in @entries the leaf that has @item, and returns its id; 0 if there is none. */
static gint64
find_leaf (HonbuStore *store, HonbuSpan span, const HonbuVolumeItem *item, GArray *entries)
{
  const HonbuIndexBox *box = &item->entry.box;
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT id, entries FROM leaves WHERE kind = ?1 AND id >= ?2 AND id < ?3"
      " AND west <= ?4 AND south <= ?5 AND east >= ?6 AND north >= ?7",
      SQL_ARGS (SQL_INT (item->kind), SQL_INT (span.first), SQL_INT (span.first + span.size),
                SQL_INT (box->west), SQL_INT (box->south), SQL_INT (box->east),
                SQL_INT (box->north)));

  while (honbu_rows_next (rows))
    {
      honbu_leaf_read (store, rows, 1, entries);
      for (guint i = 0; i < entries->len; i++)
        if (g_array_index (entries, HonbuIndexEntry, i).seq == item->entry.seq)
          return honbu_rows_int (rows, 0);
    }
  return 0;
}

/* FALSE if the version is not where it should be. */
static gboolean
patch (HonbuStore *store, HonbuSpan span, gint64 seq)
{
  g_auto (HonbuVolume) row = honbu_volume_read (store, (HonbuSpan){ seq, 1 }, FALSE);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (HonbuIndexEntry));
  const HonbuVolumeItem *item = &g_array_index (row.items, HonbuVolumeItem, 0);
  gint64 leaf = row.items->len > 0 ? find_leaf (store, span, item, entries) : 0;
  guint n_current = 0;

  if (leaf == 0)
    return FALSE;

  for (guint i = 0; i < entries->len; i++)
    {
      HonbuIndexEntry *entry = &g_array_index (entries, HonbuIndexEntry, i);

      if (entry->seq == seq)
        *entry = item->entry;
      n_current += entry->current ? 1 : 0;
    }

  g_autoptr (GBytes) bytes = g_bytes_new_static (entries->data,
                                                 entries->len * sizeof (HonbuIndexEntry));

  honbu_sql_run (store, "UPDATE leaves SET n_current = ?, entries = ? WHERE id = ?",
                 SQL_ARGS (SQL_INT (n_current), SQL_BLOB (bytes), SQL_INT (leaf)));
  return TRUE;
}

static void
amend_volume (HonbuStore *store, HonbuSpan span, const Amendment *amendments, guint count)
{
  gboolean patched = count <= span.size / PATCH_COST;

  for (guint i = 0; patched && i < count; i++)
    patched = !amendments[i].rewritten
              && ((i > 0 && amendments[i].seq == amendments[i - 1].seq)
                  || patch (store, span, amendments[i].seq));
  if (!patched)
    honbu_volume_pack (store, span);
}

static int
compare_amendments (gconstpointer a, gconstpointer b)
{
  gint64 first = ((const Amendment *) a)->seq;
  gint64 second = ((const Amendment *) b)->seq;

  return (first > second) - (first < second);
}

static gint64
get_last (HonbuStore *store)
{
  return honbu_sql_int (store, "SELECT max (seq) FROM versions", NULL);
}

void
honbu_index_flush (HonbuStore *store)
{
  HonbuIndexNotes *notes = store->index_notes;

  if (notes == NULL)
    return;

  store->n_index_flushes++;

  gint64 last = get_last (store);
  gint64 fresh = notes->first_new <= last ? honbu_volume_locate (notes->first_new, last).first
                                          : last + 1;

  g_array_sort (notes->amendments, compare_amendments);
  for (guint start = 0, end = 0; start < notes->amendments->len; start = end)
    {
      const Amendment *amendments = &g_array_index (notes->amendments, Amendment, 0);
      HonbuSpan span = honbu_volume_locate (amendments[start].seq, last);

      for (end++; end < notes->amendments->len && amendments[end].seq < span.first + span.size;)
        end++;
      if (span.first < fresh)
        amend_volume (store, span, &amendments[start], end - start);
    }

  while (fresh <= last && store->failure == NULL)
    {
      HonbuSpan span = honbu_volume_locate (fresh, last);

      honbu_volume_pack (store, span);
      /* Seqs may have gaps, and a damaged file's may be vast. */
      fresh = honbu_sql_int (store, "SELECT coalesce (min (seq), ?2) FROM versions WHERE seq >= ?1",
                             SQL_ARGS (SQL_INT (span.first + span.size), SQL_INT (last + 1)));
    }
  honbu_index_forget (store);
}

void
honbu_index_forget (HonbuStore *store)
{
  if (store->index_notes != NULL)
    g_array_unref (store->index_notes->amendments);
  g_clear_pointer (&store->index_notes, g_free);
}

void
honbu_index_reset (HonbuStore *store)
{
  honbu_sql_script (
      store,
      "DELETE FROM leaves; DELETE FROM kinds;"
      "UPDATE versions SET until = spell.ends FROM (SELECT seq AS place, " SPELL_END (
          "PARTITION BY record") " AS ends FROM versions WHERE standing != " SET_ASIDE ") AS spell"
                                 " WHERE seq = spell.place AND until IS DISTINCT FROM spell.ends");
  honbu_index_note_inserted (store, 0);
}
