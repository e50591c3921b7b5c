/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-landmarks.h"

#include <math.h>

#include "store/honbu-scan-private.h"
#include "store/honbu-versions-private.h"

static void
landmark_clear (gpointer landmark)
{
  g_free (((HonbuLandmark *) landmark)->key);
}

static gboolean
place_cb (const HonbuScanKind *kind, const HonbuIndexEntry *entries, guint count, gpointer by_seq)
{
  const HonbuClass *klass = kind->klass;

  if (kind->footprint == HONBU_FOOTPRINT_NONE || klass->personal
      || !(klass->lasting || g_str_equal (klass->theme->name, "shelter")))
    return TRUE;

  for (guint i = 0; i < count; i++)
    {
      HonbuLandmark *landmark = g_hash_table_lookup (by_seq, &entries[i].seq);

      if (landmark != NULL)
        {
          HonbuBounds box = honbu_scan_get_bounds (&entries[i]);

          landmark->position = (HonbuPosition){ (box.west + box.east) / 2,
                                                (box.south + box.north) / 2 };
        }
    }
  return TRUE;
}

/* Fills in the positions, and drops those that have none or are of the wrong class. */
static void
place_all (HonbuStore *store, gboolean training, GArray *landmarks)
{
  g_autoptr (GHashTable) by_seq = g_hash_table_new (g_int64_hash, g_int64_equal);
  HonbuLandmark *all = &g_array_index (landmarks, HonbuLandmark, 0);
  guint n_kept = 0;

  for (guint i = 0; i < landmarks->len; i++)
    g_hash_table_add (by_seq, &all[i]);
  honbu_scan (store, &(HonbuFilter){ .training = training }, HONBU_SCAN_SHOWN, place_cb, by_seq);

  for (guint i = 0; i < landmarks->len; i++)
    {
      HonbuLandmark landmark = all[i];

      all[i] = all[n_kept];
      all[n_kept] = landmark;
      n_kept += isnan (landmark.position.lon) ? 0 : 1;
    }
  g_array_set_size (landmarks, n_kept);
}

GArray *
honbu_store_find_landmarks (HonbuStore *store,
                            gboolean training,
                            gint64 last_seq,
                            HonbuTitleFunc func,
                            gpointer user_data)
{
  GArray *landmarks = g_array_new (FALSE, FALSE, sizeof (HonbuLandmark));
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT seq, title FROM versions" INDEXED_BY (
          "landmarks") "WHERE standing = " CURRENT " AND theme IN ('shelter', 'facility', 'rail')"
                       " AND training = ? AND seq <= ? AND deleted = 0 AND title IS NOT NULL" EITHER (
                           "", " ORDER BY seq"),
      SQL_ARGS (SQL_INT (training), SQL_INT (last_seq)));

  g_array_set_clear_func (landmarks, landmark_clear);
  while (honbu_rows_next (rows))
    {
      char *key = func (honbu_rows_int (rows, 0), honbu_rows_text (rows, 1), user_data);

      if (key != NULL)
        g_array_append_vals (landmarks,
                             &(HonbuLandmark){ honbu_rows_int (rows, 0), key, { NAN, NAN } }, 1);
    }
  if (landmarks->len > 0)
    place_all (store, training, landmarks);
  return landmarks;
}

GArray *
honbu_store_find_landmarks_among (HonbuStore *store,
                                  const GArray *seqs,
                                  HonbuTitleFunc func,
                                  gpointer user_data)
{
  GArray *landmarks = g_array_new (FALSE, FALSE, sizeof (HonbuLandmark));

  g_array_set_clear_func (landmarks, landmark_clear);
  for (guint i = 0; i < seqs->len; i++)
    {
      gint64 seq = g_array_index (seqs, gint64, i);
      g_autoptr (HonbuPlace) place = honbu_store_read_landmark (store, seq);
      char *key = place != NULL ? func (seq, place->name, user_data) : NULL;

      if (key != NULL)
        g_array_append_vals (landmarks, &(HonbuLandmark){ seq, key, place->position }, 1);
    }
  return landmarks;
}

HonbuPlace *
honbu_store_read_landmark (HonbuStore *store, gint64 seq)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT record, title, precision_m, geometry FROM versions WHERE seq = ?",
      SQL_ARGS (SQL_INT (seq)));
  g_autoptr (HonbuGeometry) geometry = honbu_rows_next (rows)
                                           ? honbu_versions_read_geometry (store, rows, 3)
                                           : NULL;

  if (geometry == NULL || honbu_rows_text (rows, 1) == NULL)
    return NULL;

  HonbuPlace *place = honbu_place_new (HONBU_PLACE_FACILITY, HONBU_LEVEL_POINT,
                                       honbu_geometry_get_anchor (geometry));

  place->record = g_strdup (honbu_rows_text (rows, 0));
  place->name = g_utf8_make_valid (honbu_rows_text (rows, 1), -1);
  place->precision_m = honbu_rows_real (rows, 2);
  place->geometry = geometry->n_positions > 1 ? g_steal_pointer (&geometry) : NULL;
  return place;
}
