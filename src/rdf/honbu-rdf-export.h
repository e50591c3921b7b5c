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

/* The same into @path, which is replaced whole or not at all. @extension is ttl, nt or rdf. */
gboolean honbu_rdf_export (HonbuStore *store,
                           const HonbuFilter *filter,
                           const char *extension,
                           const char *path,
                           guint *written,
                           GError **error);
