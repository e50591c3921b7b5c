/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-name-index.h"

#include "model/honbu-prints.h"
#include "place/honbu-spelling.h"

#define TITLES_WORTH_INDEXING 2000000
#define MAX_SHARERS 200

struct HonbuNameIndex
{
  HonbuStore *store;
  gint64 last_seq;
  guint64 n_passed;
  GArray *entries; /* of HonbuPrinted, in order; NULL until they are indexed */

  /* Of the call in hand */
  HonbuCallingFunc list_callings;
  HonbuTitleFunc func;
  gpointer user_data;
};

static char *
count_cb (gint64 seq, const char *title, gpointer user_data)
{
  HonbuNameIndex *self = user_data;

  self->n_passed++;
  return self->func (seq, title, self->user_data);
}

static char *
enter_cb (gint64 seq, const char *title, gpointer user_data)
{
  const HonbuNameIndex *self = user_data;
  g_autoptr (GArray) prints = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_autofree char *spelled = honbu_spell (title);

  self->list_callings (spelled, prints);
  for (guint i = 0; i < prints->len; i++)
    g_array_append_vals (self->entries, &(HonbuPrinted){ g_array_index (prints, guint64, i), seq },
                         1);
  return NULL;
}

HonbuNameIndex *
honbu_name_index_new (HonbuStore *store, gint64 last_seq)
{
  return g_memdup2 (&(HonbuNameIndex){ store, last_seq }, sizeof (HonbuNameIndex));
}

void
honbu_name_index_free (HonbuNameIndex *self)
{
  g_clear_pointer (&self->entries, g_array_unref);
  g_free (self);
}

GArray *
honbu_name_index_find (HonbuNameIndex *self,
                       gboolean training,
                       const char *text,
                       HonbuCallingFunc list_callings,
                       HonbuTitleFunc func,
                       gpointer user_data)
{
  self->list_callings = list_callings;
  self->func = func;
  self->user_data = user_data;
  if (self->n_passed < TITLES_WORTH_INDEXING)
    return honbu_store_find_landmarks (self->store, training, self->last_seq, count_cb, self);

  if (self->entries == NULL)
    {
      self->entries = g_array_new (FALSE, FALSE, sizeof (HonbuPrinted));
      g_array_unref (
          honbu_store_find_landmarks (self->store, training, self->last_seq, enter_cb, self));
      honbu_printed_sort (self->entries);
    }

  g_autoptr (GArray) seqs = g_array_new (FALSE, FALSE, sizeof (gint64));

  for (g_autofree char *start = g_strdup (text); *start != '\0';
       *g_utf8_prev_char (start + strlen (start)) = '\0')
    honbu_printed_find (self->entries, honbu_print_of (start, 0), MAX_SHARERS, seqs);
  return honbu_store_find_landmarks_among (self->store, seqs, func, user_data);
}
