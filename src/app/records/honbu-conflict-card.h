/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"
#include "store/honbu-conflicts.h"

/* Both sides of one conflict, each a button that keeps it. */

#define HONBU_TYPE_CONFLICT_CARD (honbu_conflict_card_get_type ())
G_DECLARE_FINAL_TYPE (HonbuConflictCard, honbu_conflict_card, HONBU, CONFLICT_CARD, GtkBox)

GtkWidget *honbu_conflict_card_new (HonbuConsole *console, const HonbuConflict *conflict);
