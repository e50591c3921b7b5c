/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"
#include "formats/honbu-import.h"

/* Importing a file, which ends in a toast or in a message that names the cause. */

typedef void (*HonbuImportedFunc) (GtkWidget *widget, const HonbuBounds *extent);

void honbu_import_flow_start (GtkWidget *widget,
                              HonbuConsole *console,
                              const char *path,
                              HonbuImportedFunc imported);
