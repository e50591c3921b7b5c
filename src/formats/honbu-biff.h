/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Steps through the records of an Excel 97 workbook stream, as [MS-XLS] describes them. Reading
 * past the end of a record gives zeros and sets @broken, so a caller need check only once. */
typedef struct
{
  const guint8 *data;
  gsize size;
  gsize at;
  gsize end; /* of the record, or of the part of it that is being read */
  gboolean broken;
} HonbuBiff;

/* Moves to the next record and gives its type. */
guint honbu_biff_next (HonbuBiff *self);

/* A little-endian number of up to 8 bytes. */
guint64 honbu_biff_read (HonbuBiff *self, guint n_bytes);
double honbu_biff_read_double (HonbuBiff *self);

/* A number in the 4 bytes of the form RK. */
double honbu_biff_read_packed (HonbuBiff *self);

/* A string whose length takes @length_bytes, without its formatting and its furigana. */
char *honbu_biff_read_string (HonbuBiff *self, guint length_bytes);
