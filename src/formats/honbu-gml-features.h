/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"
#include "model/honbu-xml.h"

/* What GML's namespaces share. 国土数値情報 also writes http://schemas.opengis.net/gml/3.2.1. */
#define HONBU_GML_NAMESPACE_PART ".opengis.net/gml"

/* Reads GML of any application schema, such as 国土数値情報, CityGML or a WFS response: a table for
 * each kind of feature, and a column for each of its innermost elements. No schema is fetched.
 * A code gives way to its meaning in a list near @path; if it has none, it goes under "NAME code".
 * @length is the size of the text that @document was parsed from. */
gboolean honbu_gml_read_features (const char *path,
                                  const xmlDoc *document,
                                  gsize length,
                                  HonbuSink *sink,
                                  GError **error);
