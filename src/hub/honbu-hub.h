/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-workspace.h"

#define HONBU_HUB_DEFAULT_PORT 8750

/* Serves a workspace over HTTP, on a thread of its own, until it is stopped. */
typedef struct HonbuHub HonbuHub;

/* @listen is HOST:PORT, where port 0 takes a free one. It is accepting when this returns. */
HonbuHub *honbu_hub_start (HonbuWorkspace *workspace, const char *listen, GError **error);

/* Waits for the requests that are being worked on, and frees the hub. */
void honbu_hub_stop (HonbuHub *self);

const char *honbu_hub_get_url (const HonbuHub *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuHub, honbu_hub_stop)
