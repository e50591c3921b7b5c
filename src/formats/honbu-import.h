/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "formats/honbu-import-report.h"
#include "model/honbu-meter.h"
#include "store/honbu-store.h"

#define HONBU_IMPORT_PREVIEW_ROWS 5000

typedef enum
{
  HONBU_IMPORT_COMMIT,
  HONBU_IMPORT_DRY_RUN,
  /* A dry run over the first rows. A question about a table is left in its plan, and is no error.
   */
  HONBU_IMPORT_PREVIEW,
} HonbuImportMode;

typedef struct
{
  gboolean training;
  HonbuImportMode mode;
  const HonbuClass *klass;  /* NULL to tell from each file */
  const char *crs;          /* overrides what the files say; may be NULL */
  const HonbuStyle *hazard; /* the kind of their zones, whatever their names say; may be NULL */
  const char *disaster;     /* for new records that belong to one; may be NULL */
  gboolean disaster_chosen; /* for these files, so it stands before a dataset's own name */
  const GPtrArray *plans;   /* a preview's, as the user has corrected them; may be NULL */
  HonbuMeter *meter;        /* may be NULL */
} HonbuImportOptions;

/* The class meant by the name of a theme or of a class. */
const HonbuClass *honbu_import_find_class (const char *name, GError **error);

/* Imports all of @paths or none. A row that was imported before updates its record, and leaves
 * alone what people have changed since. */
gboolean honbu_import (HonbuStore *store,
                       const char *const *paths,
                       const HonbuImportOptions *options,
                       HonbuImportReport *report,
                       GCancellable *cancellable,
                       GError **error);
