/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-line-joiner.h"

/* The ends of path N are numbered 2N and 2N + 1. */
#define NO_END G_MAXUINT

typedef struct
{
  HonbuMapShape model;
  HonbuGeometryBuilder pieces;
} Group;

typedef struct
{
  HonbuPosition position;
  guint number;
} End;

struct HonbuLineJoiner
{
  GPtrArray *groups;
  GHashTable *by_key;
};

static void
group_free (gpointer data)
{
  Group *group = data;

  g_free (group->model.name);
  honbu_geometry_builder_clear (&group->pieces);
  g_free (group);
}

HonbuLineJoiner *
honbu_line_joiner_new (void)
{
  HonbuLineJoiner self = { g_ptr_array_new_with_free_func (group_free),
                           g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_line_joiner_free (HonbuLineJoiner *self)
{
  g_hash_table_unref (self->by_key);
  g_ptr_array_unref (self->groups);
  g_free (self);
}

/* The position that is @steps in from the end numbered @end. */
static HonbuPosition
get_position (const HonbuGeometryBuilder *lines, guint end, guint steps)
{
  const HonbuPath *path = &g_array_index (lines->paths, HonbuPath, end / 2);

  return g_array_index (lines->positions, HonbuPosition,
                        path->first + (end % 2 == 0 ? steps : path->length - 1 - steps));
}

static void
copy_path (HonbuGeometryBuilder *to, const HonbuGeometryBuilder *from, guint end, guint skipped)
{
  for (guint i = skipped; i < g_array_index (from->paths, HonbuPath, end / 2).length; i++)
    honbu_geometry_builder_add (to, get_position (from, end, i));
}

void
honbu_line_joiner_add (HonbuLineJoiner *self,
                       const HonbuMapShape *model,
                       const HonbuGeometryBuilder *lines)
{
  g_autofree char *key = g_strdup_printf ("%u %u %s", model->layer, model->flags,
                                          model->name != NULL ? model->name : "");
  Group *group = g_hash_table_lookup (self->by_key, key);

  if (group == NULL)
    {
      group = g_memdup2 (&(Group){ *model }, sizeof *group);
      group->model.name = g_strdup (model->name);
      honbu_geometry_builder_init (&group->pieces);
      g_ptr_array_add (self->groups, group);
      g_hash_table_insert (self->by_key, g_steal_pointer (&key), group);
    }

  for (guint i = 0; i < lines->paths->len; i++)
    if (g_array_index (lines->paths, HonbuPath, i).length >= 2)
      {
        honbu_geometry_builder_begin_path (&group->pieces, FALSE);
        copy_path (&group->pieces, lines, 2 * i, 0);
      }
}

static int
compare_ends (gconstpointer a, gconstpointer b)
{
  HonbuPosition first = ((const End *) a)->position;
  HonbuPosition second = ((const End *) b)->position;

  if (first.lon != second.lon)
    return first.lon < second.lon ? -1 : 1;
  return (first.lat > second.lat) - (first.lat < second.lat);
}

/* Of guint: for each end, the only other one at its position, or NO_END. */
static GArray *
pair_ends (const HonbuGeometryBuilder *pieces)
{
  guint count = 2 * pieces->paths->len;
  g_autoptr (GArray) ends = g_array_new (FALSE, FALSE, sizeof (End));
  GArray *partners = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (guint)), count);

  for (guint i = 0; i < count; i++)
    {
      g_array_append_vals (ends, &(End){ get_position (pieces, i, 0), i }, 1);
      g_array_index (partners, guint, i) = NO_END;
    }
  g_array_sort (ends, compare_ends);

  for (guint i = 0, n_here = 1; i < count; i += n_here)
    {
      const End *here = &g_array_index (ends, End, i);

      n_here = 1;
      while (i + n_here < count && compare_ends (here, here + n_here) == 0)
        n_here++;
      for (guint j = 0; n_here == 2 && j < 2; j++)
        g_array_index (partners, guint, here[j].number) = here[1 - j].number;
    }
  return partners;
}

static void
join (const HonbuGeometryBuilder *pieces, HonbuGeometryBuilder *joined)
{
  g_autoptr (GArray) partners = pair_ends (pieces);
  g_autofree guint8 *used = g_malloc0 (pieces->paths->len + 1);

  /* From loose ends first. What is left after that are rings. */
  for (int rings = FALSE; rings <= TRUE; rings++)
    for (guint start = 0; start < partners->len; start++)
      {
        if (used[start / 2] || (!rings && g_array_index (partners, guint, start) != NO_END))
          continue;

        honbu_geometry_builder_begin_path (joined, FALSE);
        for (guint end = start; end != NO_END && !used[end / 2];
             end = g_array_index (partners, guint, end ^ 1))
          {
            used[end / 2] = TRUE;
            copy_path (joined, pieces, end, end == start ? 0 : 1);
          }
      }
}

gboolean
honbu_line_joiner_finish (HonbuLineJoiner *self, HonbuPackLoad *load, GError **error)
{
  for (guint i = 0; i < self->groups->len; i++)
    {
      const Group *group = g_ptr_array_index (self->groups, i);
      g_auto (HonbuGeometryBuilder) joined;

      honbu_geometry_builder_init (&joined);
      join (&group->pieces, &joined);
      if (g_cancellable_set_error_if_cancelled (load->cancellable, error)
          || !honbu_pack_add_paths (load, &group->model, &joined, HONBU_SHAPE_LINE, error))
        return FALSE;
    }
  return TRUE;
}
