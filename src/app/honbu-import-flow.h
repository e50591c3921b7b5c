/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"
#include "formats/honbu-import.h"

/* Files in and out, each ending in a toast or in a message that names the cause. */

typedef void (*HonbuImportedFunc) (GtkWidget *widget, const HonbuBounds *extent);

void honbu_transfer_import (GtkWidget *widget,
                            HonbuConsole *console,
                            const char *path,
                            HonbuImportedFunc imported);

/* Writes what the console's filter lets through. */
void honbu_transfer_export (GtkWidget *widget, HonbuConsole *console, const char *path);
