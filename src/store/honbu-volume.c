/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "model/honbu-text.h"
#include "model/honbu-wkb.h"
#include "store/honbu-query.h"
#include "store/honbu-versions-private.h"
#include "store/honbu-volume-private.h"

#define LARGEST_VOLUME 32768
#define VOLUME_GROWTH 32
#define LEAF_ENTRIES 256

enum
{
  COLUMN_TRAINING,
  COLUMN_DELETED,
  COLUMN_CLASS,
  COLUMN_STYLE,
  COLUMN_DISASTER,
  COLUMN_SEQ,
  COLUMN_REPORTED,
  COLUMN_UNTIL,
  COLUMN_PEOPLE,
  COLUMN_CURRENT,
  COLUMN_GEOMETRY,
  COLUMN_SEARCH,
};

/* The ids of the kinds that one read has met. */
typedef struct
{
  HonbuStore *store;
  gboolean may_write;
  GHashTable *ids; /* by key */
  GString *key;
} Kinds;

static gint64
find_kind (Kinds *self, HonbuRows *rows, HonbuFootprint footprint)
{
  const HonbuSqlArg *args = SQL_ARGS (SQL_INT (honbu_rows_int (rows, COLUMN_TRAINING)),
                                      SQL_INT (honbu_rows_int (rows, COLUMN_DELETED)),
                                      SQL_INT (footprint),
                                      SQL_TEXT (honbu_rows_text (rows, COLUMN_CLASS)),
                                      SQL_TEXT (honbu_rows_text (rows, COLUMN_STYLE)),
                                      SQL_TEXT (honbu_rows_text (rows, COLUMN_DISASTER)));

  g_string_truncate (self->key, 0);
  for (const HonbuSqlArg *arg = args; arg->type != 0; arg++)
    if (arg->text != NULL)
      g_string_append_c (g_string_append (self->key, arg->text), '\1');
    else
      g_string_append_c (self->key, (char) ('0' + arg->integer % 10));

  const gint64 *known = g_hash_table_lookup (self->ids, self->key->str);

  if (known != NULL)
    return *known;

  gint64 id = honbu_sql_int (
      self->store,
      "SELECT id FROM kinds WHERE training = ?1 AND deleted = ?2 AND footprint = ?3"
      " AND class = ?4 AND style = ?5 AND disaster IS NOT DISTINCT FROM ?6",
      args);

  if (id == 0 && self->may_write)
    id = honbu_sql_int (self->store,
                        "INSERT INTO kinds (training, deleted, footprint, class, style, disaster)"
                        " VALUES (?1, ?2, ?3, ?4, ?5, ?6) RETURNING id",
                        args);
  g_hash_table_insert (self->ids, g_strdup (self->key->str), g_memdup2 (&id, sizeof id));
  return id;
}

/* Positions are kept to a hundredth of a step, so anything less is the double's own error. */
static HonbuIndexBox
round_outwards (const HonbuBounds *bounds)
{
  const double steps = HONBU_INDEX_STEPS_PER_DEGREE;
  const double slack = 0.001;

  return (HonbuIndexBox){ (gint32) floor (bounds->west * steps + slack),
                          (gint32) floor (bounds->south * steps + slack),
                          (gint32) ceil (bounds->east * steps - slack),
                          (gint32) ceil (bounds->north * steps - slack) };
}

/* A damaged shape is indexed as none, so that it stops no other record from being saved. */
static HonbuVolumeItem
read_item (HonbuRows *rows, Kinds *kinds, GStringChunk *words)
{
  gsize length = 0;
  gconstpointer wkb = honbu_rows_blob (rows, COLUMN_GEOMETRY, &length);
  g_autoptr (HonbuGeometry) geometry = wkb != NULL ? honbu_geometry_from_wkb (wkb, length, NULL)
                                                   : NULL;
  const char *search = honbu_rows_text (rows, COLUMN_SEARCH);
  gint64 people = honbu_rows_int (rows, COLUMN_PEOPLE);

  return (HonbuVolumeItem){
    .entry = { .seq = honbu_rows_int (rows, COLUMN_SEQ),
               .reported = honbu_rows_int (rows, COLUMN_REPORTED),
               .until = honbu_rows_int (rows, COLUMN_UNTIL),
               .box = geometry != NULL ? round_outwards (&geometry->bounds) : (HonbuIndexBox){ 0 },
               .people = (gint32) CLAMP (people, -1, G_MAXINT32),
               .current = honbu_rows_int (rows, COLUMN_CURRENT) != 0 },
    .kind = find_kind (kinds, rows, honbu_footprint_of (geometry)),
    .words = honbu_text_loosen (g_string_chunk_insert (words, search != NULL ? search : "")),
  };
}

HonbuSpan
honbu_volume_locate (gint64 seq, gint64 last)
{
  gint64 size = LARGEST_VOLUME;

  while (size > 1 && seq - seq % size + size - 1 > last)
    size /= VOLUME_GROWTH;
  return (HonbuSpan){ seq - seq % size, size };
}

HonbuVolume
honbu_volume_read (HonbuStore *store, HonbuSpan span, gboolean may_write)
{
  HonbuVolume self = { g_array_sized_new (FALSE, FALSE, sizeof (HonbuVolumeItem),
                                          (guint) span.size),
                       g_string_chunk_new (4096) };
  g_autoptr (GHashTable) ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GString) key = g_string_new (NULL);
  Kinds kinds = { store, may_write, ids, key };
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT training, deleted, class, style, disaster, seq, reported,"
      " CASE standing WHEN " SET_ASIDE " THEN reported ELSE coalesce (until, ?3) END,"
      " coalesce (people, -1), standing = " CURRENT ", geometry, search"
      " FROM versions WHERE seq >= ?1 AND seq < ?2 ORDER BY seq",
      SQL_ARGS (SQL_INT (span.first), SQL_INT (span.first + span.size),
                SQL_INT (HONBU_INDEX_FOREVER)));

  while (honbu_rows_next (rows))
    {
      HonbuVolumeItem item = read_item (rows, &kinds, self.words);

      g_array_append_val (self.items, item);
    }
  return self;
}

void
honbu_volume_clear (HonbuVolume *self)
{
  g_clear_pointer (&self->items, g_array_unref);
  g_clear_pointer (&self->words, g_string_chunk_free);
}

static int
compare_numbers (gint64 a, gint64 b)
{
  return (a > b) - (a < b);
}

static int
compare_kinds_then_eastings (const void *a, const void *b)
{
  const HonbuVolumeItem *first = a;
  const HonbuVolumeItem *second = b;

  if (first->kind != second->kind)
    return compare_numbers (first->kind, second->kind);
  return compare_numbers (first->entry.box.west, second->entry.box.west);
}

static int
compare_northings (const void *a, const void *b)
{
  return compare_numbers (((const HonbuVolumeItem *) a)->entry.box.south,
                          ((const HonbuVolumeItem *) b)->entry.box.south);
}

static void
write_leaf (HonbuStore *store, const HonbuVolumeItem *items, gsize n_items)
{
  HonbuIndexEntry entries[LEAF_ENTRIES];
  GString *words = g_string_new (NULL);
  HonbuIndexBox box = items[0].entry.box;
  gint64 earliest = G_MAXINT64;
  gint64 latest = G_MININT64;
  guint n_current = 0;

  for (gsize i = 0; i < n_items; i++)
    {
      const HonbuIndexEntry *entry = &items[i].entry;

      entries[i] = *entry;
      g_string_append_c (g_string_append (words, items[i].words), '\0');
      box = honbu_index_box_join (box, entry->box);
      earliest = MIN (earliest, entry->reported);
      latest = MAX (latest, entry->reported);
      n_current += entry->current ? 1 : 0;
    }

  g_autoptr (GBytes) entry_bytes = g_bytes_new_static (entries, n_items * sizeof *entries);
  g_autoptr (GBytes) word_bytes = g_string_free_to_bytes (words);

  honbu_sql_run (store,
                 "INSERT INTO leaves (id, kind, n_current, west, south, east, north, earliest,"
                 " latest, entries, words) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_ARGS (SQL_INT (entries[0].seq), SQL_INT (items[0].kind), SQL_INT (n_current),
                           SQL_INT (box.west), SQL_INT (box.south), SQL_INT (box.east),
                           SQL_INT (box.north), SQL_INT (earliest), SQL_INT (latest),
                           SQL_BLOB (entry_bytes), SQL_BLOB (word_bytes)));
}

/* Sort-tile-recursive packing: upright strips, each cut into leaves. @items run west to east. */
static void
write_kind (HonbuStore *store, HonbuVolumeItem *items, gsize n_items)
{
  gsize strip = LEAF_ENTRIES * (gsize) ceil (sqrt ((double) n_items / LEAF_ENTRIES));

  for (gsize i = 0; i < n_items; i += strip)
    qsort (&items[i], MIN (strip, n_items - i), sizeof *items, compare_northings);
  for (gsize i = 0; i < n_items; i += LEAF_ENTRIES)
    write_leaf (store, &items[i], MIN (LEAF_ENTRIES, n_items - i));
}

void
honbu_volume_pack (HonbuStore *store, HonbuSpan span)
{
  g_auto (HonbuVolume) self = honbu_volume_read (store, span, TRUE);

  honbu_sql_run (store, "DELETE FROM leaves WHERE id >= ? AND id < ?",
                 SQL_ARGS (SQL_INT (span.first), SQL_INT (span.first + span.size)));
  g_array_sort (self.items, compare_kinds_then_eastings);
  for (guint start = 0, end = 0; start < self.items->len; start = end)
    {
      HonbuVolumeItem *items = &g_array_index (self.items, HonbuVolumeItem, 0);

      while (end < self.items->len && items[end].kind == items[start].kind)
        end++;
      write_kind (store, &items[start], end - start);
    }
}

void
honbu_leaf_read (HonbuStore *store, HonbuRows *rows, int column, GArray *entries)
{
  gsize length = 0;
  gconstpointer bytes = honbu_rows_blob (rows, column, &length);

  g_array_set_size (entries, 0);
  if (length % sizeof (HonbuIndexEntry) != 0 || length > LEAF_ENTRIES * sizeof (HonbuIndexEntry))
    honbu_store_fail_damaged (store);
  else
    g_array_append_vals (entries, bytes, (guint) (length / sizeof (HonbuIndexEntry)));
}
