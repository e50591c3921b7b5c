/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-sync.h"

/* A bundle is a file to carry between workspaces that no network joins. It holds whole histories,
 * so any copy of it, however old, can be exchanged with any workspace any number of times.
 *
 * Takes in what the bundle @path has, and adds to it what it lacks. It is created if need be, and
 * is given personal data only if @personal. */
gboolean honbu_bundle_exchange (HonbuStore *store,
                                const char *path,
                                gboolean training,
                                gboolean personal,
                                const HonbuSyncWatch *watch,
                                HonbuSyncResult *result,
                                GError **error);
