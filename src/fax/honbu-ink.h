/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-homography.h"
#include "fax/honbu-plane.h"

/* What is written on a page, with the colour of the paper and any shadows taken out. */
typedef struct
{
  PIX *grey;                  /* lies as the file stores it, but may be smaller */
  HonbuHomography from_paper; /* from the page's millimetres to those pixels */
  double paper_width;
  double paper_height;
} HonbuInk;

HonbuInk *honbu_ink_new (const HonbuPage *page);
void honbu_ink_free (HonbuInk *self);

/* A new picture, each pixel of which shows the place that @to_paper gives for it. */
PIX *honbu_ink_warp (const HonbuInk *self, const HonbuHomography *to_paper, int width, int height);

/* The upright page in square pixels, @density to the millimetre. */
PIX *honbu_ink_resample (const HonbuInk *self, double density);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuInk, honbu_ink_free)
