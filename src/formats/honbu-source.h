/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-districts.h"
#include "formats/honbu-import.h"
#include "formats/honbu-states.h"

/* What the readers of particular sources share during one import. */
typedef struct
{
  HonbuStore *store;
  const HonbuImportOptions *options;
  HonbuImportReport *report;
  HonbuStates *states;
  HonbuDistricts *districts;
  GHashTable *drills;    /* the names of the files that have been noted as drills */
  const char *file_name; /* of the file being read */
} HonbuSource;

/* Whether what a file puts under @disaster_or_null is a drill's. The report says so once. */
gboolean honbu_source_is_drill (const HonbuSource *self, const char *disaster_or_null);

/* The disaster that a record from under @disaster_or_null belongs to, or NULL. */
char *honbu_source_choose_disaster (const HonbuSource *self, const char *disaster_or_null);
