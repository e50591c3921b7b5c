/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import.h"
#include "formats/honbu-sink.h"

/* The sources that have readers of their own, since they need no plan: AMeDAS, the catchment
 * rainfall index, figures by municipality, the Cabinet Office's outline, snowploughs and CAP. One
 * of these serves all the files of an import. */
typedef struct HonbuImportSources HonbuImportSources;

HonbuImportSources *honbu_import_sources_new (HonbuStore *store,
                                              const HonbuImportOptions *options,
                                              HonbuImportReport *report);
void honbu_import_sources_free (HonbuImportSources *self);

/* @file_name must last until the next. */
void honbu_import_sources_begin_file (HonbuImportSources *self, const char *file_name);

gboolean honbu_import_sources_read_bufr (HonbuImportSources *self, GBytes *bytes, GError **error);

/* Sets @taken if @text is a document of theirs. It may send a table to @sink. */
gboolean honbu_import_sources_offer_document (HonbuImportSources *self,
                                              const char *text,
                                              HonbuSink *sink,
                                              gboolean *taken,
                                              GError **error);

/* Whether a table is one of theirs. If so, all its rows are to follow, and then its end, until
 * which @plan must last. */
gboolean honbu_import_sources_claim_table (HonbuImportSources *self, const HonbuPlan *plan);
void honbu_import_sources_add_row (HonbuImportSources *self, const char *const *cells, guint line);
gboolean honbu_import_sources_end_table (HonbuImportSources *self, GError **error);

gboolean honbu_import_sources_finish (HonbuImportSources *self, GError **error);

/* Gives their records the outlines and names that packs have brought since. */
gboolean honbu_import_sources_refresh (HonbuStore *store, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuImportSources, honbu_import_sources_free)
