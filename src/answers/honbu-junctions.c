/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-junctions.h"

#include <math.h>

#include "answers/honbu-region.h"
#include "store/honbu-places.h"

/* An interchange is listed as a point, with no ramps. */
#define INTERCHANGE_REACH_M 300
#define RAMP_REACH_M 1500

/* The cosine of the sharpest turn by which a loose end goes on to another road. */
#define SHARPEST_TURN (-0.3)

typedef struct
{
  guint segment;
  double share;
  guint node;
} Cut;

typedef struct
{
  HonbuRoads *roads;
  GArray *cuts;
  GArray *links; /* of HonbuSegment, held back so that no search finds them */
} Joining;

double
honbu_survey_get_error (HonbuSurvey survey)
{
  static const double errors_m[HONBU_N_SURVEYS] = { 0, 25, 80, 300, 800 };

  return errors_m[survey];
}

/* How far short of the road that it meets a line may stop. */
static double
get_gap (const HonbuRoad *road)
{
  static const double gaps_m[HONBU_N_SURVEYS] = { 0.5, 2, 30, 600, 200 };
  gboolean lacks_ramps = road->survey >= HONBU_SURVEY_ROUTES && road->layer == HONBU_MAP_EXPRESSWAY;

  return fmax (gaps_m[road->survey], lacks_ramps ? INTERCHANGE_REACH_M : 0);
}

static gboolean
is_on_the_level (const HonbuRoad *road)
{
  return road->layer != HONBU_MAP_EXPRESSWAY && !road->tunnel;
}

static const HonbuRoad *
get_road (const Joining *self, guint segment)
{
  return honbu_roads_get_segment (self->roads, segment)->road;
}

static guint
cut (Joining *self, guint segment, double share)
{
  guint node = honbu_roads_add_node (self->roads,
                                     honbu_roads_get_position (self->roads, segment, share));

  g_array_append_vals (self->cuts, &(Cut){ segment, share, node }, 1);
  return node;
}

static void
cut_at_crossing (Joining *self, guint first, guint second)
{
  HonbuPosition a = honbu_roads_get_position (self->roads, first, 0);
  HonbuPosition b = honbu_roads_get_position (self->roads, first, 1);
  HonbuPosition c = honbu_roads_get_position (self->roads, second, 0);
  HonbuPosition d = honbu_roads_get_position (self->roads, second, 1);
  double turn = (b.lon - a.lon) * (d.lat - c.lat) - (b.lat - a.lat) * (d.lon - c.lon);

  if (turn == 0)
    return;

  double shares[] = {
    ((c.lon - a.lon) * (d.lat - c.lat) - (c.lat - a.lat) * (d.lon - c.lon)) / turn,
    ((c.lon - a.lon) * (b.lat - a.lat) - (c.lat - a.lat) * (b.lon - a.lon)) / turn
  };
  const double rounding = 1e-6;
  double inset[] = { fmin (shares[0], 1 - shares[0]), fmin (shares[1], 1 - shares[1]) };

  if (fmin (inset[0], inset[1]) < -rounding || fmax (inset[0], inset[1]) < rounding)
    return;

  guint node = cut (self, first, CLAMP (shares[0], 0, 1));

  g_array_append_vals (self->cuts, &(Cut){ second, CLAMP (shares[1], 0, 1), node }, 1);
}

static void
join_crossings (Joining *self, guint segment)
{
  double length_m = honbu_offset_measure (honbu_roads_get_run (self->roads, segment));
  g_autoptr (GArray) near = honbu_roads_find_near (
      self->roads, honbu_roads_get_position (self->roads, segment, 0.5), length_m / 2 + 1);

  /* The better surveys come first, so this meets each pair once. */
  for (guint i = 0; i < near->len; i++)
    {
      guint other = g_array_index (near, HonbuRoadSpot, i).segment;

      if (other < segment && is_on_the_level (get_road (self, other)))
        cut_at_crossing (self, segment, other);
    }
}

static gboolean
can_meet (const HonbuRoad *ending, const HonbuRoad *other, const HonbuRoadSpot *spot)
{
  gboolean at_its_end = spot->share == 0 || spot->share == 1;

  return (other->layer != HONBU_MAP_EXPRESSWAY || ending->layer == HONBU_MAP_EXPRESSWAY)
         && (!other->tunnel || ending->tunnel || at_its_end);
}

static void
join_loose_end (Joining *self, guint node)
{
  guint own = self->roads->arms[self->roads->first_arm[node]];
  const HonbuSegment *segment = honbu_roads_get_segment (self->roads, own);
  const HonbuRoad *road = segment->road;
  HonbuPosition end = g_array_index (self->roads->nodes, HonbuPosition, node);
  HonbuOffset ahead = honbu_offset_between (
      honbu_roads_get_position (self->roads, own, segment->ends[0] == node), end);

  /* Where a better survey takes over, this one's line was broken off at about this distance. */
  double seam_m = honbu_survey_get_error (road->survey) + 1;
  g_autoptr (GArray) near = honbu_roads_find_near (self->roads, end, fmax (get_gap (road), seam_m));

  for (guint i = 0; i < near->len; i++)
    {
      const HonbuRoadSpot *spot = &g_array_index (near, HonbuRoadSpot, i);
      const HonbuRoad *other = get_road (self, spot->segment);
      HonbuOffset way = honbu_offset_between (
          end, honbu_roads_get_position (self->roads, spot->segment, spot->share));
      gboolean goes_on = spot->distance_m <= get_gap (road)
                         && honbu_offset_along (way, ahead)
                                >= SHARPEST_TURN * spot->distance_m - 0.1;

      if (spot->segment == own || !can_meet (road, other, spot)
          || (!goes_on && other->survey >= road->survey))
        continue;

      HonbuSegment link = { { node, cut (self, spot->segment, spot->share) }, road };

      g_array_append_val (self->links, link);
      return;
    }
}

static void
join_interchange (Joining *self, HonbuPosition position)
{
  g_autoptr (GArray) near = honbu_roads_find_near (self->roads, position, RAMP_REACH_M);
  const HonbuRoadSpot *expressway = NULL;
  const HonbuRoadSpot *exit = NULL;

  for (guint i = near->len; i-- > 0;)
    {
      const HonbuRoadSpot *spot = &g_array_index (near, HonbuRoadSpot, i);
      const HonbuRoad *road = get_road (self, spot->segment);

      if (road->layer == HONBU_MAP_EXPRESSWAY && spot->distance_m <= INTERCHANGE_REACH_M)
        expressway = spot;
      else if (is_on_the_level (road))
        exit = spot;
    }
  if (expressway == NULL || exit == NULL
      || get_road (self, expressway->segment)->survey < HONBU_SURVEY_ROUTES)
    return;

  HonbuSegment ramp = { .road = get_road (self, expressway->segment) };

  ramp.ends[0] = cut (self, expressway->segment, expressway->share);
  ramp.ends[1] = cut (self, exit->segment, exit->share);
  g_array_append_val (self->links, ramp);
}

/* Each segment's from its far end, so that what is left of it keeps its number. */
static int
compare_cuts (gconstpointer a, gconstpointer b)
{
  const Cut *first = a;
  const Cut *second = b;

  if (first->segment != second->segment)
    return first->segment < second->segment ? -1 : 1;
  return (first->share < second->share) - (first->share > second->share);
}

static void
apply (Joining *self)
{
  g_array_sort (self->cuts, compare_cuts);
  for (guint i = 0; i < self->cuts->len; i++)
    {
      const Cut *each = &g_array_index (self->cuts, Cut, i);
      HonbuSegment whole = *honbu_roads_get_segment (self->roads, each->segment);

      g_array_index (self->roads->segments, HonbuSegment, each->segment).ends[1] = each->node;
      honbu_roads_add_segment (self->roads, each->node, whole.ends[1], whole.road);
    }

  for (guint i = 0; i < self->links->len; i++)
    {
      const HonbuSegment *link = &g_array_index (self->links, HonbuSegment, i);

      honbu_roads_add_segment (self->roads, link->ends[0], link->ends[1], link->road);
    }
  if (self->cuts->len > 0)
    honbu_roads_weld (self->roads);
}

void
honbu_junctions_make (HonbuRoads *roads, const GPtrArray *interchanges)
{
  g_autoptr (GArray) cuts = g_array_new (FALSE, FALSE, sizeof (Cut));
  g_autoptr (GArray) links = g_array_new (FALSE, FALSE, sizeof (HonbuSegment));
  Joining self = { roads, cuts, links };

  honbu_roads_weld (roads);

  /* Cutting adds nodes. */
  for (guint node = roads->nodes->len; node-- > 0;)
    if (honbu_roads_count_arms (roads, node) == 1)
      join_loose_end (&self, node);

  for (guint i = 0; i < roads->segments->len; i++)
    if (get_road (&self, i)->survey >= HONBU_SURVEY_ROUTES && is_on_the_level (get_road (&self, i)))
      join_crossings (&self, i);

  /* A 交差点 is a junction of the gazetteer too, and a JCT has no way out. */
  for (guint i = 0; i < interchanges->len; i++)
    {
      const HonbuPlaceEntry *entry = g_ptr_array_index (interchanges, i);

      if (g_regex_match_simple ("ic|[出入]口$|ランプ$", entry->spelling, G_REGEX_CASELESS, 0))
        join_interchange (&self, entry->position);
    }
  apply (&self);
}
