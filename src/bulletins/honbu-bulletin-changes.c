/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-bulletin-changes.h"

#include <glib/gi18n.h>

#include "bulletins/honbu-bulletin-record.h"
#include "bulletins/honbu-kindred.h"
#include "model/honbu-merge.h"
#include "store/honbu-areas.h"

#define MAX_NAMED_PLACES 40

typedef enum
{
  STAGE_BEFORE,
  STAGE_BETWEEN,
  STAGE_AFTER,
  N_STAGES,
} Stage;

/* The worst that was said of one topic in one place at each stage, or NULL. */
typedef struct
{
  const HonbuReading *readings[N_STAGES];
} Course;

/* The places of which the same is to be said. */
typedef struct
{
  char *words;
  guint rank;
  GString *places;
  guint n_names;
} Line;

typedef struct
{
  HonbuStore *store;
  const char *id;
  GPtrArray *bulletins; /* which own the readings */
  GPtrArray *courses;
  GHashTable *courses_by_key;
  GPtrArray *lines;
} Story;

static void
line_free (gpointer data)
{
  Line *line = data;

  g_free (line->words);
  g_string_free (line->places, TRUE);
  g_free (line);
}

static guint
get_rank (const HonbuReading *reading_or_null)
{
  return reading_or_null != NULL && reading_or_null->style != NULL ? reading_or_null->style->rank
                                                                   : 0;
}

static gboolean
is_observation (const HonbuReading *reading)
{
  return reading->aspect == HONBU_ASPECT_OBSERVED || reading->aspect == HONBU_ASPECT_OFFSHORE
         || reading->aspect == HONBU_ASPECT_PLUME;
}

/* Forecasts' figures, tide tables and mild shaking would bury the rest. */
static gboolean
is_worth_telling (const HonbuBulletin *bulletin, const HonbuReading *reading)
{
  if (reading->style == NULL)
    return is_observation (reading);
  if (honbu_bulletin_is_earthquake (bulletin))
    return reading->style->alert && reading->aspect != HONBU_ASPECT_EARLY
           && g_strcmp0 (reading->scheme, HONBU_SCHEME_INTENSITY) != 0;
  return reading->geometry == NULL && !honbu_bulletin_refines (bulletin, reading);
}

static gboolean
follow (Story *self, Stage stage, HonbuTime at, GError **error)
{
  HonbuBulletin *bulletin = NULL;

  if (!honbu_bulletin_load (self->store, self->id, at, &bulletin, error))
    return FALSE;
  if (bulletin != NULL)
    g_ptr_array_add (self->bulletins, bulletin);

  for (guint i = 0; bulletin != NULL && i < bulletin->readings->len; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);

      if (!is_worth_telling (bulletin, reading))
        continue;

      const char *place = reading->code != NULL ? reading->code : reading->name;
      g_autofree char *key = g_strdup_printf ("%u %s %s", reading->aspect,
                                              place != NULL ? place : "",
                                              reading->topic != NULL ? reading->topic : "");
      Course *course = g_hash_table_lookup (self->courses_by_key, key);

      if (course == NULL)
        {
          course = g_new0 (Course, 1);
          g_ptr_array_add (self->courses, course);
          g_hash_table_insert (self->courses_by_key, g_steal_pointer (&key), course);
        }
      if (course->readings[stage] == NULL
          || get_rank (reading) > get_rank (course->readings[stage]))
        course->readings[stage] = reading;
    }
  return TRUE;
}

/* Takes @words. A place with a @detail is never left out: it may be the highest wave. */
static void
add_place (Story *self, char *words, const HonbuReading *reading, const char *detail, guint rank)
{
  Line *line = NULL;

  for (guint i = 0; line == NULL && i < self->lines->len; i++)
    if (g_str_equal (((Line *) self->lines->pdata[i])->words, words))
      line = self->lines->pdata[i];
  if (line == NULL)
    {
      line = g_memdup2 (&(Line){ g_strdup (words), rank, g_string_new (NULL) }, sizeof (Line));
      g_ptr_array_add (self->lines, line);
    }
  g_free (words);

  if (reading->name == NULL || (detail == NULL && ++line->n_names > MAX_NAMED_PLACES))
    return;
  g_string_append_printf (line->places, "%s%s", line->places->len > 0 ? "、" : "", reading->name);
  if (detail != NULL)
    g_string_append_printf (line->places, "（%s）", detail);
}

static void
tell_course (Story *self, const Course *course)
{
  const HonbuReading *before = course->readings[STAGE_BEFORE];
  const HonbuReading *peak = course->readings[STAGE_BETWEEN];
  const HonbuReading *after = course->readings[STAGE_AFTER];

  if (peak != NULL && get_rank (peak) > MAX (get_rank (before), get_rank (after)))
    /* Translators: a warning that was issued, and then lowered or lifted. */
    add_place (self, g_strdup_printf (_("For a time, %s"), peak->what), peak, NULL,
                                      get_rank (peak));

  if (after == NULL && before != NULL && before->style != NULL)
    add_place (self, g_strdup_printf (_("%s is over"), before->what), before, NULL, 0);
  if (after == NULL)
    return;

  if (before != NULL && !g_str_equal (before->what, after->what))
    add_place (self, g_strjoin (" → ", before->what, after->what, NULL), after,
               is_observation (after) ? after->detail : NULL, get_rank (after));
  else if (before == NULL)
    add_place (self, g_strdup (after->what), after, is_observation (after) ? after->detail : NULL,
               get_rank (after));
  else if (after->detail != NULL && g_strcmp0 (before->detail, after->detail) != 0)
    add_place (self, g_strdup (after->what), after, after->detail, get_rank (after));
}

static int
compare_worst_first (gconstpointer a, gconstpointer b)
{
  return (int) (*(const Line *const *) b)->rank - (int) (*(const Line *const *) a)->rank;
}

/* Leaves out what differs with every telegram, and what the lines say better. */
static char *
describe_record (const Story *self, const HonbuRecord *before, const HonbuRecord *after)
{
  if (before == NULL)
    return honbu_change_describe (NULL, after);

  g_autoptr (HonbuRecord) rest = honbu_record_copy (after);

  honbu_merge_copy_part (rest, before, "issued");
  honbu_merge_copy_part (rest, before, "validTime.begin");
  honbu_merge_copy_part (rest, before, "areas");
  if (honbu_bulletin_is_sketched (before) || honbu_bulletin_is_sketched (after))
    honbu_merge_copy_part (rest, before, HONBU_PART_GEOMETRY);
  if (self->lines->len > 0)
    honbu_merge_copy_part (rest, before, "headline");
  return honbu_change_describe (before, rest);
}

static char *
write_story (const Story *self, const HonbuRecord *before, const HonbuRecord *after)
{
  g_autofree char *own = describe_record (self, before, after);
  GString *text = g_string_new (own);

  g_ptr_array_sort (self->lines, compare_worst_first);
  for (guint i = 0; i < self->lines->len; i++)
    {
      const Line *line = g_ptr_array_index (self->lines, i);

      g_string_append_printf (text, "%s%s%s%s%s", text->len > 0 ? "\n" : "", line->words,
                              line->places->len > 0 ? ": " : "", line->places->str,
                              line->n_names > MAX_NAMED_PLACES ? " ほか" : "");
    }
  return g_string_free (text, FALSE);
}

char *
honbu_bulletin_tell_changes (HonbuStore *store,
                             const HonbuRecord *before,
                             const HonbuRecord *after,
                             HonbuTime since,
                             HonbuTime until,
                             GError **error)
{
  if (!honbu_class_is_bulletin (after->klass))
    return honbu_change_describe (before, after);

  g_autoptr (GPtrArray) bulletins = g_ptr_array_new_with_free_func (
      (GDestroyNotify) honbu_bulletin_free);
  g_autoptr (GPtrArray) courses = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) by_key = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (line_free);
  g_autoptr (GArray) times = honbu_kindred_get_times (store, after->id, NULL, since + 1, error);
  Story self = { store, after->id, bulletins, courses, by_key, lines };

  if (times == NULL || !follow (&self, STAGE_AFTER, until, error)
      || !follow (&self, STAGE_BEFORE, since, error))
    return NULL;
  for (guint i = 0; i < times->len && g_array_index (times, HonbuTime, i) <= until; i++)
    if (!follow (&self, STAGE_BETWEEN, g_array_index (times, HonbuTime, i), error))
      return NULL;
  for (guint i = 0; i < courses->len; i++)
    tell_course (&self, courses->pdata[i]);
  return write_story (&self, before, after);
}
