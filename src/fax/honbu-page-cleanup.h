/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-ink.h"

/* Making a free sketch fit to look at. */

/* The few degrees by which to turn the page so that its lines of text and its frames lie level.
 * 0 if it has nothing to go by. */
double honbu_page_find_turn (const HonbuInk *ink);

/* A copy with white paper, no shadows and no specks. Pens keep their colours, and every pixel its
 * place. */
HonbuPage *honbu_page_clean (const HonbuPage *page);
