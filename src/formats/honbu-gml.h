/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-ogr.h"
#include "model/honbu-xml.h"

/* GML 3.2 geometry as Japanese specifications write it: latitude first. */

#define HONBU_GML_SRS "JGD2000 / (B, L)"

void honbu_gml_write (GString *xml, const HonbuGeometry *geometry, const char *id);

/* A shape in any version of GML, with its axes as they are written. */
HonbuOgrGeometry *honbu_gml_parse (const xmlNode *element, GError **error);

/* The nearest srsName says whether it is in the Tokyo datum: on the geometry, or else on the
 * envelope of the feature or the dataset. */
HonbuGeometry *honbu_gml_read (const xmlNode *element, GError **error);
