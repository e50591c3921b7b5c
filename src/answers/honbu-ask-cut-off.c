/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "answers/honbu-municipalities.h"
#include "answers/honbu-region.h"
#include "answers/honbu-settlements.h"
#include "answers/honbu-traffic.h"
#include "model/honbu-describe.h"

/* The settlements that could be reached by road, and now cannot. */

/* A settlement is only a point, so an open road this much further than its own may serve it. */
#define SLACK_M 100

#define SURROUNDINGS_DEGREES 0.05
#define SEA_STEP_M 50
#define STRETCHES_TO_A_SHAPE 200

typedef struct
{
  HonbuTraffic *traffic;
  HonbuMunicipalities *municipalities;
  guint main_part;
  HonbuAnswerList *cut_off;
  HonbuAnswerList *perhaps;
  HonbuAnswerList *shelters;
  HonbuAnswerList *apart;
  HonbuAnswerList *roadless;
  GHashTable *blame; /* HonbuClosure → the number of settlements that it cuts off */
} Isolation;

/* Whether @spot could be reached with nothing closed. */
static gboolean
is_joined (const Isolation *self, const HonbuRoadSpot *spot)
{
  return !isinf (honbu_road_search_get_cost (self->traffic->search, spot));
}

/* Whether the way from land to a road on land is over water, as from an island that has no road. */
static gboolean
crosses_sea (const Isolation *self, HonbuPosition position, const HonbuRoadSpot *spot)
{
  HonbuPosition road = honbu_roads_get_position (self->traffic->roads, spot->segment, spot->share);
  guint n_steps = 1 + (guint) (spot->distance_m / SEA_STEP_M);
  guint n_shores = 0;
  gboolean on_land = TRUE;

  for (guint i = 0; i <= n_steps; i++)
    {
      gboolean was_on_land = on_land;

      on_land = honbu_municipalities_find_at (
                    self->municipalities,
                    honbu_position_between (position, road, (double) i / n_steps))
                != NULL;
      if (i == 0 && !on_land)
        return FALSE;
      n_shores += on_land != was_on_land;
    }
  return n_shores >= 2;
}

/* How far away the nearest open road is, if it is hardly further than @own. Otherwise NAN. */
static double
find_open_road (const Isolation *self, HonbuPosition position, const HonbuRoadSpot *own)
{
  const HonbuRoads *roads = self->traffic->roads;
  double reach_m = own->distance_m + SLACK_M;
  g_autoptr (GArray) spots = honbu_traffic_list_accesses (self->traffic, position, reach_m);

  for (guint i = 0; i < spots->len; i++)
    {
      HonbuRoadSpot spot = g_array_index (spots, HonbuRoadSpot, i);

      if (honbu_traffic_judge (self->traffic, &spot) == HONBU_PASSAGE_FREE)
        return spot.distance_m;

      /* A closure may be partway along a long segment. */
      double span = sqrt (reach_m * reach_m - spot.distance_m * spot.distance_m)
                    / honbu_offset_measure (honbu_roads_get_run (roads, spot.segment));

      for (int side = -1; side <= 1; side += 2)
        if (honbu_traffic_judge (
                self->traffic,
                &(HonbuRoadSpot){ spot.segment, CLAMP (spot.share + side * span, 0, 1) })
            == HONBU_PASSAGE_FREE)
          return reach_m;
    }
  return NAN;
}

/* One road may have many. */
static char *
describe_closure (const HonbuRecord *record)
{
  g_autofree char *title = honbu_describe_title (record);
  const char *place = honbu_record_get_role (record, HONBU_ROLE_PLACE);

  return place != NULL ? g_strdup_printf ("%s (%s)", title, place) : g_steal_pointer (&title);
}

static void
explain (Isolation *self, HonbuAnswerRow *row, const HonbuRoadSpot *spot, gboolean counts)
{
  g_autoptr (GArray) way = honbu_road_search_get_way (self->traffic->search, spot);
  g_autoptr (GPtrArray) met = honbu_traffic_list_met (self->traffic, way, HONBU_PASSAGE_DOUBTFUL);
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *name = NULL;

  for (guint i = 0; i < met->len; i++)
    {
      HonbuClosure *closure = g_ptr_array_index (met, i);
      g_free (name);
      name = describe_closure (closure->record);
      g_string_append_printf (names, "%s%s", i > 0 ? " / " : "", name);
      if (counts)
        g_hash_table_insert (
            self->blame, closure,
            GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (self->blame, closure)) + 1));
    }

  g_autofree char *detail = met->len > 1
      ? g_strdup_printf (_("Beyond %u closures, the last at %s"), met->len, name)
      : g_strdup_printf (_("Beyond: %s"), names->str);

  honbu_answer_row_set_text (row, "closures", _("Closures in the way"), names->str);
  honbu_answer_row_explain (row, detail);
}

static HonbuAnswerRow *
add_settlement (Isolation *self, HonbuAnswerList *list, const HonbuPlace *place)
{
  gboolean has_prefecture = place->prefecture != NULL
                            && g_str_has_prefix (place->name, place->prefecture);
  const char *name = place->name + (has_prefecture ? strlen (place->prefecture) : 0);
  HonbuAnswerRow *row = honbu_answer_list_add (list, name,
                                               honbu_geometry_new_point (place->position, NULL));
  const HonbuMunicipality *municipality =
      place->city != NULL ? honbu_municipalities_find_named (self->municipalities, place->name)
                          : honbu_municipalities_find_at (self->municipalities, place->position);

  honbu_answer_row_set_text (row, "municipality", C_ ("answer", "Municipality"),
                             municipality != NULL ? municipality->name : place->city);
  if (municipality != NULL && place->city == NULL)
    honbu_answer_row_explain (row, municipality->name);
  return row;
}

static void
judge_settlement (Isolation *self, const HonbuPlace *place, HonbuRoadSpot spot)
{
  if (isinf (spot.distance_m))
    {
      add_settlement (self, self->roadless, place);
      return;
    }

  HonbuPassage passage = honbu_traffic_judge (self->traffic, &spot);

  if (passage == HONBU_PASSAGE_FREE
      && honbu_traffic_get_part (self->traffic, &spot) == self->main_part)
    return;
  if (passage == HONBU_PASSAGE_FREE || !is_joined (self, &spot)
      || crosses_sea (self, place->position, &spot))
    {
      add_settlement (self, self->apart, place);
      return;
    }

  double open_m = find_open_road (self, place->position, &spot);
  gboolean is_sure = passage == HONBU_PASSAGE_CLOSED && isnan (open_m);
  HonbuAnswerRow *row = add_settlement (self, is_sure ? self->cut_off : self->perhaps, place);
  g_autofree char *doubt = isnan (open_m)
      ? g_strdup (_("It is not sure that the restriction closes this road"))
      : g_strdup_printf (_("An open road comes within %.0f m"), ceil (open_m / 10) * 10);

  explain (self, row, &spot, is_sure);
  if (!is_sure)
    {
      honbu_answer_row_set_text (row, "reason", C_ ("answer", "Reason"), doubt);
      honbu_answer_row_explain (row, doubt);
    }
}

static void
judge_shelter_cb (const HonbuRecord *shelter, gpointer user_data)
{
  Isolation *self = user_data;
  HonbuRoadSpot spot;

  if (shelter->geometry == NULL || !honbu_shelter_is_in_use (shelter))
    return;

  HonbuPosition position = honbu_geometry_get_anchor (shelter->geometry);

  if (honbu_traffic_find_access (self->traffic, position, &spot) && is_joined (self, &spot)
      && honbu_traffic_judge (self->traffic, &spot) == HONBU_PASSAGE_CLOSED
      && !crosses_sea (self, position, &spot))
    explain (self, honbu_shelter_add_row (self->shelters, shelter), &spot, FALSE);
}

static void
show_stranded_roads (const Isolation *self)
{
  const HonbuRoads *roads = self->traffic->roads;
  g_autoptr (GArray) stranded = g_array_new (FALSE, FALSE, sizeof (HonbuStretch));

  for (guint i = 0; i < roads->segments->len; i++)
    {
      HonbuRoadSpot spot = { i, 0 };

      if (honbu_traffic_judge (self->traffic, &spot) == HONBU_PASSAGE_CLOSED
          && is_joined (self, &spot)
          && honbu_traffic_judge (self->traffic, &(HonbuRoadSpot){ i, 1 }) == HONBU_PASSAGE_CLOSED)
        g_array_append_vals (stranded, &(HonbuStretch){ i, 0, 1 }, 1);
    }

  for (guint first = 0; first < stranded->len; first += STRETCHES_TO_A_SHAPE)
    honbu_answer_add_shape (self->traffic->inquiry->answer, HONBU_TONE_STRANDED,
                            honbu_roads_trace (roads,
                                               &g_array_index (stranded, HonbuStretch, first),
                                               MIN (STRETCHES_TO_A_SHAPE, stranded->len - first)),
                            NULL);
}

static void
list_blame (const Isolation *self, HonbuAnswerList *list)
{
  for (guint i = 0; i < self->traffic->closures->len; i++)
    {
      const HonbuClosure *closure = g_ptr_array_index (self->traffic->closures, i);
      guint count = GPOINTER_TO_UINT (g_hash_table_lookup (self->blame, closure));

      if (count == 0)
        continue;

      HonbuAnswerRow *row = honbu_traffic_add_row (self->traffic, list, closure);

      honbu_answer_row_set_number (row, "settlements", _("Settlements beyond it"), count);
      row->figure = g_strdup_printf (ngettext ("%u settlement", "%u settlements", count), count);
      row->rank = -(double) count;
    }
}

/* The part of the network that serves the most settlements. A pack may have longer roads elsewhere.
 */
static guint
find_main_part (const Isolation *self, const GArray *accesses)
{
  g_autofree guint *counts = g_new0 (guint, self->traffic->roads->nodes->len);
  guint best = honbu_traffic_get_part (self->traffic, &(HonbuRoadSpot){ 0 });

  for (guint i = 0; i < accesses->len; i++)
    {
      const HonbuRoadSpot *spot = &g_array_index (accesses, HonbuRoadSpot, i);
      guint part = honbu_traffic_get_part (self->traffic, spot);

      if (!isinf (spot->distance_m) && ++counts[part] > counts[best])
        best = part;
    }
  return best;
}

/* Of HonbuRoadSpot, one for each settlement, whose distance is INFINITY if it has no road. */
static GArray *
find_accesses (const Isolation *self, const GPtrArray *settlements)
{
  GArray *accesses = g_array_new (FALSE, FALSE, sizeof (HonbuRoadSpot));

  for (guint i = 0; i < settlements->len; i++)
    {
      HonbuRoadSpot spot = { .distance_m = INFINITY };

      if (!g_cancellable_is_cancelled (self->traffic->inquiry->cancellable))
        honbu_traffic_find_access (self->traffic,
                                   ((const HonbuPlace *) settlements->pdata[i])->position, &spot);
      g_array_append_val (accesses, spot);
    }
  return accesses;
}

/* Searches from the base, or else from the hearts of the network. */
static gboolean
set_out (Isolation *self, const GArray *accesses, GError **error)
{
  const HonbuInquiry *inquiry = self->traffic->inquiry;
  gboolean has_base = inquiry->question->from.name != NULL;
  HonbuRoadSpot base;

  if (has_base && !honbu_traffic_enter (self->traffic, &inquiry->question->from, &base, error))
    return FALSE;

  self->main_part = has_base ? honbu_traffic_get_part (self->traffic, &base)
                             : find_main_part (self, accesses);

  g_autoptr (GArray) hearts = honbu_traffic_find_hearts (self->traffic, self->main_part);
  const HonbuRoadSpot *heart = &g_array_index (hearts, HonbuRoadSpot, 0);

  honbu_traffic_search (self->traffic, has_base ? &base : heart, has_base ? 1 : hearts->len, NULL,
                        TRUE);
  if (!has_base)
    honbu_answer_add_note (
        inquiry->answer,
        _("This is as seen from the largest network of open roads. Name a base to see it from there."));
  else if (honbu_traffic_judge (self->traffic, heart) == HONBU_PASSAGE_CLOSED)
    honbu_answer_add_note (
        inquiry->answer, _("The base is itself cut off from the largest network of open roads."));
  return TRUE;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(const HonbuPlace *const *) a)->name, (*(const HonbuPlace *const *) b)->name);
}

gboolean
honbu_ask_cut_off (const HonbuInquiry *inquiry, GError **error)
{
  HonbuAnswer *answer = inquiry->answer;
  g_autoptr (HonbuTraffic) traffic = honbu_traffic_new (inquiry, error);
  g_autoptr (HonbuMunicipalities) municipalities =
      traffic != NULL ? honbu_municipalities_new (inquiry->store, error) : NULL;
  g_autoptr (GHashTable) blame = g_hash_table_new (NULL, NULL);
  Isolation self = { traffic, municipalities, .blame = blame };

  if (municipalities == NULL)
    return FALSE;

  const HonbuBounds *extent = &traffic->roads->bounds;
  HonbuBounds around = { extent->west - SURROUNDINGS_DEGREES, extent->south - SURROUNDINGS_DEGREES,
                         extent->east + SURROUNDINGS_DEGREES,
                         extent->north + SURROUNDINGS_DEGREES };
  const HonbuBounds *wanted = inquiry->question->filter.bounds;
  g_autoptr (GPtrArray) settlements = honbu_settlements_list (
      inquiry->store, traffic->roads->drill, wanted != NULL ? wanted : &around, error);

  self.cut_off = honbu_answer_add_list (answer, "found",
                                        _("Cut off by closures"), HONBU_TONE_FOUND);
  self.perhaps = honbu_answer_add_list (answer, "perhaps",
                                        _("Perhaps cut off"), HONBU_TONE_DOUBTFUL);
  self.shelters = honbu_answer_add_list (answer, "shelters",
                                         _("Open shelters that are cut off"), HONBU_TONE_HIDDEN);

  HonbuAnswerList *closures = honbu_answer_add_list (
      answer, "blocking", _("The closures that cut them off"), HONBU_TONE_HIDDEN);

  honbu_traffic_disclose (traffic);
  self.apart = honbu_answer_add_list (answer, "never_connected",
                                      _("Not joined even with nothing closed, such as islands"),
                                         HONBU_TONE_HIDDEN);
  self.roadless = honbu_answer_add_list (
      answer, "no_road", _("Not known: the packs have no road within 1 km"), HONBU_TONE_HIDDEN);
  if (settlements == NULL)
    return FALSE;

  g_ptr_array_sort (settlements, compare_names);

  g_autoptr (GArray) accesses = find_accesses (&self, settlements);

  if (!set_out (&self, accesses, error)
      || !honbu_inquiry_each (inquiry, "shelter", judge_shelter_cb, &self, error))
    return FALSE;

  for (guint i = 0; i < settlements->len; i++)
    {
      if (g_cancellable_set_error_if_cancelled (inquiry->cancellable, error))
        return FALSE;
      judge_settlement (&self, g_ptr_array_index (settlements, i),
                        g_array_index (accesses, HonbuRoadSpot, i));
    }
  if (self.apart->rows->len + self.roadless->rows->len > 0)
    honbu_answer_add_note (answer,
                           _("Not judged, since the packs’ roads do not reach them: %u more."),
                              self.apart->rows->len + self.roadless->rows->len);
  list_blame (&self, closures);
  show_stranded_roads (&self);

  answer->remedy = settlements->len == 0 ? HONBU_REMEDY_PACKS : HONBU_REMEDY_NONE;
  if (settlements->len == 0)
    honbu_answer_summarise (
        answer,
        _("Not known: the packs name no settlements here. Add addresses as a region pack"));
  else
    honbu_answer_summarise (
        answer, _("Settlements cut off: %u, and perhaps %u more, of the %u on these roads"),
                   self.cut_off->rows->len, self.perhaps->rows->len,
                   settlements->len - self.apart->rows->len - self.roadless->rows->len);
  return TRUE;
}
