/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Fills a workspace with the fictional earthquake drill, as drill records whose last is reported
 * about now. A workspace that has the drill already is left alone. */
gboolean honbu_drill_fill (HonbuStore *store, GError **error);

/* Gives one shelter a different head count in each of two workspaces that hold the drill, so that
 * their next sync opens a conflict. */
gboolean honbu_drill_disagree (HonbuStore *hub, HonbuStore *console, GError **error);
