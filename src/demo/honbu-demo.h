/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-workspace.h"
#include "sync/honbu-link.h"

/* The drill, served by a hub inside this process, with a console's workspace that has pulled it.
 * Its files last only as long as it does, so every demo starts at the same point. */
typedef struct HonbuDemo HonbuDemo;

/* Takes a second or so; call it from a worker. */
HonbuDemo *honbu_demo_start (GError **error);

/* Let go of the console's workspace first. */
void honbu_demo_stop (HonbuDemo *self);

const char *honbu_demo_get_console_path (const HonbuDemo *self);
const HonbuLink *honbu_demo_get_link (const HonbuDemo *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuDemo, honbu_demo_stop)
