/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet-reader.h"

gboolean
honbu_sheet_read (HonbuStore *store,
                  const HonbuPage *page,
                  const HonbuInk *ink,
                  const HonbuSheetCode *known,
                  HonbuRecord *fax)
{
  return FALSE;
}
