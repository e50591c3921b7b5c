/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* What has changed since a time, for the shift handover. */
#define HONBU_TYPE_CHANGE_LIST (honbu_change_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuChangeList, honbu_change_list, HONBU, CHANGE_LIST, GtkBox)

void honbu_change_list_set_console (HonbuChangeList *self, HonbuConsole *console);
