/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* The values of a record that are changed with no form. A choice is saved at once, and typed text
 * on Enter or as soon as its box or its record is left. */

#define HONBU_TYPE_QUICK_FIELDS (honbu_quick_fields_get_type ())
G_DECLARE_FINAL_TYPE (HonbuQuickFields, honbu_quick_fields, HONBU, QUICK_FIELDS, GtkBox)

/* A new version of the record on show does not disturb what is being typed or chosen. */
void
honbu_quick_fields_show (HonbuQuickFields *self, HonbuConsole *console, const HonbuRecord *record);
