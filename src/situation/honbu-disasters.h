/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A disaster is a name that records carry. A record of the class honbu:Disaster opens one before
 * it has any reports, and says whether it has been closed. */

#define HONBU_DISASTER_CLASS "honbu:Disaster"

typedef struct
{
  const char *name; /* interned */
  gboolean closed;
} HonbuDisaster;

/* An array of HonbuDisaster, the open ones first. */
GArray *honbu_disasters_list (HonbuStore *store, gboolean training, GError **error);

/* Opens, closes or reopens the disaster @name. */
gboolean honbu_disasters_set (HonbuStore *store,
                              gboolean training,
                              const char *name,
                              gboolean closed,
                              GError **error);
