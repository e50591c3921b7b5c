/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"

/* GeoJSON, with the properties that Honbu writes itself, into a workspace. */
void
fuzz_one (GBytes *input)
{
  fuzz_import (input, "features.geojson",
               g_bytes_get_size (input) % 2 == 0 ? "mlit:FacilityDamages" : NULL);
}
