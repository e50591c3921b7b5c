/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* The records in view, newest first, with a search and other scopes. */

#define HONBU_TYPE_RECORD_LIST (honbu_record_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuRecordList, honbu_record_list, HONBU, RECORD_LIST, AdwBin)

void honbu_record_list_set_console (HonbuRecordList *self, HonbuConsole *console);
void honbu_record_list_set_bounds (HonbuRecordList *self, const HonbuBounds *bounds);
void honbu_record_list_show_scope (HonbuRecordList *self, HonbuScope scope);
void honbu_record_list_focus_search (HonbuRecordList *self);
