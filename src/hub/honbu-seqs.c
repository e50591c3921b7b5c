/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-seqs.h"

/* Where they lie closer together than this, a mark for each possible one is quicker than a sort. */
#define DENSE 64

static int
compare_seqs (gconstpointer a, gconstpointer b)
{
  gint64 first = *(const gint64 *) a;
  gint64 second = *(const gint64 *) b;

  return (first > second) - (first < second);
}

void
honbu_seqs_sort (GArray *seqs)
{
  gint64 *values = (gint64 *) seqs->data;
  guint64 last = 0;

  for (guint i = 0; i < seqs->len; i++)
    last = MAX (last, (guint64) values[i]);
  if (last / DENSE >= seqs->len)
    {
      g_array_sort (seqs, compare_seqs);
      return;
    }

  g_autofree guint8 *present = g_malloc0 (last + 1);
  guint count = 0;

  for (guint i = 0; i < seqs->len; i++)
    present[values[i]] = 1;
  for (guint64 seq = 0; seq <= last; seq++)
    if (present[seq] != 0)
      values[count++] = (gint64) seq;
  g_array_set_size (seqs, count);
}
