/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-plane.h"

/* A mask of the straight lines that a machine drew on a sheet: dirt on a scanner's glass or a
 * printer's drum, or noise on the line. @grey is the sheet at HONBU_SCAN_DENSITY, @black the ink of
 * solid print on it, and @axes the directions there of the file's rows and columns. */
PIX *honbu_streaks_find (PIX *grey, int black, const HonbuPoint axes[2]);
