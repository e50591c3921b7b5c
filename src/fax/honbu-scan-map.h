/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-scan.h"

/* The map of a returned sheet. Paper slips and curls, and a fax drops lines, so the anchors place
 * it only to a millimetre or two. Its frame and then its print place it to a pixel. */

/* A scan of the map alone. NULL if its frame is not where the anchors say. */
HonbuScan *honbu_scan_cut_map (const HonbuScan *sheet);

/* A copy that is moved, part by part, onto @print, a mask of what it had printed on it. */
HonbuScan *honbu_scan_align_map (const HonbuScan *map, PIX *print);

/* The share of @print that an aligned map shows. */
double honbu_scan_match_map (const HonbuScan *map, PIX *print);
