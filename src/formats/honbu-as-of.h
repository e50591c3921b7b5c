/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"

/* When a table says that it was true. */

/* The date and time in @text that go with 時点, 現在 or 更新, or NULL. */
char *honbu_as_of_find (const char *text_or_null);

/* The same for any date in @text, as in the name of a column of one day's figures. */
char *honbu_as_of_find_date (const char *text);

/* A date with no year is the last such day, and sets @guessed, which may be NULL. Gives
 * HONBU_TIME_NONE for anything but a date. */
HonbuTime honbu_as_of_parse (const char *words_or_null, gboolean *guessed);
