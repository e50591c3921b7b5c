/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Asks how to print report sheets of an area, and saves them as a PDF. Emits "saved" (the path). */

#define HONBU_TYPE_SHEET_DIALOG (honbu_sheet_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuSheetDialog, honbu_sheet_dialog, HONBU, SHEET_DIALOG, AdwWindow)

GtkWindow *
honbu_sheet_dialog_new (GtkWindow *parent, HonbuConsole *console, const HonbuBounds *bounds);
