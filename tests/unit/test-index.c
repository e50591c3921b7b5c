/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "situation/honbu-record-item.h"
#include "store/honbu-check.h"
#include "store/honbu-query.h"

/* Random edits, after which the index must answer as a reading of every history does. */

#define N_RECORDS 1300
#define N_EDITS 900
#define N_FILTERS 60
#define FIRST_TIME ((HonbuTime) 1704034800000)
#define N_MINUTES 100

static const char *const words[] = { "橋梁", "土砂 くずれ", "ＡＢ１", "倒木" };
static const char *const searches[] = { "橋", "砂クズ", "ab1", "木", "ない" };
static const char *const disasters[] = { NULL, "地震", "豪雨" };

#define PICK(chance, array) ((array)[g_rand_int_range ((chance), 0, G_N_ELEMENTS (array))])

static HonbuPosition
pick_position (GRand *chance)
{
  return (HonbuPosition){ 136 + g_rand_int_range (chance, 0, 1000) / 1000.0,
                          37 + g_rand_double (chance) };
}

static void
scramble (HonbuRecord *record, GRand *chance)
{
  HonbuPosition from = pick_position (chance);
  HonbuPosition to = pick_position (chance);
  int shape = g_rand_int_range (chance, 0, 6);
  g_autofree char *wkt = shape > 1 ? g_strdup_printf ("POINT (%.9f %.9f)", from.lon, from.lat)
                                   : g_strdup_printf ("LINESTRING (%f %f, %f %f)", from.lon,
                                                      from.lat, to.lon, to.lat);
  g_autoptr (HonbuGeometry) geometry = shape > 0 ? support_geometry (wkt) : NULL;

  honbu_record_place (record, geometry, HONBU_PLACEMENT_MAP, 0);
  honbu_record_put (record, "name", PICK (chance, words));
  honbu_record_put (record, "scale", g_rand_boolean (chance) ? "1" : "3");
  honbu_text_replace (&record->disaster, PICK (chance, disasters));
  record->reported = FIRST_TIME + g_rand_int_range (chance, 0, N_MINUTES) * HONBU_TIME_MINUTE;
  record->deleted = g_rand_int_range (chance, 0, 10) == 0;
}

/* One edit in four is made on an old version, so that versions are set aside and merged. */
static void
edit (HonbuStore *store, const char *id, GRand *chance)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (store, id, NULL);
  g_autoptr (HonbuRecord) record = g_rand_int_range (chance, 0, 4) == 0
                                       ? honbu_record_copy (history->pdata[0])
                                       : honbu_store_get (store, id, NULL);

  scramble (record, chance);
  g_assert_true (honbu_store_save (store, record, NULL));
}

/* In transactions of 1 to 200 saves, one in five of which is rolled back. */
static GPtrArray *
fill (HonbuStore *store, GRand *chance)
{
  GPtrArray *ids = g_ptr_array_new_with_free_func (g_free);

  for (guint done = 0; done < N_RECORDS + N_EDITS;)
    {
      g_autoptr (HonbuTxn) txn = honbu_store_begin (store, NULL);
      guint size = (guint) g_rand_int_range (chance, 1, g_rand_boolean (chance) ? 4 : 200);
      guint before = ids->len;

      for (guint i = 0; i < size; i++)
        {
          g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);

          if (ids->len >= N_RECORDS || (ids->len > 0 && g_rand_int_range (chance, 0, 8) == 0))
            {
              edit (store, ids->pdata[g_rand_int_range (chance, 0, (int) ids->len)], chance);
              continue;
            }
          scramble (record, chance);
          g_assert_true (honbu_store_save (store, record, NULL));
          g_ptr_array_add (ids, g_strdup (record->id));
        }
      if (g_rand_boolean (chance))
        support_count (store, FALSE);
      if (g_rand_int_range (chance, 0, 5) == 0)
        g_ptr_array_set_size (ids, (int) before);
      else
        done += honbu_txn_commit (txn, NULL) ? size : 0;
    }
  return ids;
}

static const HonbuRecord *
find_shown (const GPtrArray *history, const HonbuTime *at)
{
  for (guint i = history->len; i-- > 0;)
    {
      const HonbuRecord *version = history->pdata[i];

      if (!version->set_aside && (at == NULL || version->reported <= *at))
        return version;
    }
  return NULL;
}

static gboolean
matches (const HonbuRecord *record, const HonbuFilter *filter)
{
  g_autofree char *name = honbu_text_loosen (honbu_text_fold (honbu_record_get (record, "name")));
  g_autofree char *text = honbu_text_loosen (
      honbu_text_fold (filter->text != NULL ? filter->text : ""));

  return record->deleted == (filter->scope == HONBU_SCOPE_DELETED) && strstr (name, text) != NULL
         && (filter->scope != HONBU_SCOPE_UNPLACED || record->geometry == NULL)
         && (filter->disaster == NULL || g_strcmp0 (record->disaster, filter->disaster) == 0)
         && record->reported >= filter->since
         && (filter->bounds == NULL
             || (record->geometry != NULL
                 && honbu_geometry_meets_bounds (record->geometry, filter->bounds)));
}

static gboolean
tick_off_cb (const HonbuRecord *record, gpointer expected)
{
  g_assert_true (g_hash_table_remove (expected, record->change));
  return TRUE;
}

static void
assert_newest_first (HonbuStore *store, const HonbuFilter *filter, guint count, HonbuTime newest)
{
  HonbuItemCount total = { 0 };
  g_autoptr (GPtrArray) few = honbu_record_item_list (store, filter, 7, &total, NULL);
  g_autoptr (GPtrArray) all = honbu_record_item_list (store, filter, N_RECORDS * 2, &total, NULL);

  g_assert_cmpuint (total.all, ==, count);
  g_assert_cmpuint (few->len, ==, MIN (count, 7));
  g_assert_true (count == 0 || ((HonbuRecordItem *) few->pdata[0])->reported == newest);
  for (guint i = 0; i < few->len; i++)
    g_assert_true (honbu_record_item_equal (few->pdata[i], all->pdata[i]));
}

/* Returns how many matched. */
static guint
compare (HonbuStore *store, const GPtrArray *histories, const HonbuFilter *filter)
{
  g_autoptr (GHashTable) expected = g_hash_table_new (g_str_hash, g_str_equal);
  HonbuTime newest = 0;
  guint count = 0;

  for (guint i = 0; i < histories->len; i++)
    {
      const HonbuRecord *shown = find_shown (histories->pdata[i], filter->at);

      if (shown != NULL && matches (shown, filter))
        {
          g_hash_table_add (expected, shown->change);
          newest = MAX (newest, shown->reported);
        }
    }

  g_assert_true (honbu_store_count (store, filter, &count, NULL));
  g_assert_cmpuint (count, ==, g_hash_table_size (expected));
  g_assert_cmpint (honbu_store_has_any (store, filter), ==, count > 0);
  g_assert_true (honbu_store_each_record (store, filter, tick_off_cb, expected, NULL));
  g_assert_cmpuint (g_hash_table_size (expected), ==, 0);
  assert_newest_first (store, filter, count, newest);
  return count;
}

static void
try_filters (HonbuStore *store, const GPtrArray *histories, GRand *chance)
{
  static const HonbuScope scopes[] = { HONBU_SCOPE_LIVE, HONBU_SCOPE_LIVE, HONBU_SCOPE_LIVE,
                                       HONBU_SCOPE_DELETED, HONBU_SCOPE_UNPLACED };
  guint n_matched = 0;

  for (guint i = 0; i < N_FILTERS; i++)
    {
      HonbuBounds bounds = HONBU_BOUNDS_EMPTY;
      HonbuTime time = FIRST_TIME + g_rand_int_range (chance, 0, N_MINUTES) * HONBU_TIME_MINUTE;

      honbu_bounds_include (&bounds, pick_position (chance));
      honbu_bounds_include (&bounds, pick_position (chance));
      n_matched += compare (store, histories,
                            &(HonbuFilter){ .scope = PICK (chance, scopes),
                                            .bounds = i & 1 ? &bounds : NULL,
                                            .text = i & 2 ? PICK (chance, searches) : NULL,
                                            .at = i & 4 ? &time : NULL,
                                            .since = i & 8 ? time - HONBU_TIME_HOUR : 0,
                                            .disaster = PICK (chance, disasters) });
    }
  g_assert_cmpuint (n_matched, >, N_RECORDS);
}

static void
test_it_agrees_with_the_histories (void)
{
  g_autoptr (GRand) chance = g_rand_new_with_seed (9);
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (GPtrArray) ids = fill (store, chance);
  g_autoptr (GPtrArray) histories = g_ptr_array_new_with_free_func (
      (GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < ids->len; i++)
    g_ptr_array_add (histories, honbu_store_get_history (store, ids->pdata[i], NULL));
  g_assert_cmpint (support_sql ("w", "SELECT count(*) FROM versions WHERE standing = 2"), >, 0);

  support_assert_sound (store);
  try_filters (store, histories, chance);

  gint64 ends = support_sql ("w", "SELECT sum (until) FROM versions WHERE standing != 2");

  g_assert_true (honbu_store_reindex (store, NULL));
  g_assert_cmpint (support_sql ("w", "SELECT sum (until) FROM versions WHERE standing != 2"), ==,
                   ends);
  support_assert_sound (store);
}

static void
test_a_damaged_leaf_is_named_and_mended (void)
{
  static const char *const damages[] = {
    "UPDATE leaves SET west = west + 1",         "UPDATE leaves SET words = x'4100'",
    "UPDATE leaves SET words = x'41'",           "UPDATE leaves SET n_current = 0",
    "UPDATE leaves SET entries = zeroblob (48)", "UPDATE kinds SET style = 'minor'",
    "UPDATE leaves SET id = 4000000000000",
  };
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, "POINT (137 37)", "name", "橋", NULL);

  g_assert_true (honbu_store_save (store, record, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (damages); i++)
    {
      support_sql ("w", damages[i]);

      g_auto (GStrv) problems = honbu_store_check (store, NULL);
      g_autofree char *lines = g_strjoinv ("\n", problems);

      g_test_message ("After %s", damages[i]);
      g_assert_nonnull (strstr (lines, record->id));
      honbu_store_has_any (store, &(HonbuFilter){ .text = "a" });
      g_assert_true (honbu_store_reindex (store, NULL));
      support_assert_sound (store);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/index/it-agrees-with-the-histories", test_it_agrees_with_the_histories);
  g_test_add_func ("/index/a-damaged-leaf-is-named-and-mended",
                   test_a_damaged_leaf_is_named_and_mended);

  return g_test_run ();
}
