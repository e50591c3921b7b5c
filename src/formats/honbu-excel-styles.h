/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Excel keeps a date as a number, and only its cell's style tells it from any other. */
typedef struct
{
  GHashTable
      *formats; /* the id of one of the workbook's number formats → whether it shows a time */
  GByteArray *styles; /* whether each shows a time */
  gboolean from_1904;
} HonbuExcelStyles;

void honbu_excel_styles_init (HonbuExcelStyles *self);
void honbu_excel_styles_clear (HonbuExcelStyles *self);

/* Formats come first, and then the styles in their order. */
void honbu_excel_styles_add_format (HonbuExcelStyles *self, guint id, const char *code_or_null);
void honbu_excel_styles_add (HonbuExcelStyles *self, guint format);

/* A date in ISO 8601, or a number to the 15 digits that Excel shows. */
char *honbu_excel_styles_write (const HonbuExcelStyles *self, guint style, double number);
