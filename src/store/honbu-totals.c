/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-query.h"
#include "store/honbu-scan-private.h"

/* The queries that the index answers alone. */

typedef struct
{
  guint records;
  gint64 people;
} Total;

typedef struct
{
  HonbuSpellFunc func;
  gpointer user_data;
} Spelling;

static gboolean
count_pin_cb (const HonbuPin *pin, gpointer count)
{
  ++*(guint *) count;
  return TRUE;
}

gboolean
honbu_store_count (HonbuStore *store, const HonbuFilter *filter, guint *count, GError **error)
{
  *count = 0;
  return honbu_store_each_pin (store, filter, count_pin_cb, count, error);
}

static gboolean
note_pin_cb (const HonbuPin *pin, gpointer found)
{
  *(gboolean *) found = TRUE;
  return FALSE;
}

gboolean
honbu_store_has_any (HonbuStore *store, const HonbuFilter *filter)
{
  gboolean found = FALSE;

  return honbu_store_each_pin (store, filter, note_pin_cb, &found, NULL) && found;
}

static gboolean
total_cb (const HonbuScanKind *kind, const HonbuIndexEntry *entries, guint count, gpointer totals)
{
  Total *total = g_hash_table_lookup (totals, kind->style);

  if (total == NULL)
    {
      total = g_memdup2 (&(Total){ 0, -1 }, sizeof *total);
      g_hash_table_insert (totals, (gpointer) kind->style, total);
    }
  total->records += count;
  for (guint i = 0; i < count; i++)
    if (entries[i].people >= 0)
      total->people = MAX (total->people, 0) + entries[i].people;
  return TRUE;
}

gboolean
honbu_store_count_by_style (HonbuStore *store,
                            const HonbuFilter *filter,
                            HonbuCountFunc func,
                            gpointer user_data,
                            GError **error)
{
  g_return_val_if_fail (filter->bounds == NULL, FALSE);

  g_autoptr (GHashTable) totals = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  GHashTableIter iter;
  gpointer style = NULL;
  gpointer total = NULL;

  honbu_scan (store, filter, HONBU_SCAN_SHOWN, total_cb, totals);
  g_hash_table_iter_init (&iter, totals);
  while (g_hash_table_iter_next (&iter, &style, &total))
    func (style, ((Total *) total)->records, ((Total *) total)->people, user_data);
  return honbu_store_ok (store, error);
}

static gboolean
spell_cb (const HonbuScanKind *kind, const HonbuIndexEntry *entries, guint count, gpointer data)
{
  const Spelling *self = data;

  for (guint i = 0; i < count; i++)
    self->func (&(HonbuSpell){ kind->style, entries[i].people, entries[i].reported,
                               MIN (entries[i].until, HONBU_TIME_LAST) },
                self->user_data);
  return TRUE;
}

gboolean
honbu_store_each_spell (HonbuStore *store,
                        const HonbuFilter *filter,
                        HonbuSpellFunc func,
                        gpointer user_data,
                        GError **error)
{
  HonbuFilter timeless = { .training = filter->training,
                           .hidden_themes = filter->hidden_themes,
                           .mapped_only = filter->mapped_only,
                           .reports_only = filter->reports_only,
                           .with_unassigned = filter->with_unassigned,
                           .klass = filter->klass,
                           .disaster = filter->disaster };

  honbu_scan (store, &timeless, HONBU_SCAN_EVER_SHOWN, spell_cb, &(Spelling){ func, user_data });
  return honbu_store_ok (store, error);
}

static gboolean
extend_cb (const HonbuScanKind *kind, const HonbuIndexEntry *entries, guint count, gpointer extent)
{
  HonbuIndexEntry all = entries[0];

  for (guint i = 1; i < count; i++)
    all.box = honbu_index_box_join (all.box, entries[i].box);

  HonbuBounds bounds = honbu_scan_get_bounds (&all);

  if (kind->footprint != HONBU_FOOTPRINT_NONE)
    honbu_bounds_extend (extent, &bounds);
  return TRUE;
}

gboolean
honbu_store_get_extent (HonbuStore *store,
                        const HonbuFilter *filter,
                        HonbuBounds *extent,
                        GError **error)
{
  *extent = HONBU_BOUNDS_EMPTY;
  honbu_scan (store, filter, HONBU_SCAN_SHOWN, extend_cb, extent);
  return honbu_store_ok (store, error);
}

GStrv
honbu_store_get_disasters (HonbuStore *store, gboolean training, GError **error)
{
  honbu_index_flush (store);

  g_auto (GStrv) names = honbu_sql_texts (
      store,
      "SELECT DISTINCT disaster FROM kinds WHERE training = ? AND deleted = 0"
      " AND disaster IS NOT NULL"
      " AND EXISTS (SELECT 1 FROM leaves WHERE kind = kinds.id AND n_current > 0) ORDER BY disaster",
      SQL_ARGS (SQL_INT (training)));

  return honbu_store_ok (store, error) ? g_steal_pointer (&names) : NULL;
}
