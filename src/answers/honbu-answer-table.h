/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-answer.h"

/* An answer written out. */

/* An object with an array for each list. What is not known is null. */
char *honbu_answer_to_json (const HonbuAnswer *self);

/* One table of every list, with the summary and the notes beneath it. No text can be taken for a
 * formula. With tabs it is for the clipboard. */
char *honbu_answer_to_table (const HonbuAnswer *self, char separator);

/* As CSV that Excel opens. @path is replaced whole or not at all. */
gboolean honbu_answer_save (const HonbuAnswer *self, const char *path, GError **error);
