/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-bufr.h"
#include "formats/honbu-source.h"

/* AMeDAS reports: regular, delayed and corrected. Each station is a record. */

#define HONBU_OBSERVATION_CLASS "honbu:Observation"

gboolean honbu_amedas_detect (const HonbuBufr *message);
gboolean honbu_amedas_import (const HonbuSource *source, const HonbuBufr *message, GError **error);

/* Takes over @state, which has its station, its time and its readings. */
gboolean honbu_amedas_add (const HonbuSource *source, HonbuRecord *state, GError **error);

/* Reports give numbers alone. This names @station as the packs do, and says if that changed it. */
gboolean honbu_amedas_name (HonbuStore *store, HonbuRecord *station);
