/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-standard-reader.h"
#include "store/honbu-query.h"

/* The 17 kinds of APPLIC, and how records look as one of them. A record's view is what a message
 * can say of it. docs/applic-interface.md describes the messages. */

/* An array of HonbuClass, in the specification's order. */
GPtrArray *honbu_applic_list_kinds (void);

/* The kind that @klass is, inherits from or has a crosswalk to. NULL if APPLIC cannot carry it. */
const HonbuClass *honbu_applic_get_kind (const HonbuClass *klass);

/* Whether @element is the message of @kind that ends in @suffix. */
gboolean
honbu_applic_is_message (const xmlNode *element, const HonbuClass *kind, const char *suffix);

/* The records in @message, as an array of HonbuStandardItem. Fails if one is not of @kind, or is a
 * drill's where real ones are wanted. With @strict, also if a value is outside its domain. */
GArray *honbu_applic_read (const xmlNode *message,
                           const HonbuClass *kind,
                           gboolean training,
                           gboolean strict,
                           GError **error);

/* The id of the view of the record @id, where that is of another class than its kind. */
char *honbu_applic_derive_id (const char *id, gboolean training);

/* @record as its kind, under the id that it has in messages. Unless @personal, it has no personal
 * values, and is NULL for a record that is personal as a whole. */
HonbuRecord *honbu_applic_view (const HonbuRecord *record, gboolean personal);

/* Calls @func for the records that travel as @kind. */
gboolean honbu_applic_each_record (HonbuStore *store,
                                   const HonbuClass *kind,
                                   gboolean training,
                                   HonbuScope scope,
                                   HonbuRecordFunc func,
                                   gpointer user_data,
                                   GError **error);
