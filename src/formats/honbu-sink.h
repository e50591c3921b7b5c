/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <ogr_api.h>

/* Where a reader sends what it finds. Readers know file formats and nothing of records. Either
 * function may fail, which stops the reader. */
typedef struct HonbuSink HonbuSink;

struct HonbuSink
{
  /* Starts a table. @crs is NULL if the file does not say. */
  gboolean (*begin) (HonbuSink *self,
                     const char *const *columns,
                     OGRSpatialReferenceH crs,
                     GError **error);

  /* @cells has one element for each column, NULL where it is empty. @geometry may be NULL, and
   * may be changed. @number is the line or the feature, from 1. */
  gboolean (*row) (HonbuSink *self,
                   const char *const *cells,
                   OGRGeometryH geometry,
                   guint number,
                   GError **error);

  /* Takes the UTF-8 @text of XML or of a dictionary, which is no table. */
  gboolean (*document) (HonbuSink *self, const char *text, GError **error);
};
