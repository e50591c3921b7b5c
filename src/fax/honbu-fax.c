/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-text.h"

G_STATIC_ASSERT (sizeof (HonbuControlPoint) == 4 * sizeof (double));
G_STATIC_ASSERT (sizeof (HonbuPoint) == 2 * sizeof (double));

static const char *const reading_names[HONBU_N_FAX_READINGS] = {
  NULL, "sheet", "sketch", "number", "doubtful", "unreadable",
};

/* In the order of their flags. */
static const struct
{
  const char *name;
  const char *advice;
} doubt_kinds[] = {
  { "ink", N_ ("The map has writing that is no cross, line or loop. Look at the page.") },
  { "print",
    N_ ("This console does not have the map that was printed on the sheet, so marks may be missed or mistaken. Look at the page.") },
  { "ticks", N_ ("The boxes do not have one clear tick to a question. Look at the page.") },
  { "shape",
    N_ ("Part of the map is out of shape, so marks there may be missed or misplaced. Look at the page.") },
};

static gboolean
has_word (const HonbuRecord *fax, const char *field, const char *word)
{
  const char *text = honbu_record_get (fax, field);
  g_auto (GStrv) words = g_strsplit (text != NULL ? text : "", " ", -1);

  return g_strv_contains ((const char *const *) words, word);
}

static void
add_word (HonbuRecord *fax, const char *field, const char *word)
{
  g_autofree char *text = g_strjoin (" ", word, honbu_record_get (fax, field), NULL);

  honbu_record_put (fax, field, text);
}

static char *
name_tick (const HonbuSheetBox *box)
{
  return g_strconcat (box->field->name, "=", box->value, NULL);
}

static const char *
describe_reading (const HonbuRecord *fax)
{
  const char *problem = honbu_record_get (fax, "problem");

  switch (honbu_fax_get_reading (fax))
    {
    case HONBU_FAX_UNREADABLE:
      return problem != NULL ? problem : _("The picture is cut short or damaged");
    case HONBU_FAX_NUMBER:
      return _("The sheet’s codes cannot be read. Type the number from its top right corner.");
    case HONBU_FAX_DOUBTFUL:
      return _("This report sheet is too distorted or cut off to be placed with confidence. Place it by hand.");
    case HONBU_FAX_SHEET:
      if (honbu_fax_is_stray_drill (fax))
        return _("This sheet was printed for a drill, so nothing is proposed from it. If it reports a real event, enter that as a new report.");
      return honbu_record_get (fax, "marks") == NULL && fax->geometry == NULL
          ? _("No mark was found on the map.")
          : NULL;
    default:
      return NULL;
    }
}

HonbuFaxReading
honbu_fax_get_reading (const HonbuRecord *fax)
{
  const char *name = honbu_record_get (fax, "reading");

  for (HonbuFaxReading reading = 0; reading < HONBU_N_FAX_READINGS; reading++)
    if (g_strcmp0 (name, reading_names[reading]) == 0)
      return reading;
  return HONBU_FAX_SKETCH;
}

void
honbu_fax_set_reading (HonbuRecord *fax, HonbuFaxReading reading, HonbuFaxDoubts doubts)
{
  honbu_record_put (fax, "reading", reading_names[reading]);
  honbu_record_put (fax, "doubts", NULL);
  for (guint i = 0; i < G_N_ELEMENTS (doubt_kinds); i++)
    if (doubts & 1U << i)
      add_word (fax, "doubts", doubt_kinds[i].name);
}

HonbuFaxDoubts
honbu_fax_get_doubts (const HonbuRecord *fax)
{
  HonbuFaxDoubts doubts = 0;

  for (guint i = 0; i < G_N_ELEMENTS (doubt_kinds); i++)
    if (has_word (fax, "doubts", doubt_kinds[i].name))
      doubts |= 1U << i;
  return doubts;
}

gboolean
honbu_fax_is_done (const HonbuRecord *fax)
{
  return g_strcmp0 (honbu_record_get (fax, "status"), "done") == 0;
}

void
honbu_fax_set_done (HonbuRecord *fax, gboolean done)
{
  honbu_record_put (fax, "status", done ? "done" : "new");
}

gboolean
honbu_fax_get_code (const HonbuRecord *fax, HonbuSheetCode *code)
{
  return honbu_sheet_code_parse (code, honbu_record_get (fax, "sheet"));
}

gboolean
honbu_fax_is_stray_drill (const HonbuRecord *fax)
{
  HonbuSheetCode code;

  return !fax->training && honbu_fax_get_code (fax, &code) && code.training;
}

GArray *
honbu_fax_get_points (const HonbuRecord *fax)
{
  const char *text = honbu_record_get (fax, "points");
  g_auto (GStrv) lines = g_strsplit (text != NULL ? text : "", "\n", -1);
  GArray *points = g_array_new (FALSE, FALSE, sizeof (HonbuControlPoint));
  double numbers[4];

  for (GStrv line = lines; *line != NULL; line++)
    if (honbu_text_to_numbers (*line, numbers, G_N_ELEMENTS (numbers)))
      g_array_append_vals (points, numbers, 1);
  return points;
}

void
honbu_fax_set_points (HonbuRecord *fax, const GArray *points)
{
  g_autoptr (GString) text = g_string_new (NULL);
  const double *numbers = (gconstpointer) points->data;
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  for (guint i = 0; i < points->len * 4; i++)
    {
      if (i > 0)
        g_string_append_c (text, i % 4 == 0 ? '\n' : ' ');
      g_string_append (text, honbu_text_from_number (buffer, numbers[i]));
    }
  honbu_record_put (fax, "points", text->len > 0 ? text->str : NULL);
}

gboolean
honbu_fax_register (const HonbuRecord *fax,
                    const HonbuPage *page,
                    HonbuRegistration *registration,
                    GError **error)
{
  g_autoptr (GArray) points = honbu_fax_get_points (fax);

  return honbu_registration_fit (registration, page, (gconstpointer) points->data, points->len,
                                 error);
}

GArray *
honbu_fax_get_marks (const HonbuRecord *fax)
{
  return honbu_marks_from_text (honbu_record_get (fax, "marks"));
}

void
honbu_fax_set_marks (HonbuRecord *fax, const GArray *marks)
{
  g_autofree char *text = honbu_marks_to_text (marks);

  honbu_record_put (fax, "marks", text);
}

gboolean
honbu_fax_has_tick (const HonbuRecord *fax, const HonbuSheetBox *box)
{
  g_autofree char *name = name_tick (box);

  return has_word (fax, "ticks", name);
}

void
honbu_fax_add_tick (HonbuRecord *fax, const HonbuSheetBox *box)
{
  g_autofree char *name = name_tick (box);

  add_word (fax, "ticks", name);
}

const HonbuSheetBox *
honbu_fax_get_answer (const HonbuRecord *fax, const char *field)
{
  const HonbuSheetBox *answer = NULL;

  for (const HonbuSheetBox *box = honbu_sheet_boxes; box < honbu_sheet_boxes + HONBU_SHEET_N_BOXES;
       box++)
    if (g_str_equal (box->field->name, field) && honbu_fax_has_tick (fax, box))
      {
        if (answer != NULL)
          return box->field->several ? answer : NULL;
        answer = box;
      }
  return answer;
}

double
honbu_fax_get_turn (const HonbuRecord *fax)
{
  const char *text = honbu_record_get (fax, "turn");
  double degrees = 0;

  return text != NULL && honbu_text_to_number (text, &degrees) ? fmod (degrees, 360) : 0;
}

void
honbu_fax_set_turn (HonbuRecord *fax, double degrees)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  double rounded = round (remainder (degrees, 360) * 100) / 100;

  honbu_record_put (fax, "turn", rounded != 0 ? honbu_text_from_number (buffer, rounded) : NULL);
}

char *
honbu_fax_describe (const HonbuRecord *fax)
{
  GString *text = g_string_new (describe_reading (fax));

  for (guint i = 0; i < G_N_ELEMENTS (doubt_kinds); i++)
    if (has_word (fax, "doubts", doubt_kinds[i].name))
      g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", _(doubt_kinds[i].advice));
  return g_string_free (text, text->len == 0);
}
