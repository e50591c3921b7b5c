/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "answers/honbu-answer-table.h"
#include "answers/honbu-question.h"
#include "bulletins/honbu-intensity.h"
#include "cli/honbu-cli.h"
#include "cli/honbu-filter-options.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

enum
{
  BY,
  HAZARD,
  HOURS,
  FROM,
  TO,
  KM,
  COUNT,
  WKT,
  QUAKE,
  INTENSITY,
  CSV,
  N_OPTIONS,
};

static const struct
{
  const char *name;
  HonbuInputs input;
  const char *help;
  const char *placeholder;
} options[N_OPTIONS] = {
  { "by", HONBU_INPUT_GROUPING, N_ ("tally: municipality, office or jurisdiction"), "WHAT" },
  { "hazard", HONBU_INPUT_HAZARD, N_ ("nearest, exposed: a hazard such as flood or tsunami"),
    "HAZARD" },
  { "hours", HONBU_INPUT_HOURS, N_ ("silent: for how long; 12 unless given"), "N" },
  { "from", HONBU_INPUT_FROM,
    N_ ("route, cut-off, nearest, within: LON,LAT or the name of a place"), "PLACE" },
  { "to", HONBU_INPUT_TO, N_ ("route: where to"), "PLACE" },
  { "km", HONBU_INPUT_KM, N_ ("within: the distance; 30 unless given"), "N" },
  { "count", HONBU_INPUT_COUNT, N_ ("nearest: how many; 5 unless given"), "N" },
  { "wkt", HONBU_INPUT_AREA, N_ ("inside: the area"), "WKT" },
  { "quake", HONBU_INPUT_QUAKE,
    N_ ("within, shaken: the earthquake’s id; the strongest unless given"), "ID" },
  { "intensity", HONBU_INPUT_INTENSITY,
    N_ ("shaken: the least intensity, such as 5-; 4 unless given"), "N" },
  { "csv", 0, N_ ("Also save the lists for a spreadsheet"), "FILE" },
};

typedef struct
{
  char *texts[N_OPTIONS];
  HonbuQuestion question;
} Request;

static void
request_clear (Request *self)
{
  for (guint i = 0; i < N_OPTIONS; i++)
    g_free (self->texts[i]);
  honbu_question_clear (&self->question);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, request_clear)

static gboolean
check_options (const Request *self, GError **error)
{
  const HonbuQuestionKind *kind = self->question.kind;

  for (guint i = 0; i < CSV; i++)
    {
      if (self->texts[i] != NULL && !(kind->inputs & options[i].input))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The question %s takes no --%s"), kind->name, options[i].name);
      if (self->texts[i] == NULL && (kind->required & options[i].input))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The question %s needs --%s"), kind->name, options[i].name);
    }
  return self->texts[FROM] == NULL || self->texts[QUAKE] == NULL
         || honbu_fail (error, HONBU_ERROR_INVALID, _("Give --from or --quake, not both"));
}

static gboolean
read_number (const Request *self,
             guint option,
             double least,
             double most,
             double *number,
             GError **error)
{
  return self->texts[option] == NULL
         || (honbu_text_to_number (self->texts[option], number) && *number >= least
             && *number <= most)
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("--%s takes a number from %g to %g"), options[option].name, least, most);
}

/* Leaves @index alone if the option was not given. */
static gboolean
read_choice (const Request *self,
             guint option,
             const char *const *choices,
             int *index,
             GError **error)
{
  g_autofree char *listed = g_strjoinv (", ", (GStrv) choices);

  for (int i = 0; self->texts[option] != NULL && choices[i] != NULL; i++)
    if (g_str_equal (choices[i], self->texts[option]))
      {
        *index = i;
        return TRUE;
      }
  return self->texts[option] == NULL
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("--%s takes one of: %s"), options[option].name, listed);
}

static gboolean
read_area (Request *self, GError **error)
{
  if (self->texts[WKT] == NULL)
    return TRUE;

  self->question.area = honbu_geometry_from_wkt (self->texts[WKT], error);
  return self->question.area != NULL
         && (self->question.area->shape == HONBU_SHAPE_AREA
             || honbu_fail (error, HONBU_ERROR_INVALID,
                            _("--wkt takes a POLYGON or a MULTIPOLYGON")));
}

static gboolean
read_options (Request *self, const char *kind, GError **error)
{
  static const char *const groupings[] = { "municipality", "office", "jurisdiction", NULL };
  const GPtrArray *hazards = honbu_question_get_hazards ();
  g_autofree const char **hazard_names = g_new0 (const char *, hazards->len + 1);
  HonbuQuestion *question = &self->question;
  double count = question->count;
  int grouping = 0;
  int hazard = -1;
  int intensity = -1;
  const char *step = honbu_intensity_get_code (honbu_intensity_parse (self->texts[INTENSITY]));

  if (step != NULL)
    honbu_text_replace (&self->texts[INTENSITY], step);
  for (guint i = 0; i < hazards->len; i++)
    {
      const HonbuField *field = hazards->pdata[i];

      hazard_names[i] = field->own_name;
      if (g_strcmp0 (self->texts[HAZARD], field->own_label) == 0)
        honbu_text_replace (&self->texts[HAZARD], field->own_name);
    }

  question->kind = honbu_question_find_kind (kind, error);
  if (question->kind == NULL || !check_options (self, error) || !read_area (self, error)
      || !read_choice (self, BY, groupings, &grouping, error)
      || !read_choice (self, HAZARD, hazard_names, &hazard, error)
      || !read_choice (self, INTENSITY, honbu_question_intensities, &intensity, error)
      || !read_number (self, HOURS, 0, HONBU_QUESTION_MAX_HOURS, &question->hours, error)
      || !read_number (self, KM, 0.001, HONBU_QUESTION_MAX_KM, &question->km, error)
      || !read_number (self, COUNT, 1, HONBU_QUESTION_MAX_COUNT, &count, error))
    return FALSE;

  question->grouping = (HonbuGrouping) grouping;
  question->hazard = hazard >= 0 ? hazards->pdata[hazard] : NULL;
  question->intensity = intensity >= 0 ? honbu_question_intensities[intensity]
                                       : question->intensity;
  question->count = (guint) count;
  question->quake = self->texts[QUAKE];
  return TRUE;
}

static gboolean
find_place (const HonbuCli *cli, const char *text, HonbuQuestionPlace *place, GError **error)
{
  return text == NULL || honbu_question_place_find (place, cli->store, text, cli->training, error);
}

gboolean
honbu_cli_ask (HonbuCli *cli, GError **error)
{
  g_auto (HonbuFilterOptions) filters = { 0 };
  g_auto (Request) self = { .question = honbu_question_get_default () };
  GOptionEntry entries[N_OPTIONS + 1] = { G_OPTION_ENTRY_NULL };
  g_autoptr (HonbuRoads) roads = NULL;
  g_autoptr (GError) cause = NULL;

  for (guint i = 0; i < N_OPTIONS; i++)
    entries[i] = (GOptionEntry){ options[i].name,
                                 0,
                                 0,
                                 i == CSV ? G_OPTION_ARG_FILENAME : G_OPTION_ARG_STRING,
                                 &self.texts[i],
                                 options[i].help,
                                 options[i].placeholder };

  if (!honbu_filter_options_parse (&filters, cli, entries, 1, error))
    return FALSE;
  if (!read_options (&self, cli->arguments[0], &cause))
    return honbu_cli_fail_usage (error, "%s", cause->message);

  self.question.filter = filters.filter;
  if (!honbu_filter_options_open (&filters, cli, error)
      || !find_place (cli, self.texts[FROM], &self.question.from, error)
      || !find_place (cli, self.texts[TO], &self.question.to, error))
    return FALSE;

  g_autoptr (HonbuAnswer) answer = honbu_question_ask (&self.question, cli->store, &roads, NULL,
                                                       error);
  g_autofree char *json = answer != NULL ? honbu_answer_to_json (answer) : NULL;

  return answer != NULL
         && (self.texts[CSV] == NULL || honbu_answer_save (answer, self.texts[CSV], error))
         && honbu_cli_print (json, error);
}
