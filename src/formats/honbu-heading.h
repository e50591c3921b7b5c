/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Finds the heading among the first rows of a table that was laid out for people. A row is an array
 * of text, with NULL for an empty cell. */

#define HONBU_HEADING_SEARCH_ROWS 30

typedef struct
{
  guint first;  /* the rows before it are the title */
  guint length; /* several if names are grouped in tiers; 0 if the table has no heading */
  guint score;  /* the higher, the more it looks like a heading */
} HonbuHeading;

guint honbu_heading_count_filled (const GPtrArray *row);

HonbuHeading honbu_heading_find (const GPtrArray *rows);

/* A name for each of @width columns. One that has none is called by its number, as "#3". */
GStrv honbu_heading_get_names (const HonbuHeading *self, const GPtrArray *rows, guint width);

/* How many columns one list has, if @names are those of several lists side by side; else all. */
guint honbu_heading_measure_list (const char *const *names);

/* Whether @row is the heading of another table, below one whose columns are @names. */
gboolean honbu_heading_is_another (const GPtrArray *row, const char *const *names);

/* The text above the heading, a line for each cell. */
char *honbu_heading_get_title (const HonbuHeading *self, const GPtrArray *rows);
