/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-editions.h"

#include "formats/honbu-profile.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "place/honbu-spelling.h"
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

/* How many of @names agree; 0 if the first that both have does not. */
static guint
count_confirmations (const HonbuRecord *a, const HonbuRecord *b, const char *const *names)
{
  guint count = 0;

  for (; *names != NULL; names++)
    if (honbu_editions_agree (a, b, *names))
      count++;
    else if (count == 0 && honbu_record_get (a, *names) != NULL
             && honbu_record_get (b, *names) != NULL)
      return 0;
  return count;
}

static gboolean
is_near (const HonbuRecord *a, const HonbuRecord *b, guint within_m)
{
  return a->geometry != NULL && b->geometry != NULL && !honbu_placement_is_looked_up (a->placement)
         && !honbu_placement_is_looked_up (b->placement)
         && honbu_position_get_distance (honbu_geometry_get_anchor (a->geometry),
                                         honbu_geometry_get_anchor (b->geometry))
                <= within_m;
}

/* The name of the value by which a publisher would know @record after a change of name, or NULL. A
 * plain number may be only the row's. */
static const char *
find_label (const HonbuRecord *record, const HonbuEditionClues *clues)
{
  const char *id = honbu_record_get (record, clues->id);
  double number = 0;

  if (honbu_record_get (record, clues->key) != NULL)
    return clues->key;
  return id != NULL && !honbu_text_to_number (id, &number) ? clues->id : NULL;
}

static gboolean
has_key (const HonbuRecord *record)
{
  for (guint i = 0; i < record->values->len; i++)
    {
      const char *name = g_array_index (record->values, HonbuValue, i).name;

      if (g_str_has_prefix (name, HONBU_EXTRA_PREFIX)
          && honbu_profile_get_column_kind (name + strlen (HONBU_EXTRA_PREFIX)) == HONBU_HOLDS_KEY)
        return TRUE;
    }
  return FALSE;
}

static char *
spell_address (const char *address)
{
  static HonbuPattern counter = { "(?<=\\d)(丁目|番地|番|号)ノ?" };
  g_autofree char *spelled = honbu_spell (address);
  char *bare = honbu_pattern_replace (&counter, spelled, "-");

  if (g_str_has_suffix (bare, "-"))
    bare[strlen (bare) - 1] = '\0';
  return bare;
}

/* Whether one is the other in another spelling, or with its prefecture. An address that begins at
 * its town needs the row's @region to say where that is. */
static gboolean
is_same_address (const char *fresh, const char *earlier, const char *region)
{
  g_autofree char *whole = g_strconcat (
      region != NULL && !honbu_editions_names_municipality (fresh) ? region : "", fresh, NULL);
  g_autofree char *a = spell_address (whole);
  g_autofree char *b = spell_address (earlier);

  return g_str_equal (a, b)
         || (honbu_editions_names_municipality (whole)
             && honbu_editions_names_municipality (earlier)
             && (g_str_has_suffix (a, b) || g_str_has_suffix (b, a)));
}

/* How sure it is that @fresh corrects @earlier, which has its name or its label; 0 for not at all.
 * A place needs one more thing to agree. Things that a publisher keys apart are never the same. */
static guint
weigh (const HonbuRecord *fresh, const HonbuRecord *earlier, const HonbuEditionClues *clues)
{
  const HonbuProfile *profile = honbu_profile_get (fresh->klass);

  if (profile->within_m == 0)
    return count_confirmations (fresh, earlier, (const char *const *) profile->confirmations);

  const char *address = honbu_record_get (fresh, profile->confirmations[0]);
  const char *known = honbu_record_get (earlier, profile->confirmations[0]);
  gboolean namesakes = honbu_editions_agree (fresh, earlier, profile->identity[0]);

  /* A day's head counts are listed by name alone. */
  if (namesakes && address == NULL && fresh->geometry == NULL && known != NULL
      && clues->region != NULL)
    return strstr (known, clues->region) != NULL ? 1 : 0;
  if (!honbu_editions_agree (fresh, earlier, clues->key) && (has_key (fresh) || has_key (earlier)))
    return 0;

  guint count = namesakes ? 1 : 0;

  count += address != NULL && known != NULL && is_same_address (address, known, clues->region) ? 1
                                                                                               : 0;
  count += is_near (fresh, earlier, profile->within_m) ? 1 : 0;
  count += honbu_editions_agree (fresh, earlier, find_label (fresh, clues)) ? 1 : 0;
  return count - 1;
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

gboolean
honbu_editions_find_corrected (HonbuEditions *self,
                               const HonbuRecord *fresh,
                               const HonbuEditionClues *clues,
                               const char **id,
                               GError **error)
{
  const HonbuProfile *profile = honbu_profile_get (fresh->klass);
  const char *names[] = { profile->identity[0],
                          profile->within_m > 0 ? find_label (fresh, clues) : NULL, NULL };
  guint most = 0;

  *id = NULL;
  for (const char **name = names; profile->confirmations[0] != NULL && *name != NULL; name++)
    {
      const GPtrArray *alike = honbu_editions_find (self, fresh, *name, error);

      if (alike == NULL)
        return FALSE;

      for (guint i = 0; i < alike->len; i++)
        {
          const HonbuRecord *earlier = g_ptr_array_index (alike, i);
          guint weight = weigh (fresh, earlier, clues);
          g_autoptr (HonbuRecord) imported = NULL;

          if (weight < MAX (most, 1) || g_hash_table_contains (clues->taken, earlier->id)
              || g_strcmp0 (*id, earlier->id) == 0)
            continue;
          if (!honbu_store_find_last_from (self->store, earlier->id, HONBU_CHANNEL_IMPORT,
                                           &imported, error))
            return FALSE;
          if (imported == NULL || honbu_timeline_is_undone (imported))
            continue;

          *id = weight > most ? earlier->id : NULL;
          most = weight;
        }
    }
  return TRUE;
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
