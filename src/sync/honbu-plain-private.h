/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-counterparts.h"
#include "sync/honbu-exchange-private.h"

/* The specification's structures with none of Honbu's optional elements. */

void honbu_plain_write_identifier (GString *xml,
                                   const char *name,
                                   const HonbuClass *klass,
                                   const char *instance);

/* Reads a FeatureInfo as an edit of @base, or as a new record if that is NULL. It keeps what such a
 * server is never sent: the disaster, attachments, and personal values unless @personal. */
HonbuRecord *honbu_plain_read_feature (const xmlNode *feature,
                                       const HonbuRecord *base,
                                       gboolean training,
                                       gboolean personal);

/* Fetches one record again and takes in any change. @changed tells whether there was one. */
gboolean honbu_plain_refresh (HonbuExchange *self,
                              const HonbuCounterpart *counterpart,
                              gboolean *changed,
                              GError **error);
