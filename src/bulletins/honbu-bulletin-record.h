/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-bulletin.h"

/* Makes @record say what @bulletin does, but for the parts in @edited, which people have set. */
void honbu_bulletin_fill_record (const HonbuBulletin *bulletin,
                                 HonbuStore *store,
                                 const char *const *edited,
                                 HonbuRecord *record);

/* Whether the shape of @record is only a sketch of the areas or coasts that its telegrams name. */
gboolean honbu_bulletin_is_sketched (const HonbuRecord *record);
