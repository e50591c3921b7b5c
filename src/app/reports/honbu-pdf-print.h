/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* Asks for a printer over @widget's window, and prints @pdf as the job @name. */
void honbu_pdf_print (GtkWidget *widget, GBytes *pdf, const char *name);
