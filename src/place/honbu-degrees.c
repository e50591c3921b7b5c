/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-degrees.h"

#include <math.h>

#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "place/honbu-spelling.h"

#define METRES_PER_DEGREE 111000
#define MAX_NUMBERS 6

/* The patterns are for folded text, in which ″ has become ′′. */
static HonbuPattern web_map = {
  /* A pin, where there is one, and not the middle of the view. */
  "^https?://.*(?:!3d|[?&]m?lat=)(?<lat>-?[0-9.]+)(?:!4d|&m?lon=|&lng=)(?<lon>-?[0-9.]+)"
  "|(?:^geo:|^https?://.*?(?:@|/place/|[?&](?:q|ll|query)=|#(?:map=)?[0-9.]+/))"
  "(?<lat>-?[0-9.]+)(?:[,/]|%2c)\\+?(?<lon>-?[0-9.]+)"
};
static HonbuPattern full_stop = { "(?<=[0-9])。(?=[0-9])" };
static HonbuPattern token = {
  "\\G(?:(?<latitude>北緯|緯度|latitude|lat|n)|(?<longitude>東経|経度|longitude|long|lon|lng|e)"
  "|(?<south>南緯|s)|(?<west>西経|w)"
  "|(?<dotted>[0-9]{1,3}\\.[0-9]{1,2}\\.[0-9]{1,2}(?:\\.[0-9]+)?)"
  "|(?<number>(?:(?<![0-9])[-−])?[0-9]+(?:\\.[0-9]+)?)"
  "|(?<mark>[度分秒°o′'’‘\"”“\\x{30A}\\x{301}\\x{309A}]|deg)|(?<comma>[,、;/\\t])|[- :=+&(){}\\[\\]・。xy]|座標|位置|付近|地点|です|^point)"
};
static HonbuPattern lettered = { "([0-9]+) ?d ?([0-9.]+) ?m(?: ?([0-9.]+) ?s)?" };
static HonbuPattern seconds_fraction = { "([0-9]+)(?:秒|′′|\")\\.?([0-9]{1,3})(?![0-9.°度])" };

typedef enum
{
  AXIS_UNKNOWN,
  AXIS_LATITUDE,
  AXIS_LONGITUDE,
} Axis;

typedef struct
{
  double value;
  guint whole_digits;
  guint decimals;
  gboolean negative;
} Number;

typedef struct
{
  Number numbers[MAX_NUMBERS];
  guint n_numbers;
  guint split; /* how many numbers stand before the first sign of the second angle; 0 if none */
  Axis axes[2];
  gboolean flipped[2];
  guint n_labels;
} Phrase;

typedef struct
{
  double degrees;
  double step; /* of its last digit */
} Angle;

gboolean
honbu_position_is_near_japan (HonbuPosition position)
{
  return position.lat >= 20 && position.lat <= 46.5 && position.lon >= 122 && position.lon <= 154.5;
}

static gboolean
add_number (Phrase *self, const char *text)
{
  const char *digits = text + strcspn (text, "0123456789");
  gsize whole = honbu_text_count_digits (digits);

  if (self->n_numbers == MAX_NUMBERS)
    return FALSE;

  self->numbers[self->n_numbers++] =
      (Number){ g_ascii_strtod (digits, NULL), (guint) whole,
                digits[whole] == '.' ? (guint) strlen (digits + whole + 1) : 0, digits > text };
  return TRUE;
}

/* 37.23.45.6 */
static gboolean
add_dotted (Phrase *self, const char *text)
{
  g_auto (GStrv) parts = g_strsplit (text, ".", 3);

  return add_number (self, parts[0]) && add_number (self, parts[1]) && add_number (self, parts[2]);
}

static void
note_split (Phrase *self)
{
  if (self->split == 0)
    self->split = self->n_numbers;
}

/* "北緯" comes before its angle and "N" mostly after, and "緯度 N" says the same twice. */
static gboolean
add_label (Phrase *self, Axis axis, gboolean flipped)
{
  if (self->n_labels == 0 || self->axes[self->n_labels - 1] != axis)
    {
      if (self->n_labels == 2)
        return FALSE;
      self->axes[self->n_labels++] = axis;
    }
  self->flipped[self->n_labels - 1] |= flipped;
  note_split (self);
  return TRUE;
}

static gboolean
add_token (Phrase *self, const GMatchInfo *match)
{
  static const struct
  {
    const char *group;
    Axis axis;
    gboolean flipped;
  } labels[] = {
    { "latitude", AXIS_LATITUDE },
    { "longitude", AXIS_LONGITUDE },
    { "south", AXIS_LATITUDE, TRUE },
    { "west", AXIS_LONGITUDE, TRUE },
  };
  g_autofree char *number = honbu_match_get_text (match, "number");
  g_autofree char *dotted = honbu_match_get_text (match, "dotted");
  g_autofree char *mark = honbu_match_get_text (match, "mark");
  g_autofree char *comma = honbu_match_get_text (match, "comma");

  if (number != NULL || dotted != NULL)
    return number != NULL ? add_number (self, number) : add_dotted (self, dotted);
  if (comma != NULL)
    note_split (self);

  /* A second sign for degrees follows the first number of the second angle. */
  if (mark != NULL && honbu_text_starts_among (mark, "度°od") && self->n_numbers > 1
      && self->split == 0)
    self->split = self->n_numbers - 1;

  for (gsize i = 0; i < G_N_ELEMENTS (labels); i++)
    {
      g_autofree char *label = honbu_match_get_text (match, labels[i].group);

      if (label != NULL)
        return add_label (self, labels[i].axis, labels[i].flipped);
    }
  return TRUE;
}

static gboolean
read_phrase (Phrase *self, const char *text)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&token, text);
  int end = 0;

  for (; match != NULL && g_match_info_matches (match); g_match_info_next (match, NULL))
    if (!add_token (self, match) || !g_match_info_fetch_pos (match, 0, NULL, &end))
      return FALSE;

  if (self->split == 0 || self->split == self->n_numbers)
    self->split = self->n_numbers % 2 == 0 ? self->n_numbers / 2 : 0;
  return text[end] == '\0' && self->split > 0;
}

/* One to three numbers, or one of the form DDMMSS or DDMM. */
static gboolean
read_angle (const Number *numbers, guint count, Angle *angle)
{
  double parts[3] = { numbers[0].value, count > 1 ? numbers[1].value : 0,
                      count > 2 ? numbers[2].value : 0 };
  guint n_parts = count;

  if (count > 3)
    return FALSE;
  for (guint i = 0; i < count; i++)
    if ((i + 1 < count && numbers[i].decimals > 0) || (i > 0 && numbers[i].negative))
      return FALSE;

  if (count == 1 && numbers[0].whole_digits >= 4 && numbers[0].whole_digits <= 7)
    for (n_parts = 1; n_parts < numbers[0].whole_digits / 2; n_parts++)
      {
        parts[2] = parts[1];
        parts[1] = fmod (parts[0], 100);
        parts[0] = floor (parts[0] / 100);
      }

  angle->degrees = (parts[0] + parts[1] / 60 + parts[2] / 3600) * (numbers[0].negative ? -1 : 1);
  angle->step = pow (10, -(double) numbers[count - 1].decimals) / pow (60, n_parts - 1);
  return parts[1] < 60 && parts[2] < 60;
}

static HonbuPlace *
make_place (HonbuPosition position, double step)
{
  char lat[G_ASCII_DTOSTR_BUF_SIZE];
  char lon[G_ASCII_DTOSTR_BUF_SIZE];

  if (!(fabs (position.lat) <= 90 && fabs (position.lon) <= 180))
    return NULL;

  HonbuPlace *place = honbu_place_new (HONBU_PLACE_COORDINATES, HONBU_LEVEL_POINT, position);

  place->name = g_strdup_printf (
      "%s°%c %s°%c", g_ascii_formatd (lat, sizeof lat, "%.6f", fabs (position.lat)),
      position.lat < 0 ? 'S' : 'N', g_ascii_formatd (lon, sizeof lon, "%.6f", fabs (position.lon)),
      position.lon < 0 ? 'W' : 'E');
  place->precision_m = floor (step * METRES_PER_DEGREE / 2);
  place->sure = TRUE;
  return place;
}

HonbuPlace *
honbu_degrees_locate (const char *text)
{
  g_autofree char *folded = honbu_text_fold (text);
  g_autoptr (GMatchInfo) address = honbu_pattern_match (&web_map, folded);
  g_autofree char *arabic = honbu_spell_quantities (folded, "度 分 秒");
  g_autofree char *stopped = honbu_pattern_replace (&full_stop, arabic, ".");
  g_autofree char *marked = honbu_pattern_replace (&lettered, stopped, "\\1度\\2分\\3 ");
  g_autofree char *pointed = honbu_pattern_replace (&seconds_fraction, marked, "\\1.\\2秒");
  Phrase phrase = { 0 };
  Angle angles[2];

  if (address != NULL)
    return make_place ((HonbuPosition){ honbu_match_get_number (address, "lon", 0),
                                        honbu_match_get_number (address, "lat", 0) },
                       0);
  if (!read_phrase (&phrase, pointed) || !read_angle (phrase.numbers, phrase.split, &angles[0])
      || !read_angle (phrase.numbers + phrase.split, phrase.n_numbers - phrase.split, &angles[1]))
    return NULL;

  gboolean labelled = phrase.n_labels == 2;
  guint lat = (labelled ? phrase.axes[0] == AXIS_LONGITUDE : fabs (angles[0].degrees) > 90) ? 1 : 0;

  for (guint i = 0; labelled && i < 2; i++)
    if (phrase.flipped[i])
      angles[i].degrees = -fabs (angles[i].degrees);

  HonbuPosition position = { angles[1 - lat].degrees, angles[lat].degrees };
  gboolean plain_decimals = phrase.n_numbers == 2 && phrase.numbers[0].decimals > 0
                            && phrase.numbers[1].decimals > 0;

  gboolean in_japan = honbu_position_is_near_japan (position);

  if (!labelled && !in_japan && !(plain_decimals && fabs (position.lon) > 90))
    return NULL;

  HonbuPlace *place = make_place (position, MIN (angles[0].step, angles[1].step));

  /* Anywhere else is most likely a slip of the finger. */
  if (place != NULL)
    place->sure = in_japan;
  return place;
}
