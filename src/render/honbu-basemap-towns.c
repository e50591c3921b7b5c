/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-gazetteer.h"
#include "render/honbu-basemap-private.h"

/* The names of towns, which come from the gazetteer. The further out the view, the more of them go
 * under one name: 本町二丁目 under 本町, and 門前町道下 under 門前町. */

#define GROUP_ZOOM 9   /* from here on, a name that stands for several is shown */
#define SINGLE_ZOOM 10 /* any name */
#define HAMLET_ZOOM 12 /* the hamlets of a former town */
#define CHOME_ZOOM 15

#define MIN_GROUP 4
#define MAX_TOWNS 15000

typedef struct
{
  char *name;
  HonbuPosition sum;
  guint count;
} Group;

static void
group_free (gpointer data)
{
  g_free (((Group *) data)->name);
  g_free (data);
}

/* "本町二丁目" is "本町". */
static char *
strip_chome (const char *town)
{
  const char *end = g_str_has_suffix (town, "丁目") ? town + strlen (town) - strlen ("丁目") : NULL;

  while (end != NULL && g_utf8_prev_char (end) > town
         && g_utf8_strchr ("一二三四五六七八九十", -1, g_utf8_get_char (g_utf8_prev_char (end)))
                != NULL)
    end = g_utf8_prev_char (end);
  return end != NULL && end > town ? g_strndup (town, (gsize) (end - town)) : g_strdup (town);
}

static char *
get_name (const char *town, double zoom)
{
  static const char *const prefixes[] = { "大字", "字" };

  for (gsize i = 0; i < G_N_ELEMENTS (prefixes); i++)
    if (g_str_has_prefix (town, prefixes[i]) && town[strlen (prefixes[i])] != '\0')
      town += strlen (prefixes[i]);

  const char *former = zoom < HAMLET_ZOOM && *town != '\0' ? strstr (g_utf8_next_char (town), "町")
                                                           : NULL;

  if (former != NULL)
    return g_strndup (town, (gsize) (former - town) + strlen ("町"));
  return zoom < CHOME_ZOOM ? strip_chome (town) : g_strdup (town);
}

/* A name that stands for many weighs more, since more people know it. */
static void
add_group (HonbuCanvas *canvas, Group *group)
{
  HonbuMapShape shape = {
    .layer = HONBU_MAP_TOWN,
    .weight = group->count,
    .geometry = honbu_geometry_new_point (
        (HonbuPosition){ group->sum.lon / group->count, group->sum.lat / group->count }, NULL),
  };

  if (shape.geometry == NULL)
    return;

  shape.name = g_steal_pointer (&group->name);
  g_ptr_array_add (canvas->layers[HONBU_MAP_TOWN], g_memdup2 (&shape, sizeof shape));
}

void
honbu_canvas_gather_towns (HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  HonbuPlaceFilter filter = { .type = HONBU_PLACE_ADDRESS,
                              .level = &(HonbuPlaceLevel){ HONBU_LEVEL_TOWN },
                              .bounds = bounds,
                              .limit = MAX_TOWNS };
  g_autoptr (GPtrArray) towns = canvas->zoom >= GROUP_ZOOM
                                    ? honbu_gazetteer_list (canvas->store, &filter, NULL)
                                    : NULL;
  g_autoptr (GPtrArray) groups = g_ptr_array_new_with_free_func (group_free);
  g_autoptr (GHashTable) by_key = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  /* A list that was cut off would name one side of the view only. */
  for (guint i = 0; towns != NULL && towns->len < MAX_TOWNS && i < towns->len; i++)
    {
      const HonbuPlace *town = g_ptr_array_index (towns, i);
      g_autofree char *name = get_name (town->town != NULL ? town->town : town->name, canvas->zoom);
      g_autofree char *key = g_strjoin (" ", name, town->city, NULL);
      Group *group = g_hash_table_lookup (by_key, key);

      if (group == NULL)
        {
          group = g_memdup2 (&(Group){ g_steal_pointer (&name) }, sizeof (Group));
          g_ptr_array_add (groups, group);
          g_hash_table_insert (by_key, g_steal_pointer (&key), group);
        }
      group->sum.lon += town->position.lon;
      group->sum.lat += town->position.lat;
      group->count++;
    }

  for (guint i = 0; i < groups->len; i++)
    if (canvas->zoom >= SINGLE_ZOOM || ((const Group *) groups->pdata[i])->count >= MIN_GROUP)
      add_group (canvas, groups->pdata[i]);
}
