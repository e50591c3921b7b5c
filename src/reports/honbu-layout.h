/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-report.h"

G_BEGIN_DECLS

/* Sets a report's items out on the sheets of a workbook. */

#define HONBU_LAYOUT_UNKNOWN "―"
#define HONBU_LAYOUT_ROW 5.0
#define HONBU_LAYOUT_SMALL 7.5

/* The equal columns of a front page that follows no official form. */
#define HONBU_LAYOUT_COLUMNS 20

#define HONBU_AT(column, row, columns, rows) ((HonbuBoxRange){ column, row, columns, rows })

typedef struct
{
  const HonbuReport *report;
  HonbuWorkbook *workbook;
  HonbuWorksheet *sheet; /* the one being filled */
  const char *continued; /* ends a text that is given in full in the annex */
  GPtrArray *overflow;   /* the label, the text and the key of each of those */
} HonbuLayout;

void honbu_layout_init (HonbuLayout *self,
                        const HonbuReport *report,
                        const char *title,
                        const char *continued,
                        gboolean landscape);
HonbuWorkbook *honbu_layout_finish (HonbuLayout *self);

HonbuBox *honbu_layout_put_text (HonbuLayout *self,
                                 HonbuBoxRange range,
                                 HonbuBoxLook look,
                                 double size,
                                 const char *text_or_null);
HonbuBox *honbu_layout_put_label (HonbuLayout *self, HonbuBoxRange range, const char *text);
HonbuBox *honbu_layout_put_number (HonbuLayout *self,
                                   HonbuBoxRange range,
                                   HonbuBoxLook look,
                                   gint64 number_or_unknown);

/* An item's value, underlined if it has changed. */
HonbuBox *
honbu_layout_put_item (HonbuLayout *self, HonbuBoxRange range, HonbuBoxLook look, const char *key);

/* A figure, with its change in the last @change_columns of @range. */
void honbu_layout_put_figure (HonbuLayout *self,
                              HonbuBoxRange range,
                              guint change_columns,
                              HonbuBoxLook look,
                              double size,
                              const char *key);

/* Text in a box that cannot grow. What does not fit goes to the annex, under @label. The lines that
 * are new in the item @key_or_null are underlined. */
void honbu_layout_put_prose (HonbuLayout *self,
                             HonbuBoxRange range,
                             HonbuBoxLook look,
                             const char *label,
                             const char *text_or_null,
                             const char *key_or_null);

/* The look of a box that holds the item @key. */
HonbuBoxLook honbu_layout_get_look (const HonbuLayout *self, const char *key);

/* The height that is left on a fixed page, if @reserved is kept for what follows. */
double honbu_layout_get_room (const HonbuLayout *self, double reserved);

/* These add rows as wide as the sheet. */
void honbu_layout_add_gap (HonbuLayout *self);
void honbu_layout_add_caption (HonbuLayout *self, const char *text);
void honbu_layout_add_note (HonbuLayout *self, const char *text);
void honbu_layout_add_prose (HonbuLayout *self, const char *text_or_null, const char *key_or_null);

/* A sheet with the texts that did not fit, if there are any. */
void honbu_layout_add_annex (HonbuLayout *self, const char *name);

/* For the reports that follow no official form, in the user's language. */
void honbu_layout_begin_front_page (HonbuLayout *self, const HonbuReport *report, HonbuTime issued);
void honbu_layout_add_tiles (HonbuLayout *self, const char *const *keys);
void honbu_layout_add_remarks (HonbuLayout *self);
void honbu_layout_add_key (HonbuLayout *self);

G_END_DECLS
