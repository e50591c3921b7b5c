/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import-rows.h"

/* The half of honbu-import-rows.h that needs the store. Of the report, it touches only the counts
 * of records, their extent and the preview, until it finishes. */
typedef struct HonbuRowSaver HonbuRowSaver;

HonbuRowSaver *honbu_row_saver_new (HonbuStore *store,
                                    const char *file_name,
                                    const HonbuImportOptions *options,
                                    HonbuImportReport *report);
void honbu_row_saver_free (HonbuRowSaver *self);

/* A HonbuRelayFunc, for items that are HonbuReadyRow. */
gboolean honbu_row_saver_save (gpointer *items, guint count, gpointer saver, GError **error);

/* Comes before anything else uses the store. */
gboolean honbu_row_saver_pause (HonbuRowSaver *self, GError **error);
gboolean honbu_row_saver_finish (HonbuRowSaver *self, GError **error);
