/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-disasters.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

static HonbuDisaster *
find_or_add (GArray *disasters, const char *name)
{
  HonbuDisaster added = { honbu_text_intern (name) };
  guint i = 0;

  while (i < disasters->len && g_array_index (disasters, HonbuDisaster, i).name != added.name)
    i++;
  if (i == disasters->len)
    g_array_append_val (disasters, added);
  return &g_array_index (disasters, HonbuDisaster, i);
}

static gboolean
add_declared_cb (const HonbuRecord *record, gpointer disasters)
{
  const char *name = honbu_record_get (record, "name");

  if (name != NULL)
    find_or_add (disasters, name)->closed =
        g_strcmp0 (honbu_record_get (record, "status"), "closed") == 0;
  return TRUE;
}

static int
compare_disasters (gconstpointer a, gconstpointer b)
{
  const HonbuDisaster *first = a;
  const HonbuDisaster *second = b;

  return first->closed != second->closed ? first->closed - second->closed
                                         : strcmp (first->name, second->name);
}

GArray *
honbu_disasters_list (HonbuStore *store, gboolean training, GError **error)
{
  g_autoptr (GArray) disasters = g_array_new (FALSE, FALSE, sizeof (HonbuDisaster));
  g_auto (GStrv) names = honbu_store_get_disasters (store, training, error);
  HonbuFilter declared = { .training = training,
                           .klass = honbu_dictionary_resolve (HONBU_DISASTER_CLASS) };

  if (names == NULL
      || !honbu_store_each_record (store, &declared, add_declared_cb, disasters, error))
    return NULL;

  for (GStrv name = names; *name != NULL; name++)
    find_or_add (disasters, *name);
  g_array_sort (disasters, compare_disasters);
  return g_steal_pointer (&disasters);
}

gboolean
honbu_disasters_set (HonbuStore *store,
                     gboolean training,
                     const char *name,
                     gboolean closed,
                     GError **error)
{
  g_autofree char *clean = honbu_text_clean (name);

  if (clean == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A disaster needs a name"));

  g_autofree char *id = honbu_id_derive ("disaster", training, clean);
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) record = NULL;

  if (txn == NULL || !honbu_store_find (store, id, &record, error))
    return FALSE;

  if (record == NULL)
    {
      record = honbu_record_new (honbu_dictionary_resolve (HONBU_DISASTER_CLASS), training);
      honbu_text_replace (&record->id, id);
    }

  record->deleted = FALSE;
  if (!closed)
    honbu_record_put (record, "ended", NULL);
  honbu_record_choose (record, "status", closed ? "closed" : "open");
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  return honbu_record_set (record, "name", clean, error) && honbu_store_save (store, record, error)
         && honbu_txn_commit (txn, error);
}
