/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-layout.h"

/* Adds to a front page the report's map, with a legend that counts the facts. */
void honbu_layout_add_map (HonbuLayout *self);
