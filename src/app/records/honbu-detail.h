/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* The console's selected record: what it says, where it came from, and its history. */

#define HONBU_TYPE_DETAIL (honbu_detail_get_type ())
G_DECLARE_FINAL_TYPE (HonbuDetail, honbu_detail, HONBU, DETAIL, AdwBin)

void honbu_detail_set_console (HonbuDetail *self, HonbuConsole *console);
