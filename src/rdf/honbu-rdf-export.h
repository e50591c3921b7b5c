/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-rdf-syntax.h"
#include "store/honbu-query.h"

/* The records of @filter, with the telegrams that they were worked out from. @written, which may be
 * NULL, does not count those. */
GBytes *honbu_rdf_serialise (HonbuStore *store,
                             const HonbuFilter *filter,
                             const HonbuRdfSyntax *syntax,
                             guint *written,
                             GError **error);

/* The same, streamed: add the records of a filter, and finish with that filter. */
typedef struct HonbuRdfExport HonbuRdfExport;

HonbuRdfExport *
honbu_rdf_export_new (HonbuStore *store, const HonbuRdfSyntax *syntax, GOutputStream *stream);
void honbu_rdf_export_free (HonbuRdfExport *self);
gboolean honbu_rdf_export_add (HonbuRdfExport *self,
                               const HonbuRecord *record,
                               guint *written,
                               GError **error);
gboolean honbu_rdf_export_finish (HonbuRdfExport *self, const HonbuFilter *filter, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRdfExport, honbu_rdf_export_free)
