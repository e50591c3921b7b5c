/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "answers/honbu-answer.h"
#include "app/honbu-console.h"

/* Asks where to save @answer as CSV, and says how that went. */
void honbu_answer_saving_start (GtkWidget *widget, HonbuConsole *console, HonbuAnswer *answer);
