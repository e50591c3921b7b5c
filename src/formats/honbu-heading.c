/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-heading.h"

#include "formats/honbu-profile.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

/* Known column names count for most, so a heading beats a longer row of data. */
#define KNOWN_SCORE HONBU_RECORD_MAX_VALUES

/* A later heading is looked at only if one of its first few names is in the one above. */
#define SHARED_NAME_COLUMNS 5

static const char *
get_cell (const GPtrArray *row, guint index)
{
  return index < row->len ? row->pdata[index] : NULL;
}

guint
honbu_heading_count_filled (const GPtrArray *row)
{
  guint count = 0;

  for (guint i = 0; i < row->len; i++)
    count += row->pdata[i] != NULL ? 1 : 0;
  return count;
}

static guint
score (const GPtrArray *names)
{
  guint total = 0;

  for (guint i = 0; i < names->len; i++)
    if (names->pdata[i] != NULL)
      total += honbu_profile_knows_column (names->pdata[i]) ? KNOWN_SCORE : 1;
  return total;
}

/* No column is called 136.9 or 37.39, nor any title made of two such. */
static gboolean
has_coordinates (const GPtrArray *row)
{
  guint count = 0;

  for (guint i = 0; i < row->len; i++)
    {
      double number = 0;

      if (row->pdata[i] != NULL && honbu_text_to_number (row->pdata[i], &number) && number > 20
          && number < 180 && number != (double) (int) number)
        count++;
    }
  return count >= 2;
}

/* A lower tier names columns that the upper leaves blank, and is itself blank under a name that
 * stands for its column alone. */
static gboolean
is_lower_tier (const GPtrArray *upper, const GPtrArray *lower)
{
  gboolean divides = FALSE;
  gboolean continues = FALSE;

  for (guint i = 0; i < MAX (upper->len, lower->len); i++)
    {
      const char *above = get_cell (upper, i);
      const char *below = get_cell (lower, i);
      double number = 0;

      if (below == NULL || g_strcmp0 (above, below) == 0)
        continues = continues || (above != NULL && honbu_profile_knows_column (above));
      else if (honbu_text_to_number (below, &number)
               || (above != NULL && get_cell (upper, i + 1) != NULL
                   && honbu_profile_knows_column (above)
                   && !honbu_profile_suggests (HONBU_HINT_FILLER, below)))
        return FALSE;
      else if (above == NULL)
        divides = TRUE;
    }
  return divides && continues;
}

static char *
join_names (const char *group, const char *name)
{
  g_autofree char *joined = group != NULL ? g_strjoin ("_", group, name, NULL) : NULL;

  return joined == NULL
                 || (honbu_profile_knows_column (name) && !honbu_profile_knows_column (joined))
             ? g_strdup (name)
             : g_steal_pointer (&joined);
}

static GPtrArray *
join_tiers (const GPtrArray *upper, const GPtrArray *lower)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);
  const char *group = NULL;

  for (guint i = 0; i < MAX (upper->len, lower->len); i++)
    {
      const char *above = get_cell (upper, i);
      const char *below = get_cell (lower, i);
      gboolean alone = below == NULL || g_strcmp0 (above, below) == 0
                       || (above != NULL && get_cell (upper, i + 1) != NULL
                           && honbu_profile_suggests (HONBU_HINT_FILLER, below));

      group = alone ? NULL : above != NULL ? above : group;
      g_ptr_array_add (names, alone ? g_strdup (above) : join_names (group, below));
    }
  return names;
}

/* The names that the row @first and the tiers below it give. */
static GPtrArray *
read_tiers (const GPtrArray *rows, guint first, guint *length)
{
  GPtrArray *names = g_ptr_array_ref (rows->pdata[first]);

  for (*length = 1; first + *length < rows->len && honbu_heading_count_filled (names) > 1
                    && is_lower_tier (names, rows->pdata[first + *length]);
       ++*length)
    {
      g_autoptr (GPtrArray) upper = names;

      names = join_tiers (upper, rows->pdata[first + *length]);
    }
  return names;
}

static gboolean
starts_table (const GPtrArray *rows, const HonbuHeading *above, guint index)
{
  const GPtrArray *first = rows->pdata[above->first];
  g_auto (GStrv) names = honbu_heading_get_names (above, rows, first->len);

  return honbu_heading_is_another (rows->pdata[index], (const char *const *) names);
}

HonbuHeading
honbu_heading_find (const GPtrArray *rows)
{
  HonbuHeading best = { 0 };

  for (guint i = 0; i < rows->len; i++)
    {
      if (has_coordinates (rows->pdata[i]))
        {
          guint width = honbu_heading_count_filled (rows->pdata[i]);
          gboolean only_title = best.length == 0
                                || (honbu_heading_count_filled (rows->pdata[best.first]) * 2 < width
                                    && best.score < 2 * KNOWN_SCORE);

          return only_title ? (HonbuHeading){ i, 0, width } : best;
        }

      /* A longer heading further down is the next table's. */
      if (best.score >= 2 * KNOWN_SCORE && i > best.first + best.length
          && starts_table (rows, &best, i))
        return best;

      HonbuHeading heading = { .first = i };
      g_autoptr (GPtrArray) names = read_tiers (rows, i, &heading.length);

      heading.score = score (names);
      if (heading.score > best.score)
        best = heading;
    }
  return best;
}

GStrv
honbu_heading_get_names (const HonbuHeading *self, const GPtrArray *rows, guint width)
{
  guint length = 0;
  g_autoptr (GPtrArray) found = self->length > 0 ? read_tiers (rows, self->first, &length)
                                                 : g_ptr_array_new ();
  GStrv names = g_new0 (char *, width + 1);

  for (guint i = 0; i < width; i++)
    names[i] = get_cell (found, i) != NULL ? g_strdup (get_cell (found, i))
                                           : g_strdup_printf ("#%u", i + 1);
  return names;
}

guint
honbu_heading_measure_list (const char *const *names)
{
  guint width = g_strv_length ((GStrv) names);

  for (guint period = 2; period * 2 <= width + 1; period++)
    {
      guint n_known = 0;
      guint i = period;

      for (; i < width
             && (g_str_equal (names[i], names[i - period])
                 || (*names[i] == '#' && *names[i - period] == '#'));
           i++)
        n_known += honbu_profile_knows_column (names[i]) ? 1 : 0;
      if (i == width && n_known > 0)
        return period;
    }
  return width;
}

gboolean
honbu_heading_is_another (const GPtrArray *row, const char *const *names)
{
  gboolean shares_name = FALSE;

  for (guint i = 0; i < MIN (row->len, SHARED_NAME_COLUMNS) && !shares_name; i++)
    for (guint n = 0; row->pdata[i] != NULL && names[n] != NULL && !shares_name; n++)
      shares_name = honbu_text_equal (names[n], row->pdata[i]);

  guint n_known = shares_name ? score (row) / KNOWN_SCORE : 0;

  return n_known >= 2 && n_known * 2 > honbu_heading_count_filled (row) && !has_coordinates (row);
}

char *
honbu_heading_get_title (const HonbuHeading *self, const GPtrArray *rows)
{
  g_autoptr (GString) title = g_string_new (NULL);

  for (guint r = 0; r < self->first; r++)
    {
      const GPtrArray *row = rows->pdata[r];

      for (guint i = 0; i < row->len; i++)
        if (row->pdata[i] != NULL)
          g_string_append_printf (title, "%s\n", (const char *) row->pdata[i]);
    }
  return honbu_text_clean (title->str);
}
