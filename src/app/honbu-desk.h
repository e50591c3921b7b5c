/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* All that the window shows of one open workspace. */

#define HONBU_TYPE_DESK (honbu_desk_get_type ())
G_DECLARE_FINAL_TYPE (HonbuDesk, honbu_desk, HONBU, DESK, AdwBin)

HonbuDesk *honbu_desk_new (HonbuConsole *console);

/* Opens the form on work that a crash left unsaved, if there is any. Call once it is in a window.
 */
void honbu_desk_recover_draft (HonbuDesk *self);

/* For the window to offer as "desk", so that shortcuts reach them from anywhere. */
GActionGroup *honbu_desk_get_actions (HonbuDesk *self);

/* Closes any open form. If it holds unsaved work, this asks the user and returns FALSE; the
 * detailed action @then, if any, is activated once the form has closed. */
gboolean honbu_desk_close_form (HonbuDesk *self, const char *then);
