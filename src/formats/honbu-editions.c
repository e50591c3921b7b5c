/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-editions.h"

#include "model/honbu-text.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

struct HonbuEditions
{
  HonbuStore *store;
  GHashTable *classes; /* each class and value's name that has been read */
  GHashTable *records; /* those and a value → array of HonbuRecord */
};

typedef struct
{
  HonbuEditions *editions;
  const HonbuClass *klass;
  const char *name;
} Loading;

static char *
get_loosely (const HonbuRecord *record, const char *name)
{
  const char *value = honbu_record_get (record, name);

  return value != NULL ? honbu_text_loosen (honbu_text_fold (value)) : NULL;
}

static GPtrArray *
get_group (HonbuEditions *self, const HonbuRecord *record, const char *name)
{
  g_autofree char *value = get_loosely (record, name);
  g_autofree char *key = g_strjoin (" ", record->klass->name, name, value, NULL);
  GPtrArray *group = g_hash_table_lookup (self->records, key);

  if (group == NULL)
    {
      group = honbu_record_array_new ();
      g_hash_table_insert (self->records, g_steal_pointer (&key), group);
    }
  return group;
}

static gboolean
load_cb (const HonbuRecord *record, gpointer user_data)
{
  const Loading *loading = user_data;

  if (record->klass->name == loading->klass->name)
    honbu_editions_add (loading->editions, record, loading->name);
  return TRUE;
}

HonbuEditions *
honbu_editions_new (HonbuStore *store)
{
  HonbuEditions *self = g_new (HonbuEditions, 1);

  *self = (HonbuEditions){ store, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                           g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                  (GDestroyNotify) g_ptr_array_unref) };
  return self;
}

void
honbu_editions_free (HonbuEditions *self)
{
  g_hash_table_unref (self->classes);
  g_hash_table_unref (self->records);
  g_free (self);
}

const GPtrArray *
honbu_editions_find (HonbuEditions *self,
                     const HonbuRecord *fresh,
                     const char *name,
                     GError **error)
{
  Loading loading = { self, fresh->klass, name };
  HonbuFilter live = { .training = fresh->training, .klass = fresh->klass };
  HonbuFilter deleted = { .training = fresh->training,
                          .scope = HONBU_SCOPE_DELETED,
                          .klass = fresh->klass };

  if (g_hash_table_add (self->classes, g_strjoin (" ", fresh->klass->name, name, NULL))
      && (!honbu_store_each_record (self->store, &live, load_cb, &loading, error)
          || !honbu_store_each_record (self->store, &deleted, load_cb, &loading, error)))
    return NULL;
  return get_group (self, fresh, name);
}

void
honbu_editions_add (HonbuEditions *self, const HonbuRecord *record, const char *name)
{
  if (honbu_record_get (record, name) != NULL)
    g_ptr_array_add (get_group (self, record, name), honbu_record_copy (record));
}

gboolean
honbu_editions_regain_class (HonbuStore *store,
                             HonbuRecord **current,
                             const HonbuClass *klass,
                             const char *source,
                             gboolean *regained,
                             GError **error)
{
  *regained = *current != NULL && honbu_class_refines (klass, (*current)->klass);
  if (!*regained)
    return TRUE;

  g_autoptr (HonbuRecord) before = g_steal_pointer (current);
  g_autoptr (HonbuRecord) edit = honbu_record_copy (before);

  edit->klass = klass;
  for (guint i = 0; i < before->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (before->values, HonbuValue, i);

      if (!g_str_has_prefix (value->name, HONBU_EXTRA_PREFIX))
        continue;

      const char *name = value->name + strlen (HONBU_EXTRA_PREFIX);

      if (honbu_class_find_field (klass, name) != NULL
          && honbu_class_find_field (before->klass, name) == NULL)
        {
          honbu_record_put (edit, value->name, NULL);
          honbu_record_set_or_keep (edit, name, value->text);
        }
    }

  /* It reports nothing new, so a file that was not out of date before is not now. */
  honbu_record_stamp (edit, HONBU_CHANNEL_IMPORT, source);
  edit->reported = before->reported;
  return honbu_store_save (store, edit, error)
         && honbu_store_find (store, edit->id, current, error);
}

gboolean
honbu_editions_names_municipality (const char *address)
{
  return strstr (address, "市") != NULL || strstr (address, "区") != NULL
         || strstr (address, "郡") != NULL;
}

gboolean
honbu_editions_agree (const HonbuRecord *a, const HonbuRecord *b, const char *name)
{
  g_autofree char *first = get_loosely (a, name);
  g_autofree char *second = get_loosely (b, name);

  return first != NULL && g_strcmp0 (first, second) == 0;
}
