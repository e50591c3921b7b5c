/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-area-figures.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "formats/honbu-timeline.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"

#define DAMAGE "damage"
#define DIGITS "\\d[\\d,]*+(\\.\\d++)?"
#define MYRIAD 10000

double
honbu_area_figures_read_multiple (const char *text_or_null)
{
  const char *text = text_or_null != NULL ? text_or_null : "";

  if (g_str_has_prefix (text, "万"))
    return MYRIAD;
  if (g_str_has_prefix (text, "千"))
    return 1000;
  return g_str_has_prefix (text, "百") ? 100 : 0;
}

/* "2万1800" or "1万2千". Only bare digits are in units of @multiple. */
static double
read_numeral (const char *numeral, double multiple)
{
  double sum = 0;

  for (const char *rest = numeral; *rest != '\0';)
    {
      g_autofree char *digits = g_strndup (rest, strspn (rest, "0123456789,."));
      double unit = honbu_area_figures_read_multiple (rest + strlen (digits));
      /* 千 alone is one thousand, and the 万 of 2千万 adds nothing of its own. */
      double number = unit == MYRIAD ? 0 : 1;

      if (*digits != '\0' && !honbu_text_to_number (digits, &number))
        return NAN;
      if (unit == 0 && rest == numeral)
        return multiple > 0 ? round (number * multiple) : number;
      if (unit == 0)
        return round (sum + number);
      sum = unit == MYRIAD ? (sum + number) * unit : sum + number * unit;
      rest = g_utf8_next_char (rest + strlen (digits));
    }
  return round (sum);
}

/* The number in "約1.2万戸", or in "120[-30]", where the brackets hold a second figure. NAN if
 * there is none. */
static double
read_amount (const char *text, double multiple)
{
  static HonbuPattern none = {
    "^((被害|支障|異常|影響|障害|不通|停電|断水)は?)?(なし|無し?)$|^(正常|通常|平常)(どおり|通り)?$|^(全[域戸面]で?)?(復旧|解消)(済み?|完了)?$"
  };
  static HonbuPattern amount = {
    "^(不通|停止)?(約|およそ)?(?=[\\d百千])"
    "(?<number>(" DIGITS "千?万)?((" DIGITS ")?千)?((" DIGITS ")?百)?(" DIGITS ")?)"
    "(戸|軒|世帯|棟|人|名|件|回線|[箇かヶカ]所|%)?(が?不通)?([[(【].*)?$"
  };
  g_autofree char *folded = g_strdelimit (honbu_text_fold (text), "\n", ' ');
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);
  g_autofree char *joined = g_strjoinv ("", words);
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&amount, joined);

  if (match == NULL)
    return honbu_pattern_is_in (&none, joined) ? 0 : NAN;

  g_autofree char *numeral = honbu_match_get_text (match, "number");

  return numeral != NULL ? read_numeral (numeral, multiple) : NAN;
}

static void
keep_as_extra (HonbuRecord *state, const HonbuAreaFigure *figure)
{
  g_autofree char *name = g_strconcat (HONBU_EXTRA_PREFIX, figure->label, NULL);

  honbu_record_put (state, name, figure->text);
}

static void
put_figure (const HonbuSource *source,
            HonbuRecord *state,
            const HonbuAreaFigure *figure,
            guint line)
{
  const HonbuField *field = honbu_class_find_field (state->klass, figure->key->field);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  g_autoptr (GError) cause = NULL;

  if (figure->text == NULL || honbu_profile_suggests (HONBU_HINT_BLANK, figure->text)
      || honbu_profile_suggests (HONBU_HINT_UNKNOWN, figure->text))
    return;
  if (honbu_record_get (state, field->name) != NULL)
    {
      keep_as_extra (state, figure);
      return;
    }

  double amount = field->type != HONBU_FIELD_TEXT ? read_amount (figure->text, figure->multiple)
                                                  : NAN;

  if (honbu_record_set (state, field->name,
                        isnan (amount) ? figure->text : honbu_text_from_number (buffer, amount),
                        &cause))
    return;

  keep_as_extra (state, figure);
  honbu_import_report_note (source->report, source->file_name, line,
                            _("Kept as it is"), cause->message);
}

/* Unknown only if @sum and the field both are. */
static double
add_field (double sum, const HonbuRecord *state, const char *field)
{
  double value = honbu_state_get_number (state, field);

  return isnan (sum) ? value : sum + (isnan (value) ? 0 : value);
}

static void
sum_up_damage (HonbuRecord *state)
{
  static const char *const property[] = { "destroyed",     "halfDestroyed", "partlyDamaged",
                                          "floodedAbove",  "floodedBelow",  "burnt",
                                          "halfBurnt",     "washedAway",    "publicBuildings",
                                          "otherBuildings" };
  double graded = add_field (add_field (NAN, state, "seriouslyInjured"), state, "slightlyInjured");
  double people = fmax (graded, honbu_state_get_number (state, "injured"));
  double buildings = NAN;

  people = add_field (add_field (people, state, "dead"), state, "missing");
  for (gsize i = 0; i < G_N_ELEMENTS (property); i++)
    buildings = add_field (buildings, state, property[i]);

  honbu_state_put_number (state, "casualties", people);
  if (people > 0 || buildings > 0)
    honbu_record_put (state, "extent", people > 0 ? "casualties" : "property");
  else
    honbu_record_put (state, "extent", isnan (people) && isnan (buildings) ? "unknown" : "none");
}

/* The state of the telephones is given in words, which may hold a number of lines. */
static void
sum_up_outage (HonbuRecord *state)
{
  const char *fixed = honbu_record_get (state, "fixedLines");
  const char *mobile = honbu_record_get (state, "mobile");

  if (fixed != NULL && honbu_record_get (state, "households") == NULL
      && read_amount (fixed, 0) < G_MAXINT)
    honbu_state_put_number (state, "households", round (read_amount (fixed, 0)));

  double amount = honbu_state_get_number (state, "households");
  gboolean in_words = (fixed != NULL && read_amount (fixed, 0) != 0)
                      || (mobile != NULL && read_amount (mobile, 0) != 0);

  amount = isnan (amount) ? honbu_state_get_number (state, "rate") : amount;
  if (amount > 0 || in_words)
    honbu_record_put (state, "status", "out");
  else
    honbu_record_put (state, "status", amount == 0 || mobile != NULL ? "restored" : "unknown");
}

static char *
compose_name (const HonbuRecord *state)
{
  const char *kind = honbu_record_get (state, "kind");
  const HonbuField *field = honbu_class_find_field (state->klass, "kind");

  return g_strjoin (" ", honbu_record_get (state, "municipality"),
                    kind != NULL ? honbu_field_find_code (field, kind)->japanese : NULL, NULL);
}

/* The state, still with no id. @cause says why there is none. */
static HonbuRecord *
read_subject (const HonbuSource *source,
              const HonbuAreaFigures *self,
              const char *subject,
              gboolean takes_extras,
              GError **cause)
{
  gboolean is_damage = g_str_equal (subject, DAMAGE);
  g_autoptr (HonbuRecord) state = honbu_record_new (
      honbu_dictionary_resolve (is_damage ? HONBU_AREA_DAMAGE_CLASS : HONBU_AREA_OUTAGE_CLASS),
      honbu_source_is_drill (source, self->disaster));

  if (!honbu_districts_name (source->districts, state, self->prefecture, self->name, self->code))
    return honbu_fail_null (cause, HONBU_ERROR_INVALID,
                            _("It names no municipality or prefecture"));

  for (guint i = 0; i < self->figures->len; i++)
    {
      const HonbuAreaFigure *figure = &g_array_index (self->figures, HonbuAreaFigure, i);

      if (figure->key == NULL && takes_extras)
        keep_as_extra (state, figure);
      else if (figure->key != NULL && figure->key->subject == subject)
        put_figure (source, state, figure, self->line);
    }

  honbu_record_put (state, "kind", is_damage ? NULL : subject);
  (is_damage ? sum_up_damage : sum_up_outage) (state);

  g_autofree char *name = compose_name (state);

  honbu_record_put (state, "name", name);
  honbu_state_put_time (state, "asOf", self->as_of);
  state->disaster = honbu_source_choose_disaster (source, self->disaster);
  honbu_record_place (state, self->shape, HONBU_PLACEMENT_COORDINATES, 0);
  honbu_districts_place (source->districts, state);
  honbu_timeline_stamp (state, source->file_name, self->as_of);
  return honbu_record_check_size (state, cause) ? g_steal_pointer (&state) : NULL;
}

static gboolean
repeats_row (const HonbuAreaFigures *self, const HonbuRecord *state)
{
  return self->seen != NULL
         && !g_hash_table_add (self->seen,
                               g_strdup_printf ("%s %" G_GINT64_FORMAT, state->id, self->as_of));
}

gboolean
honbu_area_figures_import (const HonbuSource *source, const HonbuAreaFigures *self, GError **error)
{
  g_autoptr (GPtrArray) subjects = g_ptr_array_new ();
  const char *damage = honbu_text_intern (DAMAGE);

  for (guint i = 0; i < self->figures->len; i++)
    {
      const HonbuFigureKey *key = g_array_index (self->figures, HonbuAreaFigure, i).key;

      if (key != NULL && !g_ptr_array_find (subjects, key->subject, NULL))
        g_ptr_array_add (subjects, (gpointer) key->subject);
    }
  if (subjects->len == 0)
    g_ptr_array_add (subjects, (gpointer) damage);

  /* What no field takes goes with the damage, if there is that. */
  gboolean has_damage = g_ptr_array_find (subjects, damage, NULL);

  for (guint i = 0; i < subjects->len; i++)
    {
      g_autoptr (GError) cause = NULL;
      g_autoptr (HonbuRecord) state = read_subject (
          source, self, subjects->pdata[i], !has_damage || subjects->pdata[i] == damage, &cause);

      if (state != NULL && !honbu_districts_identify (source->districts, state, error))
        return FALSE;
      if (state == NULL || repeats_row (self, state))
        {
          honbu_import_report_reject (
              source->report, source->file_name, self->line,
              cause != NULL ? cause->message : _("A row above is about the same place and time"));
          break;
        }
      if (!honbu_states_add (source->states, g_steal_pointer (&state), NULL, error))
        return FALSE;
    }
  return TRUE;
}
