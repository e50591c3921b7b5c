/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* All that telegrams say of the selected record, and its charts. It is empty for most records. */
#define HONBU_TYPE_BULLETIN_CARD (honbu_bulletin_card_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBulletinCard, honbu_bulletin_card, HONBU, BULLETIN_CARD, GtkBox)

void honbu_bulletin_card_set_console (HonbuBulletinCard *self, HonbuConsole *console);
