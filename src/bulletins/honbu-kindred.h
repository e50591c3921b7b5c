/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"
#include "store/honbu-store.h"

/* A tsunami's telegrams name each earthquake that it comes of, and that list changes as it goes on.
 * Those that share any are about one tsunami, which so has several ids. Any other event has one. */

#define HONBU_TSUNAMI_CLASS "honbu:Tsunami"

/* The ids that the telegrams issued by @at join to @id, with @id itself. The first is that of the
 * record: the one that the earliest telegram names first. */
GPtrArray *honbu_kindred_list (HonbuStore *store, const char *id, HonbuTime at, GError **error);

/* As honbu_store_get_telegram_times(), for all of them. */
GArray *honbu_kindred_get_times (HonbuStore *store,
                                 const char *id,
                                 const char *series,
                                 HonbuTime since,
                                 GError **error);
