/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* How a workspace reaches its hub. It is kept in the user's configuration, readable by nobody
 * else, and never in the workspace, which gets copied and carried about. */
typedef struct
{
  char *url;
  char *token;
  gboolean allow_http;
} HonbuLink;

HonbuLink *honbu_link_new (const char *url, const char *token, gboolean allow_http);
HonbuLink *honbu_link_copy (const HonbuLink *self);
void honbu_link_free (HonbuLink *self);

/* NULL if the workspace has no hub. */
HonbuLink *honbu_link_load (HonbuStore *store);

/* NULL forgets the hub. */
gboolean honbu_link_save (const HonbuLink *self_or_null, HonbuStore *store, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLink, honbu_link_free)
