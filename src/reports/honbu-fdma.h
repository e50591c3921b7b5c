/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-report.h"

G_BEGIN_DECLS

/* What the files of 消防庁第4号様式 share. */

/* The items that APPLIC has as repeated groups, or not at all. */
#define HONBU_FDMA_PREFECTURAL_KEY "災害対策本部等設置状況_都道府県"
#define HONBU_FDMA_MUNICIPAL_KEY "災害対策本部等設置状況_市町村"
#define HONBU_FDMA_RELIEF_KEY "災害救助法適用市町村"
#define HONBU_FDMA_RECEIVER_KEY "消防庁受信者氏名"

/* The fields of part 2's remarks. */
const GPtrArray *honbu_fdma_list_remarks (void);

/* The municipalities in a list that a person typed. */
GStrv honbu_fdma_split_names (const char *names_or_null);

G_END_DECLS
