/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Sorts an array of gint64, no two of them alike. A million take a few milliseconds. */
void honbu_seqs_sort (GArray *seqs);
