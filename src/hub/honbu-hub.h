/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-workspace.h"

#define HONBU_HUB_DEFAULT_PORT 8750

/* Serves a workspace over HTTP, on a thread of its own, until it is stopped. */
typedef struct HonbuHub HonbuHub;

#define HONBU_HUB_DEFAULT_RATE 1000

typedef struct
{
  const char *listen;           /* HOST:PORT, where port 0 takes a free one */
  GTlsCertificate *certificate; /* NULL for plain HTTP */
  guint rate;                   /* requests a second for each user; 0 for the default */
} HonbuHubOptions;

/* It is accepting when this returns. */
HonbuHub *
honbu_hub_start (HonbuWorkspace *workspace, const HonbuHubOptions *options, GError **error);

/* Waits for the requests that are being worked on, and frees the hub. */
void honbu_hub_stop (HonbuHub *self);

const char *honbu_hub_get_url (const HonbuHub *self);

/* Takes or renews a lock for whoever edits at the hub's own computer. If someone else has it,
 * returns their name. */
char *honbu_hub_lock (const HonbuHub *self, const HonbuRecord *record);
void honbu_hub_unlock (const HonbuHub *self, const HonbuRecord *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuHub, honbu_hub_stop)
