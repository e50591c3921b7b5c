/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"
#include "model/honbu-xml.h"

/* Reads the placemarks of KML. Their properties come from ExtendedData, and from a table or from
 * "name: value" lines in the description. Links to other files are not followed. */
gboolean honbu_kml_read (const xmlDoc *document, HonbuSink *sink, GError **error);
