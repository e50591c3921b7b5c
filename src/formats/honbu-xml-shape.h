/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-gdal.h"
#include "model/honbu-xml.h"

/* The shapes of KML and GML, which name them alike. GDAL's parser does not follow the links from
 * which 国土数値情報 builds its areas. */

typedef struct
{
  GHashTable *ids; /* what links lead to: gml:id → element; may be NULL */
  guint dimension; /* numbers to a position, unless a list says otherwise */
  gint64 budget;   /* the elements and positions left to read, since links may repeat them */
} HonbuShapeReader;

/* The shapes in or under @element, or NULL if it has none. Of points, lines and areas together only
 * the widest kind is given, as the others place its label. Sets the budget below 0 if it runs out.
 */
OGRGeometryH honbu_shape_reader_read (HonbuShapeReader *self, const xmlNode *element);

/* Makes @element the target of links to @id. */
void honbu_shape_reader_index (HonbuShapeReader *self, const char *id, const xmlNode *element);
