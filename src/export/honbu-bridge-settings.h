/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/honbu-bridge.h"

/* The bridge that the window keeps for a workspace: one for real records, and one for drills. It is
 * in the user's configuration, so that a workspace from elsewhere never says where to write. */

/* Fills in all but the filter, whose drill flag says which is meant. FALSE if there is none. */
gboolean honbu_bridge_settings_load (HonbuStore *store, HonbuBridgePlan *plan);

/* A plan with no path removes it. */
gboolean
honbu_bridge_settings_save (HonbuStore *store, const HonbuBridgePlan *plan, GError **error);
