/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-seqs.h"
#include "store/honbu-query.h"

/* Where they lie closer together than this, a mark for each possible one is quicker than a sort. */
#define DENSE 64

void
honbu_seqs_sort (GArray *seqs)
{
  gint64 *values = (gint64 *) seqs->data;
  guint64 last = 0;

  for (guint i = 0; i < seqs->len; i++)
    last = MAX (last, (guint64) values[i]);
  if (last / DENSE >= seqs->len)
    {
      g_array_sort (seqs, honbu_seq_compare);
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
