/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* A drop-down for a boolean, a code or a reference. A digit picks the choice that shows it, and a
 * long list can be searched. Emits "changed". */

#define HONBU_TYPE_CHOICE (honbu_choice_get_type ())
G_DECLARE_FINAL_TYPE (HonbuChoice, honbu_choice, HONBU, CHOICE, AdwBin)

HonbuChoice *honbu_choice_new (HonbuConsole *console, const HonbuField *field);

/* The empty string is no value. */
const char *honbu_choice_get_value (HonbuChoice *self);
void honbu_choice_set_value (HonbuChoice *self, const char *value);
