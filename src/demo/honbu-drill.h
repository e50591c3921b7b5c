/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Fills a workspace with the fictional earthquake drill, as drill records whose last is reported
 * about now. A workspace that has the drill already is left alone. */
gboolean honbu_drill_fill (HonbuStore *store, GError **error);
