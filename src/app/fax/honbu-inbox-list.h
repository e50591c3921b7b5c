/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/fax/honbu-fax-intake.h"

/* The inbox: every page with its state, and the watched folder. */

#define HONBU_TYPE_INBOX_LIST (honbu_inbox_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuInboxList, honbu_inbox_list, HONBU, INBOX_LIST, AdwBin)

void honbu_inbox_list_attach (HonbuInboxList *self, HonbuConsole *console, HonbuFaxIntake *intake);

/* The pages that are not done. "counted" is emitted when that may have changed. */
guint honbu_inbox_list_count_waiting (HonbuInboxList *self);
