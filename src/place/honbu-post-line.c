/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-post-line.h"

#include <math.h>

#include "place/honbu-track.h"

#define NONE G_MAXUINT
#define SAME_KM 0.0005
#define SAME_POST_M 60

/* Roads are rebuilt and their posts stay, so two may stand further apart than they say. */
#define STRETCH 1.15
#define STRETCH_M 120

/* And no road winds so much that they stand closer than this share of it. */
#define MIN_STRAIGHTNESS 0.1

/* How many posts on either side a neighbour is looked for among. */
#define REACH 200

/* A second run that has a distance only by a gap this much wider is no run, but two that end. */
#define USUAL_GAP_KM 2.0
#define WIDER_GAP 3

#define POST_PRECISION_M 10
#define ROAD_PRECISION_M 40

/* Between posts that are further apart, several roads may have the right length. */
#define MAX_TRACK_KM 5.0

/* After so many gaps in a row where the base map has no roads, it is not asked again. */
#define MAX_ROADLESS 3

typedef struct
{
  const HonbuPlaceEntry *entry;
  guint previous;
  guint next;
} Post;

struct HonbuPostLine
{
  Post *posts;
  guint count;
  HonbuStore *roads;
  guint n_roadless;
};

static double
get_gap_km (const HonbuPostLine *self, guint a, guint b)
{
  return fabs (self->posts[a].entry->km - self->posts[b].entry->km);
}

static double
get_distance_m (const HonbuPostLine *self, guint a, guint b)
{
  return honbu_position_get_distance (self->posts[a].entry->position,
                                      self->posts[b].entry->position);
}

/* @step is 1, or -1 to look back. */
static guint
find_neighbour (const HonbuPostLine *self, guint post, int step)
{
  guint best = NONE;
  double least_misfit = G_MAXDOUBLE;

  for (int i = (int) post + step; i >= 0 && i < (int) self->count && abs (i - (int) post) <= REACH;
       i += step)
    {
      double gap_km = get_gap_km (self, post, (guint) i);

      if (gap_km > HONBU_POST_MAX_GAP_KM
          || (best != NONE && gap_km > get_gap_km (self, post, best) + SAME_KM))
        break;

      double distance_m = get_distance_m (self, post, (guint) i);
      double misfit = fabs (gap_km * 1000 - distance_m);

      if (gap_km > SAME_KM && distance_m <= gap_km * 1000 * STRETCH + STRETCH_M
          && distance_m >= gap_km * 1000 * MIN_STRAIGHTNESS && misfit < least_misfit)
        {
          best = (guint) i;
          least_misfit = misfit;
        }
    }
  return best;
}

/* Two packs, or two carriageways, may have the same post. */
static gboolean
repeats_post (const HonbuPostLine *self, const HonbuPlaceEntry *entry)
{
  for (guint i = self->count;
       i-- > 0 && self->count - i < REACH && entry->km - self->posts[i].entry->km < SAME_KM;)
    if (honbu_position_get_distance (entry->position, self->posts[i].entry->position) < SAME_POST_M)
      return TRUE;
  return FALSE;
}

HonbuPostLine *
honbu_post_line_new (const GPtrArray *entries, const char *spelling, HonbuStore *roads_or_null)
{
  HonbuPostLine *self = g_new0 (HonbuPostLine, 1);

  self->roads = roads_or_null;
  self->posts = g_new0 (Post, entries->len + 1);
  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];

      if (g_str_equal (entry->spelling, spelling) && !repeats_post (self, entry))
        self->posts[self->count++].entry = entry;
    }
  for (guint i = 0; i < self->count; i++)
    {
      self->posts[i].previous = find_neighbour (self, i, -1);
      self->posts[i].next = find_neighbour (self, i, 1);
    }
  return self;
}

void
honbu_post_line_free (HonbuPostLine *self)
{
  g_free (self->posts);
  g_free (self);
}

/* The road is longer than the straight line between two posts, and may bow out by what is left. */
static double
get_bow_m (const HonbuPostLine *self, guint a, guint b)
{
  double gap_m = get_gap_km (self, a, b) * 1000;
  double distance_m = get_distance_m (self, a, b);

  return MAX (sqrt (MAX (gap_m * gap_m - distance_m * distance_m, 0)) / 2, gap_m / 20);
}

static double
get_share (const HonbuPostLine *self, guint before, guint after, double km)
{
  double first_km = self->posts[before].entry->km;

  return before != after ? CLAMP ((km - first_km) / get_gap_km (self, before, after), 0, 1) : 0;
}

/* On the straight line between the two. */
static HonbuSpot
interpolate (const HonbuPostLine *self, guint before, guint after, double km)
{
  const HonbuPlaceEntry *a = self->posts[before].entry;
  const HonbuPlaceEntry *b = self->posts[after].entry;
  double share = get_share (self, before, after, km);
  double bow_m = get_bow_m (self, before, after) * 2 * MIN (share, 1 - share);

  return (HonbuSpot){
    .km = km,
    .position = { a->position.lon + share * (b->position.lon - a->position.lon),
                  a->position.lat + share * (b->position.lat - a->position.lat) },
    .precision_m = round (MAX (bow_m, POST_PRECISION_M)),
    .gap_km = b->km - a->km,
    .before = before,
    .after = after,
  };
}

static void
init_track (HonbuPostLine *self, guint before, guint after, HonbuTrack *track)
{
  double gap_km = get_gap_km (self, before, after);

  honbu_track_init_straight (track, self->posts[before].entry->position,
                             self->posts[after].entry->position);
  if (self->roads != NULL && self->n_roadless < MAX_ROADLESS && gap_km <= MAX_TRACK_KM
      && get_bow_m (self, before, after) > 2 * POST_PRECISION_M)
    self->n_roadless = honbu_track_lay_on_road (track, self->roads, gap_km * 1000)
                           ? 0
                           : self->n_roadless + 1;
}

/* The spot at @km between the same posts as @straight, on @track. */
static HonbuSpot
move_to_track (const HonbuPostLine *self,
               const HonbuSpot *straight,
               const HonbuTrack *track,
               double km)
{
  HonbuSpot spot = interpolate (self, straight->before, straight->after, km);

  if (track->on_road)
    {
      spot.position = honbu_track_get_position (track,
                                                get_share (self, spot.before, spot.after, km));
      spot.precision_m = MIN (spot.precision_m, ROAD_PRECISION_M);
    }
  return spot;
}

static void
add_between (const HonbuPostLine *self, guint before, guint after, double km, GArray *spots)
{
  if (before == NONE || after == NONE || self->posts[before].entry->km > km - SAME_KM
      || self->posts[after].entry->km < km + SAME_KM)
    return;

  HonbuSpot spot = interpolate (self, before, after, km);

  g_array_append_val (spots, spot);
}

static int
compare_gaps (gconstpointer a, gconstpointer b)
{
  double lead = ((const HonbuSpot *) a)->gap_km - ((const HonbuSpot *) b)->gap_km;

  return (lead > SAME_KM) - (lead < -SAME_KM);
}

static gboolean
is_redundant (const GArray *spots, guint index)
{
  const HonbuSpot *spot = &g_array_index (spots, HonbuSpot, index);

  if (spot->gap_km > MAX (USUAL_GAP_KM, WIDER_GAP * g_array_index (spots, HonbuSpot, 0).gap_km))
    return TRUE;
  for (guint i = 0; i < index; i++)
    if (honbu_position_get_distance (spot->position, g_array_index (spots, HonbuSpot, i).position)
        < spot->precision_m + 2 * STRETCH_M)
      return TRUE;
  return FALSE;
}

GArray *
honbu_post_line_find (HonbuPostLine *self, double km)
{
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (HonbuSpot));

  for (guint i = 0; i < self->count; i++)
    {
      if (fabs (self->posts[i].entry->km - km) < SAME_KM)
        {
          HonbuSpot spot = interpolate (self, i, i, km);

          g_array_append_val (spots, spot);
        }
      add_between (self, i, self->posts[i].next, km, spots);
      add_between (self, self->posts[i].previous, i, km, spots);
    }

  g_array_sort (spots, compare_gaps);
  g_array_set_size (spots, MIN (spots->len, REACH));
  for (guint i = spots->len; i-- > 1;)
    if (is_redundant (spots, i))
      g_array_remove_index (spots, i);

  for (guint i = 0; i < spots->len; i++)
    {
      HonbuSpot *spot = &g_array_index (spots, HonbuSpot, i);
      g_auto (HonbuTrack) track = { 0 };

      init_track (self, spot->before, spot->after, &track);
      *spot = move_to_track (self, spot, &track, km);
    }
  return spots;
}

gboolean
honbu_post_line_find_post (const HonbuPostLine *self, double km, double reach_km, HonbuSpot *spot)
{
  guint best = NONE;

  for (guint i = 0; i < self->count; i++)
    if (fabs (self->posts[i].entry->km - km) <= reach_km)
      {
        reach_km = fabs (self->posts[i].entry->km - km);
        best = i;
      }
  if (best != NONE)
    *spot = interpolate (self, best, best, self->posts[best].entry->km);
  return best != NONE;
}

/* Tries each tenth of a kilometre between the posts of @spot. */
static void
project_on_track (HonbuPostLine *self, HonbuPosition position, HonbuSpot *spot)
{
  g_auto (HonbuTrack) track = { 0 };
  double first_km = self->posts[spot->before].entry->km;
  double last_km = self->posts[spot->after].entry->km;
  double least_m = G_MAXDOUBLE;

  init_track (self, spot->before, spot->after, &track);
  for (long tenths = lround (first_km * 10); track.on_road && tenths <= lround (last_km * 10);
       tenths++)
    {
      HonbuSpot tried = move_to_track (self, spot, &track,
                                       CLAMP ((double) tenths / 10, first_km, last_km));
      double distance_m = honbu_position_get_distance (position, tried.position);

      if (distance_m < least_m)
        {
          least_m = distance_m;
          *spot = tried;
        }
    }
}

gboolean
honbu_post_line_project (HonbuPostLine *self, HonbuPosition position, HonbuSpot *spot)
{
  double least_m = G_MAXDOUBLE;

  for (guint i = 0; i < self->count; i++)
    {
      guint next = self->posts[i].next;
      gboolean joined = next != NONE
                        && (self->posts[next].previous == i
                            || get_gap_km (self, i, next) <= USUAL_GAP_KM);
      const HonbuPlaceEntry *a = self->posts[i].entry;
      const HonbuPlaceEntry *b = self->posts[joined ? next : i].entry;
      double km = a->km
                  + honbu_segment_project (a->position, b->position, position) * (b->km - a->km);
      double distance_m = honbu_position_get_distance (
          position, interpolate (self, i, joined ? next : i, km).position);

      if (distance_m < least_m)
        {
          least_m = distance_m;
          *spot = interpolate (self, i, joined ? next : i,
                               CLAMP (round (km * 10) / 10, a->km, b->km));
        }
    }
  if (self->count > 0)
    project_on_track (self, position, spot);
  return self->count > 0;
}

HonbuGeometry *
honbu_post_line_follow (HonbuPostLine *self, HonbuSpot *start, double end_km, gboolean backwards)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
  g_auto (HonbuGeometryBuilder) builder = { 0 };
  guint before = start->before;
  guint after = start->before != start->after ? start->after : self->posts[before].next;
  double precision_m = start->precision_m;

  g_array_append_val (positions, start->position);
  do
    {
      g_auto (HonbuTrack) track = { 0 };

      if (after == NONE)
        return NULL;

      init_track (self, before, after, &track);
      honbu_track_append_part (&track, get_share (self, before, after, start->km),
                               get_share (self, before, after, end_km), positions);
      precision_m = MAX (precision_m,
                         track.on_road ? ROAD_PRECISION_M : get_bow_m (self, before, after));
      before = after;
      after = self->posts[after].next;
    }
  while (self->posts[before].entry->km < end_km - SAME_KM);

  start->precision_m = round (precision_m);
  honbu_geometry_builder_init (&builder);
  honbu_geometry_builder_begin_path (&builder, FALSE);
  for (guint i = 0; i < positions->len; i++)
    honbu_geometry_builder_add (
        &builder, g_array_index (positions, HonbuPosition, backwards ? positions->len - 1 - i : i));
  return honbu_geometry_builder_end (&builder, HONBU_SHAPE_LINE, NULL);
}

static gboolean
is_joined (const HonbuPostLine *self, guint before, guint after)
{
  return before != NONE && after != NONE && self->posts[before].next == after
         && self->posts[after].previous == before;
}

void
honbu_post_line_trace (const HonbuPostLine *self, HonbuGeometryBuilder *builder)
{
  for (guint first = 0; first < self->count; first++)
    {
      if (is_joined (self, self->posts[first].previous, first)
          || !is_joined (self, first, self->posts[first].next))
        continue;

      honbu_geometry_builder_begin_path (builder, FALSE);
      honbu_geometry_builder_add (builder, self->posts[first].entry->position);
      for (guint i = first; is_joined (self, i, self->posts[i].next); i = self->posts[i].next)
        honbu_geometry_builder_add (builder, self->posts[self->posts[i].next].entry->position);
    }
}

gint64
honbu_post_line_get_row (const HonbuPostLine *self, const HonbuSpot *spot)
{
  return self->posts[spot->before].entry->id;
}
