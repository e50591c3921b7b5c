/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "answers/honbu-inquiry.h"
#include "answers/honbu-quakes.h"
#include "answers/honbu-region.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

/* What lies within a distance, or inside an area. */

#define EARTH_RADIUS_M 6371008.8
#define CIRCLE_STEPS 120

typedef struct
{
  HonbuPosition centre;
  double radius_m;
  const char *quake; /* at the centre, which is not listed */
  HonbuRegion *region;
  HonbuAnswerList *found;
  HonbuAnswerList
      *zones; /* of which there may be thousands; NULL if they are all that is asked for */
  HonbuAnswerList *unplaced;
  guint total;
  guint counts[8 * sizeof (HonbuThemeSet)]; /* by theme */
} Sweep;

static HonbuAnswerRow *
add_row (Sweep *self, HonbuAnswerList *list, const HonbuRecord *record)
{
  HonbuAnswerRow *row = honbu_answer_list_add_record (list, record);
  const HonbuTheme *theme = record->klass->theme;

  honbu_answer_row_set_text (row, "theme", C_ ("answer", "Theme"), theme->label);
  honbu_answer_row_explain (row, theme->label);
  if (!g_str_equal (theme->label, row->style->label))
    honbu_answer_row_explain (row, row->style->label);
  honbu_answer_row_explain (row, honbu_record_get_role (record, HONBU_ROLE_PLACE));
  self->counts[theme->index] += list != self->unplaced;
  self->total += list != self->unplaced;
  return row;
}

static void
sweep_cb (const HonbuRecord *record, gpointer user_data)
{
  Sweep *self = user_data;
  HonbuAnswerList *found = record->klass->theme->zones && self->zones != NULL ? self->zones
                                                                              : self->found;

  if (g_strcmp0 (record->id, self->quake) == 0)
    return;

  if (record->geometry == NULL)
    add_row (self, self->unplaced, record);
  else if (self->region != NULL)
    {
      if (honbu_region_meets (self->region, record->geometry))
        add_row (self, found, record)->rank = -(double) honbu_record_get_style (record)->rank;
    }
  else
    {
      HonbuBounds around = honbu_bounds_around (self->centre, 1.1 * self->radius_m);
      double distance_m = honbu_bounds_intersect (&around, &record->geometry->bounds)
                              ? honbu_geometry_get_distance (record->geometry, self->centre)
                              : INFINITY;

      if (distance_m <= self->radius_m)
        honbu_answer_row_set_distance (add_row (self, found, record), distance_m);
    }
}

static gboolean
sweep (Sweep *self, const HonbuInquiry *inquiry, GError **error)
{
  g_autoptr (GString) counts = g_string_new (NULL);

  self->found = honbu_answer_add_list (inquiry->answer, "found", C_ ("answer", "Found"),
                                       HONBU_TONE_FOUND);
  if (inquiry->question->filter.hidden_themes == 0)
    self->zones = honbu_answer_add_list (inquiry->answer, "zones", honbu_theme_get_zones ()->label,
                                         HONBU_TONE_HIDDEN);
  self->unplaced = honbu_inquiry_add_unplaced_list (inquiry);
  if (!honbu_inquiry_each (inquiry, NULL, sweep_cb, self, error))
    return FALSE;

  for (guint i = 0; i < honbu_theme_count (); i++)
    if (self->counts[i] > 0)
      g_string_append_printf (counts, "%s%s %u", counts->len > 0 ? " · " : "",
                              honbu_theme_get (i)->label, self->counts[i]);
  if (counts->len > 0)
    honbu_answer_add_note (inquiry->answer, "%s", counts->str);
  return TRUE;
}

static HonbuGeometry *
make_circle (HonbuPosition centre, double radius_m)
{
  g_auto (HonbuGeometryBuilder) builder;
  double arc = radius_m / EARTH_RADIUS_M;
  double lat = centre.lat * G_PI / 180;

  honbu_geometry_builder_init (&builder);
  honbu_geometry_builder_begin_path (&builder, FALSE);
  for (guint i = 0; i < CIRCLE_STEPS; i++)
    {
      double bearing = 2 * G_PI * i / CIRCLE_STEPS;
      double sine = sin (lat) * cos (arc) + cos (lat) * sin (arc) * cos (bearing);
      double east = atan2 (sin (bearing) * sin (arc) * cos (lat), cos (arc) - sin (lat) * sine);

      honbu_geometry_builder_add (
          &builder, (HonbuPosition){ centre.lon + east * 180 / G_PI, asin (sine) * 180 / G_PI });
    }
  return honbu_geometry_builder_end (&builder, HONBU_SHAPE_AREA, NULL);
}

gboolean
honbu_ask_within (const HonbuInquiry *inquiry, GError **error)
{
  const HonbuQuestion *question = inquiry->question;
  HonbuQuestionPlace centre = question->from;
  g_autoptr (HonbuRecord) quake = NULL;
  g_autofree char *name = NULL;

  if (centre.name == NULL)
    {
      quake = honbu_quakes_choose (inquiry->store, &question->filter, question->quake, error);
      if (quake == NULL)
        return FALSE;

      name = honbu_quake_describe (quake);
      if (quake->geometry == NULL)
        return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                           _("The epicentre of %s is not known yet"), name);
      centre = (HonbuQuestionPlace){ name, honbu_geometry_get_anchor (quake->geometry) };
    }

  Sweep self = { centre.position, question->km * 1000, quake != NULL ? quake->id : NULL };

  if (!sweep (&self, inquiry, error))
    return FALSE;

  honbu_answer_add_shape (inquiry->answer, HONBU_TONE_GIVEN,
                          make_circle (self.centre, self.radius_m), NULL);
  honbu_inquiry_show_place (inquiry, &centre);
  honbu_answer_summarise (
      inquiry->answer,
      ngettext ("%u record within %g km of %s", "%u records within %g km of %s", self.total),
      self.total, question->km, centre.name);
  return TRUE;
}

gboolean
honbu_ask_inside (const HonbuInquiry *inquiry, GError **error)
{
  g_autoptr (HonbuRegion) region = honbu_region_new (inquiry->question->area);
  Sweep self = { .region = region };

  if (!sweep (&self, inquiry, error))
    return FALSE;

  honbu_answer_add_shape (inquiry->answer, HONBU_TONE_GIVEN,
                          honbu_geometry_ref (inquiry->question->area), NULL);
  honbu_answer_summarise (inquiry->answer,
                          ngettext ("%u record in the area", "%u records in the area", self.total),
                          self.total);
  return TRUE;
}
