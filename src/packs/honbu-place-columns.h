/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Tells from a table's header what kind of gazetteer it is, and which column holds what. */

typedef enum
{
  HONBU_COLUMN_PREFECTURE,
  HONBU_COLUMN_CITY,
  HONBU_COLUMN_CODE,
  HONBU_COLUMN_TOWN,
  HONBU_COLUMN_HAMLET,
  HONBU_COLUMN_BLOCK,
  HONBU_COLUMN_REPRESENTS, /* 0 for all but one of a block's points */
  HONBU_COLUMN_HISTORY,    /* 3 for a block that is no more */
  HONBU_COLUMN_POSTCODE,
  HONBU_COLUMN_KANA,  /* of the municipality */
  HONBU_COLUMN_ROMAN, /* likewise */
  HONBU_COLUMN_ROAD,
  HONBU_COLUMN_ROAD_CLASS,
  HONBU_COLUMN_BRANCH,
  HONBU_COLUMN_RIVER,
  HONBU_COLUMN_BANK,
  HONBU_COLUMN_KM,
  HONBU_COLUMN_NAME,
  HONBU_COLUMN_TYPE,

  /* Each in degrees, with any minutes and seconds in the next two */
  HONBU_COLUMN_LAT,
  HONBU_COLUMN_LAT_MINUTES,
  HONBU_COLUMN_LAT_SECONDS,
  HONBU_COLUMN_LON,
  HONBU_COLUMN_LON_MINUTES,
  HONBU_COLUMN_LON_SECONDS,

  HONBU_COLUMN_UNUSED, /* usual in such tables, but of no use here */
  HONBU_N_COLUMNS,
} HonbuPlaceColumn;

typedef enum
{
  HONBU_TABLE_NONE,
  HONBU_TABLE_MUNICIPALITIES,
  HONBU_TABLE_TOWNS,
  HONBU_TABLE_BLOCKS,
  HONBU_TABLE_POSTS,
  HONBU_TABLE_NAMES,
} HonbuPlaceTable;

typedef struct
{
  HonbuPlaceTable table;
  guint n_strange;            /* columns that no such table is known to have */
  int index[HONBU_N_COLUMNS]; /* -1 where there is none */
} HonbuPlaceColumns;

void honbu_place_columns_init (HonbuPlaceColumns *self, const char *const *names);

static inline gboolean
honbu_place_columns_have (const HonbuPlaceColumns *self, HonbuPlaceColumn column)
{
  return self->index[column] >= 0;
}
