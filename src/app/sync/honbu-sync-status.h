/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Always shows online or offline, the last sync and the number unsent; opens to say more. */

#define HONBU_TYPE_SYNC_STATUS (honbu_sync_status_get_type ())
G_DECLARE_FINAL_TYPE (HonbuSyncStatus, honbu_sync_status, HONBU, SYNC_STATUS, AdwBin)

void honbu_sync_status_set_console (HonbuSyncStatus *self, HonbuConsole *console);
