/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "answers/honbu-inquiry.h"
#include "answers/honbu-quakes.h"
#include "answers/honbu-region.h"
#include "bulletins/honbu-shaking.h"

/* The facilities to inspect, because an earthquake shook them at a given intensity or more. */

/* A levee or a road is judged by the worst of spots this far apart. */
#define SAMPLE_M 1000
#define MAX_SAMPLES_TO_A_LEG 100

typedef struct
{
  const HonbuShaking *shaking;
  HonbuIntensity least;
  HonbuAnswerList *facilities;
  HonbuAnswerList *shelters;
  HonbuAnswerList *doubtful;
  HonbuAnswerList *unobserved;
  HonbuAnswerList *unplaced;
  guint n_judged;
} Survey;

static HonbuFelt
find_worst (const HonbuShaking *shaking, const HonbuGeometry *geometry)
{
  HonbuFelt worst = honbu_shaking_find (shaking, honbu_geometry_get_anchor (geometry));

  for (guint i = 0; geometry->n_positions > 1 && i < geometry->n_paths; i++)
    {
      const HonbuPosition *positions = geometry->positions + geometry->paths[i].first;
      guint length = geometry->paths[i].length;
      HonbuPosition sampled = positions[0];

      for (guint j = 0; j < length; j++)
        {
          double leg_m = honbu_position_get_distance (sampled, positions[j]);
          guint n_steps = (guint) CLAMP (leg_m / SAMPLE_M, 1, MAX_SAMPLES_TO_A_LEG);

          if (leg_m < SAMPLE_M && j > 0 && j + 1 < length)
            continue;
          for (guint step = 1; step <= n_steps; step++)
            {
              HonbuFelt felt = honbu_shaking_find (
                  shaking, honbu_position_between (sampled, positions[j], (double) step / n_steps));

              worst = felt.intensity > worst.intensity ? felt : worst;
            }
          sampled = positions[j];
        }
    }
  return worst;
}

static char *
describe_basis (const HonbuFelt *felt)
{
  g_autofree char *distance = honbu_describe_distance (felt->distance_m);

  return felt->basis == HONBU_FELT_AT_STATION
      ? g_strdup_printf (_("Station %s, %s away"), felt->name, distance)
      : g_strdup_printf (_("The greatest in %s"), felt->name);
}

static void
add_shaken (HonbuAnswerList *list, const HonbuRecord *record, const HonbuFelt *felt)
{
  HonbuAnswerRow *row = honbu_answer_list_add_record (list, record);
  g_autofree char *basis = describe_basis (felt);

  row->style = honbu_intensity_get_style (felt->intensity);
  row->rank = -(double) felt->intensity;
  honbu_answer_row_set_text (row, "kind", C_ ("answer", "Kind"), record->klass->label);
  honbu_answer_row_set_text (row, "intensity", C_ ("answer", "Intensity"),
                             felt->intensity == HONBU_INTENSITY_UNREPORTED
                                 ? row->style->label
                                 : honbu_intensity_get_code (felt->intensity));
  honbu_answer_row_set_text (row, "basis", C_ ("answer", "Basis"), basis);
  honbu_answer_row_explain (row, row->style->label);
  honbu_answer_row_explain (row, record->klass->label);
  honbu_answer_row_explain (row, basis);
}

static void
judge (Survey *self, const HonbuRecord *record, HonbuAnswerList *if_shaken)
{
  self->n_judged++;
  if (record->geometry == NULL)
    {
      honbu_answer_list_add_record (self->unplaced, record);
      return;
    }

  HonbuFelt felt = find_worst (self->shaking, record->geometry);

  /* A station that has not reported is thought to have felt 5 lower, and may have felt 7. */
  if (felt.intensity == HONBU_INTENSITY_UNREPORTED)
    add_shaken (self->least <= HONBU_INTENSITY_5_LOWER ? if_shaken : self->doubtful, record, &felt);
  else if (felt.intensity >= self->least)
    add_shaken (if_shaken, record, &felt);
  else if (felt.basis == HONBU_FELT_NOWHERE)
    honbu_answer_list_add_record (self->unobserved, record);
}

static void
facility_cb (const HonbuRecord *record, gpointer self)
{
  judge (self, record, ((Survey *) self)->facilities);
}

static void
shelter_cb (const HonbuRecord *record, gpointer self)
{
  judge (self, record, ((Survey *) self)->shelters);
}

static void
summarise (const Survey *self, HonbuAnswer *answer)
{
  guint n_observed = 0;
  guint n_unplaced = 0;

  honbu_shaking_count (self->shaking, &n_observed, &n_unplaced);
  if (self->n_judged == 0)
    honbu_answer_summarise (answer,
                            _("No facilities or shelters are recorded. Import a list of them"));
  else if (n_observed == 0)
    honbu_answer_summarise (
        answer,
        _("Not known: no intensities of this earthquake have come. Import the JMA’s telegrams"));
  else if (n_observed == n_unplaced)
    honbu_answer_summarise (answer,
                            _("Not known: add the JMA’s areas and stations as a region pack"));
  else
    honbu_answer_summarise (answer, _("%s or more: %u facilities and %u shelters"),
                                       honbu_intensity_get_style (self->least)->label,
                                       self->facilities->rows->len, self->shelters->rows->len);

  if (self->n_judged == 0 || n_observed == 0)
    answer->remedy = HONBU_REMEDY_IMPORT;
  else if (n_observed == n_unplaced)
    answer->remedy = HONBU_REMEDY_PACKS;
  else if (n_unplaced > 0)
    honbu_answer_add_note (
        answer, _("No pack gives a place for %u of the %u stations and areas that reported."),
                   n_unplaced, n_observed);
}

gboolean
honbu_ask_shaken (const HonbuInquiry *inquiry, GError **error)
{
  const HonbuQuestion *question = inquiry->question;
  HonbuAnswer *answer = inquiry->answer;
  g_autoptr (HonbuRecord) quake = honbu_quakes_choose (inquiry->store, &question->filter,
                                                       question->quake, error);
  g_autoptr (HonbuShaking) shaking =
      quake != NULL ? honbu_shaking_new (inquiry->store, quake, question->filter.at, error) : NULL;
  Survey self = { shaking, honbu_intensity_parse (question->intensity) };

  if (shaking == NULL)
    return FALSE;

  g_autofree char *name = honbu_quake_describe (quake);

  self.facilities = honbu_answer_add_list (answer, "found",
                                           _("Facilities to inspect"), HONBU_TONE_FOUND);
  self.shelters = honbu_answer_add_list (answer, "shelters",
                                         _("Shelters to inspect"), HONBU_TONE_FOUND);
  self.doubtful = honbu_answer_add_list (
      answer, "unreported", _("Perhaps: the station has not reported"), HONBU_TONE_DOUBTFUL);
  self.unobserved = honbu_answer_add_list (
      answer, "unknown", _("Not known: no intensity was reported nearby"), HONBU_TONE_HIDDEN);
  self.unplaced = honbu_inquiry_add_unplaced_list (inquiry);
  if (!honbu_inquiry_each (inquiry, "facility", facility_cb, &self, error)
      || !honbu_inquiry_each (inquiry, "shelter", shelter_cb, &self, error))
    return FALSE;

  honbu_answer_add_note (answer, _("Earthquake: %s"), name);
  summarise (&self, answer);
  return TRUE;
}
