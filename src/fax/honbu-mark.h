/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-viewport.h"

/* A cross, a stroke or a loop that someone drew on a page. */
typedef struct
{
  HonbuShape shape;
  GArray *points; /* of HonbuPoint. A loop does not repeat its first. */
} HonbuMark;

/* An array of HonbuMark that owns their points. */
GArray *honbu_marks_new (void);
void honbu_marks_add (GArray *marks, HonbuShape shape, const HonbuPoint *points, guint n_points);

/* A line of text for each mark, in hundredths of a unit at best. NULL stands for no marks. */
char *honbu_marks_to_text (const GArray *marks);
GArray *honbu_marks_from_text (const char *text_or_null);
