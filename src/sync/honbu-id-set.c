/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-id-set.h"

#define DIGITS_IN_HALF 16

typedef struct
{
  guint64 halves[2];
} Id;

struct HonbuIdSet
{
  GArray *ids;
  gboolean may_repeat;
};

static int
compare_ids (const void *a, const void *b)
{
  const guint64 *first = ((const Id *) a)->halves;
  const guint64 *second = ((const Id *) b)->halves;
  guint half = first[0] == second[0] ? 1 : 0;

  return (first[half] > second[half]) - (first[half] < second[half]);
}

static void
drop_repeats (HonbuIdSet *self)
{
  Id *ids = (Id *) self->ids->data;
  guint n_kept = 0;

  if (!self->may_repeat)
    return;

  qsort (ids, self->ids->len, sizeof *ids, compare_ids);
  for (guint i = 0; i < self->ids->len; i++)
    if (n_kept == 0 || compare_ids (&ids[n_kept - 1], &ids[i]) != 0)
      ids[n_kept++] = ids[i];
  g_array_set_size (self->ids, n_kept);
  self->may_repeat = FALSE;
}

HonbuIdSet *
honbu_id_set_new (void)
{
  return g_memdup2 (&(HonbuIdSet){ g_array_new (FALSE, FALSE, sizeof (Id)) }, sizeof (HonbuIdSet));
}

void
honbu_id_set_free (HonbuIdSet *self)
{
  g_array_unref (self->ids);
  g_free (self);
}

void
honbu_id_set_add (HonbuIdSet *self, const char *id)
{
  Id packed = { 0 };

  for (guint n_digits = 0; *id != '\0' && n_digits < 2 * DIGITS_IN_HALF; id++)
    if (g_ascii_isxdigit (*id))
      {
        guint64 *half = &packed.halves[n_digits++ / DIGITS_IN_HALF];

        *half = *half << 4 | (guint64) g_ascii_xdigit_value (*id);
      }
  g_array_append_val (self->ids, packed);
  self->may_repeat = TRUE;
}

guint
honbu_id_set_count (HonbuIdSet *self)
{
  drop_repeats (self);
  return self->ids->len;
}

const char *
honbu_id_set_get (HonbuIdSet *self, guint index, char id[static HONBU_ID_SIZE])
{
  drop_repeats (self);

  const guint64 *halves = g_array_index (self->ids, Id, index).halves;

  g_snprintf (id, HONBU_ID_SIZE, "%08x-%04x-%04x-%04x-%012" G_GINT64_MODIFIER "x",
              (guint) (halves[0] >> 32), (guint) (guint16) (halves[0] >> 16),
              (guint) (guint16) halves[0], (guint) (halves[1] >> 48), halves[1] << 16 >> 16);
  return id;
}
