/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-fax.h"
#include "fax/honbu-ink.h"
#include "store/honbu-store.h"

/* Reads a returned report sheet into the fields of @fax. Returns FALSE, with @fax as it was, if the
 * page is no report sheet. @known is the code that a clerk's number stands for, or NULL. */
gboolean honbu_sheet_read (HonbuStore *store,
                           const HonbuPage *page,
                           const HonbuInk *ink,
                           const HonbuSheetCode *known,
                           HonbuRecord *fax);
