/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Record ids, at 16 bytes each, since one sync may move a million. */
typedef struct HonbuIdSet HonbuIdSet;

#define HONBU_ID_SIZE sizeof "00000000-0000-0000-0000-000000000000"

HonbuIdSet *honbu_id_set_new (void);
void honbu_id_set_free (HonbuIdSet *self);

void honbu_id_set_add (HonbuIdSet *self, const char *id);
guint honbu_id_set_count (HonbuIdSet *self);

/* @index is below the count. Returns @id. */
const char *honbu_id_set_get (HonbuIdSet *self, guint index, char id[static HONBU_ID_SIZE]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuIdSet, honbu_id_set_free)
