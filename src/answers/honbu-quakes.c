/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-quakes.h"

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define RECENT (30 * HONBU_TIME_DAY)

static gboolean
collect_cb (const HonbuRecord *quake, gpointer quakes)
{
  g_ptr_array_add (quakes, honbu_record_copy (quake));
  return TRUE;
}

/* An intensity is a digit, which a sign moves down or up. */
static double
weigh (const HonbuRecord *quake)
{
  const char *rank = honbu_record_get (quake, "rank");
  const char *scale = honbu_record_get (quake, "scale");
  double intensity = 0;
  double magnitude = 0;

  if (rank != NULL && g_ascii_isdigit (rank[0]))
    intensity = 2 * g_ascii_digit_value (rank[0]) + (rank[1] == '+');
  if (scale == NULL || !honbu_text_to_number (scale + (*scale == 'M'), &magnitude))
    magnitude = 0;
  return 100 * intensity + magnitude;
}

static int
compare_quakes (gconstpointer a, gconstpointer b, gpointer recent_since)
{
  const HonbuRecord *first = *(const HonbuRecord *const *) a;
  const HonbuRecord *second = *(const HonbuRecord *const *) b;
  HonbuTime times[] = { honbu_record_get_time (first), honbu_record_get_time (second) };
  int order = (times[1] >= *(HonbuTime *) recent_since) - (times[0] >= *(HonbuTime *) recent_since);

  if (order == 0)
    order = (weigh (second) > weigh (first)) - (weigh (second) < weigh (first));
  return order != 0 ? order : (times[1] > times[0]) - (times[1] < times[0]);
}

GPtrArray *
honbu_quakes_list (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  g_autoptr (GPtrArray) quakes = honbu_record_array_new ();
  HonbuFilter wanted = { .training = filter->training,
                         .with_unassigned = filter->with_unassigned,
                         .klass = honbu_dictionary_resolve ("mlit:Earthquake"),
                         .disaster = filter->disaster,
                         .at = filter->at };
  HonbuTime since = 0;

  if (!honbu_store_each_record (store, &wanted, collect_cb, quakes, error))
    return NULL;

  for (guint i = 0; filter->disaster == NULL && i < quakes->len; i++)
    since = MAX (since, honbu_record_get_time (g_ptr_array_index (quakes, i)) - RECENT);
  g_ptr_array_sort_with_data (quakes, compare_quakes, &since);
  return g_steal_pointer (&quakes);
}

HonbuRecord *
honbu_quakes_choose (HonbuStore *store,
                     const HonbuFilter *filter,
                     const char *id_or_null,
                     GError **error)
{
  g_autoptr (GPtrArray) quakes = honbu_quakes_list (store, filter, error);

  if (quakes == NULL)
    return NULL;

  for (guint i = 0; i < quakes->len; i++)
    if (id_or_null == NULL
        || g_ascii_strcasecmp (((const HonbuRecord *) quakes->pdata[i])->id, id_or_null) == 0)
      return g_ptr_array_steal_index (quakes, i);

  if (id_or_null != NULL)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                            _("%s is no earthquake of this disaster and time"), id_or_null);
  return honbu_fail_null (
      error, HONBU_ERROR_NOT_FOUND,
      _("No earthquake is recorded. Import the JMA’s telegrams, or enter one"));
}

char *
honbu_quake_describe (const HonbuRecord *quake)
{
  const char *centre = honbu_record_get (quake, "center");
  const char *scale = honbu_record_get (quake, "scale");
  g_autofree char *time = honbu_time_to_clock (honbu_record_get_time (quake));
  g_autofree char *name = centre != NULL ? honbu_text_shorten (centre, 30)
                                         : honbu_describe_title (quake);

  if (scale == NULL || !g_ascii_isdigit (*scale))
    return g_strjoin (" ", time, name, NULL);
  return g_strdup_printf ("%s %s M%s", time, name, scale);
}
