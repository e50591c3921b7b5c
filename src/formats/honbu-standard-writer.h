/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-standard.h"

/* One element of a file. */
typedef struct
{
  HonbuRecord *written;  /* of a class of the standard */
  HonbuRecord *original; /* if that is another class; else NULL */
  gboolean restorable;   /* the original travels too, where other systems pass it over */
} HonbuStandardEntry;

/* What a dataset covers, for its heading and its metadata. */
typedef struct
{
  const char *title;
  HonbuBounds bounds;
  HonbuTime begin;
  HonbuTime end;
} HonbuCoverage;

/* @entries is an array of HonbuStandardEntry. */
GString *honbu_standard_write (const HonbuStandard *standard,
                               const GArray *entries,
                               const HonbuCoverage *coverage);
