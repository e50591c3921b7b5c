/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-gdal.h"
#include <glib.h>

/* Where the table being read comes from. Readers keep it up to date; text that does not apply is
 * NULL, and none outlasts the call to the sink. */
typedef struct
{
  const char *format; /* "CSV", "KML" */
  const char *encoding;
  const char *member; /* the file within an archive */
  const char *layer;  /* the sheet, layer or folder */
  const char *title;  /* what is written above the heading */
  guint depth;        /* the archives that it is within */
  guint n_members;    /* of the innermost */
  guint member_index;
  double fraction; /* of the file or member that has been read */
} HonbuOrigin;

/* Where a reader sends what it finds. Readers know file formats and nothing of records. Any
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

  /* Told of a member or a sheet that is not read, and why. May be NULL. */
  void (*pass_over) (HonbuSink *self, const char *name, const char *cause);

  /* Takes a file of BUFR messages. May be NULL. */
  gboolean (*bufr) (HonbuSink *self, GBytes *bytes, GError **error);

  /* Takes the UTF-8 @text of RDF, in any syntax. May be NULL. */
  gboolean (*rdf) (HonbuSink *self, const char *text, GError **error);

  /* Asked now and then while a reader has no rows to show for its work. May be NULL. */
  gboolean (*go_on) (HonbuSink *self, GError **error);

  HonbuOrigin origin;
};
