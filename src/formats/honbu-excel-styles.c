/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-excel-styles.h"

#include <math.h>

#include "place/honbu-pattern.h"

#define SECONDS_IN_DAY 86400
#define LAST_SERIAL 2900000 /* in the year 9839 */

/* The serial number of 1970-01-01 in the two date systems. */
#define EPOCH_1900 25569
#define EPOCH_1904 24107

/* A letter of a date or a time, outside quotes and brackets. */
static HonbuPattern shows_time = { "(?i)^(\"[^\"]*+\"|\\[[^]]*+]|[\\\\_*].|[^\"[\\\\_*])*?[ydhs]" };

/* 27 to 36 and 50 to 58 are the dates of Japanese Excel. */
static gboolean
is_built_in_time (guint id)
{
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47)
         || (id >= 50 && id <= 58);
}

static char *
write_time (const HonbuExcelStyles *self, double serial)
{
  gint64 seconds = llround (serial * SECONDS_IN_DAY);
  gint64 epoch = self->from_1904 ? EPOCH_1904 : EPOCH_1900;
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_utc (seconds - epoch * SECONDS_IN_DAY);

  if (seconds < SECONDS_IN_DAY)
    return g_date_time_format (time, "%R");
  return g_date_time_format (time, seconds % SECONDS_IN_DAY == 0 ? "%F" : "%F %T");
}

void
honbu_excel_styles_init (HonbuExcelStyles *self)
{
  *self = (HonbuExcelStyles){ g_hash_table_new (NULL, NULL), g_byte_array_new () };
}

void
honbu_excel_styles_clear (HonbuExcelStyles *self)
{
  g_hash_table_unref (self->formats);
  g_byte_array_unref (self->styles);
}

void
honbu_excel_styles_add_format (HonbuExcelStyles *self, guint id, const char *code_or_null)
{
  g_autoptr (GMatchInfo) match = code_or_null != NULL
                                     ? honbu_pattern_match (&shows_time, code_or_null)
                                     : NULL;

  g_hash_table_insert (self->formats, GUINT_TO_POINTER (id), GINT_TO_POINTER (match != NULL));
}

void
honbu_excel_styles_add (HonbuExcelStyles *self, guint format)
{
  gpointer own = NULL;
  guint8 is_time = g_hash_table_lookup_extended (self->formats, GUINT_TO_POINTER (format), NULL,
                                                 &own)
                       ? own != NULL
                       : is_built_in_time (format);

  g_byte_array_append (self->styles, &is_time, 1);
}

char *
honbu_excel_styles_write (const HonbuExcelStyles *self, guint style, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  if (style < self->styles->len && self->styles->data[style] && number >= 0 && number < LAST_SERIAL)
    return write_time (self, number);
  return g_strdup (g_ascii_formatd (buffer, sizeof buffer, "%.15g", number));
}
