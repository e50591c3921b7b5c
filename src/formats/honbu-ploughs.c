/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-ploughs.h"

#include <glib/gi18n.h>

#include "formats/honbu-heading.h"
#include "formats/honbu-plough-track.h"
#include "model/honbu-text.h"
#include "place/honbu-degrees.h"
#include "place/honbu-pattern.h"

typedef enum
{
  COLUMN_LATITUDE,
  COLUMN_LONGITUDE,
  COLUMN_TIME,
  COLUMN_VEHICLE,
  N_COLUMNS,
} Column;

struct HonbuPloughs
{
  const HonbuSource *source;
  guint columns[N_COLUMNS]; /* of the table being read */
  GTree *vehicles;          /* id → array of HonbuFix */
};

static int
compare_ids (gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp (a, b);
}

static gboolean
read_fix (const HonbuPloughs *self, const char *const *cells, HonbuFix *fix)
{
  for (Column column = 0; column < N_COLUMNS; column++)
    if (cells[self->columns[column]] == NULL)
      return FALSE;

  fix->time = honbu_time_parse (cells[self->columns[COLUMN_TIME]], HONBU_TIME_NONE);
  return fix->time > 0 && strchr (cells[self->columns[COLUMN_TIME]], ':') != NULL
         && honbu_text_to_number (cells[self->columns[COLUMN_LATITUDE]], &fix->position.lat)
         && honbu_text_to_number (cells[self->columns[COLUMN_LONGITUDE]], &fix->position.lon)
         && honbu_position_is_near_japan (fix->position);
}

static gboolean
is_of_snow (const HonbuPlan *plan)
{
  static HonbuPattern snow = { "除雪|plo(w|ugh)" };

  return honbu_profile_matches_any (&snow, (const char *const *) plan->context);
}

static gboolean
find_named_columns (HonbuPloughs *self, const HonbuPlan *plan)
{
  static HonbuPattern time = {
    "^((現在|測位|取得|記録)?(日時|時刻)|date|time|datetime|timestamp)$"
  };
  static HonbuPattern plough = { "^(除雪車|(snow)?plo(w|ugh))(id|識別子|番号|名)?$" };
  static HonbuPattern vehicle = { "^(車両|車輌|号車|car|vehicle)(id|番号|名)?$" };
  gboolean of_snow = is_of_snow (plan);
  guint found = 0;

  for (guint i = 0; i < plan->n_columns; i++)
    {
      HonbuColumnKind kind = honbu_profile_get_column_kind (plan->columns[i]);
      const gboolean fits[N_COLUMNS] = {
        kind == HONBU_HOLDS_LATITUDE, kind == HONBU_HOLDS_LONGITUDE,
        honbu_profile_matches (&time, plan->columns[i]),
        honbu_profile_matches (&plough, plan->columns[i])
            || (of_snow && honbu_profile_matches (&vehicle, plan->columns[i]))
      };

      for (Column column = 0; column < N_COLUMNS; column++)
        if (fits[column])
          {
            self->columns[column] = i;
            found |= 1U << column;
          }
    }
  return found == (1U << N_COLUMNS) - 1;
}

/* With no heading and no telling name, most rows must end in what can only be an id. */
static gboolean
has_bare_rows (HonbuPloughs *self, const HonbuPlan *plan)
{
  static HonbuPattern id = { "^(?=.*\\d)([A-Za-z0-9_-]+|.{1,12}号[車機]?)$" };
  guint n_fitting = 0;

  if (plan->n_columns < N_COLUMNS || *plan->columns[0] != '#')
    return FALSE;

  for (Column column = 0; column < N_COLUMNS; column++)
    self->columns[column] = column;

  for (guint i = 0; i < plan->sample->len; i++)
    {
      const char *const *cells =
          (const char *const *) ((GPtrArray *) plan->sample->pdata[i])->pdata;
      HonbuFix fix = { 0 };

      if (honbu_heading_count_filled (plan->sample->pdata[i]) == N_COLUMNS
          && read_fix (self, cells, &fix)
          && (is_of_snow (plan) || honbu_pattern_is_in (&id, cells[COLUMN_VEHICLE])))
        n_fitting++;
    }
  return n_fitting * 2 > plan->sample->len;
}

HonbuPloughs *
honbu_ploughs_new (const HonbuSource *source)
{
  HonbuPloughs self = { source, .vehicles = g_tree_new_full (compare_ids, NULL, g_free,
                                                             (GDestroyNotify) g_array_unref) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_ploughs_free (HonbuPloughs *self)
{
  g_tree_unref (self->vehicles);
  g_free (self);
}

gboolean
honbu_ploughs_begin (HonbuPloughs *self, const HonbuPlan *plan)
{
  if (plan->own_export || !(has_bare_rows (self, plan) || find_named_columns (self, plan)))
    return FALSE;

  self->source->report->document = _("Snowploughs’ positions");
  return TRUE;
}

void
honbu_ploughs_add (HonbuPloughs *self, const char *const *cells, guint line)
{
  HonbuFix fix = { .file_name = honbu_text_intern (self->source->file_name) };
  gboolean whole = read_fix (self, cells, &fix);

  if (!whole || fix.time > honbu_time_now () + HONBU_TIME_HOUR)
    {
      honbu_import_report_reject (
          self->source->report, self->source->file_name, line,
          whole ? _("Its time is still to come")
                : _("It needs a latitude and a longitude in Japan, a time and a vehicle"));
      return;
    }

  const char *vehicle = cells[self->columns[COLUMN_VEHICLE]];
  GArray *fixes = g_tree_lookup (self->vehicles, vehicle);

  if (fixes == NULL)
    {
      fixes = g_array_new (FALSE, FALSE, sizeof (HonbuFix));
      g_tree_insert (self->vehicles, g_strdup (vehicle), fixes);
    }
  g_array_append_val (fixes, fix);
}

gboolean
honbu_ploughs_finish (HonbuPloughs *self, GError **error)
{
  const HonbuSource *source = self->source;

  if (g_tree_nnodes (self->vehicles) > 0
      && !honbu_plough_tracks_expire (source->store, source->options->training, error))
    return FALSE;

  for (GTreeNode *node = g_tree_node_first (self->vehicles); node != NULL;
       node = g_tree_node_next (node))
    if (!honbu_plough_track_extend (source, g_tree_node_key (node), g_tree_node_value (node),
                                    error))
      return FALSE;
  return TRUE;
}
