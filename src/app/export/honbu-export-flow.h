/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* Asks for a format and a file, writes what the console's filter lets through, and says what could
 * not be carried. */
void honbu_export_flow_start (GtkWidget *widget,
                              GtkBox *strips,
                              HonbuConsole *console,
                              HonbuBounds view);

/* Runs the quality checks on a standard's file, and shows the result. */
void honbu_export_flow_check (GtkWidget *widget, HonbuConsole *console, const char *path);
