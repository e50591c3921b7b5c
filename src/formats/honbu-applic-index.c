/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-applic-index.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-records.h"

static gboolean
has_identity (const HonbuRecord *view)
{
  const GPtrArray *identity = view->klass->identity;

  for (guint i = 0; i < identity->len; i++)
    if (honbu_record_get (view, ((const HonbuField *) identity->pdata[i])->name) == NULL)
      return FALSE;
  return identity->len > 0;
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static gboolean
add_record_cb (const HonbuRecord *record, gpointer user_data)
{
  const HonbuApplicIndex *self = user_data;
  g_autoptr (HonbuRecord) view = honbu_applic_view (record, self->personal);

  if (view == NULL)
    return TRUE;

  if (record->klass != self->kind)
    g_hash_table_insert (self->ids, g_strdup (view->id), g_strdup (record->id));
  g_hash_table_insert (self->ids, honbu_applic_fingerprint (view), g_strdup (record->id));
  return TRUE;
}

/* The live records come last, to take the place of deleted ones with the same identifiers. */
static gboolean
fill (HonbuApplicIndex *self, GError **error)
{
  self->ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  return honbu_applic_each_record (self->store, self->kind, self->training, HONBU_SCOPE_DELETED,
                                   add_record_cb, self, error)
         && honbu_applic_each_record (self->store, self->kind, self->training, HONBU_SCOPE_LIVE,
                                      add_record_cb, self, error);
}

gboolean
honbu_applic_index_find (HonbuApplicIndex *self,
                         const HonbuStandardItem *item,
                         HonbuRecord **record,
                         GError **error)
{
  g_autoptr (HonbuRecord) found = NULL;

  *record = NULL;
  if (!honbu_store_find (self->store, item->record->id, &found, error))
    return FALSE;

  if (found != NULL
      && (found->training != self->training || honbu_applic_get_kind (found->klass) != self->kind))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The id %s belongs to a record of another kind"), found->id);

  /* A deleted copy gives way to the record that it was a view of. */
  if (found != NULL && !(found->deleted && item->own))
    {
      *record = g_steal_pointer (&found);
      return TRUE;
    }

  if (self->ids == NULL && !fill (self, error))
    return FALSE;

  g_autofree char *name = item->own ? g_strdup (item->record->id)
                                    : honbu_applic_fingerprint (item->record);
  g_autofree char *id = g_strdup (g_hash_table_lookup (self->ids, name));

  /* Two items of one message with the same identifiers are two records, as in a file. */
  if (!item->own)
    g_hash_table_remove (self->ids, name);
  if (id == NULL)
    *record = g_steal_pointer (&found);
  return id == NULL || honbu_store_find (self->store, id, record, error);
}

void
honbu_applic_index_clear (HonbuApplicIndex *self)
{
  g_clear_pointer (&self->ids, g_hash_table_unref);
}

gboolean
honbu_applic_is_anonymous (const HonbuStandardItem *item)
{
  return !item->own && !has_identity (item->record);
}

char *
honbu_applic_fingerprint (const HonbuRecord *view)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  gboolean identified = has_identity (view);

  for (guint i = 0; i < view->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (view->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (view->klass, value->name);

      if (field != NULL && (!identified || g_ptr_array_find (view->klass->identity, field, NULL)))
        g_ptr_array_add (lines, g_strjoin ("=", value->name, value->text, NULL));
    }

  g_ptr_array_sort (lines, compare_lines);
  g_ptr_array_add (lines, g_strdup (view->klass->name));
  for (guint i = 0; i < lines->len; i++)
    g_checksum_update (checksum, lines->pdata[i], (gssize) strlen (lines->pdata[i]) + 1);
  return g_strdup (g_checksum_get_string (checksum));
}
