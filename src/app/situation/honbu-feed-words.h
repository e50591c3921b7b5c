/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-console.h"

/* How receiving from the JMA is going, in one sentence. It is @quiet if the user should not take
 * silence for calm. */
char *honbu_feed_words_describe (HonbuConsole *console, gboolean *quiet);
