/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-query.h"
#include "store/honbu-volume-private.h"

typedef struct
{
  HonbuStore *store;
  GPtrArray *faults;
  guint limit;
} Inspection;

static void
blame (Inspection *self, gint64 seq)
{
  if (self->faults->len >= self->limit)
    return;

  char *id = honbu_sql_text (self->store, "SELECT record FROM versions WHERE seq = ?",
                             SQL_ARGS (SQL_INT (seq)));

  g_ptr_array_add (self->faults, id != NULL ? id : g_strdup_printf ("#%" G_GINT64_FORMAT, seq));
}

/* Whether what a scan reads first, in columns 2 to 8, would lead it to @entry. */
static gboolean
is_announced (HonbuRows *leaf, const HonbuIndexEntry *entry)
{
  return honbu_rows_int (leaf, 2) >= entry->current && honbu_rows_int (leaf, 3) <= entry->box.west
         && honbu_rows_int (leaf, 4) <= entry->box.south
         && honbu_rows_int (leaf, 5) >= entry->box.east
         && honbu_rows_int (leaf, 6) >= entry->box.north
         && honbu_rows_int (leaf, 7) <= entry->reported
         && honbu_rows_int (leaf, 8) >= entry->reported;
}

/* Each item that a leaf has right loses its words, so that a second copy of it is a fault. */
static void
tick_off (Inspection *self, HonbuRows *leaf, GArray *items)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (HonbuIndexEntry));
  gsize left = 0;
  const char *words = honbu_rows_blob (leaf, 9, &left);

  honbu_leaf_read (self->store, leaf, 1, entries);
  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuIndexEntry *entry = &g_array_index (entries, HonbuIndexEntry, i);
      HonbuVolumeItem *item = items->len > 0 ? bsearch (entry, items->data, items->len,
                                                        sizeof *item, honbu_seq_compare)
                                             : NULL;
      gsize length = left > 0 ? strnlen (words, left) : 0;

      if (item != NULL && item->words != NULL && item->kind == honbu_rows_int (leaf, 0)
          && memcmp (&item->entry, entry, sizeof *entry) == 0 && is_announced (leaf, entry)
          && length < left && g_str_equal (words, item->words))
        item->words = NULL;
      else if (item == NULL || item->words == NULL)
        blame (self, entry->seq);
      words = length < left ? words + length + 1 : NULL;
      left -= MIN (length + 1, left);
    }
}

static void
inspect (Inspection *self, HonbuSpan span)
{
  g_auto (HonbuVolume) volume = honbu_volume_read (self->store, span, FALSE);
  g_autoptr (HonbuRows) leaves = honbu_sql_query (
      self->store,
      "SELECT kind, entries, n_current, west, south, east, north, earliest, latest, words"
      " FROM leaves WHERE id >= ? AND id < ?",
      SQL_ARGS (SQL_INT (span.first), SQL_INT (span.first + span.size)));

  while (honbu_rows_next (leaves))
    tick_off (self, leaves, volume.items);
  for (guint i = 0; i < volume.items->len; i++)
    if (g_array_index (volume.items, HonbuVolumeItem, i).words != NULL)
      blame (self, g_array_index (volume.items, HonbuVolumeItem, i).entry.seq);
}

GStrv
honbu_index_find_faults (HonbuStore *store, guint limit)
{
  Inspection self = { store, g_ptr_array_new (), limit };
  gint64 last = honbu_sql_int (store, "SELECT max (seq) FROM versions", NULL);
  gint64 next = 1;

  while (next > 0 && self.faults->len < limit)
    {
      HonbuSpan span = honbu_volume_locate (next, last);

      inspect (&self, span);
      next = honbu_sql_int (
          store,
          "SELECT min (seq) FROM (SELECT min (seq) AS seq FROM versions WHERE seq >= ?1"
          " UNION ALL SELECT min (id) FROM leaves WHERE id >= ?1) AS ends",
          SQL_ARGS (SQL_INT (span.first + span.size)));
    }
  g_ptr_array_add (self.faults, NULL);
  return (GStrv) g_ptr_array_free (self.faults, FALSE);
}
