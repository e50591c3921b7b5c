/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-bulletin.h"

/* The user's own area: some prefectures and municipalities, or else all Japan. It belongs to the
 * workspace, and does not sync. */
typedef struct HonbuHome HonbuHome;

HonbuHome *honbu_home_load (HonbuStore *store);
void honbu_home_free (HonbuHome *self);

/* @places are names or codes, with commas or spaces between; none means all Japan. A municipality
 * that no pack knows stands for the prefecture that it is written with. */
gboolean honbu_home_save (HonbuStore *store, const char *places, GError **error);

/* Their names, with @separator between; empty for all Japan. */
char *honbu_home_describe (const HonbuHome *self, const char *separator);

/* Whether any of it lies in the prefecture @number, from 1. */
gboolean honbu_home_meets_prefecture (const HonbuHome *self, guint number);

/* Whether @reading, of @bulletin, is the finest that it says of some part of the area. Where that
 * cannot be told, it is. */
gboolean honbu_home_is_concerned (const HonbuHome *self,
                                  const HonbuBulletin *bulletin,
                                  const HonbuReading *reading);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuHome, honbu_home_free)
