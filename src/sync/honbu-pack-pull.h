/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack.h"
#include "sync/honbu-link.h"

#define HONBU_PACKS_ROUTE "/packs"

/* Fetches those of a hub's packs that the workspace lacks; @choices are as for honbu_pack_select().
 * Each is kept once it is whole, so a pull that is cut off goes on with the next one. */
gboolean honbu_pack_pull (HonbuStore *store,
                          const HonbuLink *link,
                          const char *const *choices,
                          const HonbuPackWatch *watch,
                          HonbuPackReport *report,
                          GError **error);
