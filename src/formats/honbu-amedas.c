/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-amedas.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-timeline.h"
#include "store/honbu-areas.h"

#define REGION HONBU_FXY (0, 1, 200)
#define STATION HONBU_FXY (0, 1, 201)
#define PERIOD HONBU_FXY (0, 4, 25)
#define LATITUDE HONBU_FXY (0, 5, 1)
#define LONGITUDE HONBU_FXY (0, 6, 1)
#define QUALITY HONBU_FXY (0, 25, 219)

/* Of the qualities, 0 is sound; 2 and 3 are very doubtful and unfit, and the rest missing. */
#define SLIGHTLY_DOUBTFUL 1
#define INCOMPLETE 4

/* Reports are in tenths of a kelvin, which the JMA counts from this. */
#define FREEZING_K 273.2

/* Above this, what falls is taken for rain. */
#define SLEET_C 3

/* An element that is kept. Its value times @factor is in its field's unit. */
typedef struct
{
  HonbuDescriptor element;
  int minutes; /* the period that it must be for, or 0 for any */
  const char *field;
  double factor;
  double offset;
} Quantity;

static const Quantity quantities[] = {
  { HONBU_FXY (0, 13, 11), 10, "rain10m", 1 },
  { HONBU_FXY (0, 13, 19), 0, "rain1h", 1 },
  { HONBU_FXY (0, 13, 20), 0, "rain3h", 1 },
  { HONBU_FXY (0, 13, 21), 0, "rain6h", 1 },
  { HONBU_FXY (0, 13, 22), 0, "rain12h", 1 },
  { HONBU_FXY (0, 13, 23), 0, "rain24h", 1 },
  { HONBU_FXY (0, 13, 13), 0, "snowDepth", 100 },
  { HONBU_FXY (0, 13, 12), 60, "snow1h", 100 },
  { HONBU_FXY (0, 13, 12), 180, "snow3h", 100 },
  { HONBU_FXY (0, 13, 12), 360, "snow6h", 100 },
  { HONBU_FXY (0, 13, 12), 720, "snow12h", 100 },
  { HONBU_FXY (0, 13, 12), 1440, "snow24h", 100 },
  { HONBU_FXY (0, 12, 1), 0, "temperature", 1, -FREEZING_K },
  { HONBU_FXY (0, 13, 3), 0, "humidity", 1 },
  { HONBU_FXY (0, 11, 1), 0, "windDirection", 1 },
  { HONBU_FXY (0, 11, 2), 0, "windSpeed", 1 },
  { HONBU_FXY (0, 11, 41), 10, "gust", 1 },
  { HONBU_FXY (0, 10, 4), 0, "pressure", 0.01 },
  { HONBU_FXY (0, 10, 51), 0, "seaPressure", 0.01 },
  { HONBU_FXY (0, 20, 1), 0, "visibility", 1 },
  { HONBU_FXY (0, 14, 31), 60, "sunshine1h", 1 },
  { HONBU_FXY (0, 7, 30), 0, "elevation", 1 },
};

/* What one station's subset has said so far. */
typedef struct
{
  double region;
  double number;
  HonbuPosition position;
  HonbuBufrClock clock;
  double period;
  double quality; /* of the next value */
  gboolean incomplete;
  double values[G_N_ELEMENTS (quantities)];
} Subset;

typedef struct
{
  HonbuBufrVisitor visitor;
  const HonbuSource *source;
  Subset subset;
  gboolean corrected;
  guint n_subsets;
} Reading;

static Subset
new_subset (void)
{
  Subset subset = { NAN, NAN, { NAN, NAN } };

  for (gsize i = 0; i < G_N_ELEMENTS (quantities); i++)
    subset.values[i] = NAN;
  return subset;
}

static void
measure (Subset *subset, HonbuDescriptor element, double value)
{
  if (isnan (value) || (subset->quality > SLIGHTLY_DOUBTFUL && subset->quality != INCOMPLETE))
    return;

  for (gsize i = 0; i < G_N_ELEMENTS (quantities); i++)
    {
      const Quantity *quantity = &quantities[i];

      if (quantity->element != element || !isnan (subset->values[i])
          || (quantity->minutes != 0 && quantity->minutes != -subset->period))
        continue;

      /* Rain and snow below 0 stand for a trace. */
      double amount = element >> 8 == 13 ? MAX (value, 0) : value;

      subset->values[i] = round ((amount * quantity->factor + quantity->offset) * 10) / 10 + 0.0;
      subset->incomplete |= subset->quality == INCOMPLETE;
    }
}

static void
value_cb (HonbuBufrVisitor *visitor, HonbuDescriptor element, double value)
{
  Subset *subset = &((Reading *) visitor)->subset;

  if (element == REGION)
    subset->region = value;
  else if (element == STATION)
    subset->number = value;
  else if (element == LATITUDE)
    subset->position.lat = value;
  else if (element == LONGITUDE)
    subset->position.lon = value;
  else if (element == QUALITY)
    subset->quality = value;
  else if (element == PERIOD)
    subset->period = value;
  else if (!honbu_bufr_clock_set (&subset->clock, element, value))
    {
      measure (subset, element, value);
      subset->quality = 0;
    }
}

/* What the map shows of it. Snow that is falling melts in the gauge, so lying snow comes first. */
static void
sum_up (HonbuRecord *station)
{
  double rain = honbu_state_get_number (station, "rain1h");
  const char *wet = rain > 0 ? "rain" : "dry";
  gboolean snowy = honbu_state_get_number (station, "snowDepth") > 0
                   && !(rain > 0 && honbu_state_get_number (station, "temperature") > SLEET_C);

  if (snowy)
    honbu_record_put (station, "state", "snow");
  else
    honbu_record_put (station, "state", isnan (rain) ? "missing" : wet);
}

/* Of two reports for one time a correction holds, and else the fuller. */
static gboolean
outranks (const HonbuRecord *earlier, const HonbuRecord *later)
{
  return honbu_record_get (later, "corrected") == NULL
         && (honbu_record_get (earlier, "corrected") != NULL
             || earlier->values->len > later->values->len);
}

static void
follow_cb (HonbuRecord *state, const HonbuRecord *before)
{
  HonbuTime time = honbu_record_get_time (state);
  HonbuTime earlier = honbu_record_get_time (before);
  HonbuTime hour = honbu_time_floor (time, HONBU_TIME_HOUR);

  /* Snow may be measured only on the hour. */
  if (time > hour && earlier >= hour && honbu_record_get (state, "snowDepth") == NULL)
    {
      honbu_record_put (state, "snowDepth", honbu_record_get (before, "snowDepth"));
      sum_up (state);
    }

  if (earlier != time || !outranks (before, state))
    return;

  for (guint i = 0; i < state->klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (state->klass->fields, i);

      if (!g_str_equal (field->name, "name"))
        honbu_record_put (state, field->name, honbu_record_get (before, field->name));
    }
}

static gboolean
end_subset_cb (HonbuBufrVisitor *visitor, GError **error)
{
  Reading *self = (Reading *) visitor;
  const HonbuSource *source = self->source;
  const Subset subset = self->subset;
  HonbuTime time = honbu_bufr_clock_read (&subset.clock);

  self->subset = new_subset ();
  self->n_subsets++;
  if (!(subset.region + subset.number < 2000) || time == HONBU_TIME_NONE)
    {
      honbu_import_report_reject (source->report, source->file_name, self->n_subsets,
                                  _("It names no station or no time"));
      return TRUE;
    }

  g_autofree char *number = g_strdup_printf ("%02.0f%03.0f", subset.region, subset.number);
  g_autoptr (HonbuGeometry) point = isnan (subset.position.lon + subset.position.lat)
                                        ? NULL
                                        : honbu_geometry_new_point (subset.position, NULL);
  HonbuRecord *state = honbu_state_new (HONBU_OBSERVATION_CLASS, source->options->training, number);

  honbu_record_put (state, "name", number);
  honbu_record_put (state, "station", number);
  honbu_state_put_time (state, "observed", time);
  for (gsize i = 0; i < G_N_ELEMENTS (quantities); i++)
    honbu_state_put_number (state, quantities[i].field, subset.values[i]);
  honbu_record_put (state, "incomplete", subset.incomplete ? "true" : NULL);
  honbu_record_put (state, "corrected", self->corrected ? "true" : NULL);
  honbu_record_place (state, point, HONBU_PLACEMENT_COORDINATES, 0);
  return honbu_amedas_add (source, state, error);
}

gboolean
honbu_amedas_add (const HonbuSource *source, HonbuRecord *state, GError **error)
{
  sum_up (state);
  honbu_amedas_name (source->store, state);
  honbu_timeline_stamp (state, source->file_name, honbu_record_get_time (state));
  return honbu_states_add (source->states, state, follow_cb, error);
}

gboolean
honbu_amedas_detect (const HonbuBufr *message)
{
  return honbu_bufr_has (message, STATION) && honbu_bufr_has (message, QUALITY);
}

gboolean
honbu_amedas_import (const HonbuSource *source, const HonbuBufr *message, GError **error)
{
  Reading reading = { { value_cb, end_subset_cb },
                      source,
                      new_subset (),
                      message->update > 0 || strstr (source->file_name, "AMDSCC") != NULL };

  source->report->document = _("AMeDAS observations");
  return honbu_bufr_decode (message, &reading.visitor, error);
}

gboolean
honbu_amedas_name (HonbuStore *store, HonbuRecord *station)
{
  const char *number = honbu_record_get (station, "station");

  if (number == NULL || g_strcmp0 (number, honbu_record_get (station, "name")) != 0)
    return FALSE;

  g_autoptr (GPtrArray) known = honbu_store_find_areas (store, HONBU_SCHEME_AMEDAS, number, NULL);
  const HonbuArea *area = known != NULL && known->len > 0 ? known->pdata[0] : NULL;

  if (area == NULL || area->name == NULL)
    return FALSE;

  honbu_record_put (station, "name", area->name);
  return TRUE;
}
