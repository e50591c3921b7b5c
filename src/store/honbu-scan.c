/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "model/honbu-text.h"
#include "store/honbu-query.h"
#include "store/honbu-scan-private.h"
#include "store/honbu-snapshot.h"
#include "store/honbu-versions-private.h"
#include "store/honbu-volume-private.h"

#define OF_LEAVES                                                                                  \
  " FROM leaves WHERE kind IN " NUMBERS_IN (                                                       \
      "?1") " AND n_current >= ?2"                                                                 \
            " AND east >= ?3 AND north >= ?4 AND west <= ?5 AND south <= ?6"                       \
            " AND latest >= ?7 AND earliest <= ?8"

/* A filter in the index's terms. */
typedef struct
{
  const HonbuFilter *filter;
  HonbuScanReach reach;
  HonbuIndexBox box;
  gint64 since;
  GArray *kinds;   /* of HonbuScanKind, by id */
  GArray *allowed; /* seqs, in order; NULL if the filter names none */
  char *text;
} Sieve;

static void
sieve_clear (Sieve *self)
{
  g_array_unref (self->kinds);
  g_clear_pointer (&self->allowed, g_array_unref);
  g_free (self->text);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sieve, sieve_clear)

/* A warning that has been lifted no longer lacks a position. */
static gboolean
is_in_scope (const HonbuFilter *filter, const HonbuScanKind *kind, gboolean deleted)
{
  const char *theme = kind->klass->theme->name;

  switch (filter->scope)
    {
    case HONBU_SCOPE_UNSENT:
      return TRUE;
    case HONBU_SCOPE_DELETED:
      return deleted;
    case HONBU_SCOPE_UNPLACED:
      return !deleted && kind->footprint == HONBU_FOOTPRINT_NONE
             && !(g_str_equal (kind->style->name, "lifted")
                  && (g_str_equal (theme, "quake") || g_str_equal (theme, "weather")));
    default:
      return !deleted;
    }
}

static gboolean
is_wanted (const HonbuFilter *filter, const HonbuScanKind *kind, const char *disaster)
{
  const HonbuClass *klass = kind->klass;
  gboolean hides_ambient = filter->without_ambient && filter->klass == NULL && filter->text == NULL;

  if ((filter->hidden_themes & HONBU_THEME_BIT (klass->theme))
      || (filter->hidden_kinds & HONBU_KIND_BIT (kind->style))
      || (filter->klass != NULL && !honbu_class_is_a (klass, filter->klass))
      || (filter->bounds != NULL && kind->footprint == HONBU_FOOTPRINT_NONE))
    return FALSE;
  if ((filter->mapped_only || filter->reports_only)
      && ((filter->mapped_only ? !klass->mapped : klass->internal)
          || (klass->ambient && hides_ambient)))
    return FALSE;
  if (filter->disaster == NULL)
    return TRUE;
  return disaster != NULL ? g_str_equal (disaster, filter->disaster)
                          : klass->lasting || filter->with_unassigned;
}

static GArray *
choose_kinds (HonbuStore *store, const HonbuFilter *filter)
{
  GArray *kinds = g_array_new (FALSE, FALSE, sizeof (HonbuScanKind));
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT id, class, style, footprint, deleted, disaster FROM kinds WHERE training = ? ORDER BY id",
      SQL_ARGS (SQL_INT (filter->training)));

  while (honbu_rows_next (rows))
    {
      gint64 footprint = honbu_rows_int (rows, 3);

      if (honbu_rows_text (rows, 1) == NULL || footprint < 0 || footprint >= HONBU_N_FOOTPRINTS)
        {
          honbu_store_fail_damaged (store);
          break;
        }

      const HonbuClass *klass = honbu_dictionary_resolve (honbu_rows_text (rows, 1));
      HonbuScanKind kind = { honbu_rows_int (rows, 0), klass,
                             honbu_theme_get_style (klass->theme, honbu_rows_text (rows, 2)),
                             (HonbuFootprint) footprint };

      if (is_in_scope (filter, &kind, honbu_rows_int (rows, 4) != 0)
          && is_wanted (filter, &kind, honbu_rows_text (rows, 5)))
        g_array_append_val (kinds, kind);
    }
  return kinds;
}

/* The versions that the filter picks out by what other tables say of them. */
static GArray *
list_allowed (HonbuStore *store, const HonbuFilter *filter)
{
  static const char *const scopes[] = {
    [HONBU_SCOPE_CONFLICTED] = " AND record IN (SELECT record FROM conflicts)",
    [HONBU_SCOPE_UNSENT] = (" AND record IN (SELECT record FROM outbox JOIN versions USING (seq)"
                            " UNION SELECT record FROM blobs_unsent)"),
  };
  const char *scope = scopes[filter->scope];

  if (scope == NULL && filter->attached == NULL)
    return NULL;

  g_autofree char *sql = g_strconcat (
      "SELECT seq FROM versions WHERE TRUE", scope != NULL ? scope : "",
      filter->attached != NULL ? " AND seq IN (SELECT seq FROM links WHERE target = ?)" : "", NULL);
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, SQL_ARGS (SQL_TEXT (filter->attached)));
  GArray *seqs = g_array_new (FALSE, FALSE, sizeof (gint64));

  while (honbu_rows_next (rows))
    g_array_append_vals (seqs, &(gint64){ honbu_rows_int (rows, 0) }, 1);
  g_array_sort (seqs, honbu_seq_compare);
  return seqs;
}

/* A step wider than it need be, so that no rounding can shut out what lies on its edge. */
static gint32
to_steps (double degrees, int outwards)
{
  double steps = round (degrees * HONBU_INDEX_STEPS_PER_DEGREE) + outwards;

  return steps > G_MININT32 ? (gint32) MIN (steps, G_MAXINT32) : G_MININT32;
}

static HonbuIndexBox
get_box (const HonbuBounds *bounds_or_null)
{
  HonbuBounds bounds = bounds_or_null != NULL ? *bounds_or_null
                                              : (HonbuBounds){ -180, -90, 180, 90 };

  return (HonbuIndexBox){ to_steps (bounds.west, -1), to_steps (bounds.south, -1),
                          to_steps (bounds.east, 1), to_steps (bounds.north, 1) };
}

static HonbuRows *
select_leaves (const Sieve *self, HonbuStore *store, GString *kinds)
{
  const HonbuTime *at = self->filter->at;

  for (guint i = 0; i < self->kinds->len; i++)
    g_string_append_printf (kinds, "%c%" G_GINT64_FORMAT, i == 0 ? '[' : ',',
                            g_array_index (self->kinds, HonbuScanKind, i).id);
  g_string_append_c (kinds, ']');
  return honbu_sql_stream (
      store,
      self->text != NULL ? "SELECT kind, entries, words" OF_LEAVES
                         : "SELECT kind, entries" OF_LEAVES,
      SQL_ARGS (SQL_TEXT (kinds->str), SQL_INT (self->reach == HONBU_SCAN_SHOWN && at == NULL),
                SQL_INT (self->box.west), SQL_INT (self->box.south), SQL_INT (self->box.east),
                SQL_INT (self->box.north), SQL_INT (self->since),
                SQL_INT (at != NULL ? *at : G_MAXINT64)));
}

static inline gboolean
passes (const Sieve *self, const HonbuIndexEntry *entry)
{
  const HonbuTime *at = self->filter->at;

  if (entry->box.east < self->box.west || entry->box.west > self->box.east
      || entry->box.north < self->box.south || entry->box.south > self->box.north
      || entry->reported < self->since)
    return FALSE;
  if (self->allowed != NULL
      && !g_array_binary_search (self->allowed, &entry->seq, honbu_seq_compare, NULL))
    return FALSE;
  if (self->reach == HONBU_SCAN_EVER_SHOWN)
    return entry->until > entry->reported;
  return at != NULL ? entry->reported <= *at && entry->until > *at : entry->current != 0;
}

/* Moves to the front the entries whose words have @text. Each one's words end in a zero. */
static guint
keep_mentions (HonbuIndexEntry *entries, guint n_entries, HonbuRows *rows, const char *text)
{
  gsize length = 0;
  const char *words = honbu_rows_blob (rows, 2, &length);
  gsize text_length = strlen (text);
  guint n_kept = 0;

  for (gsize start = 0, i = 0; start < length;)
    {
      const char *found = memmem (words + start, length - start, text, text_length);

      if (found == NULL)
        break;
      for (; words + start <= found; i++)
        start += strnlen (words + start, length - start) + 1;
      if (i <= n_entries)
        entries[n_kept++] = entries[i - 1];
    }
  return n_kept;
}

void
honbu_scan (HonbuStore *store,
            const HonbuFilter *filter,
            HonbuScanReach reach,
            HonbuScanFunc func,
            gpointer user_data)
{
  honbu_index_flush (store);

  g_autoptr (HonbuSnapshot) snapshot = honbu_store_take_snapshot (store);
  g_auto (Sieve) self = { filter, reach, get_box (filter->bounds),
                          filter->since != 0 ? filter->since : G_MININT64,
                          choose_kinds (store, filter) };

  self.allowed = self.kinds->len > 0 ? list_allowed (store, filter) : NULL;
  self.text = filter->text != NULL ? honbu_text_loosen (honbu_text_fold (filter->text)) : NULL;
  if (self.kinds->len == 0 || (self.allowed != NULL && self.allowed->len == 0))
    return;

  g_autoptr (GString) kind_list = g_string_new (NULL);
  g_autoptr (GArray) leaf = g_array_new (FALSE, FALSE, sizeof (HonbuIndexEntry));
  g_autoptr (HonbuRows) rows = select_leaves (&self, store, kind_list);

  while (honbu_rows_next (rows))
    {
      const HonbuScanKind *kind = bsearch (&(gint64){ honbu_rows_int (rows, 0) }, self.kinds->data,
                                           self.kinds->len, sizeof *kind, honbu_seq_compare);
      guint n_kept = 0;

      honbu_leaf_read (store, rows, 1, leaf);

      HonbuIndexEntry *entries = &g_array_index (leaf, HonbuIndexEntry, 0);
      guint n_entries = self.text != NULL ? keep_mentions (entries, leaf->len, rows, self.text)
                                          : leaf->len;

      for (guint i = 0; i < n_entries; i++)
        if (passes (&self, &entries[i]))
          entries[n_kept++] = entries[i];
      if (kind != NULL && n_kept > 0 && !func (kind, entries, n_kept, user_data))
        break;
    }
}
