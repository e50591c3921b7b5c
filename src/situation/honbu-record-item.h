/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "store/honbu-query.h"
#include "store/honbu-shortlist.h"

/* One row of the record list. */

#define HONBU_LIST_MAX_ROWS 5000

#define HONBU_TYPE_RECORD_ITEM (honbu_record_item_get_type ())
G_DECLARE_FINAL_TYPE (HonbuRecordItem, honbu_record_item, HONBU, RECORD_ITEM, GObject)

struct _HonbuRecordItem
{
  GObject parent_instance;

  char *id;
  char *title;
  char *subtitle;
  const HonbuClass *klass;
  const HonbuStyle *style;
  HonbuTime reported;
  HonbuRanking ranking;
};

typedef struct
{
  guint all;
  guint zones;
} HonbuItemCount;

/* The newest @limit records that @filter lets through, newest first, and how many there are. */
GPtrArray *honbu_record_item_list (HonbuStore *store,
                                   const HonbuFilter *filter,
                                   guint limit,
                                   HonbuItemCount *total,
                                   GError **error);

gboolean honbu_record_item_equal (const HonbuRecordItem *a, const HonbuRecordItem *b);
