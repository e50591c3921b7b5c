/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-console.h"
#include "app/honbu-ui.h"

/* What the window does with links, bundles and backups. Each tells its outcome over @widget. */

/* Takes @links, saves them and puts them in use. @done may be NULL. */
void honbu_sharing_flow_save_links (GtkWidget *widget,
                                    HonbuConsole *console,
                                    HonbuLinks *links,
                                    HonbuDoneFunc done);

void honbu_sharing_flow_bundle (GtkWidget *widget, GtkBox *strips, HonbuConsole *console);
void honbu_sharing_flow_back_up (GtkWidget *widget, HonbuConsole *console);
void honbu_sharing_flow_restore (GtkWidget *widget, HonbuConsole *console);

/* Asks before it withdraws the refused edit of the selected record. */
void honbu_sharing_flow_withdraw (GtkWidget *widget, HonbuConsole *console);
