/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "answers/honbu-traffic.h"

/* A way between two places that avoids the closures, or else the closures that bar it. */

#define MIN_LEG_M 30

static GArray *
find_way (HonbuTraffic *traffic,
          const HonbuRoadSpot *from,
          const HonbuRoadSpot *to,
          gboolean heedful)
{
  honbu_traffic_search (traffic, from, 1, to, heedful);
  return honbu_road_search_get_way (traffic->search, to);
}

static double
measure (const HonbuRoads *roads, const GArray *way, guint from, guint to)
{
  double length_m = 0;

  for (guint i = from; i < to; i++)
    length_m += honbu_roads_measure (roads, &g_array_index (way, HonbuStretch, i));
  return length_m;
}

static const char *
get_road_name (const HonbuRoads *roads, const GArray *way, guint index)
{
  const HonbuRoad *road =
      honbu_roads_get_segment (roads, g_array_index (way, HonbuStretch, index).segment)->road;

  return road->name != NULL ? road->name : _("Unnamed road");
}

/* Where the road that is taken at @first is left. */
static guint
find_turning (const HonbuRoads *roads, const GArray *way, guint first)
{
  guint end = first;

  while (end < way->len
         && g_str_equal (get_road_name (roads, way, end), get_road_name (roads, way, first)))
    end++;
  return end;
}

/* A row for each road that is followed. A few metres of another, as at a crossroads, are part of
 * it. */
static void
add_legs (const HonbuRoads *roads, const GArray *way, HonbuAnswerList *list)
{
  for (guint first = 0, end = 0; first < way->len; first = end)
    {
      const char *name = get_road_name (roads, way, first);

      while (end < way->len)
        {
          guint next = find_turning (roads, way, end);

          if (!g_str_equal (get_road_name (roads, way, end), name)
              && measure (roads, way, end, next) >= MIN_LEG_M)
            break;
          end = next;
        }

      HonbuAnswerRow *row = honbu_answer_list_add (
          list, name,
          honbu_roads_trace (roads, &g_array_index (way, HonbuStretch, first), end - first));

      honbu_answer_row_set_distance (row, measure (roads, way, first, end));
      row->rank = first;
    }
}

static void
add_closures (const HonbuTraffic *traffic, const GPtrArray *closures, HonbuAnswerList *list)
{
  for (guint i = 0; i < closures->len; i++)
    honbu_traffic_add_row (traffic, list, g_ptr_array_index (closures, i));
}

gboolean
honbu_ask_route (const HonbuInquiry *inquiry, GError **error)
{
  g_autoptr (HonbuTraffic) traffic = honbu_traffic_new (inquiry, error);
  HonbuAnswer *answer = inquiry->answer;
  HonbuRoadSpot from;
  HonbuRoadSpot to;

  if (traffic == NULL || !honbu_traffic_enter (traffic, &inquiry->question->from, &from, error)
      || !honbu_traffic_enter (traffic, &inquiry->question->to, &to, error))
    return FALSE;

  HonbuAnswerList *blocking = honbu_answer_add_list (
      answer, "blocking", _("To reopen these would give a way"), HONBU_TONE_FOUND);
  HonbuAnswerList *on_route = honbu_answer_add_list (
      answer, "on_route", _("Restrictions on the route"), HONBU_TONE_DOUBTFUL);
  HonbuAnswerList *legs = honbu_answer_add_list (answer, "route", C_ ("answer", "Route"),
                                                 HONBU_TONE_ROUTE);
  HonbuAnswerList *avoided = honbu_answer_add_list (
      answer, "avoided", _("Closures on the usual way"), HONBU_TONE_HIDDEN);
  g_autoptr (GArray) usual = find_way (traffic, &from, &to, FALSE);
  g_autoptr (GArray) way = find_way (traffic, &from, &to, TRUE);
  HonbuPassage passage = honbu_traffic_judge (traffic, &to);
  g_autoptr (GPtrArray) met = honbu_traffic_list_met (
      traffic, way,
      passage == HONBU_PASSAGE_CLOSED ? HONBU_PASSAGE_DOUBTFUL : HONBU_PASSAGE_LIMITED);
  g_autoptr (GPtrArray) usually_met = honbu_traffic_list_met (traffic, usual,
                                                              HONBU_PASSAGE_DOUBTFUL);
  g_autofree char *length = honbu_describe_distance (measure (traffic->roads, way, 0, way->len));
  g_autofree char *usual_length = honbu_describe_distance (
      measure (traffic->roads, usual, 0, usual->len));

  if (honbu_traffic_get_part (traffic, &from) != honbu_traffic_get_part (traffic, &to))
    honbu_answer_summarise (
        answer, _("The packs’ roads do not join these places, even with nothing closed"));
  else if (passage == HONBU_PASSAGE_CLOSED)
    honbu_answer_summarise (answer, _("No route is open"));
  else if (passage == HONBU_PASSAGE_DOUBTFUL)
    honbu_answer_summarise (answer, _("%s, through a restriction that may be a closure"), length);
  else if (usually_met->len > 0)
    honbu_answer_summarise (answer, _("%s by a detour; the usual way is %s"), length,
                                       usual_length);
  else
    honbu_answer_summarise (answer, _("%s, with no known closure on the way"), length);

  add_closures (traffic, met, passage == HONBU_PASSAGE_CLOSED ? blocking : on_route);
  for (guint i = 0; passage != HONBU_PASSAGE_CLOSED && i < met->len; i++)
    g_ptr_array_remove (usually_met, met->pdata[i]);
  add_closures (traffic, usually_met, avoided);
  if (passage != HONBU_PASSAGE_CLOSED)
    add_legs (traffic->roads, way, legs);
  honbu_traffic_disclose (traffic);
  if (legs->rows->len > 0)
    honbu_answer_add_note (answer,
                           _("One-way streets, widths and unreported damage are not known."));
  return TRUE;
}
