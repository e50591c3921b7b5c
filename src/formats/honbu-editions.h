/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* An imported record's id is derived from what its file says, so a corrected edition of the file
 * may lead to another id. This finds the records that earlier editions could have made. */
typedef struct HonbuEditions HonbuEditions;

HonbuEditions *honbu_editions_new (HonbuStore *store);
void honbu_editions_free (HonbuEditions *self);

/* The records of @fresh's class, deleted ones too, that agree with it on the value @name. They are
 * read from the store once, when first asked for. */
const GPtrArray *honbu_editions_find (HonbuEditions *self,
                                      const HonbuRecord *fresh,
                                      const char *name,
                                      GError **error);

/* Makes @record known to later searches of a class that has been asked for. */
void honbu_editions_add (HonbuEditions *self, const HonbuRecord *record, const char *name);

/* If *@current was imported as an ancestor of @klass for want of its dictionary, saves and gives a
 * version of @klass, with its extras in their fields. */
gboolean honbu_editions_regain_class (HonbuStore *store,
                                      HonbuRecord **current,
                                      const HonbuClass *klass,
                                      const char *source,
                                      gboolean *regained,
                                      GError **error);

/* Whether @address seems to, and so is not one that many towns have. */
gboolean honbu_editions_names_municipality (const char *address);

/* Whether both have the value @name, and it differs at most in width, spaces or kind of kana. */
gboolean honbu_editions_agree (const HonbuRecord *a, const HonbuRecord *b, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuEditions, honbu_editions_free)
