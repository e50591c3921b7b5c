/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "situation/honbu-handover.h"

/* A HonbuRetellFunc for the records that telegrams build. It tells area by area what was issued,
 * raised, lowered, lifted or observed, and what was in force only in between. */
char *honbu_bulletin_tell_changes (HonbuStore *store,
                                   const HonbuRecord *before,
                                   const HonbuRecord *after,
                                   HonbuTime since,
                                   HonbuTime until,
                                   GError **error);
