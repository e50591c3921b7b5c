/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* Finds the telegrams about one record without reading them all, since a district's warnings are
 * one record for years. */

#define HONBU_TELEGRAM_CLASS "honbu:Telegram"

/* The telegram records about @event that are the last of their series to be issued by @at. Several
 * of a series come if they were issued in the same minute. */
GPtrArray *
honbu_store_get_last_telegrams (HonbuStore *store, const char *event, HonbuTime at, GError **error);

/* All of them that were issued by @at, in an order of issue that is the same in every workspace. */
GPtrArray *
honbu_store_get_all_telegrams (HonbuStore *store, const char *event, HonbuTime at, GError **error);

/* Of HonbuTime, in order: each time from @since on at which one about @event was issued,
 * in @series if that is not NULL. */
GArray *honbu_store_get_telegram_times (HonbuStore *store,
                                        const char *event,
                                        const char *series,
                                        HonbuTime since,
                                        GError **error);

/* Whether one about @event was taken in here, and not only received from a hub. */
gboolean honbu_store_has_own_telegram (HonbuStore *store, const char *event);

/* The parts of the record @id, as in honbu-merge.h, that people or other systems have set. */
GStrv honbu_store_get_edited_parts (HonbuStore *store, const char *id, GError **error);
