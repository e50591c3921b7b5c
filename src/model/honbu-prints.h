/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* 64 bits that stand for @text and @salt until the process ends. Never 0. */
guint64 honbu_print_of (const char *text, guint64 salt);

/* A set of those, for when a million ids would take too much room as text. Among a million, two
 * share a print once in 30 million tries, so let no record be lost if they do. */
typedef struct
{
  guint64 *slots;
  gsize n_slots;
  gsize count;
} HonbuPrints;

/* It starts as all zeros, and is so again after this. */
void honbu_prints_clear (HonbuPrints *self);

/* Returns whether @print is new. */
gboolean honbu_prints_add (HonbuPrints *self, guint64 print);
gboolean honbu_prints_has (const HonbuPrints *self, guint64 print);

/* A sorted array of these finds versions by prints. */
typedef struct
{
  guint64 print;
  gint64 seq;
} HonbuPrinted;

void honbu_printed_sort (GArray *entries);

/* Returns how many have @print. Their seqs are appended to @seqs if that is @at_most or fewer. */
guint honbu_printed_find (const GArray *entries, guint64 print, guint at_most, GArray *seqs);
