/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-console.h"
#include "formats/honbu-import.h"

/* One run of an import, or of its preview, on a worker. It is counted by references, since the
 * dialog watches its progress. */
typedef struct
{
  GStrv paths;
  GStrv pack_paths; /* those that the first preview found to be region packs, and took out */
  GPtrArray *plans;
  GCancellable *cancellable;
  HonbuImportOptions options;
  HonbuImportReport report;
} HonbuImportJob;

/* It works on copies of @paths and of @plans_or_null. */
HonbuImportJob *honbu_import_job_new (HonbuConsole *console,
                                      const char *const *paths,
                                      const GPtrArray *plans_or_null,
                                      HonbuImportMode mode);
HonbuImportJob *honbu_import_job_ref (HonbuImportJob *self);
void honbu_import_job_unref (gpointer self);

/* A HonbuJobFunc. */
gboolean
honbu_import_job_run (HonbuStore *store, gpointer data, GCancellable *unused, GError **error);
