/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-intake.h"

/* Region packs: base maps, gazetteers, areas and stations, for use with no network. */

#define HONBU_PACK_EXTENSION ".honbupack"

/* Loads all of @paths or none. They may be files, folders, zip archives or pack files. */
gboolean honbu_pack_add (HonbuStore *store,
                         const char *const *paths,
                         const HonbuPackWatch *watch,
                         HonbuPackReport *report,
                         GError **error);

/* Whether @path is surely pack data rather than records to import. It reads little of each file,
 * but unpacks an archive, so call it from a worker. */
gboolean honbu_pack_recognise (const char *path);

/* Keeps those of @packs whose id, name or kind is one of @choices, or all for an empty list. Fails
 * if a choice fits none. */
gboolean honbu_pack_narrow (GPtrArray *packs, const char *const *choices, GError **error);

/* Of HonbuPack: the workspace's packs, narrowed so. */
GPtrArray *honbu_pack_select (HonbuStore *store, const char *const *choices, GError **error);

gboolean honbu_pack_remove (HonbuStore *store, const GPtrArray *packs, GError **error);

/* Writes @packs to one file. It replaces an earlier pack file, whole or not at all, but no other.
 */
gboolean honbu_pack_export (HonbuStore *store,
                            const GPtrArray *packs,
                            const char *path,
                            const HonbuPackWatch *watch,
                            GError **error);

/* A JSON array, as `pack list` prints it and the hub serves it. */
char *honbu_pack_list_to_json (const GPtrArray *packs);
