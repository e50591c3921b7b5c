/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-applic-kind.h"

/* A message gives a whole view, which is less than a whole record. So it is taken as an edit: only
 * what differs from the view that its sender knew is changed. */

/* The view in @item, with what its sender could not speak of taken from @known. */
HonbuRecord *honbu_applic_complete (const HonbuStandardItem *item, const HonbuRecord *known);

/* A copy of @base with the changes from the view @before to the view @after made in it, back
 * through the crosswalk if @base is of another class. */
HonbuRecord *
honbu_applic_edit (const HonbuRecord *base, const HonbuRecord *before, const HonbuRecord *after);

/* Marks @record as made from @item, which came from @source. */
void honbu_applic_stamp (HonbuRecord *record, const HonbuStandardItem *item, const char *source);
