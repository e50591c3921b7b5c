/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "answers/honbu-traffic.h"

HonbuAnswerRow *
honbu_traffic_add_row (const HonbuTraffic *self, HonbuAnswerList *list, const HonbuClosure *closure)
{
  HonbuAnswerRow *row = honbu_answer_list_add_record (list, closure->record);

  honbu_answer_row_explain (row, row->style->label);
  honbu_answer_row_explain (row, honbu_record_get_role (closure->record, HONBU_ROLE_PLACE));
  if (closure->stretches == NULL)
    return row;

  guint segment =
      g_array_index (closure->stretches, HonbuStretch, closure->stretches->len - 1).segment;

  honbu_answer_row_set_text (row, "road",
                             _("Road that it was put on"),
                                honbu_roads_get_segment (self->roads, segment)->road->name);
  honbu_answer_row_set_number (row, "offset_m",
                               _("Distance from that road (m)"), round (closure->offset_m));
  return row;
}

static void
show_closure (const HonbuTraffic *self, const HonbuClosure *closure)
{
  const HonbuStretch *stretches = &g_array_index (closure->stretches, HonbuStretch, 0);
  HonbuGeometry *shape = honbu_roads_trace (self->roads, stretches, closure->stretches->len);
  HonbuPosition middle = shape != NULL ? honbu_geometry_get_anchor (shape)
                                       : honbu_roads_get_position (self->roads, stretches->segment,
                                                                   stretches->from);

  honbu_answer_add_shape (self->inquiry->answer, HONBU_TONE_CLOSED,
                          honbu_geometry_new_point (middle, NULL), NULL);
  honbu_answer_add_shape (self->inquiry->answer, HONBU_TONE_CLOSED, shape, NULL);
}

static void
describe_network (const HonbuTraffic *self)
{
  HonbuAnswer *answer = self->inquiry->answer;

  const HonbuDrillRegion *drill = self->roads->drill;

  for (guint i = 0; drill != NULL && i < drill->roads->len; i++)
    honbu_answer_add_shape (answer, HONBU_TONE_NETWORK,
                            honbu_place_to_geometry (drill->roads->pdata[i]), NULL);

  if (drill != NULL)
    honbu_answer_add_note (
        answer, _("These roads are the demo’s own sketch. Real ones come in a region pack."));
  else if (self->roads->best_survey >= HONBU_SURVEY_ROUTES)
    honbu_answer_add_note (
        answer,
        _("The packs have main roads only, so there may be a way by local roads. Add an OpenStreetMap extract to take those in."));
  if (self->roads->margin_m > 0)
    honbu_answer_add_note (
        answer, _("The packs are large, so only the roads within %.0f km were searched."),
                   self->roads->margin_m / 1000);
  if (self->n_elsewhere > 0)
    honbu_answer_add_note (answer,
                           ngettext ("%u closure of another disaster is not taken into account.",
                                     "%u closures of other disasters are not taken into account.",
                                     self->n_elsewhere),
                           self->n_elsewhere);
}

void
honbu_traffic_disclose (const HonbuTraffic *self)
{
  HonbuAnswer *answer = self->inquiry->answer;
  HonbuAnswerList *left_out = honbu_answer_add_list (
      answer, "closures_left_out",
      _("Closures that could not be put on the roads"), HONBU_TONE_HIDDEN);

  for (guint i = 0; i < self->closures->len; i++)
    {
      const HonbuClosure *closure = g_ptr_array_index (self->closures, i);

      if (closure->passage == HONBU_PASSAGE_LIMITED)
        continue;
      if (closure->stretches != NULL)
        show_closure (self, closure);
      if (closure->problem == NULL)
        continue;

      HonbuAnswerRow *row = honbu_traffic_add_row (self, left_out, closure);

      honbu_answer_row_set_text (row, "reason", C_ ("answer", "Reason"), closure->problem);
      honbu_answer_row_explain (row, closure->problem);
    }

  if (left_out->rows->len > 0)
    honbu_answer_add_note (
        answer,
        ngettext (
            "%u closure could not be put on the roads, or not all of it, and may change this answer. It is listed below.",
            "%u closures could not be put on the roads, or not all of each, and may change this answer. They are listed below.",
            left_out->rows->len),
        left_out->rows->len);
  describe_network (self);
}
