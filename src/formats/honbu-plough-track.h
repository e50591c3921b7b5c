/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-source.h"

/* One snowplough's record, as honbu-ploughs.h describes it. */

#define HONBU_PLOUGH_CLASS "honbu:Snowplough"

typedef struct
{
  HonbuTime time;
  HonbuPosition position;
  const char *file_name; /* interned */
  gboolean known;        /* the workspace has it already */
} HonbuFix;

/* Takes @fixes in, whichever order and period they are from. The array is changed. */
gboolean honbu_plough_track_extend (const HonbuSource *source,
                                    const char *vehicle,
                                    GArray *fixes,
                                    GError **error);

/* Marks the tracks whose last position is now a day old. */
gboolean honbu_plough_tracks_expire (HonbuStore *store, gboolean training, GError **error);
