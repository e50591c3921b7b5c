/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-store.h"

/* Records that are each about a whole municipality or prefecture, and are drawn as its outline.
 * Their classes have the fields "prefecture", "municipality" and "code". */
typedef struct HonbuDistricts HonbuDistricts;

HonbuDistricts *honbu_districts_new (HonbuStore *store);
void honbu_districts_free (HonbuDistricts *self);

/* The one whose full name the text begins with, or NULL. */
const HonbuPrefecture *honbu_districts_find_prefecture (const char *name_or_null);

/* Fills those fields from a source's words, any of which may be NULL. @name may begin with its
 * prefecture and county, or be a prefecture's. FALSE if they name nothing. */
gboolean honbu_districts_name (HonbuDistricts *self,
                               HonbuRecord *record,
                               const char *prefecture,
                               const char *name,
                               const char *code);

gboolean honbu_districts_is_prefecture (const HonbuRecord *record);

/* Gives @record the id of the one of its class, kind and disaster that is about the same district,
 * however the two name it. */
gboolean honbu_districts_identify (HonbuDistricts *self, HonbuRecord *record, GError **error);

/* Gives @record its outline, or else its office's position, if the packs have better than it has.
 * Returns whether they do. */
gboolean honbu_districts_place (HonbuDistricts *self, HonbuRecord *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuDistricts, honbu_districts_free)
