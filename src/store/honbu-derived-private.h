/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* The columns of a version that have to be worked out from what it says. */
typedef struct
{
  const HonbuStyle *style;
  HonbuTime happened;
  const char *people; /* the record's own */
  char *title;
  char *place;
  char *values;
  char *attachments;
  char *touched;
  char *search;
  GBytes *geometry;
  gboolean has_links; /* to other records, or to files */
} HonbuDerived;

HonbuDerived honbu_derive (const HonbuRecord *record);
void honbu_derived_clear (HonbuDerived *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuDerived, honbu_derived_clear)
