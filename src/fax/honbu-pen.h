/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-scan.h"

/* The pen on a sheet's map, told from its print. */
typedef struct
{
  PIX *ink;      /* masks: print, pen and dirt alike */
  PIX *evidence; /* ink where nothing was printed */
  PIX *crowded;  /* names, in which a pen leaves little evidence */
  PIX *missing;  /* print that left no ink */
  gboolean guessed;

  /* The pixels of print that are out of place, where the paper was creased or slipped. Only long,
   * unbroken lines count as pen there. */
  int displaced;
} HonbuPen;

/* @map is aligned to @print. */
HonbuPen *honbu_pen_new (const HonbuScan *map, PIX *print);

/* For a map whose print is not known. Only long, unbroken lines count as pen, so small marks and
 * those that lie on print are missed. */
HonbuPen *honbu_pen_new_guessed (const HonbuScan *map);
void honbu_pen_free (HonbuPen *self);

/* The evidence, together with the print through which it runs. */
PIX *honbu_pen_join (const HonbuPen *self);

/* The ink that was added within @area, in pixels. Print that has slipped is evidence in one place
 * and missing beside it, and comes to nothing. */
int honbu_pen_weigh (const HonbuPen *self, PIX *area);

/* Takes @area, which has been read as a mark, out of the evidence. */
void honbu_pen_erase (HonbuPen *self, PIX *area);

/* The number of blots of evidence that are too large to be dirt. */
int honbu_pen_count_blots (const HonbuPen *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPen, honbu_pen_free)
