/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-spelling.h"
#include "store/honbu-places.h"

/* The hamlet or block of the town at @path that stands at *@offset, which is moved past it. */
HonbuPlace *honbu_address_read_detail (HonbuStore *store,
                                       const HonbuSpelling *typed,
                                       const char *path,
                                       gsize *offset);
