/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-fact-sifting.h"

#include "model/honbu-html.h"
#include "model/honbu-text.h"

/* Two lists may put one school at its gate and at its gym. */
#define SAME_SHELTER_M 200

static const HonbuCount restrictions = { NULL, "restriction" };
static const HonbuCount shelters_in_use = { NULL, "shelter", { "open", "full" } };

static void
take_words (HonbuRecord *record, HonbuRole role)
{
  const char *text = honbu_record_get_role (record, role);

  if (text == NULL || record->channel != HONBU_CHANNEL_IMPORT || !honbu_html_is_pop_up (text))
    return;

  g_autofree char *words = honbu_html_to_text (text);
  g_autofree char *clean = honbu_text_clean (g_strdelimit (words, "\t", ' '));

  honbu_record_put (record, record->klass->roles[role], clean);
}

static gboolean
has_no_room (const HonbuFact *shelter)
{
  gint64 room = honbu_figure_parse (honbu_record_get_role (shelter->record, HONBU_ROLE_CAPACITY));

  return room > 0
         && honbu_figure_parse (honbu_record_get_role (shelter->record, HONBU_ROLE_PEOPLE)) >= room;
}

/* What a repeat of @fact would share with it, or NULL if it says too little to tell. A publisher
 * may give a restriction once for each of its ends. */
static char *
make_key (const HonbuFact *fact)
{
  static const HonbuRole of_restriction[] = { HONBU_ROLE_PLACE,     HONBU_ROLE_TIME,
                                              HONBU_ROLE_PLACE_END, HONBU_ROLE_ROAD_POST,
                                              HONBU_ROLE_SEVERITY,  HONBU_ROLE_SUMMARY };
  const char *title = honbu_record_get_role (fact->record, HONBU_ROLE_TITLE);

  if (title != NULL && honbu_fact_is_counted (fact, &shelters_in_use))
    return honbu_text_loosen (honbu_text_fold (title));
  if (title == NULL || !honbu_fact_is_counted (fact, &restrictions)
      || honbu_record_get_role (fact->record, HONBU_ROLE_PLACE) == NULL
      || honbu_record_get_role (fact->record, HONBU_ROLE_TIME) == NULL)
    return NULL;

  GString *key = g_string_new (title);

  for (gsize i = 0; i < G_N_ELEMENTS (of_restriction); i++)
    {
      const char *value = honbu_record_get_role (fact->record, of_restriction[i]);

      g_string_append_printf (key, "\n%s", value != NULL ? value : "");
    }
  return g_string_free (key, FALSE);
}

static gboolean
repeats (gconstpointer a, gconstpointer b)
{
  const HonbuFact *first = a;
  const HonbuFact *second = b;

  if (honbu_fact_is_counted (first, &restrictions))
    return first->style == second->style;
  if (first->record->geometry == NULL || second->record->geometry == NULL)
    return first->municipality != NULL && first->municipality == second->municipality;
  return honbu_position_get_distance (honbu_geometry_get_anchor (first->record->geometry),
                                      honbu_geometry_get_anchor (second->record->geometry))
         <= SAME_SHELTER_M;
}

/* Returns the one of @fact and its earlier twin that is not to count, or NULL. */
static HonbuFact *
find_repeat (GHashTable *namesakes, HonbuFact *fact)
{
  char *key = make_key (fact);

  if (key == NULL)
    return NULL;

  GPtrArray *others = g_hash_table_lookup (namesakes, key);
  guint index = 0;

  if (others == NULL)
    g_hash_table_insert (namesakes, key, others = g_ptr_array_new ());
  else
    g_free (key);
  if (!g_ptr_array_find_with_equal_func (others, fact, repeats, &index))
    {
      g_ptr_array_add (others, fact);
      return NULL;
    }

  HonbuFact *twin = others->pdata[index];

  if (twin->record->reported > fact->record->reported)
    return fact;
  others->pdata[index] = fact;
  return twin;
}

guint
honbu_facts_sift (GPtrArray *facts, HonbuTime time)
{
  g_autoptr (GHashTable) namesakes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                            (GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GHashTable) left_out = g_hash_table_new (NULL, NULL);
  guint n_repeats = 0;

  for (guint i = 0; i < facts->len; i++)
    {
      HonbuFact *fact = facts->pdata[i];
      gboolean to_come = honbu_fact_is_counted (fact, &restrictions)
                         && honbu_record_get_time (fact->record)
                                > MAX (time, fact->record->reported);
      HonbuFact *surplus = to_come ? fact : find_repeat (namesakes, fact);

      if (surplus != NULL)
        g_hash_table_add (left_out, surplus);
      n_repeats += surplus != NULL && !to_come;

      take_words (fact->record, HONBU_ROLE_TITLE);
      take_words (fact->record, HONBU_ROLE_SUMMARY);
      if (honbu_fact_is_counted (fact, &shelters_in_use) && has_no_room (fact))
        fact->style = honbu_theme_get_style (fact->style->theme, "full");
    }

  guint n_kept = 0;

  for (guint i = 0; i < facts->len; i++)
    if (!g_hash_table_contains (left_out, facts->pdata[i]))
      {
        gpointer kept = facts->pdata[i];

        facts->pdata[i] = facts->pdata[n_kept];
        facts->pdata[n_kept++] = kept;
      }
  g_ptr_array_set_size (facts, (int) n_kept);
  return n_repeats;
}

static int
compare_turns (gconstpointer a, gconstpointer b, gpointer turns)
{
  int order = honbu_facts_compare_by_rank (a, b);

  return order != 0
             ? order
             : GPOINTER_TO_INT (g_hash_table_lookup (turns, *(gconstpointer const *) a))
                   - GPOINTER_TO_INT (g_hash_table_lookup (turns, *(gconstpointer const *) b));
}

GPtrArray *
honbu_facts_pick_worst (const GPtrArray *facts, guint count)
{
  g_autoptr (GHashTable) turns = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  GPtrArray *worst = g_ptr_array_sized_new (facts->len);

  g_ptr_array_extend (worst, (GPtrArray *) facts, NULL, NULL);
  g_ptr_array_sort (worst, honbu_facts_compare_by_rank);
  for (guint i = 0; i < worst->len; i++)
    {
      const HonbuFact *fact = worst->pdata[i];
      int turn = GPOINTER_TO_INT (g_hash_table_lookup (taken, fact->municipality)) + 1;

      g_hash_table_insert (taken, (gpointer) fact->municipality, GINT_TO_POINTER (turn));
      g_hash_table_insert (turns, (gpointer) fact, GINT_TO_POINTER (turn));
    }
  g_ptr_array_sort_with_data (worst, compare_turns, turns);
  g_ptr_array_set_size (worst, (int) MIN (worst->len, count));
  return worst;
}
