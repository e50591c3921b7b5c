/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-timeline.h"

#include "store/honbu-moments.h"

#define REACH 5000
#define LONGEST_GAP HONBU_TIME_HOUR

struct HonbuTimeline
{
  GArray *times;     /* of HonbuTime: the minute before the first report, each busy one, and now */
  GArray *distances; /* of HonbuTime: how far along each is */
};

static HonbuTime
get (const GArray *values, guint index)
{
  return g_array_index (values, HonbuTime, index);
}

/* The index of the last of @values that is no greater than @value, or 0. */
static guint
find (const GArray *values, HonbuTime value)
{
  guint low = 0;
  guint high = values->len;

  while (high - low > 1)
    if (get (values, (low + high) / 2) <= value)
      low = (low + high) / 2;
    else
      high = (low + high) / 2;
  return low;
}

/* What is to @to as @value is to @from. */
static HonbuTime
convert (const GArray *from, const GArray *to, HonbuTime value)
{
  guint i = find (from, value);

  if (i + 1 == from->len || value <= get (from, i))
    return get (to, i);
  return get (to, i)
         + (HonbuTime) ((double) (value - get (from, i))
                        / (double) (get (from, i + 1) - get (from, i))
                        * (double) (get (to, i + 1) - get (to, i)));
}

static HonbuTime
get_length (const HonbuTimeline *self)
{
  return get (self->distances, self->distances->len - 1);
}

HonbuTimeline *
honbu_timeline_new (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  HonbuTime now = honbu_time_now ();
  GArray *times = honbu_store_get_busy_minutes (store, filter->training, filter->disaster,
                                                filter->at != NULL ? *filter->at : now, REACH,
                                                error);

  if (times == NULL)
    return NULL;

  HonbuTimeline self = { times, g_array_new (FALSE, FALSE, sizeof (HonbuTime)) };
  HonbuTime distance = 0;

  if (times->len > 0)
    g_array_prepend_vals (times, &(HonbuTime){ get (times, 0) - HONBU_TIME_MINUTE }, 1);
  while (times->len > 0 && get (times, times->len - 1) >= now)
    g_array_set_size (times, times->len - 1);
  g_array_append_val (times, now);

  for (guint i = 0; i < times->len; i++)
    {
      distance += i > 0 ? MIN (get (times, i) - get (times, i - 1), LONGEST_GAP) : 0;
      g_array_append_val (self.distances, distance);
    }
  return g_memdup2 (&self, sizeof self);
}

void
honbu_timeline_free (HonbuTimeline *self)
{
  g_array_unref (self->times);
  g_array_unref (self->distances);
  g_free (self);
}

gboolean
honbu_timeline_is_empty (const HonbuTimeline *self)
{
  return get_length (self) == 0;
}

gboolean
honbu_timeline_covers (const HonbuTimeline *self, HonbuTime time)
{
  return self->times->len <= REACH
         || (time > get (self->times, 0) && time <= get (self->times, self->times->len - 2));
}

double
honbu_timeline_get_share (const HonbuTimeline *self, HonbuTime time)
{
  return honbu_timeline_is_empty (self)
             ? 1
             : (double) convert (self->times, self->distances, time) / (double) get_length (self);
}

HonbuTime
honbu_timeline_get_time (const HonbuTimeline *self, double share)
{
  if (share >= 1 || honbu_timeline_is_empty (self))
    return HONBU_TIME_LAST;

  HonbuTime time = convert (self->distances, self->times,
                            (HonbuTime) (MAX (share, 0) * (double) get_length (self)));

  return honbu_time_floor (time + HONBU_TIME_SECOND, HONBU_TIME_MINUTE);
}

HonbuTime
honbu_timeline_step (const HonbuTimeline *self, HonbuTime time, gboolean forward)
{
  guint last = self->times->len - 1;
  guint index = find (self->times, time);

  if (forward)
    index += time >= get (self->times, 0) ? 1 : 0;
  else if (index > 0 && (index == last || get (self->times, index) == time))
    index--;
  return index < last ? get (self->times, index) : HONBU_TIME_LAST;
}
