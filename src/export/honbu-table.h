/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/honbu-export-private.h"

/* Records as the rows of one table. Its columns have the names of GeoJSON's properties, by which an
 * import knows the table for Honbu's own. */

typedef struct HonbuTableColumn HonbuTableColumn;

/* A value in its stored form, or in words. */
typedef struct
{
  char *text; /* NULL if it is not known */
  HonbuFieldType type;
} HonbuTableCell;

struct HonbuTableColumn
{
  char *name;
  char *heading;       /* its name, or its label if the table is in words */
  HonbuFieldType type; /* text if classes differ over it */

  /*< private >*/
  char *(*read) (const HonbuRecord *record);
  guint rank;
};

typedef struct
{
  GPtrArray *columns;
  guint n_rows;
  guint shapes;     /* a bit for each HonbuShape that some record has */
  guint multiparts; /* and for each that some record has in several parts */

  /*< private >*/
  gboolean in_words;
  GHashTable *by_name;
  GHashTable *classes;
} HonbuTable;

/* Reads the order's records, or those of @theme, to learn what columns they need. With
 * @with_position, the last are longitude, latitude and the WKT of anything but a single point. */
HonbuTable *honbu_table_new (HonbuStore *store,
                             const HonbuExportOrder *order,
                             const HonbuTheme *theme,
                             gboolean with_position,
                             GError **error);
void honbu_table_free (HonbuTable *self);

#define HONBU_TABLE_POSITION_COLUMNS 3

/* A HonbuTableCell for each column. */
GArray *honbu_table_read_row (const HonbuTable *self, const HonbuRecord *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTable, honbu_table_free)
