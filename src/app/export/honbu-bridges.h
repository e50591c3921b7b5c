/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/honbu-bridge.h"

/* The bridges that a window keeps going. That of the real records goes on during a drill. Emits
 * "changed" when the one for the window's own records does, and "failed" (a message) when either
 * begins to fail. */
#define HONBU_TYPE_BRIDGES (honbu_bridges_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBridges, honbu_bridges, HONBU, BRIDGES, GObject)

/* A @temporary workspace's are not remembered. */
HonbuBridges *honbu_bridges_new (HonbuWorkspace *workspace, gboolean training, gboolean temporary);

/* NULL if there is none. */
HonbuBridge *honbu_bridges_get (HonbuBridges *self);

/* A NULL @path stops it. */
void honbu_bridges_set (HonbuBridges *self, const char *path, gboolean cp932, gboolean in_words);
