/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Stands between the cells of a table's row once HTML is text. */
#define HONBU_HTML_CELL_MARK '\t'

/* The words of @html, with a line for each block and each row. Nothing is fetched. */
char *honbu_html_to_text (const char *html);

/* Whether @text has the pictures, links, breaks or tables that a web map's pop-up would. */
gboolean honbu_html_is_pop_up (const char *text);
