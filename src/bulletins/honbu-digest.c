/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-digest.h"

#include <string.h>

#include "bulletins/honbu-area-shapes.h"
#include "store/honbu-areas.h"

enum
{
  TIER_AREA,
  TIER_CITY,
  TIER_STATION,
  N_TIERS
};

static void
group_clear (gpointer group)
{
  g_string_free (((HonbuDigestGroup *) group)->places, TRUE);
  g_string_free (((HonbuDigestGroup *) group)->unplaced, TRUE);
}

static guint
get_tier (const HonbuReading *reading)
{
  if (g_strcmp0 (reading->scheme, HONBU_SCHEME_INTENSITY) == 0)
    return TIER_STATION;
  return g_strcmp0 (reading->scheme, HONBU_SCHEME_CITY) == 0 ? TIER_CITY : TIER_AREA;
}

/* Bare names run on. One with more to say, or the first of a tier, starts a line. */
static void
add_place (GString *text, const HonbuReading *reading, gboolean starts_tier)
{
  if (reading->name == NULL && reading->detail == NULL)
    return;
  if (text->len > 0 && text->str[text->len - 1] != '\n')
    g_string_append (text, starts_tier || reading->detail != NULL ? "\n" : "、");
  g_string_append (text, reading->name != NULL ? reading->name : "");
  if (reading->detail != NULL)
    g_string_append_printf (text, "%s%s\n", reading->name != NULL ? "：" : "", reading->detail);
}

static HonbuDigestGroup
make_group (const GPtrArray *readings, HonbuStore *store)
{
  g_autoptr (HonbuAreaShapes) shapes = honbu_area_shapes_get (store);
  const HonbuReading *first = g_ptr_array_index (readings, 0);
  HonbuDigestGroup group = { first->what, first->style, g_string_new (NULL), g_string_new (NULL) };

  for (guint tier = 0; tier < N_TIERS; tier++)
    {
      guint counts[2] = { 0 };

      for (guint i = 0; i < readings->len; i++)
        {
          const HonbuReading *reading = g_ptr_array_index (readings, i);

          if (get_tier (reading) != tier)
            continue;

          gboolean unplaced = reading->style != NULL && reading->scheme != NULL
                              && honbu_area_shapes_find (shapes, store, reading) == NULL;

          add_place (unplaced ? group.unplaced : group.places, reading, counts[unplaced]++ == 0);
        }
      group.n_unplaced += counts[TRUE];
    }
  g_string_truncate (group.places, strlen (g_strchomp (group.places->str)));
  g_string_truncate (group.unplaced, strlen (g_strchomp (group.unplaced->str)));
  return group;
}

GArray *
honbu_digest_new (HonbuStore *store, const HonbuBulletin *bulletin)
{
  g_autoptr (GHashTable) by_what = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) in_order = g_ptr_array_new_with_free_func (
      (GDestroyNotify) g_ptr_array_unref);
  GArray *groups = g_array_new (FALSE, FALSE, sizeof (HonbuDigestGroup));

  for (guint i = 0; i < bulletin->readings->len; i++)
    {
      HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);

      if (!g_hash_table_contains (by_what, reading->what))
        {
          g_ptr_array_add (in_order, g_ptr_array_new ());
          g_hash_table_insert (by_what, (gpointer) reading->what,
                               in_order->pdata[in_order->len - 1]);
        }
      g_ptr_array_add (g_hash_table_lookup (by_what, reading->what), reading);
    }

  g_array_set_clear_func (groups, group_clear);
  for (guint i = 0; i < in_order->len; i++)
    {
      HonbuDigestGroup group = make_group (in_order->pdata[i], store);

      g_array_append_val (groups, group);
    }
  return groups;
}
