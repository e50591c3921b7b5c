/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* The warnings in force and the recent earthquakes, under the state of the feed. */
#define HONBU_TYPE_BULLETIN_LIST (honbu_bulletin_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBulletinList, honbu_bulletin_list, HONBU, BULLETIN_LIST, GtkBox)

void honbu_bulletin_list_set_console (HonbuBulletinList *self, HonbuConsole *console);
