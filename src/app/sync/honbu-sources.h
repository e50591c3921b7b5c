/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-hub.h"
#include "sync/honbu-syncer.h"

/* All of a workspace's dealings with other computers: a syncer for each source, and the hub if it
 * serves as one. Emits "changed" when any of them reports a change. */

#define HONBU_TYPE_SOURCES (honbu_sources_get_type ())
G_DECLARE_FINAL_TYPE (HonbuSources, honbu_sources, HONBU, SOURCES, GObject)

HonbuSources *honbu_sources_new (HonbuWorkspace *workspace, gboolean training);

/* Puts the saved links in use, once they have been read. */
void honbu_sources_load (HonbuSources *self);

/* Puts @links in use, without saving them. NULL stops everything. */
void honbu_sources_use (HonbuSources *self, const HonbuLinks *links);

/* Those in use, but for any to the address @except. */
HonbuLinks *honbu_sources_dup_links (HonbuSources *self, const char *except);

/* Of HonbuSyncer, each with a link. */
const GPtrArray *honbu_sources_get_syncers (HonbuSources *self);

/* The one that says most about whether reports get out: one that sends, a hub before a service,
 * and then one that is online. With no source it is one that has no link. */
HonbuSyncer *honbu_sources_get_foremost (HonbuSources *self);

/* The first that is online, speaks the MLIT interface and may be sent what is typed; or NULL. */
const HonbuLink *honbu_sources_get_place_link (HonbuSources *self);

/* NULL unless it serves. */
const HonbuHub *honbu_sources_get_hub (HonbuSources *self);
const char *honbu_sources_get_fingerprint (HonbuSources *self);

/* Why it does not serve although it should, or NULL. */
const char *honbu_sources_get_hub_problem (HonbuSources *self);
