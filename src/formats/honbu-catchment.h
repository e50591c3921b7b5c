/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-bufr.h"
#include "formats/honbu-source.h"

/* The catchment rainfall index, 流域雨量指数. Each square of 5 km is a record, with the highest
 * index of any river in it. */

gboolean honbu_catchment_detect (const HonbuBufr *message);
gboolean
honbu_catchment_import (const HonbuSource *source, const HonbuBufr *message, GError **error);

/* One value, from a source other than BUFR. */
typedef struct
{
  HonbuPosition north_west; /* of its square, which must be in Japan */
  double index;
  double river; /* NAN if not known */
  HonbuTime issued;
  HonbuTime time; /* later than @issued for a forecast */
} HonbuCatchmentValue;

gboolean
honbu_catchment_add (const HonbuSource *source, const HonbuCatchmentValue *value, GError **error);
