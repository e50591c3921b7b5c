/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-namesakes.h"

#include "model/honbu-prints.h"
#include "model/honbu-text.h"
#include "store/honbu-query.h"

#define MAX_SHARERS 200

typedef struct
{
  const HonbuClass *klass;
  char *name;
  GArray *entries;     /* by the print of that value, in order */
  GHashTable *crowded; /* such a print → the same for the clues of its records */
} Roll;

struct HonbuNamesakes
{
  HonbuStore *store;
  HonbuClueFunc list_clues;
  GPtrArray *rolls;
};

/* Records come in the order of their seqs, which is how each is known. */
typedef struct
{
  const HonbuNamesakes *namesakes;
  const Roll *roll;
  const gint64 *next_seq;
  GArray *entries;
} Listing;

static void
roll_free (gpointer data)
{
  Roll *roll = data;

  g_free (roll->name);
  g_array_unref (roll->entries);
  g_hash_table_unref (roll->crowded);
  g_free (roll);
}

/* 0 if it has no such value. */
static guint64
print_value (const HonbuRecord *record, const char *name)
{
  const char *value = honbu_record_get (record, name);
  g_autofree char *loose = value != NULL ? honbu_text_loosen (honbu_text_fold (value)) : NULL;

  return loose != NULL ? honbu_print_of (loose, 0) : 0;
}

static int
compare_seqs (gconstpointer a, gconstpointer b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

static gboolean
add_pin_cb (const HonbuPin *pin, gpointer seqs)
{
  g_array_append_val (seqs, pin->seq);
  return TRUE;
}

static gboolean
list_value_cb (const HonbuRecord *record, gpointer user_data)
{
  Listing *listing = user_data;
  HonbuPrinted entry = { print_value (record, listing->roll->name), *listing->next_seq++ };

  if (entry.print != 0 && record->klass->name == listing->roll->klass->name)
    g_array_append_val (listing->entries, entry);
  return TRUE;
}

static gboolean
list_clues_cb (const HonbuRecord *record, gpointer user_data)
{
  Listing *listing = user_data;
  g_autoptr (GArray) clues = g_array_new (FALSE, FALSE, sizeof (guint64));

  listing->namesakes->list_clues (record, clues);
  for (guint i = 0; i < clues->len; i++)
    g_array_append_vals (listing->entries,
                         &(HonbuPrinted){ g_array_index (clues, guint64, i), *listing->next_seq },
                         1);
  listing->next_seq++;
  return TRUE;
}

static gboolean
list (Listing listing, GArray *seqs, HonbuRecordFunc func, GError **error)
{
  listing.next_seq = (const gint64 *) (gpointer) seqs->data;
  if (!honbu_store_each_record_of (listing.namesakes->store, &(HonbuFilter){ 0 }, seqs, func,
                                   &listing, error))
    return FALSE;

  honbu_printed_sort (listing.entries);
  return TRUE;
}

static const Roll *
get_roll (HonbuNamesakes *self, const HonbuRecord *fresh, const char *name, GError **error)
{
  for (guint i = 0; i < self->rolls->len; i++)
    {
      const Roll *known = self->rolls->pdata[i];

      if (known->klass == fresh->klass && g_str_equal (known->name, name))
        return known;
    }

  g_autoptr (GArray) seqs = g_array_new (FALSE, FALSE, sizeof (gint64));
  HonbuFilter live = { .training = fresh->training, .klass = fresh->klass };
  HonbuFilter deleted = { .training = fresh->training,
                          .scope = HONBU_SCOPE_DELETED,
                          .klass = fresh->klass };
  Roll *roll = g_new (Roll, 1);

  *roll = (Roll){ fresh->klass, g_strdup (name), g_array_new (FALSE, FALSE, sizeof (HonbuPrinted)),
                  g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free,
                                         (GDestroyNotify) g_array_unref) };
  g_ptr_array_add (self->rolls, roll);
  return honbu_store_each_pin (self->store, &live, add_pin_cb, seqs, error)
                 && honbu_store_each_pin (self->store, &deleted, add_pin_cb, seqs, error)
                 && list ((Listing){ self, roll, .entries = roll->entries }, seqs, list_value_cb,
                          error)
             ? roll
             : NULL;
}

static const GArray *
get_clues (const HonbuNamesakes *self, const Roll *roll, guint64 print, GError **error)
{
  GArray *entries = g_hash_table_lookup (roll->crowded, &print);

  if (entries != NULL)
    return entries;

  g_autoptr (GArray) seqs = g_array_new (FALSE, FALSE, sizeof (gint64));

  entries = g_array_new (FALSE, FALSE, sizeof (HonbuPrinted));
  g_hash_table_insert (roll->crowded, g_memdup2 (&print, sizeof print), entries);
  honbu_printed_find (roll->entries, print, G_MAXUINT, seqs);
  return list ((Listing){ self, roll, .entries = entries }, seqs, list_clues_cb, error) ? entries
                                                                                        : NULL;
}

static void
drop_repeats (GArray *seqs)
{
  guint count = 0;

  g_array_sort (seqs, compare_seqs);
  for (guint i = 0; i < seqs->len; i++)
    if (i == 0 || g_array_index (seqs, gint64, i) != g_array_index (seqs, gint64, count - 1))
      g_array_index (seqs, gint64, count++) = g_array_index (seqs, gint64, i);
  g_array_set_size (seqs, count);
}

static gboolean
copy_cb (const HonbuRecord *record, gpointer records)
{
  g_ptr_array_add (records, honbu_record_copy (record));
  return TRUE;
}

HonbuNamesakes *
honbu_namesakes_new (HonbuStore *store, HonbuClueFunc list_clues)
{
  HonbuNamesakes self = { store, list_clues, g_ptr_array_new_with_free_func (roll_free) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_namesakes_free (HonbuNamesakes *self)
{
  g_ptr_array_unref (self->rolls);
  g_free (self);
}

gboolean
honbu_namesakes_count (HonbuNamesakes *self,
                       const HonbuRecord *fresh,
                       const char *name,
                       guint *count,
                       GError **error)
{
  const Roll *roll = get_roll (self, fresh, name, error);

  *count = 0;
  if (roll != NULL && roll->entries->len > 0)
    *count = honbu_printed_find (roll->entries, print_value (fresh, name), 0, NULL);
  return roll != NULL;
}

GPtrArray *
honbu_namesakes_read (HonbuNamesakes *self,
                      const HonbuRecord *fresh,
                      const char *name,
                      const GArray *clues_or_null,
                      GError **error)
{
  const GArray *clues = clues_or_null;
  const Roll *roll = get_roll (self, fresh, name, error);
  guint64 print = print_value (fresh, name);
  const GArray *known = roll != NULL && clues != NULL ? get_clues (self, roll, print, error) : NULL;
  g_autoptr (GArray) seqs = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_autoptr (GPtrArray) records = honbu_record_array_new ();

  if (roll == NULL || (clues != NULL && known == NULL))
    return NULL;

  if (clues == NULL)
    honbu_printed_find (roll->entries, print, G_MAXUINT, seqs);
  for (guint i = 0; clues != NULL && i < clues->len; i++)
    honbu_printed_find (known, g_array_index (clues, guint64, i), MAX_SHARERS, seqs);
  drop_repeats (seqs);
  return honbu_store_each_record_of (self->store, &(HonbuFilter){ 0 }, seqs, copy_cb, records,
                                     error)
             ? g_steal_pointer (&records)
             : NULL;
}
