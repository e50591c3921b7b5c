/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-prints.h"

#define FIRST_SLOTS 1024

/* SplitMix64's finaliser. */
static guint64
mix (guint64 bits)
{
  bits = (bits ^ bits >> 30) * G_GUINT64_CONSTANT (0xBF58476D1CE4E5B9);
  bits = (bits ^ bits >> 27) * G_GUINT64_CONSTANT (0x94D049BB133111EB);
  return bits ^ bits >> 31;
}

/* So that no file can be made whose ids all collide. */
static guint64
get_seed (void)
{
  static gsize seed;

  if (g_once_init_enter (&seed))
    g_once_init_leave (&seed, (gsize) mix (g_random_int ()) | 1);
  return seed;
}

/* The slot that has @print, or the empty one where it belongs. */
static guint64 *
find_slot (const HonbuPrints *self, guint64 print)
{
  gsize index = print & (self->n_slots - 1);

  while (self->slots[index] != 0 && self->slots[index] != print)
    index = (index + 1) & (self->n_slots - 1);
  return &self->slots[index];
}

static void
grow (HonbuPrints *self)
{
  HonbuPrints old = *self;

  self->n_slots = MAX (old.n_slots * 2, FIRST_SLOTS);
  self->slots = g_new0 (guint64, self->n_slots);
  for (gsize i = 0; i < old.n_slots; i++)
    if (old.slots[i] != 0)
      *find_slot (self, old.slots[i]) = old.slots[i];
  honbu_prints_clear (&old);
}

guint64
honbu_print_of (const char *text, guint64 salt)
{
  gsize length = strlen (text);
  guint64 print = mix (get_seed () ^ salt) + length;
  guint64 word = 0;

  for (; length >= sizeof word; text += sizeof word, length -= sizeof word)
    {
      memcpy (&word, text, sizeof word);
      print = mix (print ^ word);
    }
  word = 0;
  memcpy (&word, text, length);
  print = mix (print ^ word);
  return MAX (print, 1);
}

void
honbu_prints_clear (HonbuPrints *self)
{
  g_free (self->slots);
  *self = (HonbuPrints){ 0 };
}

gboolean
honbu_prints_add (HonbuPrints *self, guint64 print)
{
  if (self->count * 4 >= self->n_slots * 3)
    grow (self);

  guint64 *slot = find_slot (self, print);

  if (*slot != 0)
    return FALSE;
  *slot = print;
  self->count++;
  return TRUE;
}

gboolean
honbu_prints_has (const HonbuPrints *self, guint64 print)
{
  return self->count > 0 && *find_slot (self, print) != 0;
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  guint64 first = ((const HonbuPrinted *) a)->print;
  guint64 second = ((const HonbuPrinted *) b)->print;

  return (first > second) - (first < second);
}

/* How many of @entries come before @print; with @inclusive, before what follows it. */
static guint
bisect (const GArray *entries, guint64 print, gboolean inclusive)
{
  guint low = 0;

  for (guint high = entries->len; low < high;)
    {
      guint middle = low + (high - low) / 2;
      guint64 there = g_array_index (entries, HonbuPrinted, middle).print;

      if (there < print || (inclusive && there == print))
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

void
honbu_printed_sort (GArray *entries)
{
  g_array_sort (entries, compare_entries);
}

guint
honbu_printed_find (const GArray *entries, guint64 print, guint at_most, GArray *seqs)
{
  guint first = bisect (entries, print, FALSE);
  guint count = bisect (entries, print, TRUE) - first;

  for (guint i = 0; i < count && count <= at_most; i++)
    g_array_append_val (seqs, g_array_index (entries, HonbuPrinted, first + i).seq);
  return count;
}
