/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-mgrs.h"

#include <math.h>
#include <proj.h>

#include "model/honbu-text.h"
#include "place/honbu-degrees.h"
#include "place/honbu-pattern.h"

#define SQUARE_M 100000
#define ROW_CYCLE_M 2000000
#define N_COLUMNS 8
#define N_ROWS 20
#define MAX_DIGITS 5
#define REVERSE_DIGITS 4

#define FIRST_ZONE_OF_JAPAN 51
#define LAST_ZONE_OF_JAPAN 56

/* Neither has I or O. Bands are 8° each from 80° south, but the last has 12°. */
static const char letters[] = "ABCDEFGHJKLMNPQRSTUVWXYZ";
static const char bands[] = "CDEFGHJKLMNPQRSTUVWX";

static HonbuPattern reference = {
  "^(?:mgrs|utm)? ?(?:ポイント|グリッド|座標)?[ :]*"
  "(?:(?:(?<zone>[0-9]{1,2}) ?(?<band>[c-hj-np-x])[ -]?)?(?<column>[a-hj-np-z]) ?(?<row>[a-hj-np-v]))?[ -]*"
  "(?:(?<east>[0-9]{1,5})[ ,・-]+(?<north>[0-9]{1,5})|(?<both>[0-9]{2,10}))?"
  "(?: ?の?(?:付近|附近|地点|周辺|です))?$"
};

typedef struct
{
  int zone;  /* 0 if not given */
  char band; /* 0 likewise */
  char column;
  char row;
  int digits; /* of each of the two numbers */
  double east_m;
  double north_m; /* within the square */
} Reference;

/* With no false northing, so that the south is negative. */
static PJ_COORD
convert (int zone, PJ_DIRECTION direction, double x, double y)
{
  g_autofree char *definition = g_strdup_printf ("+proj=utm +zone=%d +ellps=GRS80", zone);
  PJ_CONTEXT *context = proj_context_create ();
  PJ_COORD result = proj_coord (HUGE_VAL, HUGE_VAL, 0, 0);

  proj_log_level (context, PJ_LOG_NONE);

  PJ *projection = proj_create (context, definition);

  if (projection != NULL)
    result = proj_trans (projection, direction, proj_coord (x, y, 0, 0));
  proj_destroy (projection);
  proj_context_destroy (context);
  return result;
}

static PJ_XY
to_grid (int zone, HonbuPosition position)
{
  return convert (zone, PJ_FWD, proj_torad (position.lon), proj_torad (position.lat)).xy;
}

static HonbuPosition
from_grid (int zone, double east_m, double north_m)
{
  PJ_LP angles = convert (zone, PJ_INV, east_m, north_m).lp;

  return (HonbuPosition){ proj_todeg (angles.lam), proj_todeg (angles.phi) };
}

static int
get_zone (double lon)
{
  return CLAMP ((int) floor ((lon + 180) / 6) + 1, 1, 60);
}

static int
get_band (double lat)
{
  return CLAMP ((int) floor ((lat + 80) / 8), 0, (int) strlen (bands) - 1);
}

static int
get_first_column (int zone)
{
  return (zone - 1) % 3 * N_COLUMNS;
}

static int
get_first_row (int zone)
{
  return zone % 2 == 0 ? 5 : 0;
}

static double
get_side_m (int digits)
{
  return pow (10, MAX_DIGITS - digits);
}

/* Digits are cut off, never rounded. NULL off the grid. */
static HonbuPlace *
make_place (int zone, double east_m, double north_m, int digits)
{
  if (!(east_m >= SQUARE_M && east_m < (N_COLUMNS + 1) * SQUARE_M && fabs (north_m) < 9400000))
    return NULL;

  double side_m = get_side_m (digits);
  int column = (int) floor (east_m / SQUARE_M);
  int row = (int) floor (north_m / SQUARE_M);
  int east = (int) ((east_m - column * (double) SQUARE_M) / side_m);
  int north = (int) ((north_m - row * (double) SQUARE_M) / side_m);
  HonbuPosition middle = from_grid (zone, column * (double) SQUARE_M + (east + 0.5) * side_m,
                                    row * (double) SQUARE_M + (north + 0.5) * side_m);
  HonbuPlace *place = honbu_place_new (HONBU_PLACE_GRID, HONBU_LEVEL_POINT, middle);
  GString *name = g_string_new (NULL);

  g_string_printf (name, "%d%c %c%c", zone, bands[get_band (middle.lat)],
                   letters[get_first_column (zone) + column - 1],
                   letters[((row + get_first_row (zone)) % N_ROWS + N_ROWS) % N_ROWS]);
  if (digits > 0)
    g_string_append_printf (name, " %0*d %0*d", digits, east, digits, north);
  place->name = g_string_free (name, FALSE);
  place->precision_m = ceil (side_m / 2);
  return place;
}

static char
get_letter (const GMatchInfo *match, const char *group)
{
  g_autofree char *text = honbu_match_get_text (match, group);

  if (text == NULL)
    return '\0';
  return g_ascii_toupper (*text);
}

static gboolean
parse (const char *text, Reference *self)
{
  g_autofree char *folded = honbu_text_fold (text);
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&reference, folded);

  if (match == NULL)
    return FALSE;

  g_autofree char *east = honbu_match_get_text (match, "east");
  g_autofree char *north = honbu_match_get_text (match, "north");
  g_autofree char *both = east != NULL ? g_strconcat (east, north, NULL)
                                       : honbu_match_get_text (match, "both");
  gsize length = both != NULL ? strlen (both) : 0;

  if (length % 2 != 0 || (east != NULL && strlen (east) != strlen (north)))
    return FALSE;

  *self = (Reference){ (int) honbu_match_get_number (match, "zone", 0), get_letter (match, "band"),
                       get_letter (match, "column"), get_letter (match, "row"), (int) length / 2 };
  if (both != NULL)
    {
      self->north_m = g_ascii_strtod (both + length / 2, NULL) * get_side_m (self->digits);
      both[length / 2] = '\0';
      self->east_m = g_ascii_strtod (both, NULL) * get_side_m (self->digits);
    }
  self->east_m += get_side_m (self->digits) / 2;
  self->north_m += get_side_m (self->digits) / 2;

  /* The less that comes before the digits, the more of them it takes to be no lot or road. */
  if (self->band != '\0')
    return self->zone >= 1 && self->zone <= 60;
  return self->digits >= (self->column != '\0' ? 2 : 3);
}

/* The value that is @remainder more than a multiple of @cycle and nearest to @target. */
static double
get_nearest (double target, double remainder, double cycle)
{
  return remainder + round ((target - remainder) / cycle) * cycle;
}

/* Row letters come round every 2,000 km, so @lat says which is meant. */
static HonbuPlace *
find_in_zone (const Reference *self, int zone, double lat)
{
  int column = (int) (strchr (letters, self->column) - letters) - get_first_column (zone);
  int row = (int) (strchr (letters, self->row) - letters) - get_first_row (zone);

  if (column < 0 || column >= N_COLUMNS)
    return NULL;

  double target_m = to_grid (zone, (HonbuPosition){ zone * 6 - 183, lat }).y;

  return make_place (zone, (column + 1) * (double) SQUARE_M + self->east_m,
                     get_nearest (target_m, row * (double) SQUARE_M + self->north_m, ROW_CYCLE_M),
                     self->digits);
}

static void
add_in_full (const Reference *self, GPtrArray *places)
{
  double middle = (double) (strchr (bands, self->band) - bands) * 8 - 76;
  g_autoptr (HonbuPlace) place = find_in_zone (self, self->zone, middle);

  /* A square may reach over the edge of its band. */
  if (place != NULL && fabs (place->position.lat - middle) < (self->band == 'X' ? 9 : 5))
    g_ptr_array_add (places, g_steal_pointer (&place));
}

static void
add_without_zone (const Reference *self, const HonbuPosition *near, GPtrArray *places)
{
  static const double latitudes_of_japan[] = { 42, 24 };
  int first = near != NULL ? MAX (get_zone (near->lon) - 1, 1) : FIRST_ZONE_OF_JAPAN;
  int last = near != NULL ? MIN (get_zone (near->lon) + 1, 60) : LAST_ZONE_OF_JAPAN;

  for (int zone = first; zone <= last; zone++)
    for (gsize i = 0; i < (near != NULL ? 1 : G_N_ELEMENTS (latitudes_of_japan)); i++)
      {
        HonbuPlace *place = find_in_zone (self, zone,
                                          near != NULL ? near->lat : latitudes_of_japan[i]);

        if (place != NULL && (near != NULL || honbu_position_is_near_japan (place->position)))
          g_ptr_array_add (places, place);
        else if (place != NULL)
          honbu_place_free (place);
      }
}

static void
add_by_digits (const Reference *self, HonbuPosition near, GPtrArray *places)
{
  int zone = get_zone (near.lon);
  PJ_XY here = to_grid (zone, near);
  HonbuPlace *place = make_place (zone, get_nearest (here.x, self->east_m, SQUARE_M),
                                  get_nearest (here.y, self->north_m, SQUARE_M), self->digits);

  if (place != NULL)
    g_ptr_array_add (places, place);
}

GPtrArray *
honbu_mgrs_locate (const char *text, const HonbuPosition *near_or_null)
{
  Reference parsed;

  if (!parse (text, &parsed))
    return NULL;

  GPtrArray *places = honbu_place_array_new ();

  if (parsed.band != '\0')
    add_in_full (&parsed, places);
  else if (parsed.column != '\0')
    add_without_zone (&parsed, near_or_null, places);
  else if (near_or_null != NULL)
    add_by_digits (&parsed, *near_or_null, places);

  /* Digits alone may as well be a date or a code. */
  if (places->len == 1)
    ((HonbuPlace *) places->pdata[0])->sure = !g_regex_match_simple ("^\\d+$", text, 0, 0);
  return places;
}

HonbuPlace *
honbu_mgrs_reverse (HonbuPosition position)
{
  if (!(position.lat >= -80 && position.lat <= 84 && fabs (position.lon) <= 180))
    return NULL;

  int zone = get_zone (position.lon);
  PJ_XY here = to_grid (zone, position);

  return make_place (zone, here.x, here.y, REVERSE_DIGITS);
}
