/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/honbu-export.h"

/* Fails if the order's file is there, and is no export of Honbu's or is of the other mode, real or
 * drill. A bridge replaces its files unasked, and must not do so to an office's own. */
gboolean honbu_bridge_check_target (const HonbuExportOrder *order, GError **error);
