/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-ogr.h"

/* One feature of a service's layer. */
typedef struct
{
  char *id;          /* NULL if it has none */
  GHashTable *cells; /* column → text; an empty cell has no entry */

  /* As the server wrote it, until it has been placed */
  OGRGeometryH shape;
  char *srs_name;

  HonbuGeometry *geometry;
  char *stamp; /* its cells and position as one text, which is the same while they are */
} HonbuRemoteFeature;

HonbuRemoteFeature *honbu_remote_feature_new (const char *id);
void honbu_remote_feature_free (HonbuRemoteFeature *self);

/* An array that owns features. */
GPtrArray *honbu_remote_feature_array_new (void);

/* Further values for one column are joined to the first. */
void
honbu_remote_feature_set (HonbuRemoteFeature *self, const char *column, const char *text_or_null);

/* Whether @column only repeats the row's number, which is the server's business. */
gboolean honbu_cells_is_row_number (const char *column);

GHashTable *honbu_cells_new (void);
char *honbu_cells_to_stamp (GHashTable *cells, const HonbuGeometry *geometry_or_null);
GHashTable *honbu_cells_from_stamp (const char *stamp_or_null);

/* The stamp of @before, which may be NULL, once @changes have been sent; a NULL value there is a
 * cell emptied. With @moved, the position is not known exactly, since a server may round it. */
char *honbu_stamp_after_sending (const char *before, GHashTable *changes, gboolean moved);
gboolean honbu_stamp_is_approximate (const char *stamp);
gboolean honbu_stamp_has_same_position (const char *a, const char *b);

/* Whether the two differ by no more than a server's rounding. Either may be NULL. */
gboolean honbu_geometry_is_alike (const HonbuGeometry *a, const HonbuGeometry *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRemoteFeature, honbu_remote_feature_free)
