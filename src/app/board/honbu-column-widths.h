/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "situation/honbu-board.h"

/* Shares the width of the board among its columns, so that it never scrolls sideways. */

/* Raises each of @needs, in pixels, to what that column's heading and a sample of @rows take.
 * Returns whether any grew. */
gboolean honbu_column_widths_measure (GtkWidget *view,
                                      const HonbuBoardSection *section,
                                      const GPtrArray *rows,
                                      int *needs);

/* Long text is cut short first. After that, columns are left off from the right. */
void honbu_column_widths_fit (GtkColumnView *view, const int *needs, int width);
