/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-follow-ups.h"

#include "formats/honbu-editions.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

/* Bounds the work for a file that gives all its records one id. */
#define MAX_CANDIDATES 200

static gboolean
contradict (const char *a, const char *b)
{
  return a != NULL && b != NULL && !g_str_equal (a, b);
}

/* How many more of title, time, place and position agree than differ. */
static int
weigh (const HonbuRecord *a, const HonbuRecord *b)
{
  static const HonbuRole roles[] = { HONBU_ROLE_TITLE, HONBU_ROLE_TIME, HONBU_ROLE_PLACE };
  int weight = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (roles); i++)
    {
      const HonbuField *field = honbu_class_find_field (a->klass, a->klass->roles[roles[i]]);

      /* A code is a state, which is just what a follow-up changes. */
      if (field != NULL && field->type != HONBU_FIELD_CODE
          && honbu_record_get (a, field->name) != NULL && honbu_record_get (b, field->name) != NULL)
        weight += honbu_editions_agree (a, b, field->name) ? 1 : -1;
    }

  if (a->geometry != NULL && b->geometry != NULL)
    weight += honbu_geometry_equal (a->geometry, b->geometry) ? 1 : -1;
  return weight;
}

/* An id such as "fi_1" may be only a place in its file, so it never decides alone. */
static const HonbuRecord *
choose (const HonbuStandard *standard, const HonbuRecord *fresh, const GPtrArray *candidates)
{
  /* GML names neither a disaster nor an office, so it needs more that agrees. */
  int least = standard->encoding == HONBU_ENCODING_GML ? 1 : 0;
  const HonbuRecord *best = NULL;

  for (guint i = candidates->len - MIN (candidates->len, MAX_CANDIDATES); i < candidates->len; i++)
    {
      const HonbuRecord *earlier = g_ptr_array_index (candidates, i);

      if (contradict (honbu_record_get (earlier, HONBU_FOLLOW_UP_LABEL),
                      honbu_record_get (fresh, HONBU_FOLLOW_UP_LABEL))
          || contradict (earlier->disaster, fresh->disaster)
          || contradict (honbu_record_get_role (earlier, HONBU_ROLE_ORGANISATION),
                         honbu_record_get_role (fresh, HONBU_ROLE_ORGANISATION)))
        continue;

      int weight = weigh (fresh, earlier);

      if (weight >= least)
        {
          best = earlier;
          least = weight;
        }
    }
  return best;
}

static void
redirect (HonbuRecord *record, GHashTable *new_ids)
{
  for (guint i = 0; i < record->values->len; i++)
    {
      HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const char *id = g_hash_table_lookup (new_ids, value->text);

      if (id != NULL)
        honbu_text_replace (&value->text, id);
    }
}

gboolean
honbu_follow_ups_match (HonbuStore *store,
                        const HonbuStandard *standard,
                        const GPtrArray *records,
                        GError **error)
{
  g_autoptr (HonbuEditions) editions = honbu_editions_new (store);
  g_autoptr (GHashTable) new_ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < records->len; i++)
    {
      HonbuRecord *fresh = g_ptr_array_index (records, i);
      g_autoptr (HonbuRecord) same = NULL;

      if (honbu_record_get (fresh, HONBU_FOLLOW_UP_LABEL) == NULL)
        continue;

      const GPtrArray *candidates = honbu_editions_find (editions, fresh, HONBU_FOLLOW_UP_LABEL,
                                                         error);

      if (candidates == NULL || !honbu_store_find (store, fresh->id, &same, error))
        return FALSE;

      const HonbuRecord *earlier = same == NULL ? choose (standard, fresh, candidates) : NULL;

      if (earlier != NULL)
        {
          g_hash_table_insert (new_ids, fresh->id, earlier->id);
          fresh->id = g_strdup (earlier->id);
        }
      else if (same == NULL)
        honbu_editions_add (editions, fresh, HONBU_FOLLOW_UP_LABEL);
    }

  for (guint i = 0; i < records->len; i++)
    redirect (g_ptr_array_index (records, i), new_ids);
  return TRUE;
}
