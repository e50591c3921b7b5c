/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-fdma.h"
#include "reports/honbu-layout.h"

/* The layout of 消防庁第4号様式, in the edition whose items APPLIC has. A form's wording is fixed,
 * so none of it is translated. */

/* A box that names a row or several. */
typedef struct
{
  HonbuBoxRange range;
  const char *text;
} HonbuFormLabel;

void honbu_form4_begin (HonbuLayout *self,
                        const HonbuReport *report,
                        HonbuTime issued,
                        guint part,
                        const double *shares,
                        guint n_columns);

/* Their rows are counted from @top. */
void
honbu_form4_put_labels (HonbuLayout *self, guint top, const HonbuFormLabel *labels, gsize count);
void honbu_form4_put_words (HonbuLayout *self,
                            HonbuBoxRange range,
                            HonbuBoxLook look,
                            const char *label,
                            const char *key);

/* The footnote, which begins with @first. */
void honbu_form4_add_key (HonbuLayout *self, const char *first);

/* Adds the annex, and for a prefecture each municipality's share. */
HonbuWorkbook *honbu_form4_finish (HonbuLayout *self);
