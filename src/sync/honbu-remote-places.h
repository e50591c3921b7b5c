/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-locator.h"
#include "sync/honbu-client.h"

/* Looks places up through a server's location reference. Every look-up blocks. */
HonbuLocator honbu_locator_for_client (HonbuClient *client);

/* The workspace's gazetteer, with a server's behind it for what that cannot settle. A server that
 * fails is not asked again, and the workspace's answers stand. */
typedef struct
{
  HonbuStore *store;
  HonbuClient *client;
  GError *problem; /* why the server gave no answer */
} HonbuRemotePlaces;

/* Sets up @self, which must outlast the locator. With no @link, the workspace answers alone. */
HonbuLocator honbu_remote_places_init (HonbuRemotePlaces *self,
                                       HonbuStore *store,
                                       const HonbuLink *link_or_null,
                                       GCancellable *cancellable);
void honbu_remote_places_clear (HonbuRemotePlaces *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuRemotePlaces, honbu_remote_places_clear)
