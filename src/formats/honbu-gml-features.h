/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"
#include "formats/honbu-xml.h"

/* Reads GML of any application schema, such as 国土数値情報, CityGML or a WFS response: a table for
 * each kind of feature, and a column for each of its innermost elements. No schema is fetched.
 * @length is the size of the text that @document was parsed from. */
gboolean
honbu_gml_read_features (const xmlDoc *document, gsize length, HonbuSink *sink, GError **error);
