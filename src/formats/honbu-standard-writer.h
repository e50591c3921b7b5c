/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-standard.h"
#include "model/honbu-prints.h"

/* One element of a file. */
typedef struct
{
  HonbuRecord *written;  /* of a class of the standard */
  HonbuRecord *original; /* if that is another class; else NULL */
  gboolean restorable;   /* the original travels too, where other systems pass it over */
  const char *change;    /* as in HonbuStandardItem */
  gboolean withheld;
} HonbuStandardEntry;

/* What a dataset covers, for its heading and its metadata. */
typedef struct
{
  const char *title;
  HonbuBounds bounds;
  HonbuTime begin;
  HonbuTime end;
  const char *type; /* a code of mlit:DisasterType */
} HonbuCoverage;

/* Appends a file to @xml, which may be emptied between calls. @ids has the unsalted prints of the
 * ids of its entries, which are of @n_classes. For APPLIC, those of a class must come together. */
typedef struct HonbuStandardFile HonbuStandardFile;

HonbuStandardFile *honbu_standard_file_start (GString *xml,
                                              const HonbuStandard *standard,
                                              const HonbuCoverage *coverage,
                                              const HonbuPrints *ids,
                                              guint n_classes);
void honbu_standard_file_add (HonbuStandardFile *self, const HonbuStandardEntry *entry);

/* Frees it. */
void honbu_standard_file_end (HonbuStandardFile *self);

/* One APPLIC message about @kind, named with @suffix. A request names the unit that sends it.
 * End it with honbu_standard_close_message(). */
GString *honbu_standard_open_message (const HonbuClass *kind, const char *suffix);
void honbu_standard_add_to_message (GString *message, const HonbuStandardEntry *entry);
void honbu_standard_close_message (GString *message, const HonbuClass *kind, const char *suffix);
