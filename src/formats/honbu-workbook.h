/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Ruled tables on A4, to be written as a spreadsheet or printed. Lengths are in millimetres, and
 * sizes of type in points. All text is plain. */

#define HONBU_POINTS_PER_MM (72 / 25.4)
#define HONBU_WORKBOOK_MARGIN 12.0
#define HONBU_WORKBOOK_TYPE_SIZE 9.0
#define HONBU_BOX_PADDING 0.8
#define HONBU_BOX_LEADING 1.3 /* from line to line, in sizes of type */

typedef enum
{
  HONBU_BOX_BOLD = 1 << 0,
  HONBU_BOX_UNDERLINED = 1 << 1,
  HONBU_BOX_RED = 1 << 2,
  HONBU_BOX_CENTRE = 1 << 3,
  HONBU_BOX_RIGHT = 1 << 4, /* as numbers are unless they are centred */
  HONBU_BOX_TOP = 1 << 5,
  HONBU_BOX_VERTICAL = 1 << 6,
  HONBU_BOX_SHADED = 1 << 7,
  HONBU_BOX_OPEN_LEFT = 1 << 8, /* has no rule on that side */
  HONBU_BOX_OPEN_RIGHT = 1 << 9,
  HONBU_BOX_BARE = 1 << 10,   /* has none at all */
  HONBU_BOX_CHANGE = 1 << 11, /* its number has a sign, and brackets */
  HONBU_BOX_PERCENT = 1 << 12,
} HonbuBoxLook;

typedef struct
{
  guint column;
  guint row;
  guint columns;
  guint rows;
} HonbuBoxRange;

/* A cell, or several merged. It holds a text, a number, a picture or nothing. */
typedef struct
{
  HonbuBoxRange range;
  HonbuBoxLook look;
  double size;
  char *text;
  guint64 underlined_lines; /* a bit for each; those past the last bit share it */
  gboolean has_number;
  gint64 number;
  GBytes *png;
} HonbuBox;

typedef struct
{
  double height; /* the least; it grows with its text unless the sheet is fixed */
  gboolean keep; /* on one page with the next */
  GArray *boxes; /* of the HonbuBox that start in it */
} HonbuWorksheetRow;

typedef struct
{
  char *name;
  GArray *widths;     /* of double */
  GArray *rows;       /* of HonbuWorksheetRow */
  gboolean fixed;     /* a form: it has one page to itself, and text shrinks to fit */
  guint heading_rows; /* the first ones, which every page repeats */
} HonbuWorksheet;

typedef struct
{
  char *title;
  char *warning; /* at the head of every page, or NULL */
  gboolean landscape;
  GPtrArray *sheets;
} HonbuWorkbook;

HonbuWorkbook *honbu_workbook_new (const char *title, const char *warning, gboolean landscape);
void honbu_workbook_free (HonbuWorkbook *self);

/* The columns share the page's width in proportion to @shares, or equally if that is NULL. */
HonbuWorksheet *honbu_workbook_add_sheet (HonbuWorkbook *self,
                                          const char *name,
                                          const double *shares,
                                          guint n_columns);

/* Returns the index of the first of them. */
guint honbu_worksheet_add_rows (HonbuWorksheet *self, guint count, double height);
HonbuWorksheetRow *honbu_worksheet_get_row (const HonbuWorksheet *self, guint index);
double honbu_worksheet_get_width (const HonbuWorksheet *self, HonbuBoxRange range);
double honbu_worksheet_get_height (const HonbuWorksheet *self, HonbuBoxRange range);

/* @range must be free, and its rows added. The box is valid until the next is put in its row. */
HonbuBox *honbu_worksheet_put (HonbuWorksheet *self,
                               HonbuBoxRange range,
                               HonbuBoxLook look,
                               const char *text_or_null);
HonbuBox *honbu_worksheet_put_number (HonbuWorksheet *self,
                                      HonbuBoxRange range,
                                      HonbuBoxLook look,
                                      gint64 number);

/* The end of as much of @text as fits a box of that size, by a cautious estimate that needs no
 * font. @used_or_null is the height that this much takes. */
const char *honbu_box_fit_text (const char *text,
                                double size,
                                double width,
                                double height,
                                double *used_or_null);

#define HONBU_BOX_LINE_BIT(index) (G_GUINT64_CONSTANT (1) << MIN (index, 63))

/* A number as a box of that look shows it. */
char *honbu_box_format_number (gint64 number, HonbuBoxLook look);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuWorkbook, honbu_workbook_free)

G_END_DECLS
