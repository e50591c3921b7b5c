/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-catchment.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-mesh.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-error.h"

#define RIVER HONBU_FXY (0, 1, 210)
#define INDEX HONBU_FXY (0, 13, 212)
#define SIGNIFICANCE HONBU_FXY (0, 8, 21)
#define FORECAST 4

/* The JMA's squares of 5 km, in third meshes. */
#define SQUARE_ROWS 6
#define SQUARE_COLUMNS 5
#define MESHES_EACH_WAY 8000
#define MAX_COLUMN 6000
#define MAX_MINUTES 10000

/* Keeps a corner that was rounded to a hundredth of a degree out of the neighbouring square. */
#define CORNER_MARGIN 1

typedef struct
{
  double value;
  double river;
  HonbuTime time;
} Peak;

typedef struct
{
  Peak analysed;
  Peak forecast;
} Square;

typedef struct
{
  HonbuBufrVisitor visitor;
  HonbuTime issued;
  GTree *squares; /* row and column → Square */
  guint n_astray;

  /* What the next index is of */
  double river;
  double rows[3]; /* in the first, second and third mesh */
  double columns[3];
  HonbuBufrClock clock;
  double minutes_on;
  gboolean is_forecast;
} Reading;

static int
compare_keys (gconstpointer a, gconstpointer b, gpointer unused)
{
  return GPOINTER_TO_INT (a) - GPOINTER_TO_INT (b);
}

static void
take_index (Reading *self, double value)
{
  double row = self->rows[0] * 80 + self->rows[1] * 10 + self->rows[2];
  double column = self->columns[0] * 80 + self->columns[1] * 10 + self->columns[2];
  HonbuTime time = honbu_bufr_clock_read (&self->clock);

  if (!(row > 0 && row < MESHES_EACH_WAY && column > 0 && column < MAX_COLUMN
        && fabs (self->minutes_on) < MAX_MINUTES))
    {
      self->n_astray++;
      return;
    }

  int key = (int) row / SQUARE_ROWS * MESHES_EACH_WAY + (int) column / SQUARE_COLUMNS;
  Square *square = g_tree_lookup (self->squares, GINT_TO_POINTER (key));

  if (square == NULL)
    {
      square = g_memdup2 (&(Square){ { NAN, NAN, HONBU_TIME_NONE }, { NAN, NAN, HONBU_TIME_NONE } },
                          sizeof (Square));
      g_tree_insert (self->squares, GINT_TO_POINTER (key), square);
    }

  time = (time != HONBU_TIME_NONE ? time : self->issued)
         + (HonbuTime) self->minutes_on * HONBU_TIME_MINUTE;

  Peak *peak = time > self->issued || self->is_forecast ? &square->forecast : &square->analysed;

  if (time >= self->issued && !isnan (value) && !(value <= peak->value))
    *peak = (Peak){ value, self->river, time };
}

/* A place is a mesh code, or else the north-west corner of its square. */
static void
value_cb (HonbuBufrVisitor *visitor, HonbuDescriptor element, double value)
{
  Reading *self = (Reading *) visitor;

  switch (element)
    {
    case RIVER:
      self->river = value;
      break;
    case HONBU_FXY (0, 5, 240):
    case HONBU_FXY (0, 5, 241):
    case HONBU_FXY (0, 5, 242):
      self->rows[element - HONBU_FXY (0, 5, 240)] = value;
      break;
    case HONBU_FXY (0, 6, 240):
    case HONBU_FXY (0, 6, 241):
    case HONBU_FXY (0, 6, 242):
      self->columns[element - HONBU_FXY (0, 6, 240)] = value;
      break;
    case HONBU_FXY (0, 5, 1):
    case HONBU_FXY (0, 5, 2):
      self->rows[2] = value * HONBU_MESH_ROWS_PER_DEGREE - CORNER_MARGIN;
      break;
    case HONBU_FXY (0, 6, 1):
    case HONBU_FXY (0, 6, 2):
      self->columns[2] = (value - HONBU_MESH_FIRST_LONGITUDE) * HONBU_MESH_COLUMNS_PER_DEGREE
                         + CORNER_MARGIN;
      break;
    case HONBU_FXY (0, 4, 14):
    case HONBU_FXY (0, 4, 24):
      self->minutes_on = value * 60;
      break;
    case HONBU_FXY (0, 4, 15):
    case HONBU_FXY (0, 4, 25):
      self->minutes_on = value;
      break;
    case SIGNIFICANCE:
      self->is_forecast = value == FORECAST;
      break;
    case INDEX:
      take_index (self, value);
      break;
    default:
      honbu_bufr_clock_set (&self->clock, element, value);
    }
}

static gboolean
end_subset_cb (HonbuBufrVisitor *visitor, GError **error)
{
  Reading *self = (Reading *) visitor;

  self->minutes_on = 0;
  self->is_forecast = FALSE;
  return TRUE;
}

static void
keep_higher (HonbuRecord *state, const HonbuRecord *other, const char *value, const char *companion)
{
  double theirs = honbu_state_get_number (other, value);

  if (isnan (theirs) || theirs < honbu_state_get_number (state, value))
    return;

  honbu_record_put (state, value, honbu_record_get (other, value));
  honbu_record_put (state, companion, honbu_record_get (other, companion));
}

/* One time comes in several files: by river system, and as an analysis and as forecasts. */
static void
follow_cb (HonbuRecord *state, const HonbuRecord *before)
{
  if (honbu_record_get_time (state) != honbu_record_get_time (before))
    return;

  keep_higher (state, before, "index", "river");
  keep_higher (state, before, "forecast", "forecastFor");
  keep_higher (state, before, "highest", "state");
}

static HonbuRecord *
describe_square (const HonbuSource *source, int key, const Square *square, HonbuTime issued)
{
  int row = key / MESHES_EACH_WAY * SQUARE_ROWS;
  int column = key % MESHES_EACH_WAY * SQUARE_COLUMNS;
  g_autofree char *code = g_strdup_printf ("%02d%02d%d%d%d%d", row / 80, column / 80, row % 80 / 10,
                                           column % 80 / 10, row % 10, column % 10);
  g_autoptr (HonbuGeometry) shape = honbu_mesh_new_block (row, column, SQUARE_ROWS, SQUARE_COLUMNS);
  HonbuRecord *state = honbu_state_new ("honbu:CatchmentIndex", source->options->training, code);
  double highest = fmax (square->analysed.value, square->forecast.value);

  honbu_record_put (state, "mesh", code);
  honbu_record_put (state, "state", isnan (highest) ? "missing" : "computed");
  honbu_state_put_time (state, "analysed", issued);
  honbu_state_put_number (state, "highest", highest);
  honbu_state_put_number (state, "index", square->analysed.value);
  honbu_state_put_number (state, "river", square->analysed.river);
  honbu_state_put_number (state, "forecast", square->forecast.value);
  honbu_state_put_time (state, "forecastFor",
                        square->forecast.time > issued ? square->forecast.time : HONBU_TIME_NONE);
  honbu_record_place (state, shape, HONBU_PLACEMENT_COORDINATES, 0);
  honbu_timeline_stamp (state, source->file_name, issued);
  return state;
}

gboolean
honbu_catchment_detect (const HonbuBufr *message)
{
  return honbu_bufr_has (message, INDEX);
}

gboolean
honbu_catchment_import (const HonbuSource *source, const HonbuBufr *message, GError **error)
{
  g_autoptr (GTree) squares = g_tree_new_full (compare_keys, NULL, NULL, g_free);
  Reading reading = { { value_cb, end_subset_cb }, message->time, squares, .river = NAN };

  source->report->document = _("The catchment rainfall index");
  if (!honbu_bufr_decode (message, &reading.visitor, error))
    return FALSE;
  if (reading.n_astray > 0)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("Some of its values have no grid square or no time"));

  for (GTreeNode *node = g_tree_node_first (squares); node != NULL; node = g_tree_node_next (node))
    if (!honbu_states_add (source->states,
                           describe_square (source, GPOINTER_TO_INT (g_tree_node_key (node)),
                                            g_tree_node_value (node), message->time),
                           follow_cb, error))
      return FALSE;
  return TRUE;
}

gboolean
honbu_catchment_add (const HonbuSource *source, const HonbuCatchmentValue *value, GError **error)
{
  int row = (int) (value->north_west.lat * HONBU_MESH_ROWS_PER_DEGREE - CORNER_MARGIN);
  int column = (int) ((value->north_west.lon - HONBU_MESH_FIRST_LONGITUDE)
                          * HONBU_MESH_COLUMNS_PER_DEGREE
                      + CORNER_MARGIN);
  Peak none = { NAN, NAN, HONBU_TIME_NONE };
  Peak peak = { value->index, value->river, value->time };
  Square square = value->time > value->issued ? (Square){ none, peak } : (Square){ peak, none };

  return honbu_states_add (
      source->states,
      describe_square (source, row / SQUARE_ROWS * MESHES_EACH_WAY + column / SQUARE_COLUMNS,
                       &square, value->issued),
      follow_cb, error);
}
