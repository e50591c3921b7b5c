/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-applic-kind.h"

/* Finds the record that an item of an APPLIC message is about: by its id, or, from a system that
 * keeps no ids of Honbu's, by its identifiers or failing those its content. */
typedef struct
{
  HonbuStore *store;
  const HonbuClass *kind;
  gboolean training;
  gboolean personal; /* the sender's view has personal values */
  GHashTable *ids;   /* of records, by the names that messages have for them; made when needed */
} HonbuApplicIndex;

/* Gives the current version, which may be a tombstone, or NULL if the record is new. Fails with
 * HONBU_ERROR_INVALID if the item claims the id of something that does not travel as this kind. */
gboolean honbu_applic_index_find (HonbuApplicIndex *self,
                                  const HonbuStandardItem *item,
                                  HonbuRecord **record,
                                  GError **error);
void honbu_applic_index_clear (HonbuApplicIndex *self);

/* Whether only its content tells @item from another, so that it can never be an update. */
gboolean honbu_applic_is_anonymous (const HonbuStandardItem *item);

/* A hash of the identifiers of @view if it has them all, or else of its items. */
char *honbu_applic_fingerprint (const HonbuRecord *view);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuApplicIndex, honbu_applic_index_clear)
