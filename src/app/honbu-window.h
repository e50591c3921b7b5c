/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* The main window. It opens workspaces, and shows a desk for one at a time. */

#define HONBU_TYPE_WINDOW (honbu_window_get_type ())
G_DECLARE_FINAL_TYPE (HonbuWindow, honbu_window, HONBU, WINDOW, AdwApplicationWindow)

HonbuWindow *honbu_window_new (GtkApplication *application);

/* Creates the workspace if need be. One that holds only drill records opens on those. */
void honbu_window_open (HonbuWindow *self, const char *path, gboolean training);
void honbu_window_open_demo (HonbuWindow *self);

/* The workspace that was last open, or the demo if there has been none. */
void honbu_window_open_last (HonbuWindow *self, gboolean training);
