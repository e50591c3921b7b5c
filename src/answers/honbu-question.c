/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "answers/honbu-inquiry.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

const HonbuQuestionKind honbu_question_kinds[] = {
  { "tally", N_ ("The Whole Picture"), N_ ("Tallies"),
    N_ ("By municipality or office, theme and severity"), HONBU_INPUT_GROUPING | HONBU_INPUT_THEME,
    0, honbu_ask_tally },
  { "shaken", N_ ("The Whole Picture"), N_ ("Facilities to Inspect"),
    N_ ("That felt a given intensity or more"), HONBU_INPUT_QUAKE | HONBU_INPUT_INTENSITY, 0,
    honbu_ask_shaken, HONBU_REMEDY_IMPORT },
  { "within", N_ ("The Whole Picture"), N_ ("Within a Distance"),
    N_ ("Of an epicentre or any other place"),
    HONBU_INPUT_QUAKE | HONBU_INPUT_FROM | HONBU_INPUT_KM | HONBU_INPUT_THEME, 0, honbu_ask_within,
    HONBU_REMEDY_IMPORT },
  { "inside", N_ ("The Whole Picture"), N_ ("Inside an Area"), N_ ("That you draw on the map"),
    HONBU_INPUT_AREA | HONBU_INPUT_THEME, HONBU_INPUT_AREA, honbu_ask_inside },
  { "cut-off", N_ ("By Road"), N_ ("Settlements Cut Off"),
    N_ ("And the closures that cut them off"), HONBU_INPUT_FROM, 0, honbu_ask_cut_off,
    HONBU_REMEDY_PACKS },
  { "route", N_ ("By Road"), N_ ("A Route That Is Open"), N_ ("Avoiding the current closures"),
    HONBU_INPUT_FROM | HONBU_INPUT_TO, HONBU_INPUT_FROM | HONBU_INPUT_TO, honbu_ask_route,
    HONBU_REMEDY_PACKS },
  { "nearest", N_ ("At the Shelters"), N_ ("Nearest Open Shelters"),
    N_ ("That have room, and suit the hazard"),
    HONBU_INPUT_FROM | HONBU_INPUT_HAZARD | HONBU_INPUT_COUNT, HONBU_INPUT_FROM,
    honbu_ask_nearest },
  { "exposed", N_ ("At the Shelters"), N_ ("Shelters in a Hazard Zone"), NULL, HONBU_INPUT_HAZARD,
    0, honbu_ask_exposed },
  { "crowded", N_ ("At the Shelters"), N_ ("Shelters Over Capacity"), NULL, 0, 0,
    honbu_ask_crowded },
  { "silent", N_ ("At the Shelters"), N_ ("Shelters With No Recent Report"), NULL,
    HONBU_INPUT_HOURS, 0, honbu_ask_silent },
  { NULL },
};

const char *const honbu_question_intensities[] = { "1",  "2",  "3",  "4", "5-",
                                                   "5+", "6-", "6+", "7", NULL };

const HonbuQuestionKind *
honbu_question_find_kind (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *shown = g_utf8_make_valid (name, -1);

  for (const HonbuQuestionKind *kind = honbu_question_kinds; kind->name != NULL; kind++)
    {
      if (g_str_equal (kind->name, name))
        return kind;
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", kind->name);
    }
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                          _("There is no question “%s”. The questions are: %s"), shown,
                             names->str);
}

const GPtrArray *
honbu_question_get_hazards (void)
{
  return honbu_class_find_field (honbu_dictionary_resolve ("honbu:Shelter"), "suits.flood")
      ->group->members;
}

HonbuQuestion
honbu_question_get_default (void)
{
  return (HonbuQuestion){ .hours = 12, .km = 30, .count = 5, .intensity = "4" };
}

void
honbu_question_clear (HonbuQuestion *self)
{
  g_clear_pointer (&self->area, honbu_geometry_unref);
}

HonbuInputs
honbu_question_get_missing (const HonbuQuestion *self)
{
  return self->kind->required
         & ((self->from.name == NULL ? HONBU_INPUT_FROM : 0)
            | (self->to.name == NULL ? HONBU_INPUT_TO : 0)
            | (self->area == NULL ? HONBU_INPUT_AREA : 0));
}

HonbuAnswer *
honbu_question_ask (const HonbuQuestion *self,
                    HonbuStore *store,
                    HonbuRoads **roads,
                    GCancellable *cancellable,
                    GError **error)
{
  g_return_val_if_fail (honbu_question_get_missing (self) == 0, NULL);

  g_autoptr (HonbuAnswer) answer = honbu_answer_new (
      self->kind->name, _(self->kind->title),
                           self->filter.at != NULL ? *self->filter.at : honbu_time_now (),
                           self->filter.training);

  if (!self->kind->ask (&(HonbuInquiry){ self, store, answer, roads, cancellable }, error))
    return NULL;

  for (guint i = 0; i < answer->lists->len; i++)
    honbu_answer_list_sort (g_ptr_array_index (answer->lists, i));
  return g_steal_pointer (&answer);
}

typedef struct
{
  void (*func) (const HonbuRecord *record, gpointer user_data);
  gpointer user_data;
  GCancellable *cancellable;
} Visitor;

static gboolean
visit_cb (const HonbuRecord *record, gpointer data)
{
  const Visitor *visitor = data;

  visitor->func (record, visitor->user_data);
  return !g_cancellable_is_cancelled (visitor->cancellable);
}

gboolean
honbu_inquiry_each (const HonbuInquiry *self,
                    const char *theme_or_null,
                    void (*func) (const HonbuRecord *record, gpointer user_data),
                    gpointer user_data,
                    GError **error)
{
  HonbuFilter filter = self->question->filter;

  filter.impersonal = TRUE;
  filter.mapped_only = TRUE;
  if (theme_or_null != NULL)
    filter.hidden_themes = ~HONBU_THEME_BIT (honbu_theme_find (theme_or_null, NULL));
  return honbu_store_each_record (self->store, &filter, visit_cb,
                                  &(Visitor){ func, user_data, self->cancellable }, error)
         && !g_cancellable_set_error_if_cancelled (self->cancellable, error);
}

void
honbu_inquiry_show_place (const HonbuInquiry *self, const HonbuQuestionPlace *place)
{
  honbu_answer_add_shape (self->answer, HONBU_TONE_GIVEN,
                          honbu_geometry_new_point (place->position, NULL), place->name);
}

HonbuAnswerList *
honbu_inquiry_add_unplaced_list (const HonbuInquiry *self)
{
  return honbu_answer_add_list (self->answer, "unplaced",
                                _("Not known: no position"), HONBU_TONE_HIDDEN);
}
