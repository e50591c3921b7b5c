/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"
#include "formats/honbu-source.h"
#include "model/honbu-xml.h"

/* The Cabinet Office's GML of a disaster's outline, 発災時の被災概況. data/profiles/overview.json
 * says what each of its classes becomes. */

/* It shares its root and namespace with the road and rail product, so only its classes tell. */
gboolean honbu_cao_overview_detect (const xmlDoc *document);

/* Shelters go to @sink as a table, so that they find their records as any list's do. */
gboolean honbu_cao_overview_import (const HonbuSource *source,
                                    const xmlDoc *document,
                                    gsize n_bytes,
                                    HonbuSink *sink,
                                    GError **error);
