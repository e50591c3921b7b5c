/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* What a record is tied to: a likely duplicate, the records that it refers to and that refer to it,
 * and a way to add one more. Each can be followed. */

#define HONBU_TYPE_RELATIONS (honbu_relations_get_type ())
G_DECLARE_FINAL_TYPE (HonbuRelations, honbu_relations, HONBU, RELATIONS, GtkBox)

void honbu_relations_show (HonbuRelations *self, HonbuConsole *console, const HonbuRecord *record);
