/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-shortlist.h"

/* A binary heap, with the worst on top. */
struct HonbuShortlist
{
  guint limit;
  guint length;
  HonbuRanking *heap;
};

int
honbu_ranking_compare (const HonbuRanking *a, const HonbuRanking *b)
{
  if (a->weight != b->weight)
    return a->weight > b->weight ? -1 : 1;
  if (a->time != b->time)
    return a->time > b->time ? -1 : 1;
  return (a->seq > b->seq) - (a->seq < b->seq);
}

HonbuShortlist *
honbu_shortlist_new (guint limit)
{
  return g_memdup2 (&(HonbuShortlist){ limit, 0, g_new (HonbuRanking, limit) },
                    sizeof (HonbuShortlist));
}

void
honbu_shortlist_free (HonbuShortlist *self)
{
  g_free (self->heap);
  g_free (self);
}

void
honbu_shortlist_offer (HonbuShortlist *self, HonbuRanking ranking)
{
  HonbuRanking *heap = self->heap;
  guint hole = 0;

  if (self->length < self->limit)
    {
      for (hole = self->length++;
           hole > 0 && honbu_ranking_compare (&heap[(hole - 1) / 2], &ranking) < 0;
           hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
      heap[hole] = ranking;
      return;
    }
  if (self->length == 0 || honbu_ranking_compare (&ranking, &heap[0]) >= 0)
    return;

  for (guint child = 1; child < self->length; child = 2 * hole + 1)
    {
      if (child + 1 < self->length && honbu_ranking_compare (&heap[child], &heap[child + 1]) < 0)
        child++;
      if (honbu_ranking_compare (&heap[child], &ranking) <= 0)
        break;
      heap[hole] = heap[child];
      hole = child;
    }
  heap[hole] = ranking;
}

GArray *
honbu_shortlist_get_seqs (const HonbuShortlist *self)
{
  GArray *seqs = g_array_sized_new (FALSE, FALSE, sizeof (gint64), self->length);

  for (guint i = 0; i < self->length; i++)
    g_array_append_val (seqs, self->heap[i].seq);
  return seqs;
}
